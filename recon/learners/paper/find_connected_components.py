"""FIND-CONNECTED-COMPONENTS (the paper's Algorithm 2), arranged in batches."""

import numpy as np

from recon.graph.numeric.arrays import Bools, Floats, Ints, groups
from recon.learners.paper import trace
from recon.queries.protocol import BatchOracle, ConnectedQueries


@trace.routine("components")
def find_connected_components(oracle: BatchOracle, vertices: Ints, threshold: float) -> list[Ints]:
    """The components into which a layer splits `vertices`: at most n·(1 + ⌈log2 k⌉) queries for k components."""
    is_leader = find_leaders(oracle, vertices, np.zeros_like(vertices), threshold)
    labels = np.cumsum(is_leader) - 1
    leaders = vertices[is_leader]
    earlier = labels[~is_leader] + 1
    question = ConnectedQueries(vertices[~is_leader], leaders, np.zeros_like(earlier), earlier, threshold)
    labels[~is_leader] = bisect(oracle, question, np.ones(len(leaders)))
    components = [vertices[group] for group in groups(labels)]
    trace.note_components(components)
    return components


def find_leaders(oracle: BatchOracle, vertices: Ints, starts: Ints, threshold: float) -> Bools:
    """Which vertices come first in their component: those that reach none from their own start up to themselves."""
    is_leader: Bools = starts == np.arange(len(vertices))
    later = np.flatnonzero(~is_leader)
    is_leader[later] = oracle.ask(ConnectedQueries(vertices[later], vertices, starts[later], later, threshold)) == 0
    return is_leader


def bisect(oracle: BatchOracle, question: ConnectedQueries, odds: Floats) -> Ints:
    """The position of the one leader in its slice that each vertex is known to reach. Each step halves the `odds`."""
    low, high = question.starts.copy(), question.stops.copy()
    before = np.concatenate([[0.0], np.cumsum(odds)])
    centers = (before[:-1] + before[1:]) / 2
    while len(unsure := np.flatnonzero(high - low > 1)):
        start, stop = low[unsure], high[unsure]
        middle = np.clip(np.searchsorted(centers, (before[start] + before[stop]) / 2), start + 1, stop - 1)
        early = oracle.ask(ConnectedQueries(question.us[unsure], question.order, start, middle, question.threshold)) > 0
        low[unsure] = np.where(early, start, middle)
        high[unsure] = np.where(early, middle, stop)
    return low
