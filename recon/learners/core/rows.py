"""Rows: the distances from one source to all of its component."""

import sys

import numpy as np

from recon.learners.core.knowledge import INFERRED, Knowledge
from recon.learners.core.rule import SHAVE
from recon.learners.core.search import new_search, spread_all
from recon.numeric.arrays import Bools, Floats, Ints, best_of_each
from recon.numeric.edges import Edges

TURNS = 5
"""Each takes a round trip and two searches. After these, the rest of a row is asked outright."""


def add_far_row(known: Knowledge, components: Bools) -> Floats:
    """A row in each of `components`, from its vertex farthest from the earlier sources."""
    members = known.members(components)
    return add_row(known, members[best_of_each(known.component[members], farness(known.clearance[members]))])


def outlying(known: Knowledge, start: int) -> int:
    """A vertex near the rim of this one's component, by a small sample. A row from there is a better coordinate."""
    kin = known.vertices[known.component[known.vertices] == known.component[start]]
    sample = np.append(known.rng.choice(kin, min(len(kin) // 12, 256)), start)
    distances = known.ask(np.full(len(sample), start), sample)
    return int(sample[np.argmax(farness(np.where(np.isfinite(distances), distances, 0.0)))])


def farness(distances: Floats) -> Floats:
    """The farther a source the better, but not from behind a very heavy edge: the allowance for rounding would swallow
    the gaps of its row."""
    usual = distances[np.isfinite(distances) & (distances > 0)]
    low, middle = np.quantile(usual, [0.25, 0.5]) if len(usual) else (0.0, 0.0)
    too_far = np.isfinite(distances) & (distances > low + 100 * (middle - low or middle))
    return np.where(too_far, sys.float_info.min, distances)


def add_row(known: Knowledge, sources: Ints, *, infer: bool = True) -> Floats:
    """One row, with each source serving its own component. Returns the queries asked under each component label.

    Known paths bound a distance from above, and the rule bounds it from below. Where the two meet, nothing is asked.
    An answer at the end of a path tells the most, so ends go first.
    """
    spent, row = np.zeros(known.size), np.zeros(known.size)
    if not len(sources):
        return spent
    source_of = np.full(known.size, -1)
    source_of[known.component[sources]] = sources
    members = known.members(source_of >= 0)
    row[members], row[sources] = np.nan, 0.0
    answered, layer = sources, known.edges.layer(known.threshold)
    paths, arcs = layer.adjacency(known.size), layer.both_ways()

    def ask(vertices: Bools) -> None:
        nonlocal answered
        targets = members[(vertices & np.isnan(row))[members]]
        row[targets] = known.distances(source_of[known.component[targets]], targets).weights
        np.add.at(spent, known.component[targets], 1)
        answered = np.r_[answered, targets]

    def peaks(values: Floats) -> Bools:
        """The unknown vertices that no unknown neighbor exceeds by the whole edge between them."""
        onward = np.isnan(row[arcs.vs]) & (values[arcs.vs] > values[arcs.us])
        onward &= (
            values[arcs.vs] + (SHAVE + 1) * known.tolerance * np.abs(values[arcs.vs]) >= values[arcs.us] + arcs.weights
        )
        return np.equal(np.bincount(arcs.us[onward], minlength=known.size), 0)

    for turn in range(TURNS if infer and known.infers_rows and len(layer) > len(members) / 4 else 0):
        most = spread_all(paths, answered, row[answered], np.inf, new_search(known.size))
        least = -spread_all(paths, answered, row[answered] * (SHAVE * known.tolerance - 1), 0.0, new_search(known.size))
        met = np.isnan(row) & (least >= most * (1 - INFERRED * known.tolerance))
        row[met] = most[met]
        if np.isnan(row).sum() <= len(members) / 100:
            break
        # After an end that is nearer than its known path, look for where the shortcut comes out: the bound dips there.
        ask(peaks(most) if turn % 2 == 0 else np.isfinite(least) & peaks(-least))
    ask(np.ones(known.size, np.bool_))

    asked = answered[len(sources) :]
    known.keep_row(row, source_of[known.component], Edges(source_of[known.component[asked]], asked, row[asked]))
    return spent
