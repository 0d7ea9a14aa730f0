"""Listed pairs, together with the answers and the known paths that close them."""

import numpy as np

from recon.learners.core import rule
from recon.learners.core.knowledge import Knowledge
from recon.learners.core.open_pairs import Pairs
from recon.learners.core.row import NO_PATH
from recon.learners.core.search import VISIT, new_search
from recon.numeric.arrays import Bools, Floats, Ints, among
from recon.numeric.edges import Edges, Ways

MOST_CLUES = 1 << 22
"""Bounds their memory. An answer that points at few pairs says the most about each, so those are kept."""


class Ledger:
    def __init__(self, known: Knowledge, pairs: Pairs, limits: Floats) -> None:
        """`pairs` are to be shown no edges lighter than their `limits`, or else found."""
        self.known, self.pairs, self.limits = known, pairs, limits
        self.open = pairs.floors < limits
        self.answers = Edges.join(known.answers)
        self.shortcuts = np.zeros(len(self.answers), np.bool_)
        """The answers that are shorter than any path known without them. Each is a known path in its turn."""
        self.clues = rule.Clues(np.zeros(0, np.int64), np.zeros(0, np.int64))
        self.reach = np.zeros(known.size)
        """For each source, the steps of a search from it that covers its answers."""
        self.reach[self.answers.us] = np.inf
        self.room = tuple(new_search(known.size) for _ in range(3))
        self.steps = 0
        self._tabulate()
        self.edges = known.edges.layer(known.threshold)
        self._paths: Ways | None = None
        self.review(self.answers.us)

    def __len__(self) -> int:
        return int(np.count_nonzero(self.open))

    @property
    def paths(self) -> Ways:
        if self._paths is None:
            ways = self.answers[self.shortcuts]
            # Lengthened, so that no answer counts as its own explanation.
            ways = ways.weighing(ways.weights * (1 + 2 * self.known.tolerance))
            self._paths = Edges.join([self.edges, ways]).ways(self.known.size)
        return self._paths

    @property
    def pass_steps(self) -> int:
        """The steps of one pass over everything."""
        return VISIT * self.known.size + len(self.paths.forward.neighbors) + len(self.pairs)

    def widen(self, reach: Floats | Ints) -> None:
        """Search at least so many steps around each source from now on."""
        np.maximum(self.reach, reach, out=self.reach)

    def charge(self, steps: int) -> None:
        self.steps += steps

    def record(self, answers: Edges) -> Bools:
        """Apply the rule to new answers. Returns which of them are shortcuts."""
        self.answers = Edges.join([self.answers, answers.weighing(np.minimum(answers.weights, NO_PATH))])
        self.shortcuts = np.r_[self.shortcuts, np.zeros(len(answers), np.bool_)]
        self.review(answers.us)
        return np.asarray(self.shortcuts[len(self.shortcuts) - len(answers) :])

    def review(self, sources: Ints) -> None:
        """Apply the rule to all answers from these sources, with the paths known by now."""
        wanted = np.bincount(sources, minlength=self.known.size) > 0
        which = np.flatnonzero(wanted[self.answers.us])
        which = which[np.argsort(self.answers.us[which], kind="stable")]
        some, most = self.answers[which], min(128, max(4, 4 * MOST_CLUES // max(1, len(self.answers))))
        self.shortcuts[which], answers, pairs, steps = rule.apply(
            self.paths, self.table, (some.us, some.vs, some.weights), self.reach, most, self.room
        )
        self.shortcuts[which] &= some.weights < NO_PATH
        self.steps += steps
        older = ~wanted[self.answers.us[self.clues.answers]]
        self.clues = rule.Clues(np.r_[self.clues.answers[older], which[answers]], np.r_[self.clues.pairs[older], pairs])

        closed = np.flatnonzero(self.open & (self.pairs.floors >= self.limits))
        self.known.allowance.earn(int(self._is_last_chance(closed).sum()))
        self.open[closed] = False
        if len(self) < 0.7 * len(self.pairs):
            self._drop_closed()
        self._paths = None

    def settle(self, which: Ints) -> Bools:
        """Ask about these pairs directly. Returns which are edges."""
        some = self.pairs[which]
        hits = among(self.known.keys(some.us, some.vs), np.sort(self.known.settle(some.us, some.vs, some.floors).pairs))
        self.open[which], self.limits[which] = False, 0.0
        explained = np.zeros(len(self.answers), np.bool_)
        explained[self.clues.answers[among(self.clues.pairs, np.sort(which[hits]))]] = True
        self._keep_clues(~explained[self.clues.answers])
        self.edges, self._paths = self.known.edges.layer(self.known.threshold), None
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

    def _keep_clues(self, kept: Bools | bool = True) -> None:
        kept = kept & self.open[self.clues.pairs]
        self.clues = rule.Clues(self.clues.answers[kept], self.clues.pairs[kept])

    def _drop_closed(self) -> None:
        self._keep_clues()
        self.clues = self.clues._replace(pairs=(np.cumsum(self.open) - 1)[self.clues.pairs])
        self.pairs, self.limits, self.open = self.pairs[self.open], self.limits[self.open], self.open[self.open]
        self._tabulate()

    def _tabulate(self) -> None:
        heads = self.known.size if self.known.directed else 0
        offsets, entries = Edges(self.pairs.us, self.pairs.vs + heads, self.limits).entries(self.known.size + heads)
        partners = np.concatenate([self.pairs.vs, self.pairs.us], dtype=np.int32)[entries]
        entries[entries >= len(self.pairs)] -= len(self.pairs)
        self.table = rule.Table(offsets, partners, entries, heads, self.pairs.floors, self.limits, self.known.tolerance)
