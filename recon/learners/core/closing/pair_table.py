"""Listed pairs, together with the answers and the known edges that close them."""

from functools import cached_property

import numpy as np

from recon.graph.numeric.arrays import Bools, Floats, Indices, Ints, among
from recon.graph.numeric.distance_row import NO_PATH
from recon.graph.numeric.edges import Edges
from recon.graph.numeric.kernels import kernel
from recon.learners.core import rule
from recon.learners.core.knowledge import Knowledge
from recon.learners.core.open_pairs import OpenPairs
from recon.learners.core.search import VISIT, SearchGraph, both_ways, by_vertex, new_search

MOST_SUSPECTS = 64
"""The most pairs that one answer may point at. With more, it says too little about each to be worth keeping."""
MOST_CLUES = 1 << 22
"""The most clues that one review may list. Where there are very many answers, each is allowed fewer suspects."""


class PairTable:
    """The open pairs of a band.

    A *shortcut* is an answer shorter than any known path, and a *clue* says which pair might explain one.
    """

    def __init__(self, known: Knowledge, pairs: OpenPairs, limits: Floats) -> None:
        """`pairs` are to be shown no edges lighter than their `limits`, or else found."""
        self.known = known
        self.size = known.embedding.size
        self.pairs = pairs
        self.limits = limits
        self.open = pairs.lower_bounds < limits
        self.edges = known.prober.known_edges()
        self.answers = Edges.join(known.embedding.row_answers)
        self.shortcuts = np.zeros(len(self.answers), np.bool_)
        """The answers that are shorter than any path known without them."""
        self.clues = rule.Clues(np.zeros(0, np.uint32), np.zeros(0, np.uint32))
        self.reach = np.zeros(self.size)
        """For each vertex, the steps of a search from it that covers the answers which start there."""
        self.reach[self.answers.us] = np.inf
        self.scratch = new_search(self.size), new_search(self.size)
        self.steps = 0
        self._index_pairs()
        self.review(self.answers.us)
        self.unexplained = self.shortcuts.sum() / max(1, len(self.shortcuts))
        """The share of shortcuts among the entries of the rows."""
        self._drop_explained()

    def __len__(self) -> int:
        """The pairs that are open."""
        return int(np.count_nonzero(self.open))

    @cached_property
    def ways(self) -> tuple[SearchGraph, SearchGraph]:
        return both_ways(self.edges, self.size)

    @property
    def pass_steps(self) -> int:
        """The steps of one pass over everything."""
        return VISIT * self.size + 2 * len(self.edges) + len(self.pairs)

    def widen(self, reach: Floats | Ints) -> None:
        """Search at least this many steps around each vertex from now on."""
        np.maximum(self.reach, reach, out=self.reach)

    def charge(self, steps: int) -> None:
        self.steps += steps

    def record(self, answers: Edges) -> None:
        """Apply the rule to new answers."""
        self.answers = Edges.join([self.answers, answers.with_weights(np.minimum(answers.weights, NO_PATH))])
        self.shortcuts = np.concatenate([self.shortcuts, np.zeros(len(answers), np.bool_)])
        self.review(answers.us)

    def review(self, starts: Ints) -> None:
        """Apply the rule to all answers that start at these vertices, with the edges known by now."""
        wanted = (np.bincount(starts, minlength=self.size) > 0)[self.answers.us]
        which = np.flatnonzero(wanted)
        which = which[np.argsort(self.answers.us[which], kind="stable")]
        some = self.answers[which]
        answers = rule.DistanceAnswers(some.us, some.vs.astype(np.uint32), some.weights)
        most_suspects = min(MOST_SUSPECTS, MOST_CLUES // max(1, len(which)))
        shortcuts, explained, suspects, steps = rule.apply(
            self.ways, self.index, answers, self.reach, most_suspects, self.scratch
        )
        self.shortcuts[which] = shortcuts & (some.weights < NO_PATH)
        self.steps += steps

        closed = np.flatnonzero(self.open & (self.pairs.lower_bounds >= self.limits))
        self.known.allowance.earn(int(self._is_last_chance(closed).sum()))
        self.open[closed] = False
        self._drop_clues(wanted)
        self.clues = rule.Clues(
            answers=np.append(self.clues.answers, which.astype(np.uint32)[explained]),
            pairs=np.append(self.clues.pairs, suspects),
        )
        if len(self) < len(self.pairs) / 2:
            self._drop_closed()

    def settle(self, which: Ints) -> Bools:
        """Ask about these pairs directly. Returns which are edges."""
        some = self.pairs[which]
        found = self.known.settle(some.us, some.vs, some.lower_bounds)
        hits = among(self.known.embedding.keys(some.us, some.vs), np.sort(found.pairs))
        self.open[which] = False
        self.limits[which] = 0.0

        are_edges = np.zeros(len(self.pairs), np.bool_)
        are_edges[which[hits]] = True
        explained = np.zeros(len(self.answers), np.bool_)
        explained[self.clues.answers[are_edges.take(self.clues.pairs)]] = True
        self._drop_clues(explained)
        self.edges = self.known.prober.known_edges()
        vars(self).pop("ways", None)
        return hits

    def settle_the_rest(self) -> None:
        rest = np.flatnonzero(self.open)
        last = self._is_last_chance(rest)
        for which, may_recur in (rest[~last], True), (rest[last], False):
            some = self.pairs[which]
            self.known.settle(some.us, some.vs, some.lower_bounds, may_recur=may_recur)

    def _is_last_chance(self, which: Ints) -> Bools:
        """Whether the limit is a ceiling, so that no higher layer will list the pair again."""
        return np.greater_equal(self.limits[which], self.pairs[which].limits(self.known.ceiling))

    def _drop_clues(self, answers: Bools) -> None:
        """Forget the clues to these answers, and those that point at closed pairs."""
        count = _sift(self.clues, answers, self.open)
        self.clues = rule.Clues(self.clues.answers[:count], self.clues.pairs[:count])

    def _drop_explained(self) -> None:
        """Drop the entries of rows that known paths explain. The lower bounds hold all that those have to tell."""
        self.clues = self.clues._replace(answers=_renumbered(self.clues.answers, self.shortcuts))
        self.answers = self.answers[self.shortcuts]
        self.shortcuts = np.ones(len(self.answers), np.bool_)
        self.known.embedding.keep_only(self.answers)

    def _drop_closed(self) -> None:
        self._drop_clues(np.zeros(len(self.answers), np.bool_))
        self.clues = self.clues._replace(pairs=_renumbered(self.clues.pairs, self.open))
        kept = np.flatnonzero(self.open)
        self.pairs = self.pairs[kept]
        self.limits = self.limits[kept]
        self.open = self.open[kept]
        self._index_pairs()

    def _index_pairs(self) -> None:
        heads = self.size if self.known.embedding.directed else 0
        self.index = rule.PairIndex(
            *by_vertex(self.pairs.us, self.pairs.vs, self.size, heads),
            heads=heads,
            lower_bounds=self.pairs.lower_bounds,
            limits=self.limits,
            least_limit=self.limits.min(initial=np.inf),
            tolerance=self.known.prober.tolerance,
        )


def _renumbered(positions: Indices, kept: Bools) -> Indices:
    """What the positions become when all that is not `kept` is taken out."""
    return (np.cumsum(kept, dtype=np.uint32) - 1)[positions]


@kernel
def _sift(clues: rule.Clues, dropped: Bools, is_open: Bools) -> int:
    """Move the clues to keep to the front, and return their number."""
    count = 0
    for clue in range(len(clues.pairs)):
        answer = clues.answers[clue]
        pair = clues.pairs[clue]
        clues.answers[count] = answer
        clues.pairs[count] = pair
        count += int(is_open[pair] > dropped[answer])
    return count
