"""Compares two graphs."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from recon.base.choices import ASPECTS
from recon.base.memory import collector_paused
from recon.diff.change_list import caption, in_order, needing_captions
from recon.diff.changes import EdgeChange, Recount
from recon.diff.edges import EdgeDifferences, arc_kinds, compare_arcs, compare_by_pairs
from recon.diff.nodes import PairedNodes
from recon.diff.scope import Scope
from recon.diff.verdict import Diff
from recon.graph.graph import Graph
from recon.graph.networkx import as_graphs
from recon.graph.numeric.edges import Edges
from recon.graph.read_options import OneOrMoreNames, ReadOptions

if TYPE_CHECKING:
    import networkx as nx


def diff(
    a: "nx.Graph[Any] | Graph",
    b: "nx.Graph[Any] | Graph",
    *,
    directed: bool | None = None,
    weight: str = "weight",
    ignore: OneOrMoreNames = None,
) -> Diff:
    """Compare two graphs: their vertices, their edges with any direction and type, their weights and their attributes.

    Where one graph was recovered from distances or paths, what those cannot show is listed apart, as `unseen`.

    Args:
        a: The graph as it should be.
        b: The graph whose `changes` are listed.
        directed: By default each graph is taken as it is. With False, only the lightest edge of each pair counts.
            With True, an undirected edge is an arc each way.
        weight: The attribute that holds the weights.
        ignore: Attributes that are not compared, as `name`, `Label.name`, `TYPE.name` or a shell pattern.

    >>> import networkx as nx
    >>> diff(nx.path_graph(3), nx.cycle_graph(3)).extra
    [Edge(source=0, target=2, weight=1.0)]
    >>> print(diff(nx.DiGraph([(0, 1)]), nx.DiGraph([(1, 0)])))
    1 change from the first graph to the second graph: 1 reversed.
      reversed   0 -> 1, and now leads the other way
    """
    first, second = as_graphs([a, b], weight, directed=directed)
    return compare(first, second, ReadOptions.of(ignore=ignore))


@collector_paused()
def compare(first: Graph, second: Graph, options: ReadOptions | None = None, answers: Edges | None = None) -> Diff:
    """The diff of two graphs. Of the `options`, only the keys, `ignore` and `live` count. `answers` are distances that
    the second graph's oracle gave."""
    options = options or ReadOptions()
    earlier = _earlier(first, second)
    found = _changes(second, first, options, None) if earlier == 1 else _changes(first, second, options, answers)
    is_being_written = any(
        graph.caveats.moving and graph.provenance.selection and not graph.provenance.is_stored_run
        for graph in (first, second)
    )
    return replace(
        found,
        selection=_latest(first, second).provenance.selection,
        guarantee=second.caveats.guarantee or first.caveats.guarantee,
        partial=(first.caveats.partial, second.caveats.partial),
        guessed=(first.caveats.guessed, second.caveats.guessed),
        moving=(first.caveats.moving, second.caveats.moving),
        needs_live=is_being_written and not options.live,
        earlier=earlier,
        renamed={} if earlier == 1 else found.renamed,
    )


def _changes(before: Graph, after: Graph, options: ReadOptions, answers: Edges | None) -> Diff:
    scope = Scope(before, after, options.ignore)
    if all(graph.arcs is not None and not graph.arcs.from_distances for graph in (before, after)):
        old, new = (replace(graph, arcs=scope.narrowed_arcs(graph.listed)) for graph in (before, after))
        kinds = arc_kinds(old, new, scope)
        nodes = PairedNodes(old, new, scope, kinds, options.keys)
        renamed = nodes.renamed()
        edges = compare_arcs(old, new.renaming(renamed), nodes.numbers, kinds, scope)
        recounts = []
    else:
        nodes = PairedNodes(before, after, scope, None, options.keys)
        renamed = nodes.renamed()
        edges = compare_by_pairs(before, after.renaming(renamed), nodes.names, answers, scope)
        recounts = _recounts(before, after)

    lone_nodes, unlisted = nodes.removed_and_added(edges.changes)
    lone = {each.vertex for each in lone_nodes}
    own_changes = [each for each in edges.changes if lone.isdisjoint(each.edge[:2])]
    changes = in_order([*nodes.edits(), *own_changes, *lone_nodes, *_unexplained(recounts, edges)])
    is_unsettled = bool(changes) and all(_touches(each, nodes.unsettled) for each in changes)
    ignored = {*edges.ignored, *before.caveats.left_out, *after.caveats.left_out, *scope.ignored()}
    lacks_edge_properties = "properties" in ignored and not scope.has_edge_properties
    return Diff(
        changes=[] if is_unsettled else changes,
        edge_changes=[] if is_unsettled else edges.changes,
        unsettled=len(nodes.unsettled) if is_unsettled else 0,
        recounts=recounts,
        unseen=list(edges.unseen),
        directed=edges.directed,
        ignored=[aspect for aspect in ASPECTS if aspect in ignored],
        ignore=scope.patterns,
        unused=list(dict.fromkeys(before.unused + after.unused)) if lacks_edge_properties else [],
        not_compared=unlisted,
        labels_compared=scope.has_labels,
        properties_compared=scope.has_node_properties,
        renamed=renamed,
        captions={node[0]: caption(*node) for node in nodes.described(needing_captions(changes))},
    )


def _touches(change: object, nodes: set[Hashable]) -> bool:
    """Whether another pairing of these nodes might do away with the change."""
    return isinstance(change, EdgeChange) and not nodes.isdisjoint(change.edge[:2])


def _earlier(first: Graph, second: Graph) -> int | None:
    """Which of the two came first in time, if that is known. A stored run came before a database as it is now."""
    if first.provenance.is_stored_run and second.provenance.is_stored_run:
        return int(second.provenance.finished < first.provenance.finished)
    if second.provenance.is_stored_run:
        return 1 if first.provenance.selection else None
    return 0 if first.provenance.is_stored_run and second.provenance.selection else None


def _latest(first: Graph, second: Graph) -> Graph:
    """A verdict is about a database as it is now, and not as a run stored it."""
    return (
        first
        if first.provenance.selection and (second.provenance.is_stored_run or not second.provenance.selection)
        else second
    )


def _recounts(before: Graph, after: Graph) -> list[Recount]:
    """The types whose counts differ. Databases that share no label have no counts to compare."""
    if not (before.provenance.selection and after.provenance.selection):
        return []
    if {each.label for each in before.provenance.selection.nodes}.isdisjoint(
        each.label for each in after.provenance.selection.nodes
    ):
        return []
    old = {each.type: each.count for each in before.provenance.selection.relationships}
    new = {each.type: each.count for each in after.provenance.selection.relationships}
    counts = (Recount(name, old.get(name, 0), new.get(name, 0)) for name in old | new)
    return [each for each in counts if each.before != each.after]


def _unexplained(recounts: Sequence[Recount], edges: EdgeDifferences) -> Sequence[Recount]:
    """The recounts that are changes of their own, as no listed edge accounts for them."""
    rises = [each.after - each.before for each in recounts]
    may_be_the_unseen = min(rises, default=0) > 0 and sum(rises) <= len(edges.unseen)
    is_explained = any(each.kind not in ("edited", "reweighted") for each in edges.changes)
    return [] if is_explained or may_be_the_unseen else recounts
