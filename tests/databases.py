"""Small databases as networkx graphs, whose nodes have `labels` and `properties`, and ways to check them."""

import json
from collections import Counter

import networkx as nx

from recon.graph.arcs import Arcs
from recon.graph.data import Properties
from recon.graph.graph import Graph
from recon.graph.selection import LeftOut, SelectedLabel, Selection

VALUES = 1, 1.0, "1", True, [1], float("nan"), "x"
LABELS = [], ["A"], ["B"], ["A", "B"]
EDITS = "add node", "remove node", "set", "label", "add", "remove", "reverse", "retype", "set on relationship"


def database(shape, labels=("N",)):
    """A graph of bare nodes. An undirected edge becomes a relationship each way."""
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(shape, labels=list(labels), properties={})
    graph.add_edges_from(nx.DiGraph(shape).edges, type="T", properties={})
    return graph


def random_database(rng, nodes):
    """`nodes` are "distinct", "namesakes" or "bare". It has loops and parallel relationships."""
    graph = nx.MultiDiGraph()
    for number in range(rng.randint(2, 12)):
        properties = {
            "distinct": {"name": f"n{number}", "other": rng.choice(VALUES)},
            "namesakes": {"name": rng.choice(VALUES[:3])} if rng.random() < 0.7 else {},
            "bare": {},
        }
        graph.add_node(number, labels=[] if nodes == "bare" else rng.choice(LABELS), properties=properties[nodes])
    for _ in range(rng.randint(1, 2 * len(graph))):
        properties = {"p": rng.choice(VALUES)} if nodes != "bare" and rng.random() < 0.3 else {}
        ends = rng.choices(list(graph), k=2)
        graph.add_edges_from([ends] * rng.choice([1, 1, 2]), type=rng.choice("TTU"), properties=properties)
    return graph


def edited(graph, edit, rng):
    graph = graph.copy()
    node = rng.choice(list(graph))
    u, v, key, data = rng.choice(list(graph.edges(keys=True, data=True)))
    if edit in ("remove", "reverse", "retype", "set on relationship"):
        graph.remove_edge(u, v, key)
    match edit:
        case "add node":
            graph.add_node(max(graph) + 1, labels=["A"], properties={"name": "new"})
        case "remove node":
            graph.remove_node(node)
        case "set":
            graph.nodes[node]["properties"] = graph.nodes[node]["properties"] | {rng.choice(["name", "other", "z"]): 7}
        case "label":
            graph.nodes[node]["labels"] = rng.choice([each for each in LABELS if each != graph.nodes[node]["labels"]])
        case "add":
            graph.add_edge(node, v, type="T", properties={})
        case "reverse":
            graph.add_edge(v, u, **data)
        case "retype":
            graph.add_edge(u, v, **data | {"type": "V"})
        case "set on relationship":
            graph.add_edge(u, v, **data | {"properties": {"p": 7}})
    return graph


def shuffled(graph, rng):
    """A copy with other ids, in another order."""
    nodes, edges = list(graph.nodes(data=True)), list(graph.edges(data=True))
    rng.shuffle(nodes)
    rng.shuffle(edges)
    ids = {node: f"copy {number}" for number, (node, _) in enumerate(nodes)}
    copy = nx.MultiDiGraph()
    copy.add_nodes_from((ids[node], data) for node, data in nodes)
    copy.add_edges_from((ids[u], ids[v], data) for u, v, data in edges)
    return copy


def as_read(graph, declared=None):
    """The graph as recon holds a database that it has read. `declared` is a label and its key."""
    nodes = (
        [SelectedLabel(label=declared[0], key=[declared[1]], declared=True)]
        if declared
        else [SelectedLabel(label=None, key=[])]
    )
    fields = {"all": True, "prefixed": False, "invalid_weights": "error", "inferred": [], "left_out": LeftOut()}
    selection = Selection(format=2, nodes=nodes, relationships=[], **fields)
    number = {node: position for position, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    rows = [(number[u], number[v], data["type"], 1.0) for u, v, data in edges]
    return Graph(
        list(graph),
        None,
        labels=[labels for _, labels in graph.nodes(data="labels")],
        properties=Properties([properties for _, properties in graph.nodes(data="properties")], selection),
    ).with_arcs(Arcs.of(rows, [data["properties"] for _, _, data in edges]))


def spelled(data):
    """JSON tells 1 from 1.0 and true, and spells every NaN alike."""
    return json.dumps(data, sort_keys=True)


def whole_database(database):
    """Each node and each relationship with its ends, as the server spells them. Two copies give the same."""
    spell = "[labels({0}), [name IN keys({0}) | [name, valueType({0}[name]), {0}[name]]]]"
    of_relationship = spell.format("r").replace("labels", "type")
    nodes = database.read(f"MATCH (a) RETURN {spell.format('a')}")
    relationships = database.read(
        f"MATCH (a)-[r]->(b) RETURN {spell.format('a')}, {of_relationship}, {spell.format('b')}"
    )
    return Counter(repr([(sorted(own), sorted(each)) for own, each in row]) for row in nodes + relationships)


def are_isomorphic(first, second):
    return nx.is_isomorphic(
        first,
        second,
        node_match=lambda a, b: spelled(a) == spelled(b),
        edge_match=lambda a, b: sorted(map(spelled, a.values())) == sorted(map(spelled, b.values())),
    )


def applied(graph, changes):
    """The graph after the changes of a `Diff`."""
    graph = graph.copy()

    def values(change, side):
        return {
            name: getattr(each, side) for name, each in change.properties.items() if getattr(each, side) is not None
        }

    of_nodes = [change for change in changes if hasattr(change, "vertex")]
    for change in of_nodes:
        old = graph.nodes[change.vertex]["properties"] if change.before is not None else {}
        kept = {name: value for name, value in old.items() if name not in change.properties}
        graph.add_node(change.vertex, labels=change.after, properties=kept | values(change, "after"))
    with_nodes = {id(each): each for change in of_nodes for each in change.relationships}
    for change in [*(each for each in changes if not hasattr(each, "vertex")), *with_nodes.values()]:
        if old := change.before:
            was = spelled({"type": old.type, "properties": change.unchanged | values(change, "before")})
            graph.remove_edge(
                *old[:2], next(k for k, each in graph[old.source][old.target].items() if spelled(each) == was)
            )
        if new := change.after:
            graph.add_edge(*new[:2], type=new.type, properties=change.unchanged | values(change, "after"))
    for change in of_nodes:
        if change.after is None:
            assert graph.degree(change.vertex) == 0
            graph.remove_node(change.vertex)
    return graph
