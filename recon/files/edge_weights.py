"""Turns the weights of a file's edges from what is written into numbers, and refuses those that cannot be used."""

from collections.abc import Hashable

import numpy as np

from recon.files.builder import GraphBuilder
from recon.files.numbers import AmbiguousDecimalMark, as_floats, decimal_mark
from recon.files.weight_attributes import Types, inexact_integers, ones_for_unweighted_types
from recon.graph.numeric.arrays import Bools
from recon.graph.numeric.edges import Edges
from recon.graph.weights import HEAVIEST, LIGHTEST, refuse_or_skip, weight_fault


def with_weights(
    builder: GraphBuilder, edges: Edges, keys: list[Hashable], types: Types, *, keeps_loops: bool
) -> tuple[Edges, Bools]:
    """The edges with their weights, and for each whether its weight can be used."""
    written = _written_weights(builder, types)
    if written is None:
        return edges, np.ones(len(edges), np.bool_)
    weights = as_floats(written, _decimal_mark(builder, written))
    inexact = inexact_integers(written, weights)
    is_usable = (weights >= LIGHTEST) & (weights <= HEAVIEST)
    is_usable[list(inexact)] = False

    is_kept = (edges.us != edges.vs) | keeps_loops
    invalid = np.flatnonzero(is_kept & ~is_usable)
    if len(invalid):
        first = int(invalid[0])
        value = (written[first] or None) if np.isnan(weights[first]) else inexact.get(first, float(weights[first]))
        edge = f"{builder.where(builder.positions[first])}: edge {keys[edges.us[first]]}–{keys[edges.vs[first]]}"
        fault = f"{edge} has {weight_fault(value):.200}, in {builder.weight_name!r}"
        refuse_or_skip(fault, len(invalid), int(is_kept.sum()), builder.options.skip_invalid)
    return edges.with_weights(weights), is_usable


def _written_weights(builder: GraphBuilder, types: Types) -> list[object] | None:
    """Each edge's weight as it is written, or None if every weight is 1.

    This settles the builder's `weight_name`, and adds the other attributes to its `unused`.
    """
    options = builder.options
    is_table = builder.header_line is not None  # Its reader has chosen the weight's column already.
    written = builder.weights
    attributes = builder.weight_attributes.names()
    if not is_table and not attributes and any(each is not None for each in written):
        builder.weight_name = "weight"
    used = [builder.weight_name] if builder.weight_name else []

    if not is_table and not options.unweighted:
        is_option_for_other_graph = options.for_comparison and (attributes or used) in ([], ["weight"])
        wanted = None if is_option_for_other_graph else options.weight
        if attributes or (wanted and wanted not in used):
            used, written = builder.weight_attributes.weights(types, wanted, builder.notes)
            builder.weight_name = ", ".join(used) or None
    builder.unused += [name for name in attributes if name not in used]

    is_asked_for = options.weight and not options.for_comparison
    if options.unweighted or (not is_asked_for and all(each in (None, "") for each in written)):
        builder.unused += used if len(builder) else []
        builder.weight_name = None
        return None
    return ones_for_unweighted_types(written, types)


def _decimal_mark(builder: GraphBuilder, written: list[object]) -> str:
    try:
        return builder.options.decimal or decimal_mark(written, builder.usual_decimal_mark)
    except AmbiguousDecimalMark as unclear:
        edge = unclear.args[0]
        message = f"the mark in {written[edge]!r} could be for decimals or thousands. Pass --decimal , or --decimal ."
        raise builder.error(builder.positions[edge], message) from None
