"""Direction, types, parallel arcs and loops, from graphs in memory and from users' oracles."""

import json
from collections import Counter

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import Reference, arcs, examples, multigraph, random_multigraph, seeds, weighted

import recon

GRAPH = random_multigraph(60, seed=0)
ROWS = [("a", "b", "OWNS", 1.0), ("a", "b", "OWNS", 1.0), ("b", "c", "KNOWS", 2.0)]


class Directory(Reference):
    """A user's oracle with the fourth query."""

    def __init__(self, graph):
        rows = [(u, v, data["type"], data["weight"]) for u, v, data in graph.edges(data=True)]
        proper = [(u, v, weight) for u, v, _, weight in sorted(rows, key=lambda row: -row[3]) if u != v]
        super().__init__(weighted(proper, graph))
        self.rows = rows

    def relationships(self, u, v):
        self.calls.append(("relationship", frozenset((u, v)), 0))
        return [row for row in self.rows if {*row[:2]} == {u, v}]


@pytest.mark.parametrize("algorithm", ["sieve", "lbl-r", "lbl-r-lean", "exhaustive"])
@examples(25)
@given(st.integers(1, 50), seeds, st.sampled_from([recon.GraphOracle, Directory]), st.sampled_from([(), {"weight"}]))
def test_any_multigraph_comes_back_for_a_query_more_for_each_vertex_and_edge(algorithm, size, seed, make, without):
    graph = random_multigraph(size, seed)
    options = {"bounds": recon.GraphOracle(graph).bounds(), "seed": seed, "without": without}
    result = recon.reconstruct(make(graph), algorithm, directed=True, **options)
    plain = recon.reconstruct(make(graph), algorithm, directed=False, **options)
    assert (type(result.graph), arcs(result.graph)) == (nx.MultiDiGraph, arcs(graph))
    added = len(graph) + len({frozenset((u, v)) for u, v in graph.edges() if u != v})
    assert result.as_dict()["queries"]["relationship"] == result.queries.total - plain.queries.total == added
    assert "relationship" not in plain.as_dict()["queries"]


def test_every_call_of_a_users_oracle_is_counted():
    result = recon.reconstruct(oracle := Directory(GRAPH), directed=True)
    assert Counter(kind for kind, _, _ in oracle.calls) == +Counter(result.queries.as_dict() | {"total": 0})


def test_an_undirected_edge_is_an_arc_each_way():
    result = recon.reconstruct(recon.GraphOracle(weighted([("a", "b", 2.0)])), directed=True)
    assert arcs(result.graph) == arcs(multigraph([("a", "b", None, 2.0), ("b", "a", None, 2.0)]))


def test_a_budget_is_kept_and_buys_true_arcs_and_a_journal_pays_for_nothing_twice(tmp_path):
    oracle, journal = recon.GraphOracle(GRAPH), tmp_path / "j"
    cost = recon.reconstruct(oracle, directed=True).queries.total
    parts = [recon.reconstruct(oracle, directed=True, budget=cost // 3 + 1, journal=journal) for _ in range(3)]
    assert [(part.complete, part.queries.total <= cost // 3 + 1) for part in parts] == [(0, 1), (0, 1), (1, 1)]
    assert sum(part.queries.total for part in parts) == cost
    assert Counter() < arcs(parts[1].graph)[1] < arcs(parts[2].graph)[1] == arcs(GRAPH)[1]
    assert json.loads(journal.read_bytes().partition(b"\n")[0])["format"] == 2
    with pytest.raises(recon.InputError, match="Pass --directed"):
        recon.reconstruct(oracle, directed=False, journal=journal)


@pytest.mark.parametrize("make", [recon.GraphOracle, Directory])
@pytest.mark.parametrize("last", [("c", "b", "KNOWS", 2.0), ("b", "c", "OWNS", 2.0)])
def test_a_change_of_direction_or_type_under_a_journal_is_noticed(tmp_path, make, last):
    recon.reconstruct(make(multigraph(ROWS)), directed=True, journal=tmp_path / "j")
    with pytest.raises(recon.InputError, match="before it changed"):
        recon.reconstruct(make(multigraph([*ROWS[:2], last])), directed=True, journal=tmp_path / "j")


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (None, "no list"),
        ([("a", "z", None, 1.0)], "other ends"),
        ([("a", "b", 7, 1.0)], "neither text nor None"),
        ([("a", "b", None, float("nan"))], "not a number"),
        ([("a", "b", None, 5.0)], "not the lightest"),
        ([], "not the lightest"),
    ],
)
def test_an_impossible_answer_is_refused(answer, words):
    oracle = Directory(multigraph(ROWS[:1]))
    oracle.relationships = lambda u, v: answer
    with pytest.raises(recon.OracleError, match=words):
        recon.reconstruct(oracle, directed=True)


def test_an_oracle_without_the_fourth_query_is_refused_before_the_first():
    with pytest.raises(recon.InputError, match="relationships"):
        recon.reconstruct(oracle := Reference(weighted([("a", "b", 1)])), directed=True)
    assert not oracle.calls


def test_the_weight_of_a_loop_matters_only_with_direction():
    oracle = recon.GraphOracle(multigraph([*ROWS, ("a", "a", None, 0)]))
    assert recon.reconstruct(oracle, directed=False).graph.number_of_edges() == 2
    with pytest.raises(recon.InputError, match="weight 0"):
        recon.reconstruct(oracle, directed=True)


@pytest.mark.parametrize(
    ("rows", "missing", "extra", "shown"),
    [
        ([*ROWS[:2], ("c", "b", "KNOWS", 2.0)], ROWS[2:], [("c", "b", "KNOWS", 2.0)], "reversed"),
        ([*ROWS[1:], ("a", "b", "KNOWS", 1.0)], ROWS[:1], [("a", "b", "KNOWS", 1.0)], "retyped"),
        ([*ROWS, ROWS[0]], [], ROWS[:1], "added"),
        (ROWS[1:], ROWS[:1], [], "removed"),
        ([*ROWS, ("c", "c", None, 1.0)], [], [("c", "c", None, 1.0)], "added"),
        ([*ROWS[:2], ("b", "c", "KNOWS", 3.0)], [], [], "reweighted"),
    ],
)
def test_diff_and_verify_name_each_kind_of_difference(rows, missing, extra, shown):
    before, after = multigraph(ROWS), multigraph(rows)
    verified = recon.verify(recon.GraphOracle(after), before, directed=True).diff
    for found in recon.diff(before, after, directed=True).between(*verified.names), verified:
        assert (found.identical, found.missing, found.extra) == (False, missing, extra)
        assert [change.kind for change in found.changes] == [shown]
        assert [tuple(each.values()) for each in found.as_dict()["extra"]] == extra


@given(st.integers(1, 6), seeds, seeds)
def test_the_differences_turn_one_multiset_into_the_other(size, first, second):
    before, after = (random_multigraph(size, seed, types=(None, "A")) for seed in (first, second))
    found = recon.diff(before, after, directed=True)
    gone = Counter([*found.missing, *((*change[:3], change.before) for change in found.changed)])
    come = Counter([*found.extra, *((*change[:3], change.after) for change in found.changed)])
    assert (gone, come) == (arcs(before)[1] - arcs(after)[1], arcs(after)[1] - arcs(before)[1])
