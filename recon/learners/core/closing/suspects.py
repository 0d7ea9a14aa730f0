"""Ask first about the listed pairs that shortcuts and shared neighbors point at. Nothing here bears on exactness."""

import numpy as np

from recon.learners.core.closing.ledger import Ledger
from recon.learners.core.odds import LIKELY, Odds
from recon.learners.core.row import NO_PATH
from recon.learners.core.rule import Table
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
        ledger, size = self._ledger, self._ledger.known.size
        answers, clued = (each[ledger.open[ledger.clues.pairs]] for each in ledger.clues)
        degrees = ledger.edges.degrees(size)
        shared = _shared_neighbors(ledger.edges.adjacency(size), ledger.table)
        even_share = np.bincount(clued, 1 / np.bincount(answers)[answers], len(shared))
        which = np.flatnonzero(ledger.open & ((even_share > 0) | (shared > 0.02)))
        which = np.sort(which[highest(even_share[which] + shared[which], max(8 * size, 1 << 15))])

        place = np.full(len(shared), -1, np.int32)
        place[which] = np.arange(len(which))
        answers, clued = answers[place[clued] >= 0], place[clued[place[clued] >= 0]].astype(np.int64)
        pairs, shared = ledger.pairs[which], shared[which]
        low = np.where(degrees[pairs.us] <= degrees[pairs.vs], pairs.us, pairs.vs)
        high = pairs.us + pairs.vs - low
        blame = _blame(answers, clued, (degrees[low] + 1.0) * (degrees[high] + 1))
        unexplained = np.bincount(ledger.answers.vs, np.bincount(answers, minlength=len(ledger.answers)) > 0, size)
        rows = ledger.known.rows[-16:]
        gaps = (np.abs(row.out[low] - row.out[high]) for row in rows)
        apart = sum(gap * (gap < NO_PATH / 2) for gap in gaps) / max(1, len(rows)) / ledger.limits[which]
        columns = [
            *(np.log(blame + 0.003), np.log(even_share[which] + 0.003), 3 * blame),
            np.log1p(np.bincount(clued, minlength=len(which))),
            *(np.log1p(100 * shared), 2 * np.sqrt(shared), 3 * apart, 2.0 * (degrees[low] == 0)),
            *(
                each[end]
                for each in (np.log1p(degrees), np.log1p(busyness) - 3, np.log1p(unexplained))
                for end in (low, high)
            ),
            np.full(len(which), 3.0),
        ]
        return which, np.array(columns).T


def _blame(answers: Ints, pairs: Ints, prior: Floats) -> Floats:
    """Each shortcut is shared out among its suspects, favouring those that others point at too.
    Returns each pair's highest share."""
    weights = prior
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
