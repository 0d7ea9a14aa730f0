"""The changes as a reader wants them: a total for each kind, and a line for each change."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from os.path import commonprefix
from typing import NamedTuple, get_args

from recon.base.wording import counted, listed
from recon.diff.changes import Arc, Change, ChangeKind, Edge, EdgeChange, NodeChange, PropertyChange, Recount
from recon.graph.labels import spell_labels
from recon.graph.properties import PropertyMap
from recon.graph.values import shown, spelled

_MOST_TYPES = 3
_MOST_PROPERTIES = 4
_KINDS = get_args(ChangeKind)
_ELEMENT_ID = re.compile(r"\d+:[0-9a-f-]{36}:\d+")


class ChangeLine(NamedTuple):
    """One change in words."""

    kind: str
    text: str
    folded: Sequence[str] = ()
    """The edges of a vertex that was added or removed."""


def totals(changes: Sequence[Change]) -> str:
    """The number of changes of each kind, the commonest first.

    >>> totals([Recount("OWNS", 1, 2)] * 1200)
    '1,200 recounted'
    """
    counts = Counter(sorted((each.kind for each in changes), key=_KINDS.index))
    return ", ".join(f"{count:,} {kind}" for kind, count in counts.most_common())


def in_order(changes: Sequence[Change]) -> list[Change]:
    """The changes by kind. The rarest kind comes first, since it is the easiest to overlook."""
    counts = Counter(each.kind for each in changes)
    return sorted(changes, key=lambda each: (counts[each.kind], _KINDS.index(each.kind)))


def some_of_each_kind(changes: Sequence[Change], most: int) -> list[Change]:
    """At most `most` changes. Each kind takes its turn, with nodes and edges apart, so that none hides another."""
    turns: Counter[Hashable] = Counter()
    by_turn = defaultdict(list)
    for position, change in enumerate(changes):
        sort = change.kind, isinstance(change, NodeChange)
        turns[sort] += 1
        by_turn[turns[sort]].append(position)
    chosen = [position for positions in by_turn.values() for position in positions][:most]
    return [changes[position] for position in sorted(chosen)]


def needing_captions(changes: Sequence[Change]) -> set[Hashable]:
    """The changed nodes whose names say too little: an elementId, or a text that looks like another's number."""
    names = set(_nodes_in(changes))
    spellings = {str(name) for name in names if not isinstance(name, str)}
    return {name for name in names if isinstance(name, str) and (name in spellings or _ELEMENT_ID.search(name))}


def caption(name: Hashable, labels: Sequence[str], properties: PropertyMap) -> str:
    """What to print for such a node: its name in quotes, or else the node as Cypher spells it and its number.

    >>> print(caption("4:5f0e1c2a-7b1d-4c3e-9a55-0d6b8c1e2f34:17", ["Person"], {"name": "Ann"}))
    (:Person {name: 'Ann'}) #17
    """
    if not (element_id := _ELEMENT_ID.search(str(name))):
        return repr(name)
    values = listed([f"{key}: {shown(value)}" for key, value in sorted(properties.items())], _MOST_PROPERTIES)
    node = " ".join(filter(None, [spell_labels(labels), values and f"{{{values}}}"]))
    return f"({node}) #{element_id[0].rpartition(':')[2]}"


class Wording(NamedTuple):
    """Puts changes into words."""

    noun: str
    """What an edge is called."""
    captions: Mapping[Hashable, str]

    def line(self, change: Change) -> ChangeLine:
        if isinstance(change, Recount):
            return ChangeLine(change.kind, f"{change.type} relationships, from {change.before:,} to {change.after:,}")
        if isinstance(change, EdgeChange):
            return ChangeLine(change.kind, self._edge_change(change))
        if change.before is None or change.after is None:
            return ChangeLine(
                change.kind, self._lone_node(change), [self.weighed(each.edge) for each in change.relationships]
            )
        return ChangeLine(change.kind, self._edited_node(change.vertex, change.before, change.after, change.properties))

    def weighed(self, edge: Edge | Arc) -> str:
        """A weight of 1 is what an edge has where there are no weights, so it is not shown."""
        return self._ends(edge) + ("" if edge.weight == 1 else f", weight {_number(edge.weight)}")

    def _lone_node(self, change: NodeChange) -> str:
        edges = [each.edge for each in change.relationships]
        types = Counter(sorted(edge.type for edge in edges if isinstance(edge, Arc) and edge.type))
        by_type = listed([f"{count} {name}" for name, count in types.most_common()], _MOST_TYPES)
        return f"{self._name(change.vertex)}, with {counted(len(edges), self.noun)}" + f" ({by_type})" * bool(types)

    def _edited_node(
        self, vertex: Hashable, before: list[str], after: list[str], properties: Mapping[str, PropertyChange]
    ) -> str:
        gained = ", ".join(label for label in after if label not in before)
        lost = ", ".join(label for label in before if label not in after)
        parts = [f"now also {gained}"] * bool(gained) + [f"no longer {lost}"] * bool(lost)
        labels = f" is {' and '.join(parts)}" if parts else ""
        return self._name(vertex) + labels + _edits(properties)

    def _edge_change(self, change: EdgeChange) -> str:
        old, new = change.before, change.after
        if old is None or new is None:
            return self.weighed(change.edge)
        weights = f"from {_number(old.weight)} to {_number(new.weight)}"
        edits = _edits({name: values for name, values in change.properties.items() if name != change.weight_name})
        if change.kind == "reversed":
            return f"{self._ends(old)}, and now leads the other way{edits}"
        if change.kind == "retyped" and isinstance(old, Arc) and isinstance(new, Arc):
            types = f"from {old.type or 'no type'} to {new.type or 'no type'}"
            rest = edits or ("" if old.weight == new.weight else f", and {weights}")
            return f"{self._ends(old._replace(type=None))}, {types}{rest}"
        return self._ends(old) + (f", {weights}" if change.kind == "reweighted" else "") + edits

    def _ends(self, edge: Edge | Arc) -> str:
        link = "–" if isinstance(edge, Edge) else f"-[{edge.type}]->" if edge.type else "->"
        return f"{self._name(edge.source)} {link} {self._name(edge.target)}"

    def _name(self, vertex: Hashable) -> str:
        return self.captions.get(vertex) or str(vertex)


def _nodes_in(changes: Sequence[Change]) -> Iterator[Hashable]:
    for change in changes:
        if isinstance(change, EdgeChange):
            yield from change.edge[:2]
        elif isinstance(change, NodeChange):
            yield change.vertex
            yield from _nodes_in(change.relationships)


def _edits(properties: Mapping[str, PropertyChange]) -> str:
    """The changed properties, after a comma."""
    edits = [_edit(name, *values) for name, values in properties.items()]
    return f", {listed(edits, _MOST_PROPERTIES)}" if edits else ""


def _edit(name: str, before: object, after: object) -> str:
    """Long values are cut to where they begin to differ.

    >>> print(_edit("km", 2, "2"), "|", _edit("since", None, 2020))
    km from 2 to '2' | since is now 2020
    """
    if before is None:
        return f"{name} is now {shown(after)}"
    if after is None:
        return f"{name} is no longer {shown(before)}"
    start = len(commonprefix([spelled(before), spelled(after)]))  # noqa: RUF071 - these are no paths
    return f"{name} from {shown(before, start)} to {shown(after, start)}"


def _number(weight: float) -> str:
    """A weight as text with every digit, since weights are compared bit for bit."""
    return repr(weight).removesuffix(".0")
