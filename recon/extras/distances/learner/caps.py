"""Notices a cap: a service that answers one value for every distance beyond it.

Such answers are a metric, and the backbone of that metric has an edge of the cap's weight for most far pairs. No query
tells those from real edges. But an edge is seldom as long as the longest distance in its graph, let alone many edges.
"""

import logging

import numpy as np

from recon.base.wording import counted
from recon.extras.distances import margins
from recon.extras.distances.errors import HiddenCap
from recon.extras.distances.learner.checking import add_up
from recon.extras.distances.learner.known_distances import KnownDistances
from recon.graph.numeric.arrays import Floats, Ints
from recon.graph.numeric.edges import Edges

TOO_MANY = 10
"""The number of edges as long as the longest answer from which a run may be refused. Fewer get a warning, and nothing
is then proved."""
UNLIKE = 2
"""Those edges are refused if they are over this many times as heavy as the others, or as numerous. Otherwise they may
be the longest edges of a dense graph with few different weights."""
PROBES = 32
"""The number of a row's farthest vertices that are tested for being joined to its landmark."""
log = logging.getLogger("recon")


def probe_for_cap(known: KnownDistances) -> None:
    """Test for a cap at once if most of the first row is one value, since under a cap a run would ask about all
    pairs."""
    embedding = known.embedding
    members = embedding.members(np.arange(embedding.size) == embedding.sizes().argmax())
    landmark = int(embedding.landmarks[0][members[0]])
    row = embedding.rows[0].out
    longest = _longest_answer(known)
    far = members[row[members] == longest]
    near = members[(row[members] < longest) & (members != landmark)]
    if len(far) < max(PROBES, len(near)) or not len(near):
        return
    probes = far[:PROBES]
    joined = _with_nothing_between(known, near[np.argsort(row[near], kind="stable")], probes)
    if len(joined) < TOO_MANY or (known.ask(joined[1:], joined[:-1]) > longest).any():
        return
    if _are_unlike(longest, len(far) * len(joined) / len(probes), row[near]):
        raise HiddenCap(longest)


def may_be_capped(known: KnownDistances, edges: Edges, *, may_refuse: bool) -> bool:
    """Whether some of the edges that a run is about to return could be the work of a cap. It costs no query."""
    embedding = known.embedding
    # A cap joins all vertices, so a tiny component beside others is not its work.
    is_suspect = embedding.large_components() | (embedding.sizes() == embedding.size)
    weights = edges.weights[is_suspect[embedding.component[edges.us]]]
    longest = _longest_answer(known)
    count = int((weights == longest).sum())
    if may_refuse and count >= TOO_MANY and _are_unlike(longest, count, weights[weights < longest]):
        raise HiddenCap(longest)
    is_in_doubt = count > 0 and embedding.size > 2
    if is_in_doubt:
        log.warning(
            "No answer is longer than %.10g, the weight of %s. If the oracle caps its answers there, such edges are "
            "false. Then pass --interface distances:cap=%.10g --algorithm guess.",
            *(longest, counted(count, "edge"), longest),
        )
    return is_in_doubt


def _longest_answer(known: KnownDistances) -> float:
    """NaN if rounding is so coarse that it would pile answers up by itself."""
    longest = float(known.log.finite.weights.max(initial=0.0))
    return longest if longest > margins.NO_METRIC * known.slack else np.nan


def _are_unlike(longest: float, count: float, lighter: Floats) -> bool:
    return len(lighter) > 0 and bool(longest > UNLIKE * np.median(lighter) or count > UNLIKE * len(lighter))


def _with_nothing_between(known: KnownDistances, nearest_first: Ints, ends: Ints) -> Ints:
    """The vertices among `ends` that have no vertex between them and the landmark. A path leaves that by one of its
    nearest."""
    row = known.embedding.rows[0].out
    start = 0
    while len(ends) and start < len(nearest_first):
        middles = nearest_first[start : 2 * start + 1]
        us, vs = np.repeat(middles, len(ends)), np.tile(ends, len(middles))
        is_between = add_up(known, row[vs], row[us], known.ask(us, vs))
        ends = np.setdiff1d(ends, vs[is_between])
        start += len(middles)
    return ends
