"""The shop: a generated database with hubs and properties, and the script that a user would read it with."""

from typing import Any

import numpy as np

from recon.graph.numeric.arrays import Ints, slices
from recon.server.connection import Database

COUNTRIES = 40
CATEGORIES = 20
_BATCH = 20_000


def create_shop(database: Database, size: int, seed: int = 0) -> None:
    """Customers, products and orders as 8 : 1 : 16, which makes `size` nodes, beside the countries and categories.

    Each order has one customer and about two products. Countries, categories and products are drawn by Zipf's law.
    """
    rng = np.random.default_rng(seed)
    counts = {"Country": COUNTRIES, "Category": CATEGORIES}
    counts |= {"Customer": size * 8 // 25, "Product": size // 25, "Order": size * 16 // 25}
    ids = {}
    for label, count in counts.items():
        scores = rng.uniform(0, 100, count).round(2).tolist()
        nodes = [{"id": number, "name": f"{label} {number}", "score": score} for number, score in enumerate(scores)]
        ids[label] = create_nodes(database, f":{label}", nodes)

    def zipf(label: str, draws: int) -> Ints:
        shares = 1 / np.arange(1, counts[label] + 1)
        return rng.choice(counts[label], draws, p=shares / shares.sum())

    customers = rng.integers(counts["Customer"], size=counts["Order"])
    create_relationships(database, "IN", ids["Customer"], ids["Country"][zipf("Country", counts["Customer"])])
    create_relationships(database, "OF", ids["Product"], ids["Category"][zipf("Category", counts["Product"])])
    create_relationships(database, "PLACED", ids["Customer"][customers], ids["Order"])
    orders = np.repeat(ids["Order"], rng.integers(1, 4, counts["Order"]))
    quantities = [{"quantity": quantity} for quantity in rng.integers(1, 10, len(orders)).tolist()]
    create_relationships(database, "CONTAINS", orders, ids["Product"][zipf("Product", len(orders))], quantities)


def create_nodes(database: Database, labels: str, nodes: list[dict[str, Any]]) -> "np.ndarray[Any, Any]":
    """Returns the elementId of each."""
    text = f"UNWIND $nodes AS node CREATE (a{labels}) SET a = node RETURN collect(elementId(a))"
    ids = [id for some in slices(len(nodes), _BATCH) for id in database.write(text, nodes=nodes[some])[0][0]]
    return np.array(ids, object)


def create_relationships(
    database: Database,
    type_: str,
    sources: "np.ndarray[Any, Any]",
    targets: "np.ndarray[Any, Any]",
    properties: list[dict[str, Any]] | None = None,
) -> None:
    """`sources` and `targets` are elementIds."""
    rows = list(zip(sources.tolist(), targets.tolist(), properties or [{}] * len(sources), strict=True))
    text = (
        "UNWIND $rows AS row MATCH (a) WHERE elementId(a) = row[0] MATCH (b) WHERE elementId(b) = row[1] "
        f"CREATE (a)-[r:{type_}]->(b) SET r = row[2]"
    )
    for some in slices(len(rows), _BATCH):
        database.write(text, rows=rows[some])


def empty(database: Database) -> None:
    for removal in "MATCH ()-[r]->() WITH r LIMIT $limit DELETE r", "MATCH (a) WITH a LIMIT $limit DELETE a":
        while database.write(f"{removal} RETURN count(*)", limit=_BATCH)[0][0]:
            pass


SCRIPT = """
import os, neo4j
auth = os.environ["NEO4J_USERNAME"], os.environ["NEO4J_PASSWORD"]
with neo4j.GraphDatabase.driver(os.environ["NEO4J_URI"], auth=auth) as driver, driver.session() as session:
    nodes = session.run("MATCH (a) RETURN elementId(a), labels(a), properties(a)").values()
    relationships = session.run("MATCH (a)-[r]->(b) RETURN elementId(a), elementId(b), type(r), properties(r)").values()
"""
"""It reads every node and relationship with its properties, by two statements and the bare driver."""
