"""Which vertices of two graphs are the same, although a label has changed their names."""

from collections.abc import Hashable, Iterator

from recon.graph.graph import Graph


def renamed(first: Graph, second: Graph) -> dict[Hashable, Hashable]:
    """Maps names that only the second graph has to names that only the first has.

    Among several labels, a name is `Label:key`. Two names are of one vertex if their keys are equal and they share a
    label. Where a graph does not know its labels, any name that the other's vertex could have will do.
    """
    if first.labels is None and second.labels is None:
        return {}
    gone = dict(_aliases_of_lone(first, second))
    come_by_gone = {gone[alias]: name for alias, name in _aliases_of_lone(second, first) if alias in gone}
    # The keys 1 and '1' have the same aliases, and no label tells them apart.
    return {name: earlier for earlier, name in come_by_gone.items() if str(name) != str(earlier)}


def _aliases_of_lone(graph: Graph, other: Graph) -> Iterator[tuple[str, Hashable]]:
    """Each way to call a vertex that `other` lacks, with its name."""
    shared = set(other.keys)
    for vertex, name in enumerate(graph.keys):
        if name in shared:
            continue
        labels = graph.labels[vertex] if graph.labels else []
        prefix = next((f"{label}:" for label in labels if str(name).startswith(f"{label}:")), "")
        key = str(name).removeprefix(prefix)
        yield from ((f"{label}:{key}", name) for label in labels)
        if graph.labels is None or other.labels is None:
            yield key, name
