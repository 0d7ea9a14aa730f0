"""An edge that no row's shortest paths use still joins two vertices that the rows place near one another."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from recon.extras.distances.learner.known import Known
from recon.extras.distances.learner.nearby import nearest, sides
from recon.graph.numeric.arrays import Floats, Ints, among, best_of_each, highest, pair_ends
from recon.graph.numeric.distance_row import NO_PATH
from recon.graph.numeric.edges import Edges
from recon.learners.core.embedding import Embedding
from recon.learners.core.logistic import LogisticModel

NEAREST = 64
"""The nearest vertices that are tried for each. On road maps they hold 99% of the edges that rows miss."""
SCALE_STEP = 4
"""With direction, the ratio of the number of vertices at one scale to that at the next larger one."""
ROUNDS_PER_PASS = 8
"""A pass is one query for each vertex, and takes this many rounds."""
SHORTEST_PASS = 1000
"""The queries of a pass in a smaller graph. Fewer would not show how rare the missing edges are."""
MISSED = 6e-4
"""The search ends when a pass, or with direction two, has found less than this share of the edges."""
MISSED_IF_ROUNDED = 12e-4
"""The share of the edges that may be missed where rounding hides some anyway."""
SHARE_RANGE = 0.02, 0.99
"""A gap's share of the known path is held within this, so that its logarithms stay moderate."""
FEATURE_SCALE = 3
"""A factor that gives a share, and the constant, about the spread of the logarithmic features."""
PRIOR = np.array([-1.0, -1.0, 1.0, 0, 0, 0, -1.0])
"""The first coefficients for the columns of `_features`: near pairs with a long known path are likely."""
DIRECTED_PRIOR = np.array([-1.0, -1.0, 1.0, 0, 3.0, 3.0, -2.5])
"""The `PRIOR` of a directed run.

With direction, most vertices have one way in or out. Rows have found those, so busy ends are likelier.
"""


class ExtraFeature(NamedTuple):
    """One more feature of a pair, from a learner that knows more than distances tell."""

    of: Callable[[Ints, Ints], Floats]
    prior: float


class NearPairTactics(NamedTuple):
    """The settings of the search among near pairs."""

    prior: Floats
    """The first coefficients for the columns of `_features`."""
    round_size: int
    patience: int
    missed: float
    """The search ends when the last `patience` rounds have found no more than this share of the edges."""
    clues: Sequence[ExtraFeature] = ()


def tactics_for_distances(known: Known) -> NearPairTactics:
    embedding = known.embedding
    return NearPairTactics(
        prior=DIRECTED_PRIOR if embedding.directed else PRIOR,
        round_size=max(len(embedding.vertices), SHORTEST_PASS) // ROUNDS_PER_PASS,
        patience=ROUNDS_PER_PASS * len(sides(embedding)),
        missed=MISSED_IF_ROUNDED if known.resolution else MISSED,
    )


def search_near_pairs(known: Known, tactics: NearPairTactics) -> None:
    """Ask the near pairs whose known path is a detour, the likeliest first."""
    embedding = known.embedding
    us, vs, ranks = _near_pairs(embedding, known.known_edges(), known.asked_pairs())
    gaps = embedding.gaps(us, vs)
    paths = known.known_path(us, vs)
    model = LogisticModel(np.r_[tactics.prior, [clue.prior for clue in tactics.clues]])
    clue_columns = [clue.of(us, vs) for clue in tactics.clues]
    round_size = tactics.round_size
    found_by_round: list[int] = []
    waiting = np.flatnonzero(gaps + known.slack < np.minimum(paths, NO_PATH / 2))
    while len(waiting):
        lately = found_by_round[-tactics.patience :]
        if len(lately) == tactics.patience and sum(lately) <= tactics.missed * len(known.known_edges()):
            break
        shares = gaps[waiting] / paths[waiting]
        table = _features(known.known_edges(), embedding.size, us[waiting], vs[waiting], ranks[waiting], shares)
        if clue_columns:
            table = np.column_stack([table, *(column[waiting] for column in clue_columns)])
        likely = highest(model.chances(table), 2 * round_size)
        # Edges found meanwhile may have shortened the known path, and then the pair waits for its new turn.
        before = paths[waiting[likely]]
        paths[waiting[likely]] = known.known_path(us[waiting[likely]], vs[waiting[likely]])
        likely = likely[paths[waiting[likely]] >= before]
        taken = known.rng.permutation(likely[highest(model.chances(table[likely]), round_size)])

        hits, found = known.try_pairs(us[waiting[taken]], vs[waiting[taken]])
        model.learn(table[taken], hits)
        if len(taken) > round_size // 2:
            found_by_round.append(found)
        waiting = np.delete(waiting, taken)
        waiting = waiting[gaps[waiting] + known.slack < paths[waiting]]


def _near_pairs(embedding: Embedding, edges: Edges, asked: Ints) -> tuple[Ints, Ints, Ints]:
    """The near pairs not `asked` yet, each with the lower of the ranks that its ends have among each other's
    nearest."""
    keys = []
    ranks = []
    for backward in sides(embedding):
        for seekers, others in _scales(embedding, edges.turned() if backward else edges):
            for some, near in nearest(embedding, seekers, NEAREST // len(sides(embedding)), backward, others):
                pairs = embedding.keys(near, some[:, None]) if backward else embedding.keys(some[:, None], near)
                keys.append(pairs.ravel())
                ranks.append(np.tile(np.arange(near.shape[1]), len(some)))
    every_key = np.concatenate(keys)
    every_rank = np.concatenate(ranks)
    once = best_of_each(every_key, -every_rank)
    us, vs = pair_ends(every_key[once])
    fresh = (embedding.component[us] == embedding.component[vs]) & (us != vs) & ~among(every_key[once], asked)
    return us[fresh], vs[fresh], every_rank[once][fresh]


def _scales(embedding: Embedding, edges: Edges) -> Iterator[tuple[Ints, Ints]]:
    """Who seeks its nearest among whom. With direction, a junction may be a knot of short arcs that fills those lists.
    So the ends of the longest arcs also seek among themselves, at ever larger scales, as do the busiest vertices."""
    vertices = embedding.vertices
    yield vertices, vertices
    if not embedding.directed:
        return
    longest_first = edges[np.argsort(-edges.weights, kind="stable")]
    leaving = np.bincount(edges.us, minlength=embedding.size)[vertices]
    entering = np.bincount(edges.vs, minlength=embedding.size)[vertices]
    count = len(vertices) // SCALE_STEP
    while count > NEAREST:
        yield np.unique(longest_first.us[:count]), np.unique(longest_first.vs[:count])
        yield vertices[highest(leaving, count)], vertices[highest(entering, count)]
        count //= SCALE_STEP


def _features(edges: Edges, size: int, us: Ints, vs: Ints, ranks: Ints, shares: Floats) -> Floats:
    """A row for each pair. `shares` are the gaps over the known paths."""
    arcs = edges.arcs()
    leaving = np.log1p(np.bincount(arcs.us, minlength=size))[us]
    entering = np.log1p(np.bincount(arcs.vs, minlength=size))[vs]
    shares = np.clip(shares, *SHARE_RANGE)
    columns = [
        np.log1p(ranks),
        np.log(shares),
        np.log1p(-shares),
        FEATURE_SCALE * shares,
        np.minimum(leaving, entering),
        np.maximum(leaving, entering),
        np.full(len(us), FEATURE_SCALE),
    ]
    return np.array(columns).T
