"""Rows: the distances from one source to all of its component."""

import math
import sys

import numpy as np

from recon.learners.core.knowledge import Knowledge
from recon.learners.core.row import INFERRED, NO_PATH, SLACK, Row
from recon.learners.core.rule import SHAVE
from recon.learners.core.search import both_ways, new_search, spread_all
from recon.learners.core.tuning import TURNS
from recon.numeric.arrays import Bools, Floats, Ints, best_of_each
from recon.numeric.edges import Edges


def add_far_row(known: Knowledge, components: Bools) -> Floats:
    """A row in each of `components`, from its vertex farthest from the earlier sources."""
    members = known.members(components)
    labels, scores = known.component[members], farness(known.clearance[members])
    # With direction, a few vertices have no round trip to any source. A row from there would be half empty.
    apart = np.isinf(scores)
    scores[apart & (2 * np.bincount(labels, apart) < np.bincount(labels))[labels]] = 0
    return add_row(known, members[best_of_each(labels, scores)])


def outlying(known: Knowledge, start: int) -> int:
    """A vertex near the rim of this one's component, by a small sample. A row from there is a better coordinate."""
    kin = known.vertices[known.component[known.vertices] == known.component[start]]
    sample = np.append(known.rng.choice(kin, 2 * math.isqrt(len(kin))), start)
    distances = known.ask(starts := np.full(len(sample), start), sample)
    if known.directed:
        distances = distances + known.ask(sample, starts)
    return int(sample[np.argmax(farness(np.where(np.isfinite(distances), distances, 0.0)))])


def farness(distances: Floats) -> Floats:
    """The farther a source the better, but not from behind a very heavy edge: the allowance for rounding would swallow
    the gaps of its row."""
    usual = distances[np.isfinite(distances) & (distances > 0)]
    middle = np.median(usual) if len(usual) else 0.0
    low = np.median(usual[usual <= middle]) if len(usual) else 0.0
    too_far = np.isfinite(distances) & (distances > low + (middle - low or middle) / math.sqrt(SLACK))
    return np.where(too_far, sys.float_info.min, distances)


def add_row(known: Knowledge, sources: Ints, *, infer: bool = True) -> Floats:
    """One row, with each source serving its own component. Returns the queries asked under each component label."""
    if not len(sources):
        return np.zeros(known.size)
    source_of = np.full(known.size, -1)
    source_of[known.component[sources]] = sources
    serving, infer = source_of[known.component], infer and known.infers_rows
    out, asked = _side(known, sources, serving, infer, backward=False)
    back, more = _side(known, sources, serving, infer, backward=True) if known.directed else (out, asked[:0])
    reached = asked[out[asked] < NO_PATH]
    known.keep_row(Row(out, back), serving, Edges(serving[reached], reached, out[reached], known.directed))
    return np.bincount(known.component[np.r_[asked, more]], minlength=known.size).astype(np.float64)


def _side(known: Knowledge, sources: Ints, serving: Ints, infer: bool, *, backward: bool) -> tuple[Floats, Ints]:
    """The distances from the sources, or if `backward` to them, and the vertices that were asked.

    Known paths bound a distance from above, and the rule bounds it from below. Where the two meet, nothing is asked.
    An answer at the end of a path tells the most, so ends go first.
    """
    members, row = known.vertices[serving[known.vertices] >= 0], np.zeros(known.size)
    row[members], row[sources] = np.nan, 0.0
    answered, layer = sources, known.edges.layer(known.threshold)
    layer = layer.turned() if backward else layer
    (forward, back), arcs = both_ways(layer, known.size), layer.arcs()

    def pairs(vertices: Ints) -> tuple[Ints, Ints]:
        return (vertices, serving[vertices]) if backward else (serving[vertices], vertices)

    def ask(vertices: Bools) -> None:
        nonlocal answered
        targets = members[(vertices & np.isnan(row))[members]]
        row[targets] = np.minimum(known.distances(*pairs(targets)).weights, NO_PATH)
        answered = np.r_[answered, targets]

    def peaks(values: Floats, arcs: Edges) -> Bools:
        """The unknown vertices that no unknown neighbor exceeds by the whole edge between them."""
        onward = np.isnan(row[arcs.vs]) & (values[arcs.vs] > values[arcs.us])
        onward &= (
            values[arcs.vs] + (SHAVE + 1) * known.tolerance * np.abs(values[arcs.vs]) >= values[arcs.us] + arcs.weights
        )
        return np.equal(np.bincount(arcs.us[onward], minlength=known.size), 0)

    if known.directed:  # Earlier rows show most of the paths that do not exist.
        row[members[known.floors(*pairs(members)) > NO_PATH / 2]] = NO_PATH
    for turn in range(TURNS if infer and len(layer) > len(members) / 2 else 0):
        roots = answered[row[answered] < NO_PATH]
        most = spread_all(forward, roots, row[roots], np.inf, new_search(known.size))
        shaved = row[roots] * (SHAVE * known.tolerance - 1)
        least = -spread_all(back, roots, shaved, 0.0, new_search(known.size))
        met = np.isnan(row) & (least >= most * (1 - INFERRED * known.tolerance))
        row[met] = most[met]
        if np.isnan(row).sum() ** 2 <= len(members):
            break
        # After an end that is nearer than its known path, look for where the shortcut comes out: the bound dips there.
        ask(peaks(most, arcs) if turn % 2 == 0 else np.isfinite(least) & peaks(-least, arcs.turned()))
    ask(np.ones(known.size, np.bool_))
    return row, answered[len(sources) :]
