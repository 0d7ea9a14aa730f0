"""Ask first about the listed pairs that shortcuts and shared neighbors point at. Nothing here bears on exactness."""

import numpy as np
from numpy.typing import NDArray

from recon.graph.numeric.arrays import Bools, Floats, Ints, highest
from recon.graph.numeric.kernels import helper, kernel
from recon.learners.core.closing.pair_table import PairTable
from recon.learners.core.logistic import LogisticModel
from recon.learners.core.rule import Clues, PairIndex
from recon.learners.core.search import SearchGraph, degree

LIKELY = 0.15
"""The chance from which a pair is tried. A miss wastes a query, and a hit makes several pairs cheap to close."""
LIKELY_IN_A_PADDED_ROUND = 0.3
"""The share of hits that a round padded with unlikely pairs needs, to show that the model was too pessimistic."""
SMALLEST_ROUND = 32
"""The fewest tries in a round. Fewer do not show how the model fares."""
FIRST_ROUND = 64
"""The most tries of a round while no edge is known."""
ROUND_GROWTH = 1 / 4
"""The tries that a round may add, as a share of the known edges. Each edge found changes the chances of others."""
PADDING = 1 / 4
"""The least share of the allowed tries that is made even if none seems likely. They keep the model calibrated."""
FAINT = 1 / 64
"""The least evidence for a pair that counts."""
HUB_DEGREE = 64
"""The degree from which a shared neighbor says nothing of two vertices."""
PRIOR = np.array([0.5, 0.5, 0.5, 0, 0, 0, 0, 0])
"""The first coefficients for the columns of `Suspects._candidates`. Only the evidence counts at first."""


class Suspects:
    """The move that asks about the pairs which could explain a shortcut, likeliest first."""

    def __init__(self, table: PairTable) -> None:
        self._table = table
        self._model = LogisticModel(PRIOR)

    def ask(self) -> None:
        """Ask rounds of the likeliest pairs, for as long as they hit often enough."""
        table = self._table
        while True:
            which, features = self._candidates()
            chances = self._model.chances(features)
            likely = np.count_nonzero(chances > LIKELY)
            most = FIRST_ROUND + ROUND_GROWTH * len(table.edges)
            least = max(SMALLEST_ROUND, PADDING * most)
            taken = table.known.prober.rng.permutation(highest(chances, int(np.clip(likely, least, most))))
            hits = table.settle(which[taken])
            self._model.learn(features[taken], hits)
            if len(taken) < SMALLEST_ROUND or hits.mean() < (LIKELY_IN_A_PADDED_ROUND if likely < least else LIKELY):
                return

    def _candidates(self) -> tuple[Ints, Floats]:
        """The open pairs that the evidence speaks for most, and a row of features for each."""
        table = self._table
        which, share, shared = _evidence(table.ways[0], table.index, table.clues, len(table.answers), table.open)
        best = highest(share + shared, 2 * table.size + len(table.edges))
        which = which[best]

        degrees = 1.0 + table.edges.degrees(table.size)
        at_u, at_v = degrees[table.pairs.us[which]], degrees[table.pairs.vs[which]]
        low, high = np.minimum(at_u, at_v), np.maximum(at_u, at_v)
        blame = _blame(table.clues, len(table.answers), len(table.pairs), which, low * high)
        # The columns from 0 to 1 are doubled, to have about the spread of the logarithms.
        features = [
            np.log(blame + FAINT),
            np.log(share[best] + FAINT),
            np.log(shared[best] + FAINT),
            2 * blame,
            np.log(low),
            np.log(high),
            2 * (low == 1),  # An end has no known edge.
            np.full(len(which), 2),
        ]
        return which, np.array(features).T


@kernel
def _evidence(
    graph: SearchGraph, index: PairIndex, clues: Clues, answers: int, is_open: Bools
) -> tuple[Ints, Floats, Floats]:
    """The open pairs with more than faint evidence. For each, its share of the shortcuts if each is split evenly among
    its suspects, and the sum of 1/degree over the neighbors that its ends have in common."""
    suspects = np.zeros(answers)
    for answer in clues.answers:
        suspects[answer] += 1
    share = np.zeros(len(is_open), np.float32)
    for clue in range(len(clues.pairs)):
        share[clues.pairs[clue]] += 1 / suspects[clues.answers[clue]]
    shared = _shared_neighbors(graph, index)
    which = np.empty(len(is_open), np.int64)
    count = 0
    for pair in range(len(is_open)):
        which[count] = pair
        count += int(share[pair] + shared[pair] > FAINT and is_open[pair])
    which = which[:count]
    return which, share[which].astype(np.float64), shared[which].astype(np.float64)


@helper
def _shared_neighbors(graph: SearchGraph, index: PairIndex) -> NDArray[np.float32]:
    size = len(graph.offsets) - 1
    shared = np.zeros(len(index.lower_bounds), np.float32)
    sums = np.zeros(size)
    summed_for = np.full(size, -1)  # This spares clearing the sums for each u.
    for u in range(size):
        shares_any = False
        for entry in range(graph.offsets[u], graph.offsets[u + 1]):
            middle = graph.neighbors[entry]
            count = degree(graph.offsets, middle)
            if 1 < count < HUB_DEGREE and degree(index.offsets, u):
                shares_any = True
                for onward in range(graph.offsets[middle], graph.offsets[middle + 1]):
                    v = graph.neighbors[onward]
                    sums[v] = (sums[v] if summed_for[v] == u else 0.0) + 1 / count
                    summed_for[v] = u
        if shares_any:
            for entry in range(index.offsets[u], index.offsets[u + 1]):
                if summed_for[index.partners[entry]] == u:
                    shared[index.pairs[entry]] = sums[index.partners[entry]]
    return shared


@kernel
def _blame(clues: Clues, answers: int, listed: int, which: Ints, prior: Floats) -> Floats:
    """How much of a shortcut each pair is likely to explain.

    Each shortcut is split among those of its suspects that are in `which`: first by their `prior`, and then in favour
    of those that other shortcuts point at too. Returns each pair's largest part.
    """
    position = np.full(listed, -1, np.int32)
    for place in range(len(which)):
        position[which[place]] = place
    kept = np.flatnonzero(position[clues.pairs] >= 0)
    shortcuts = clues.answers[kept]
    pairs = position[clues.pairs[kept]]
    odds = prior
    for _ in range(2):
        totals = np.zeros(answers)
        for clue in range(len(pairs)):
            totals[shortcuts[clue]] += odds[pairs[clue]]
        sums = np.zeros(len(which))
        largest = np.zeros(len(which))
        for clue in range(len(pairs)):
            pair = pairs[clue]
            part = odds[pair] / totals[shortcuts[clue]]
            sums[pair] += part
            largest[pair] = max(largest[pair], part)
        odds = prior * sums
    return largest
