"""Ask first about the listed pairs that shortcuts and shared neighbors point at. Nothing here bears on exactness."""

import numpy as np

from recon.learners.core.closing.ledger import Ledger
from recon.learners.core.odds import LIKELY, Odds
from recon.learners.core.row import NO_PATH, Row
from recon.learners.core.rule import Clues, Table
from recon.numeric.arrays import Floats, Ints, highest
from recon.numeric.edges import Adjacency
from recon.numeric.kernels import kernel

TRIAL = 24
"""The guesses of a round in which none seems likely. They keep the model honest."""


class Suspects:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._odds = Odds(np.r_[0.5, 0.5, np.zeros(13)])  # Only the clues count at first.

    def ask(self) -> int:
        """Rounds of the likeliest pairs, for as long as they hit often enough. Returns the edges found."""
        ledger, size, found = self._ledger, self._ledger.known.size, 0
        busyness = ledger.pairs[ledger.open].degrees(size)
        while True:
            which, features = self._candidates(busyness)
            chances = self._odds.chances(features)
            # A round adds a fraction to the known edges, as each edge found changes the chances of others.
            count = int(np.clip(np.count_nonzero(chances > LIKELY), TRIAL, 2 * TRIAL + len(ledger.edges) // 6))
            taken = ledger.known.rng.permutation(highest(chances, count))
            hits = ledger.settle(which[taken])
            self._odds.learn(features[taken], hits)
            found += int(hits.sum())
            if len(taken) <= TRIAL or hits.mean() < LIKELY:
                return found

    def _candidates(self, busyness: Ints) -> tuple[Ints, Floats]:
        """The open pairs that a clue or a shared neighbor speaks for most, and a row of features for each."""
        ledger, size = self._ledger, self._ledger.known.size
        clues = Clues(*(each[ledger.open[ledger.clues.pairs]] for each in ledger.clues))
        shared = _shared_neighbors(ledger.edges.adjacency(size), ledger.table)
        share = np.asarray(np.bincount(clues.pairs, 1 / np.bincount(clues.answers)[clues.answers], len(shared)), float)
        which = np.flatnonzero(ledger.open & ((share > 0) | (shared > 0.02)))
        which = np.sort(which[highest(share[which] + shared[which], max(8 * size, 1 << 15))])
        return which, self._features(which, _clues_to(which, clues, len(shared)), share[which], shared[which], busyness)

    def _features(self, which: Ints, clues: Clues, share: Floats, shared: Floats, busyness: Ints) -> Floats:
        """`share` is a pair's part of the shortcuts if each is split evenly, and `busyness` a vertex's open pairs."""
        ledger, size, pairs = self._ledger, self._ledger.known.size, self._ledger.pairs[which]
        degrees = ledger.edges.degrees(size)
        low = np.where(degrees[pairs.us] <= degrees[pairs.vs], pairs.us, pairs.vs)
        high = pairs.us + pairs.vs - low

        blame = _blame(clues, (degrees[low] + 1.0) * (degrees[high] + 1))
        count = np.bincount(clues.pairs, minlength=len(which))
        by_clues = np.log(blame + 0.003), np.log(share + 0.003), 3 * blame, np.log1p(count)

        apart = _mean_gap(ledger.known.rows[-16:], low, high) / ledger.limits[which]
        by_nearness = np.log1p(100 * shared), 2 * np.sqrt(shared), 3 * apart

        has_clues = np.bincount(clues.answers, minlength=len(ledger.answers)) > 0
        unexplained = np.bincount(ledger.answers.vs, has_clues, size)
        of_vertices = np.log1p(degrees), np.log1p(busyness) - 3, np.log1p(unexplained)
        by_ends = 2.0 * (degrees[low] == 0), *(each[end] for each in of_vertices for end in (low, high))
        return np.array([*by_clues, *by_nearness, *by_ends, np.full(len(which), 3.0)]).T


def _clues_to(which: Ints, clues: Clues, listed: int) -> Clues:
    """Those that point at `which` of the `listed` pairs, with each pair renumbered by its position there."""
    position = np.full(listed, -1, np.int32)
    position[which] = np.arange(len(which))
    kept = position[clues.pairs] >= 0
    return Clues(clues.answers[kept], position[clues.pairs[kept]].astype(np.int64))


def _mean_gap(rows: list[Row], us: Ints, vs: Ints) -> Floats:
    gaps = (np.abs(row.out[us] - row.out[vs]) for row in rows)
    return sum((gap * (gap < NO_PATH / 2) for gap in gaps), np.zeros(len(us))) / max(1, len(rows))


def _blame(clues: Clues, prior: Floats) -> Floats:
    """Each shortcut is shared out among its suspects, favouring those that others point at too.
    Returns each pair's highest share."""
    (answers, pairs), weights = clues, prior
    for _ in range(3):
        shares = weights[pairs] / np.bincount(answers, weights[pairs])[answers]
        weights = prior * np.bincount(pairs, shares, len(prior))
    highest = np.zeros(len(prior))
    np.maximum.at(highest, pairs, shares)
    return highest


@kernel
def _shared_neighbors(graph: Adjacency, table: Table) -> Floats:
    """For each pair, the sum of 1/degree over the neighbors that its ends have in common."""
    size = len(graph.offsets) - 1
    shared, sums, owner = np.zeros(len(table.floors)), np.zeros(size), np.full(size, -1)
    for u in range(size):
        if table.offsets[u] == table.offsets[u + 1]:
            continue
        for middle in graph.neighbors[graph.offsets[u] : graph.offsets[u + 1]]:
            degree = graph.offsets[middle + 1] - graph.offsets[middle]
            for v in graph.neighbors[graph.offsets[middle] : graph.offsets[middle + 1]]:
                sums[v], owner[v] = (sums[v] if owner[v] == u else 0.0) + 1 / degree, u
        for entry in range(table.offsets[u], table.offsets[u + 1]):
            if owner[table.partners[entry]] == u:
                shared[table.pairs[entry]] = sums[table.partners[entry]]
    return shared
