"""A comparison as a reader wants it: one line for each change, in the order of time where there is one."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from recon.base.wording import counted, listed
from recon.graph.differences import Alteration, Arc, ArcChange, Change, Differences, Edge, Relabel

_MOST_TYPES = 3


class Entry(NamedTuple):
    verb: str
    text: str
    folded: Sequence[str] = ()
    """The edges of a vertex that was added or removed."""


def headline(found: Differences) -> str:
    """
    >>> print(headline(Differences([Edge("a", "b", 1.0)]).between("old.csv", "new.csv")))
    1 change from old.csv to new.csv
    """
    found = _in_order_of_time(found)
    count = counted(len(entries(found)), "change")
    before, after = found.names
    is_until_now = found.earlier is not None and after == "the hidden graph"
    return f"{count} since {before}" if is_until_now else f"{count} from {before} to {after}"


def entries(found: Differences) -> list[Entry]:
    """What is new comes first, as it matters most to whoever checks a network."""
    found = _told_apart(_in_order_of_time(found))
    removed, added = found.unaltered()
    noun = "relationship" if found.directed and found.selection else found.noun
    return [
        *_come_or_gone("added", added, found.extra_vertices, noun),
        *map(_altered, found.alterations),
        *map(_relabelled, found.relabelled),
        *(
            Entry("reweighted", f"{_where(each)}, from {_number(each.before)} to {_number(each.after)}")
            for each in found.changed
        ),
        *_come_or_gone("removed", removed, found.missing_vertices, noun),
        *(
            Entry("recounted", f"{name} relationships, from {before:,} to {after:,}")
            for name, before, after in found.unexplained_recounts()
        ),
    ]


def unseen_entries(found: Differences) -> list[Entry]:
    return [Entry("unseen", _weighed(edge)) for edge in found.unseen]


def _in_order_of_time(found: Differences) -> Differences:
    if found.earlier != 1:
        return found
    return replace(
        found,
        missing=found.extra,
        extra=found.missing,
        missing_vertices=found.extra_vertices,
        extra_vertices=found.missing_vertices,
        changed=[each._replace(before=each.after, after=each.before) for each in found.changed],
        alterations=[Alteration(kind, after, before) for kind, before, after in found.alterations],
        relabelled=[Relabel(vertex, after, before) for vertex, before, after in found.relabelled],
        names=found.names[::-1],
        earlier=0,
    )


def _told_apart(found: Differences) -> Differences:
    """A key that is text gets quotes if another, such as the number 1 beside '1', would be printed alike."""
    vertices = [*found.missing_vertices, *found.extra_vertices]
    spellings = {str(key) for key in vertices if not isinstance(key, str)}
    if spellings.isdisjoint(vertices):
        return found

    def shown(key: Hashable) -> Hashable:
        return repr(key) if key in spellings else key

    def with_shown_ends(edges: Sequence[Edge | Arc]) -> list[Edge | Arc]:
        return [edge._replace(source=shown(edge.source), target=shown(edge.target)) for edge in edges]

    return replace(
        found,
        missing=with_shown_ends(found.missing),
        extra=with_shown_ends(found.extra),
        missing_vertices=list(map(shown, found.missing_vertices)),
        extra_vertices=list(map(shown, found.extra_vertices)),
    )


def _come_or_gone(verb: str, edges: Sequence[Edge | Arc], vertices: Sequence[Hashable], noun: str) -> Iterator[Entry]:
    is_lone = set(vertices)
    at_vertex = defaultdict(list)
    for edge in edges:
        ends = is_lone.intersection(edge[:2])
        for end in ends:
            at_vertex[end].append(edge)
        if not ends:
            yield Entry(verb, _weighed(edge))
    for vertex in vertices:
        own = at_vertex[vertex]
        types = Counter(sorted(edge.type for edge in own if isinstance(edge, Arc) and edge.type))
        by_type = listed([f"{count} {name}" for name, count in types.most_common()], _MOST_TYPES)
        text = f"{vertex}, with {counted(len(own), noun)}" + (f" ({by_type})" if types else "")
        yield Entry(verb, text, list(map(_weighed, own)))


def _altered(change: Alteration) -> Entry:
    kind, old, new = change
    if kind == "reversed":
        return Entry(kind, f"{_where(old)}, and now leads the other way")
    weights = "" if old.weight == new.weight else f", and from {_number(old.weight)} to {_number(new.weight)}"
    return Entry(
        kind, f"{old.source} -> {old.target}, from {old.type or 'no type'} to {new.type or 'no type'}{weights}"
    )


def _relabelled(change: Relabel) -> Entry:
    gained = ", ".join(label for label in change.after if label not in change.before)
    lost = ", ".join(label for label in change.before if label not in change.after)
    parts = [f"now also {gained}"] * bool(gained) + [f"no longer {lost}"] * bool(lost)
    return Entry("labelled", f"{change.vertex} is {' and '.join(parts)}")


def _weighed(edge: Edge | Arc) -> str:
    """A weight of 1 is what an edge has where there are no weights, so it is not shown."""
    return _where(edge) + ("" if edge.weight == 1 else f", weight {_number(edge.weight)}")


def _where(edge: Edge | Change | Arc | ArcChange) -> str:
    if isinstance(edge, Edge | Change):
        return f"{edge.source} – {edge.target}"
    return f"{edge.source} {f'-[{edge.type}]->' if edge.type else '->'} {edge.target}"


def _number(weight: float) -> str:
    """With every digit, since weights are compared bit for bit."""
    return repr(weight).removesuffix(".0")
