"""Creates a database from a description of its nodes, relationships and constraints, for benchmarks and tests."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from recon.server.connection import Database


def quoted(name: str) -> str:
    """Written apart from recon's own escaping, which is under test."""
    return "`" + name.replace("\\", "\\u005C").replace("`", "``") + "`"


@contextmanager
def created(database: Database, described: dict[str, Any]) -> Iterator[dict[int, str]]:
    """Yields each node's elementId."""

    def grouped(items: list[Any], kind: Callable[[Any], str]) -> Iterator[tuple[str, list[Any]]]:
        for each in sorted({kind(item) for item in items}):
            yield each, [item | {"place": place} for place, item in enumerate(items) if kind(item) == each]

    ids: dict[int, str] = {}
    for labels, nodes in grouped(described["nodes"], lambda node: "".join(f":{quoted(x)}" for x in node["labels"])):
        create = f"UNWIND $nodes AS n CREATE (a{labels}) SET a = n.properties RETURN n.place, elementId(a)"
        ids |= {row[0]: row[1] for row in database.write(create, nodes=nodes)}
    for type_, some in grouped(described["relationships"], lambda each: each["type"]):
        database.write(
            "UNWIND $some AS r MATCH (a) WHERE elementId(a) = $ids[r.start] MATCH (b) WHERE elementId(b) = $ids[r.end] "
            f"CREATE (a)-[made:{quoted(type_)}]->(b) SET made = r.properties",
            some=some,
            ids=[ids[place] for place in range(len(ids))],
        )
    constraints = list(enumerate(described.get("unique", [])))
    try:
        for number, (label, name) in constraints:
            database.write(f"CREATE CONSTRAINT c{number} FOR (a:{quoted(label)}) REQUIRE a.{quoted(name)} IS UNIQUE")
        yield ids
    finally:
        for number, _ in constraints:
            database.write(f"DROP CONSTRAINT c{number} IF EXISTS")
