"""The rule, the table of pairs and the allowance carry the proof of exactness. Each is held to brute force."""

import itertools
import math
from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recon.graph.numeric.edges import Edges
from recon.learners.core.allowance import Allowance, AllowanceExhausted
from recon.learners.core.closing.pair_table import PairTable
from recon.learners.core.knowledge import Knowledge
from recon.learners.core.open_pairs import OpenPairs
from recon.learners.sieve.prober import LayerProber
from recon.queries.protocol import DistanceQueries, WeightQueries
from tests.support import examples, seeds

ROUNDING = 1e-4


def shortest(weights):
    """Floyd and Warshall's algorithm."""
    table = weights.copy()
    np.fill_diagonal(table, 0)
    for via in range(len(table)):
        table = np.minimum(table, table[:, via, None] + table[via])
    return table


@dataclass
class World:
    """A hidden graph, as a matrix with infinity where there is no edge, and its oracle."""

    weights: np.ndarray
    directed: bool
    rng: np.random.Generator

    @classmethod
    def of(cls, size, directed, seed):
        """A ring with chords. The weights are small integers, so that many paths tie."""
        rng = np.random.default_rng(seed)
        joined = (rng.random((size, size)) < 0.15) | np.roll(np.eye(size, dtype=bool), 1, axis=1)
        weights = np.where(joined & ~np.eye(size, dtype=bool), rng.integers(1, 5, (size, size)), np.inf)
        return cls(weights if directed else np.minimum(weights, weights.T), directed, rng)

    def ask(self, batch):
        if isinstance(batch, DistanceQueries):
            return shortest(self.weights)[batch.us, batch.vs]
        return np.nan_to_num(self.weights[batch.us, batch.vs], posinf=0.0)

    def pairs(self):
        choose = itertools.permutations if self.directed else itertools.combinations
        return np.array(list(choose(range(len(self.weights)), 2))).T

    def table(self, limit):
        """It knows about half of the edges, and lists every other pair."""
        us, vs = self.pairs()
        known = Knowledge(LayerProber(self, len(self.weights), self.rng, self.directed))
        told = np.isfinite(self.weights[us, vs]) & (self.rng.random(len(us)) < 0.5)
        known.prober.edges = Edges(us[told], vs[told], self.weights[us[told], vs[told]], self.directed)
        table = PairTable(
            known, OpenPairs(us[~told], vs[~told], np.zeros((~told).sum())), np.full((~told).sum(), limit)
        )
        table.widen(np.full(table.size, np.inf))
        return table

    def answers(self, count):
        """From one source."""
        source, *targets = self.rng.permutation(len(self.weights))[: 1 + count]
        return Edges(np.full(count, source), np.array(targets), shortest(self.weights)[source, targets], self.directed)


worlds = st.builds(World.of, st.integers(5, 10), st.booleans(), seeds)


def known_ways(table):
    arcs, weights = table.known.prober.edges.arcs(), np.full((table.size,) * 2, np.inf)
    weights[arcs.us, arcs.vs] = arcs.weights
    return shortest(weights)


@given(worlds, st.integers(1, 4))
def test_the_rule_raises_each_lower_bound_as_its_formula_says(world, count):
    table, answers = world.table(ROUNDING), world.answers(count)
    ways, pairs = known_ways(table), table.pairs
    table.record(answers)

    # An answer is a known path too. The search may skip a vertex that lies beyond all answers, but never a target.
    near = np.minimum(ways[answers.us[0]], (answers.weights[:, None] + ways[answers.vs]).min(axis=0))
    far = (answers.weights - ways[:, answers.vs]).max(axis=1)
    targets = np.full(len(ways), -np.inf)
    targets[answers.vs] = answers.weights

    def lower_bounds(far):
        bounds = np.maximum(0, far - near[:, None])
        return (bounds if world.directed else np.maximum(bounds, bounds.T))[pairs.us, pairs.vs]

    assert (pairs.lower_bounds <= lower_bounds(far)).all()
    assert (pairs.lower_bounds >= lower_bounds(targets) - ROUNDING).all()


@given(worlds)
def test_the_rule_hands_an_answer_back_along_a_known_shortest_path(world):
    table, answer = world.table(ROUNDING), world.answers(1)
    ways, pairs, (a,), (b,), (length,) = known_ways(table), table.pairs, answer.us, answer.vs, answer.weights
    table.record(answer)
    assert table.shortcuts[-1] == (length < ways[a, b])
    on_the_way = ways[a, pairs.vs] + ways[pairs.vs, b] == length
    expected = np.maximum(0, ways[a, pairs.vs[on_the_way]] - ways[a, pairs.us[on_the_way]])
    assert (pairs.lower_bounds[on_the_way] >= expected - ROUNDING).all()


@examples(60)
@given(st.builds(World.of, st.integers(5, 10), st.just(False), seeds), st.sampled_from([1.5, 2.0, 3.0, 4.5]))
def test_a_table_closes_no_edge_below_its_limit_and_ends_with_all_of_them(world, limit):
    table, (us, vs) = world.table(limit), world.pairs()
    light = {(u, v) for u, v in zip(us, vs, strict=True) if world.weights[u, v] < limit}

    def held(pairs):
        return set(zip(pairs.us, pairs.vs, strict=True))

    for _ in range(6):
        table.record(world.answers(3))
        asked = world.rng.permutation(np.flatnonzero(table.open))[:2]
        are_edges = np.isfinite(world.weights[table.pairs.us[asked], table.pairs.vs[asked]])
        assert (table.settle(asked) == are_edges).all()
        table.review(table.answers.us)
        assert (table.pairs.lower_bounds <= world.weights[table.pairs.us, table.pairs.vs]).all()
        assert light <= held(table.known.prober.edges) | held(table.pairs[table.open])
    table.settle_the_rest()
    assert light <= held(table.known.prober.edges)


@given(st.integers(5, 30), seeds)
def test_the_allowance_refuses_just_what_could_pass_a_tenth_more_than_all_pairs(size, seed):
    world = World.of(size, False, seed)
    still_open, asked = (pairs := size * (size - 1) // 2), 0
    allowance = Allowance(world, math.comb(size, 2), lambda: still_open)
    while still_open:
        count = int(world.rng.integers(1, 1 + min(size, still_open)))
        ends = np.zeros(count, np.int64), np.ones(count, np.int64)
        match world.rng.choice(["weights", "distances", "closed", "closed and reported"]):
            case "weights":
                allowance.ask(WeightQueries(*ends, np.zeros(count)))
                asked, still_open = asked + count, still_open - count
            case "distances" if asked + count + still_open <= pairs + pairs // 10:
                allowance.ask(DistanceQueries(*ends, 0.0))
                asked += count
            case "distances":
                with pytest.raises(AllowanceExhausted):
                    allowance.ask(DistanceQueries(*ends, 0.0))
            case how:
                still_open -= count
                allowance.earn(count if how == "closed and reported" else 0)
        assert allowance.left() <= pairs + pairs // 10 - asked - still_open
