"""A small typed graph, and one edit of each kind. The graph is a `MultiDiGraph` whose vertices have `labels`."""

import random

import networkx as nx

WEIGHED_BY = {"ROAD": "km", "RAIL": "weight", "NEAR": None}
"""A type's only number, a usual name, and no property at all."""
KINDS = "added", "removed", "reversed", "retyped", "reweighted", "doubled", "loop", "label", "vertex"


def typed_graph(seed):
    rng = random.Random(seed)
    graph = nx.MultiDiGraph()
    for number in range(rng.randint(4, 9)):
        label = ["Town", "Port"][number % 2]
        graph.add_node(f"{label}:v{number}", labels=[label])
    names = list(graph)
    pairs = [*nx.utils.pairwise(names), *(rng.choices(names, k=2) for _ in names)]
    for number, (u, v) in enumerate(pairs):
        _add(graph, u, v, list(WEIGHED_BY)[number % 3], rng)
    return graph


def edited(graph, kind, seed):
    rng = random.Random(seed)
    graph = graph.copy()
    proper = [(u, v, key, data) for u, v, key, data in graph.edges(keys=True, data=True) if u != v]
    u, v, key, data = rng.choice([arc for arc in proper if kind != "reweighted" or WEIGHED_BY[arc[3]["type"]]])
    if kind in ("removed", "reversed", "retyped", "reweighted"):
        graph.remove_edge(u, v, key)
    match kind:
        case "added":
            _add(graph, *rng.sample(list(graph), 2), rng.choice(list(WEIGHED_BY)), rng)
        case "reversed":
            graph.add_edge(v, u, **data)
        case "retyped":
            _add(graph, u, v, rng.choice([name for name in WEIGHED_BY if name != data["type"]]), rng)
        case "reweighted":
            graph.add_edge(u, v, type=data["type"], weight=data["weight"] * rng.choice([100, 1 + 2**-40]))
        case "doubled":
            graph.add_edge(u, v, **data)
        case "loop":
            _add(graph, u, u, data["type"], rng)
        case "label":
            graph.nodes[u]["labels"] = [*graph.nodes[u]["labels"], rng.choice(["HighValue", "Wet"])]
        case "vertex":
            label = rng.choice(["Town", "Island"])
            graph.add_node(f"{label}:new", labels=[label])
    return graph


def description(graph):
    """As `benchmarks.databases.created` takes it."""
    place = {name: number for number, name in enumerate(graph)}
    return {
        "nodes": [
            {"labels": labels, "properties": {"name": name.partition(":")[2]}}
            for name, labels in graph.nodes(data="labels")
        ],
        "relationships": [
            {
                "start": place[u],
                "end": place[v],
                "type": data["type"],
                "properties": {name: data["weight"]} if (name := WEIGHED_BY[data["type"]]) else {},
            }
            for u, v, data in graph.edges(data=True)
        ],
    }


def _add(graph, u, v, type_, rng):
    graph.add_edge(u, v, type=type_, weight=rng.randint(1, 40) / 4 if WEIGHED_BY[type_] else 1.0)
