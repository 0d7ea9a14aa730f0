"""Split the unfinished vertices into the components of the current layer."""

import numpy as np

from recon.learners.core.knowledge import Knowledge
from recon.learners.core.rows import add_row, outlying
from recon.learners.core.tuning import LIKELY, SAMPLE, SMALL
from recon.learners.paper.find_connected_components import bisect, find_leaders
from recon.numeric.arrays import Ints, groups
from recon.oracle.protocol import Distances, Reaches


def split(known: Knowledge) -> None:
    """Known edges tie vertices into clusters, so one delegate asks for each cluster."""
    vertices = known.vertices
    cluster = known.edges.layer(known.threshold).components(known.size)
    delegates = vertices[np.sort(np.unique(cluster[vertices], return_index=True)[1])]
    leader = np.zeros(known.size, np.int64)

    source = _vertex_of_a_giant(known, delegates)
    if source is not None:
        source = outlying(known, source)
        # Distances tell who is in the source's component as well as component queries would, and begin its first row.
        kin = known.component[delegates] == known.component[source]
        kin &= cluster[delegates] != cluster[source]
        batch = Distances(np.full(kin.sum(), source), delegates[kin], known.threshold)
        inside = np.append(batch.vs[np.isfinite(known.oracle.ask(batch))], source)
        leader[cluster[inside]] = source
        delegates = delegates[~np.isin(cluster[delegates], cluster[inside])]
    leader[cluster[delegates]] = _leaders(known, delegates)

    known.regroup(leader[cluster[vertices]])
    if source is not None:
        add_row(known, np.array([source]))


def _vertex_of_a_giant(known: Knowledge, delegates: Ints) -> int | None:
    """A vertex of a component that seems to hold a good share of the delegates, if there is one."""
    if len(delegates) < 2 * SAMPLE:  # Too few to pay for a sample. At the start, the graph is likely to be connected.
        return int(delegates[0]) if not known.threshold and known.size > SMALL else None
    leaders, counts = np.unique(_leaders(known, delegates[: SAMPLE // 2]), return_counts=True)
    return int(leaders[counts.argmax()]) if counts.max() > LIKELY * SAMPLE else None


def _leaders(known: Knowledge, delegates: Ints) -> Ints:
    """For each delegate, the first that shares its component. It need look only within its component of before."""
    order = np.argsort(known.component[delegates], kind="stable")
    lined, before = delegates[order], known.component[delegates[order]]
    is_leader = find_leaders(known.oracle, lined, np.searchsorted(before, before), known.threshold)
    leaders, place = lined[is_leader], np.cumsum(is_leader) - 1
    first = np.searchsorted(before[is_leader], before)

    # In batches that double, so that each search favours the components that have proved large.
    followers, odds = np.flatnonzero(~is_leader), np.ones(len(leaders))
    for batch in groups(np.frexp(SAMPLE // 2 + np.arange(len(followers)))[1]):
        some = followers[batch]
        question = Reaches(lined[some], leaders, first[some], place[some] + 1, known.threshold)
        place[some] = bisect(known.oracle, question, odds)
        np.add.at(odds, place[some], 1)
    return np.asarray(leaders[place][np.argsort(order)])
