"""Listed pairs, together with the answers and the known paths that close them."""

from functools import cached_property

import numpy as np

from recon.learners.core import rule
from recon.learners.core.knowledge import Knowledge
from recon.learners.core.open_pairs import Pairs
from recon.learners.core.row import NO_PATH
from recon.learners.core.search import Paths, both_ways, by_vertex, new_search
from recon.learners.core.tuning import MOST_AT_ONCE, MOST_SUSPECTS, VISIT
from recon.numeric.arrays import Bools, Floats, Ints, among
from recon.numeric.edges import Edges
from recon.numeric.kernels import kernel


class Ledger:
    def __init__(self, known: Knowledge, pairs: Pairs, limits: Floats) -> None:
        """`pairs` are to be shown no edges lighter than their `limits`, or else found."""
        self.known, self.pairs, self.limits = known, pairs, limits
        self.open = pairs.floors < limits
        self.answers = Edges.join(known.answers)
        self.shortcuts = np.zeros(len(self.answers), np.bool_)
        """The answers that are shorter than any path known without them."""
        self.clues = rule.Clues(np.zeros(0, np.uint32), np.zeros(0, np.uint32))
        self.reach = np.zeros(known.size)
        """For each source, the steps of a search from it that covers its answers."""
        self.reach[self.answers.us] = np.inf
        self.room = new_search(known.size), new_search(known.size)
        self.steps = 0
        self._tabulate()
        self.edges = known.edges.layer(known.threshold)
        self.review(self.answers.us)
        self.unexplained = self.shortcuts.sum() / max(1, len(self.shortcuts))
        """The share of shortcuts among the entries of the rows."""
        self._drop_explained()

    def __len__(self) -> int:
        return int(np.count_nonzero(self.open))

    @cached_property
    def paths(self) -> tuple[Paths, Paths]:
        return both_ways(self.edges, self.known.size)

    @property
    def pass_steps(self) -> int:
        """The steps of one pass over everything."""
        return VISIT * self.known.size + 2 * len(self.edges) + len(self.pairs)

    def widen(self, reach: Floats | Ints) -> None:
        """Search at least so many steps around each source from now on."""
        np.maximum(self.reach, reach, out=self.reach)

    def charge(self, steps: int) -> None:
        self.steps += steps

    def record(self, answers: Edges) -> None:
        """Apply the rule to new answers."""
        self.answers = Edges.join([self.answers, answers.weighing(np.minimum(answers.weights, NO_PATH))])
        self.shortcuts = np.concatenate([self.shortcuts, np.zeros(len(answers), np.bool_)])
        self.review(answers.us)

    def review(self, sources: Ints) -> None:
        """Apply the rule to all answers from these sources, with the paths known by now."""
        wanted = (np.bincount(sources, minlength=self.known.size) > 0)[self.answers.us]
        which = np.flatnonzero(wanted)
        which = which[np.argsort(self.answers.us[which], kind="stable")]
        some, most = self.answers[which], min(MOST_SUSPECTS, MOST_AT_ONCE // 2 // max(1, len(which)))
        self.shortcuts[which], answers, pairs, steps = rule.apply(
            self.paths, self.table, (some.us, some.vs.astype(np.uint32), some.weights), self.reach, most, self.room
        )
        self.shortcuts[which] &= some.weights < NO_PATH
        self.steps += steps

        closed = np.flatnonzero(self.open & (self.pairs.floors >= self.limits))
        self.known.allowance.earn(int(self._is_last_chance(closed).sum()))
        self.open[closed] = False
        self._drop_clues(wanted)
        answers = which.astype(np.uint32)[answers]
        self.clues = rule.Clues(np.append(self.clues.answers, answers), np.append(self.clues.pairs, pairs))
        if len(self) < len(self.pairs) / 2:
            self._drop_closed()

    def settle(self, which: Ints) -> Bools:
        """Ask about these pairs directly. Returns which are edges."""
        some = self.pairs[which]
        hits = among(self.known.keys(some.us, some.vs), np.sort(self.known.settle(some.us, some.vs, some.floors).pairs))
        self.open[which], self.limits[which] = False, 0.0
        are_edges, explained = np.zeros(len(self.pairs), np.bool_), np.zeros(len(self.answers), np.bool_)
        are_edges[which[hits]] = True
        explained[self.clues.answers[are_edges.take(self.clues.pairs)]] = True
        self._drop_clues(explained)
        self.edges = self.known.edges.layer(self.known.threshold)
        vars(self).pop("paths", None)
        return hits

    def settle_the_rest(self) -> None:
        rest = np.flatnonzero(self.open)
        last = self._is_last_chance(rest)
        for which, again in (rest[~last], True), (rest[last], False):
            some = self.pairs[which]
            self.known.settle(some.us, some.vs, some.floors, may_recur=again)

    def _is_last_chance(self, which: Ints) -> Bools:
        """Whether the limit is a ceiling, so that no higher layer will list the pair again."""
        return np.greater_equal(self.limits[which], self.pairs[which].limits(self.known.ceiling))

    def _drop_clues(self, answers: Bools) -> None:
        """Those to these answers, and those that point at closed pairs."""
        count = _sift(self.clues, answers, self.open)
        self.clues = rule.Clues(self.clues.answers[:count], self.clues.pairs[:count])

    def _drop_explained(self) -> None:
        """The entries of rows that known paths explain. The floors hold all that those have to tell."""
        self.clues = self.clues._replace(answers=(np.cumsum(self.shortcuts, dtype=np.uint32) - 1)[self.clues.answers])
        self.answers, self.shortcuts = self.answers[self.shortcuts], self.shortcuts[self.shortcuts]
        self.known.answers = [self.answers]

    def _drop_closed(self) -> None:
        self._drop_clues(np.zeros(len(self.answers), np.bool_))
        self.clues = self.clues._replace(pairs=(np.cumsum(self.open, dtype=np.uint32) - 1)[self.clues.pairs])
        kept = np.flatnonzero(self.open)
        self.pairs, self.limits, self.open = self.pairs[kept], self.limits[kept], self.open[kept]
        self._tabulate()

    def _tabulate(self) -> None:
        heads, least = self.known.size if self.known.directed else 0, self.limits.min(initial=np.inf)
        listed = by_vertex(self.pairs.us, self.pairs.vs, self.known.size, heads)
        self.table = rule.Table(*listed, heads, self.pairs.floors, self.limits, least, self.known.tolerance)


@kernel
def _sift(clues: rule.Clues, dropped: Bools, is_open: Bools) -> int:
    count = 0
    for clue in range(len(clues.pairs)):
        answer, pair = clues.answers[clue], clues.pairs[clue]
        clues.answers[count], clues.pairs[count] = answer, pair
        count += int(is_open[pair] > dropped[answer])
    return count
