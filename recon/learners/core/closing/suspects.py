"""Ask first about the listed pairs that shortcuts and shared neighbors point at. Nothing here bears on exactness."""

import numpy as np
from numpy.typing import NDArray

from recon.learners.core.closing.ledger import Ledger
from recon.learners.core.odds import Odds
from recon.learners.core.rule import Clues, Table
from recon.learners.core.search import Paths, degree
from recon.learners.core.tuning import LIKELY, MOST_SUSPECTS, SAMPLE, STRIDE
from recon.numeric.arrays import Bools, Floats, Ints, highest
from recon.numeric.kernels import helper, kernel

_FAINT = 1 / MOST_SUSPECTS


class Suspects:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._odds = Odds(np.array([1, 1, 1, 0, 0, 0, 0, 0]) / 2)  # Only the evidence counts at first.

    def ask(self) -> None:
        """Rounds of the likeliest pairs, for as long as they hit often enough."""
        ledger = self._ledger
        while True:
            which, features = self._candidates()
            chances = self._odds.chances(features)
            most = 2 * SAMPLE + STRIDE * len(ledger.edges)
            # Some are asked even if none seems likely. They keep the model honest.
            likely, least = np.count_nonzero(chances > LIKELY), max(SAMPLE, STRIDE * most)
            taken = ledger.known.rng.permutation(highest(chances, int(np.clip(likely, least, most))))
            hits = ledger.settle(which[taken])
            self._odds.learn(features[taken], hits)
            if len(taken) < SAMPLE or hits.mean() < LIKELY * (2 if likely < least else 1):
                return

    def _candidates(self) -> tuple[Ints, Floats]:
        """The open pairs that the evidence speaks for most, and a row of features for each."""
        ledger, size = self._ledger, self._ledger.known.size
        which, share, shared = _evidence(ledger.paths[0], ledger.table, ledger.clues, len(ledger.answers), ledger.open)
        best = highest(share + shared, 2 * size + len(ledger.edges))
        which, share, shared = which[best], share[best], shared[best]

        degrees = 1.0 + ledger.edges.degrees(size)
        ends = degrees[ledger.pairs.us[which]], degrees[ledger.pairs.vs[which]]
        low, high = np.minimum(*ends), np.maximum(*ends)
        blame = _blame(ledger.clues, len(ledger.answers), len(ledger.pairs), which, low * high)
        evidence = (np.log(each + _FAINT) for each in (blame, share, shared))
        return which, np.array(
            [*evidence, 2 * blame, np.log(low), np.log(high), 2 * (low == 1), np.full(len(which), 2)]
        ).T


@kernel
def _evidence(graph: Paths, table: Table, clues: Clues, answers: int, is_open: Bools) -> tuple[Ints, Floats, Floats]:
    """The open pairs with more than faint evidence. For each, its share of the shortcuts if each is split evenly among
    its suspects, and the sum of 1/degree over the neighbors that its ends have in common."""
    share, shared, suspects = np.zeros(len(is_open), np.float32), _shared_neighbors(graph, table), np.zeros(answers)
    for answer in clues.answers:
        suspects[answer] += 1
    for clue in range(len(clues.pairs)):
        share[clues.pairs[clue]] += 1 / suspects[clues.answers[clue]]
    which, count = np.empty(len(is_open), np.int64), 0
    for pair in range(len(is_open)):
        which[count] = pair
        count += int(share[pair] + shared[pair] > _FAINT and is_open[pair])
    which = which[:count]
    return which, share[which].astype(np.float64), shared[which].astype(np.float64)


@helper
def _shared_neighbors(graph: Paths, table: Table) -> NDArray[np.float32]:
    size = len(graph.offsets) - 1
    shared, sums, owner = np.zeros(len(table.floors), np.float32), np.zeros(size), np.full(size, -1)
    for u in range(size):
        shares_any = False
        for entry in range(graph.offsets[u], graph.offsets[u + 1]):
            middle = graph.neighbors[entry]
            count = degree(graph.offsets, middle)
            if 1 < count < MOST_SUSPECTS and degree(table.offsets, u):
                shares_any = True
                for onward in range(graph.offsets[middle], graph.offsets[middle + 1]):
                    v = graph.neighbors[onward]
                    sums[v], owner[v] = (sums[v] if owner[v] == u else 0.0) + 1 / count, u
        for entry in range(table.offsets[u], table.offsets[u + int(shares_any)]):
            if owner[table.partners[entry]] == u:
                shared[table.pairs[entry]] = sums[table.partners[entry]]
    return shared


@kernel
def _blame(clues: Clues, answers: int, listed: int, which: Ints, prior: Floats) -> Floats:
    """Each shortcut is split among those of its suspects that are in `which`: first by their `prior`, and then in
    favour of those that other shortcuts point at too. Returns each pair's highest part."""
    position = np.full(listed, -1, np.int32)
    for place in range(len(which)):
        position[which[place]] = place
    kept = np.flatnonzero(position[clues.pairs] >= 0)
    shortcuts, pairs, weights = clues.answers[kept], position[clues.pairs[kept]], prior
    for _ in range(2):
        totals, sums, highest = np.zeros(answers), np.zeros(len(which)), np.zeros(len(which))
        for clue in range(len(pairs)):
            totals[shortcuts[clue]] += weights[pairs[clue]]
        for clue in range(len(pairs)):
            pair, part = pairs[clue], weights[pairs[clue]] / totals[shortcuts[clue]]
            sums[pair], highest[pair] = sums[pair] + part, max(highest[pair], part)
        weights = prior * sums
    return highest
