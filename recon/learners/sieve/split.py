"""Split the unfinished vertices into the components of the current layer.

Known edges tie vertices into clusters. A *delegate* is the one vertex that asks for its cluster.
"""

import numpy as np

from recon.graph.numeric.arrays import Ints, first_of_each, groups
from recon.learners.core.embedding import TINY_COMPONENT
from recon.learners.core.prober import Prober
from recon.learners.core.rows import add_row, outlying
from recon.learners.paper.find_connected_components import bisect, find_leaders
from recon.queries.protocol import ConnectedQueries

GIANT_SAMPLE = 16
"""The delegates that are sorted into components to look for a giant one."""
GIANT_HITS = 5
"""The hits in that sample from which a component seems to be a giant one."""
WORTH_A_SAMPLE = 64
"""The fewest delegates that repay that sample."""
FIRST_FOLLOWERS = 16
"""The number of delegates that seek their component before it is known which components are large."""


def split(prober: Prober) -> None:
    """Find the components of the layer.

    Known edges tie vertices into clusters, so one delegate asks for each cluster.
    """
    embedding = prober.embedding
    vertices = embedding.vertices
    cluster = prober.known_edges().components(embedding.size)
    delegates = vertices[first_of_each(cluster[vertices])]
    leader = np.zeros(embedding.size, np.int64)

    landmark = _vertex_of_a_giant(prober, delegates)
    if landmark is not None:
        landmark = outlying(prober, landmark)
        # Distances tell who is in its component as well as component queries would, and begin its first row.
        may_be_joined = embedding.component[delegates] == embedding.component[landmark]
        others = delegates[may_be_joined & (cluster[delegates] != cluster[landmark])]
        distances = prober.ask(np.full(len(others), landmark), others)
        inside = np.append(others[np.isfinite(distances)], landmark)
        leader[cluster[inside]] = landmark
        delegates = delegates[~np.isin(cluster[delegates], cluster[inside])]
    leader[cluster[delegates]] = _leaders(prober, delegates)

    embedding.regroup(leader[cluster[vertices]])
    if landmark is not None:
        add_row(prober, np.array([landmark]))


def _vertex_of_a_giant(prober: Prober, delegates: Ints) -> int | None:
    """A vertex of a component that seems to hold a good share of the delegates, if there is one."""
    if len(delegates) < WORTH_A_SAMPLE:
        is_likely_connected = not prober.threshold and prober.embedding.size > TINY_COMPONENT
        return int(delegates[0]) if is_likely_connected else None
    leaders, counts = np.unique(_leaders(prober, delegates[:GIANT_SAMPLE]), return_counts=True)
    return int(leaders[counts.argmax()]) if counts.max() >= GIANT_HITS else None


def _leaders(prober: Prober, delegates: Ints) -> Ints:
    """For each delegate, the first that shares its component. It need look only within its component of before."""
    component = prober.embedding.component
    order = np.argsort(component[delegates], kind="stable")
    lined = delegates[order]
    before = component[lined]
    is_leader = find_leaders(prober.oracle, lined, np.searchsorted(before, before), prober.threshold)
    leaders = lined[is_leader]
    # A delegate's leader is one of those from `first` to `place`. In the end it is the one at `place`.
    first = np.searchsorted(before[is_leader], before)
    place = np.cumsum(is_leader) - 1

    # In batches that double, so that each search favours the components that have proved large.
    followers = np.flatnonzero(~is_leader)
    odds = np.ones(len(leaders))
    _, batch_numbers = np.frexp(FIRST_FOLLOWERS + np.arange(len(followers)))
    for batch in groups(batch_numbers):
        some = followers[batch]
        question = ConnectedQueries(lined[some], leaders, first[some], place[some] + 1, prober.threshold)
        place[some] = bisect(prober.oracle, question, odds)
        np.add.at(odds, place[some], 1)
    return np.asarray(leaders[place][np.argsort(order)])
