"""How lean LBL-R tells the crowded cells: by those of the paper's draws that can still sway the outcome."""

import numpy as np

from recon.graph.numeric.arrays import Bools, Ints, slices
from recon.learners.core.brute_force import BATCH
from recon.learners.paper.centers import Centers
from recon.learners.paper.estimated_centers import CellSample, cell_radii
from recon.queries.protocol import BatchOracle, DistanceQueries


def crowded_by_needed_draws(oracle: BatchOracle, centers: Centers, candidates: Ints, cell_sample: CellSample) -> Bools:
    """The paper's draws and outcome. A distance is asked only if the centers' rows allow x in the cell."""
    size = cell_sample.size
    radii = cell_radii(centers)
    crowded = np.empty(len(candidates), np.bool_)
    for some in slices(len(candidates), max(1, BATCH // cell_sample.draws)):
        askers = candidates[some]
        targets = cell_sample.draw(len(askers)).ravel()
        kept = centers.may_be_closer(np.repeat(askers, cell_sample.draws), targets, radii[targets])
        drawn, times = np.unique(kept // cell_sample.draws * size + targets[kept], return_counts=True)
        crowded[some] = _ask_until_decided(oracle, centers, askers, drawn, times, cell_sample)
    return crowded


def _ask_until_decided(
    oracle: BatchOracle, centers: Centers, askers: Ints, drawn: Ints, times: Ints, cell_sample: CellSample
) -> Bools:
    """Ask the drawn pairs until it is decided whose cell is too large.

    Each of `drawn` is an asker's number times the component's size, plus a target that it drew this many `times`.

    In each round an asker takes the fewest targets that might decide its outcome, or else as many as it has had.
    """
    asker, target = np.divmod(drawn, cell_sample.size)
    turn = np.arange(len(asker)) - np.searchsorted(asker, asker)
    radii = cell_radii(centers)
    hits = np.zeros(len(askers))
    asked = np.zeros(len(askers))
    while True:
        waiting = turn >= asked[asker]
        most_hits = hits + np.bincount(asker, times * waiting, len(askers))
        undecided = cell_sample.is_crowded(most_hits) & ~cell_sample.is_crowded(hits)
        if not undecided.any():
            return cell_sample.is_crowded(hits)
        fewest = np.minimum(cell_sample.crowd - hits, most_hits - cell_sample.crowd)
        asked += undecided * np.maximum(np.floor(fewest), asked + 1)
        due = np.flatnonzero(waiting & (turn < asked[asker]))
        us, vs = centers.component[askers[asker[due]]], centers.component[target[due]]
        in_cell = oracle.ask(DistanceQueries(us, vs, centers.threshold)) < radii[target[due]]
        hits += np.bincount(asker[due], times[due] * in_cell, len(askers))
