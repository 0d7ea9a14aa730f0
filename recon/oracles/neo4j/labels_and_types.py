"""Which labels and types make up the graph: all of them, unless the user narrows it."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from recon.base.errors import InputError
from recon.base.wording import choose_among, counted
from recon.graph.graph import MAX_EDGES, MAX_VERTICES
from recon.graph.read_options import ReadOptions
from recon.graph.selection import Selection
from recon.oracles.neo4j.expressions import NOT_OUR_OWN, any_label, any_type
from recon.oracles.neo4j.schema_stats import LabelSets, SchemaStats
from recon.server.statements import Cypher

OptionalLabel = str | None
"""A label, or None for having no label."""


class LabelsAndTypes(NamedTuple):
    """The labels and the relationship types of a selection."""

    labels: list[OptionalLabel]
    """The labels, in the order in which they name a node."""
    types: dict[str, int]
    """The number of relationships of each type."""
    everything: bool

    @property
    def nodes(self) -> Cypher:
        return NOT_OUR_OWN if self.everything else any_label(self.labels)


def chosen_labels_and_types(stats: SchemaStats, options: ReadOptions) -> LabelsAndTypes:
    if not (options.labels or options.types):
        return _whole(stats, earlier=[], wanted=options.keys, may_be_empty=options.for_comparison)
    title = stats.database.title
    for label in options.labels:
        if not stats.count(label):
            raise InputError(f"{title} has no node labelled {label!r}. {choose_among('--label', label, stats.labels)}")
    # What a stored run has of these types is looked for again, even if it is gone.
    stored = options.stored
    earlier = [each.type for each in stored.relationships if each.type in options.types] if stored else []
    at_earlier_ends = [each.label for each in stored.nodes] if stored and earlier else []
    labels: list[OptionalLabel] = list(options.labels or stats.labels_at_ends(options.types, at_earlier_ends))
    types = dict.fromkeys(earlier, 0) | (stats.types_among(any_label(labels)) if labels else {})
    for type_ in options.types:
        if type_ not in types:
            elsewhere = stats.types_among()
            way_out = choose_among("--type", type_, types if options.labels else elsewhere)
            if type_ in elsewhere:
                way_out = "Leave --label out to take the labels at its ends."
            raise InputError(f"{title} has no relationship of type {type_!r} between the selected nodes. {way_out}")
    sets = stats.label_sets(any_label(labels))
    first = _given_a_key(labels, options.keys)
    ordered = naming_labels(sets, first, among=labels) + labels
    return LabelsAndTypes(list(dict.fromkeys(ordered)), {name: types[name] for name in options.types or types}, False)


def stored_labels_and_types(stats: SchemaStats, stored: Selection) -> LabelsAndTypes:
    """What the run left to recon takes in the labels and types that came since."""
    labels = [each.label for each in stored.nodes]
    types = [each.type for each in stored.relationships]
    if stored.all:
        now = _whole(stats, labels, wanted=(), may_be_empty=True)
        return now._replace(types=dict.fromkeys(types, 0) | now.types)
    if "labels" in stored.inferred:
        labels = list(dict.fromkeys([*labels, *stats.labels_at_ends(types, labels)]))
    if "types" in stored.inferred:
        counts = stats.types_among(any_label(labels))
    else:
        counts = stats.types_among(any_label(labels), any_type(types))
    return LabelsAndTypes(labels, dict.fromkeys(types, 0) | counts, False)


def _whole(
    stats: SchemaStats, earlier: list[OptionalLabel], wanted: Sequence[str], *, may_be_empty: bool
) -> LabelsAndTypes:
    title = stats.database.title
    nodes, relationships = stats.totals
    if not (nodes or may_be_empty):
        raise InputError(f"{title} is empty. Put a graph there with `recon load`.")
    if nodes > MAX_VERTICES or relationships > MAX_EDGES:
        raise InputError(
            f"{title} has {counted(nodes, 'node')} and {counted(relationships, 'relationship')}, and recon holds at "
            f"most {MAX_VERTICES:,} and {MAX_EDGES:,}. Choose a part with --label and --type."
        )
    sets = stats.label_sets()
    present = sorted({label for labels in sets for label in labels})
    labels = naming_labels(sets, earlier or _given_a_key(present, wanted), among=[*present, None])
    return LabelsAndTypes(labels or [None], stats.types_among(), True)


def naming_labels(
    sets: LabelSets, first: Sequence[OptionalLabel], among: Sequence[OptionalLabel]
) -> list[OptionalLabel]:
    """Enough labels to name every node, in such an order that a label which is added to a node renames nothing.

    Those that stand alone on some node come first. Each further one is that which names the most of the remaining
    nodes. Of equals it is the one with the fewest nodes of other kinds, and then the older.

    >>> sets = {("User",): 5, ("User", "HighValue"): 1, ("Group", "HighValue"): 1}
    >>> naming_labels(sets, first=[], among=["Group", "HighValue", "User"])
    ['User', 'Group']
    """
    alone = [label for label in among if (label,) in sets]
    chosen = list(dict.fromkeys([*first, *alone]))
    while unnamed := {labels: count for labels, count in sets.items() if labels and set(labels).isdisjoint(chosen)}:
        gains, totals = _nodes_by_label(unnamed), _nodes_by_label(sets)
        oldest_first = [label for labels in sorted(unnamed) for label in labels if label in among]
        chosen.append(max(oldest_first, key=lambda label: (gains[label], -totals[label])))
    return chosen + ([None] if () in sets and None not in chosen else [])


def _nodes_by_label(sets: LabelSets) -> Counter[str]:
    counts: Counter[str] = Counter()
    for labels, count in sets.items():
        counts.update(dict.fromkeys(labels, count))
    return counts


def _given_a_key(labels: Sequence[OptionalLabel], keys: Sequence[str]) -> list[OptionalLabel]:
    """The labels that `--key Label.property` names. Such a label names its nodes, whatever others they have."""
    return [label for label in labels if any(key.startswith(f"{label}.") for key in keys)]
