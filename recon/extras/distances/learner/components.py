"""The components, by distances alone."""

import numpy as np

from recon.base import progress
from recon.graph.numeric.arrays import Bools, Ints, first_of_each
from recon.learners.core.prober import Prober
from recon.learners.core.rows import add_row, outlying

FIRST_ASKERS = 12
"""The number of vertices that ask whole rows, which place nearly every vertex if there is a giant component. If there
is none, more rows would place few, so a vertex then asks only until it has one finite distance."""
FIRST_TRIES = 8
TRIES_GROWTH = 1.5
"""The factor by which each round multiplies the number of vertices that a delegate has asked."""
ROWS_PER_UNPLACED = 0.15
"""For the progress bar: the rows that the rest of the run takes for each vertex that the first rows did not place."""


def find_components(prober: Prober) -> None:
    """Find the components, and the first row of each. Known edges tie vertices into clusters, so one delegate asks for
    each cluster."""
    embedding = prober.embedding
    vertices = embedding.vertices
    cluster = prober.known_edges().components(embedding.size, strong=True)
    delegates = vertices[first_of_each(cluster[vertices])]
    leader = (_with_direction if embedding.directed else _without_direction)(prober, delegates, cluster)
    embedding.regroup(leader[cluster[vertices]])
    add_row(prober, np.unique(embedding.component[embedding.vertices]))


def _without_direction(prober: Prober, waiting: Ints, cluster: Ints) -> Ints:
    """A vertex that is not placed yet asks all the others that are not. Returns who asked, for each cluster."""
    leader = np.zeros(len(cluster), np.int64)
    asker = outlying(prober, int(waiting[0]))
    while len(waiting):
        others = waiting[cluster[waiting] != cluster[asker]]
        inside = np.isfinite(prober.ask(np.full(len(others), asker), others))
        leader[cluster[np.append(others[inside], asker)]] = asker
        waiting = others[~inside]
        asker = int(waiting[0]) if len(waiting) else -1
    return leader


def _with_direction(prober: Prober, delegates: Ints, cluster: Ints) -> Ints:
    """The components of a directed graph, by asking both ways. Groups merge wherever a distance is finite."""
    groups = _Groups(prober, delegates, cluster)
    asker: int | None = outlying(prober, int(delegates[0]))
    while asker is not None:
        groups.ask_all(asker)
        if len(groups.askers) == FIRST_ASKERS:
            progress.set_expected_total(ROWS_PER_UNPLACED * len(groups.unplaced()) * len(delegates))
        asker = groups.next_asker()
    groups.ask_across()
    last_first = groups.askers[::-1]
    first_asker = np.zeros(len(cluster), np.int64)
    first_asker[groups.label[last_first]] = last_first
    leader = np.zeros(len(cluster), np.int64)
    leader[cluster] = first_asker[groups.label]
    return leader


class _Groups:
    """The vertices that are known to share a component, when direction is ignored.

    A vertex is *placed* once a finite distance ties it to an asker. One that is not can reach none that reaches an
    asker, and be reached by none that an asker reaches, so those are not asked.
    """

    def __init__(self, prober: Prober, delegates: Ints, cluster: Ints) -> None:
        self._prober = prober
        self._cluster = cluster
        self.label = prober.known_edges().components(len(cluster))
        self.askers: list[int] = []
        self._unreached = delegates
        """The delegates that no asker reaches."""
        self._unreaching = delegates
        """The delegates that reach no asker."""

    def ask_all(self, asker: int) -> None:
        self.askers.append(asker)
        cluster = self._cluster
        targets = self._unreaching[cluster[self._unreaching] != cluster[asker]]
        origins = self._unreached[cluster[self._unreached] != cluster[asker]]
        reached = targets[self._merge(np.full(len(targets), asker), targets)]
        reaching = origins[self._merge(origins, np.full(len(origins), asker))]
        self._unreached = origins[~np.isin(origins, reached)]
        self._unreaching = targets[~np.isin(targets, reaching)]

    def unplaced(self) -> Ints:
        return self._unreached[np.isin(self._unreached, self._unreaching)]

    def next_asker(self) -> int | None:
        """A vertex that is not placed. After the first askers, one that cannot join the largest of their groups."""
        if (self.label == self.label[0]).all():
            return None
        unplaced = self.unplaced()
        if len(self.askers) < FIRST_ASKERS:
            return int(unplaced[0]) if len(unplaced) else None
        sizes = np.bincount(self.label)[self.label[self.askers]]
        member = self.askers[sizes.argmax()]
        return next((vertex for vertex in unplaced.tolist() if not self._join(vertex, member)), None)

    def ask_across(self) -> None:
        """An arc between two groups can only be left from a vertex that no asker reaches to one that reaches none."""
        for origin in self._unreached:
            targets = self._unreaching[self.label[self._unreaching] != self.label[origin]]
            self._merge(np.full(len(targets), origin), targets)

    def _join(self, vertex: int, member: int) -> bool:
        """Ask ever more of the member's group, until a distance is finite. If none is, the vertex becomes an asker, and
        would have asked them all anyway."""
        group = self.label[member]
        if self.label[vertex] == group:
            return True
        targets = self._unreaching[self.label[self._unreaching] == group]
        origins = self._unreached[self.label[self._unreached] == group]
        start = 0
        while start < max(len(targets), len(origins)):
            due = slice(start, FIRST_TRIES + round(TRIES_GROWTH * start))
            us = np.r_[np.full(len(targets[due]), vertex), origins[due]]
            vs = np.r_[targets[due], np.full(len(origins[due]), vertex)]
            if self._merge(us, vs).any():
                return True
            start = due.stop
        return False

    def _merge(self, us: Ints, vs: Ints) -> Bools:
        """Merge the groups of these pairs, which all share one vertex."""
        joined = np.isfinite(self._prober.ask(us, vs))
        labels = self.label[np.r_[us[joined], vs[joined]]]
        if len(labels):
            self.label[np.isin(self.label, labels)] = labels[0]
        return joined
