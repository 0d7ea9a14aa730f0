"""From what the user said to a whole selection."""

from dataclasses import replace
from typing import get_args

from recon.graph.read_options import ReadOptions
from recon.graph.selection import InferredPart, LeftOut, Selection
from recon.oracles.neo4j.keys import infer_keys
from recon.oracles.neo4j.labels_and_types import chosen_labels_and_types, stored_labels_and_types
from recon.oracles.neo4j.schema_stats import SchemaStats
from recon.oracles.neo4j.weights import infer_weights
from recon.server.connection import Database


def infer(database: Database, options: ReadOptions) -> Selection:
    """The selection that the options describe.

    A stored selection stands for each option that is not given. The counts are left for `Subgraph` to fill in.
    """
    stats = SchemaStats(database)
    stored = options.stored if options.stored and _fits(options.stored, stats) else None
    ignore = list(dict.fromkeys([*(options.stored.ignore if options.stored else ()), *options.ignore]))
    options = replace(options, ignore=tuple(ignore))
    if stored and not (options.labels or options.types or (options.everything and not stored.all)):
        selected = stored_labels_and_types(stats, stored)
        inferred = set[str](stored.inferred)
    else:
        selected = chosen_labels_and_types(stats, options)
        is_left = {"labels": options.types and not options.labels, "types": options.labels and not options.types}
        inferred = {"keys", "weights", *(name for name, holds in is_left.items() if holds)}
        if stored and {each.label for each in stored.nodes} == set(selected.labels):
            selected = selected._replace(labels=[each.label for each in stored.nodes])
        else:
            stored = None
    if options.keys:
        inferred.discard("keys")
    if options.weights or options.unweighted:
        inferred.discard("weights")

    nodes = infer_keys(database, selected, options, stored.nodes if stored and not options.keys else ())
    earlier = stored.relationships if stored else ()
    return Selection(
        format=2,
        open_ended=True,
        all=selected.everything,
        nodes=nodes,
        relationships=infer_weights(database, selected, options, earlier, by_rule="weights" in inferred),
        prefixed=stored.prefixed if stored else len(nodes) > 1,
        invalid_weights="skip" if options.skip_invalid else (options.stored or options).invalid_weights,
        inferred=[name for name in get_args(InferredPart) if name in inferred],
        left_out=LeftOut(),
        ignore=ignore,
    )


def _fits(stored: Selection, stats: SchemaStats) -> bool:
    """The keys and weights of a whole database say nothing of one that has only other labels, as after a `load`."""
    labels = {each.label for each in stored.nodes}
    return not stored.all or not stats.labels or not labels.isdisjoint([None, *stats.labels])
