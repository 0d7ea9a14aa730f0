"""A database's nodes are paired by their content and their neighbors."""

import random

import networkx as nx
import pytest
from databases import EDITS, applied, are_isomorphic, as_read, database, edited, random_database, shuffled
from hypothesis import given
from hypothesis import strategies as st
from support import examples, seeds

import recon
from recon.diff.pairing import isomorphism

NODES = st.sampled_from(["distinct", "namesakes", "bare"])
ROOKS = nx.cartesian_product(nx.complete_graph(4), nx.complete_graph(4))
SHRIKHANDE = nx.Graph(
    ((x, y), ((x + dx) % 4, (y + dy) % 4)) for x in range(4) for y in range(4) for dx, dy in ((1, 0), (0, 1), (1, 1))
)
"""No color refinement tells it from the rooks' graph, even with one node singled out."""
REGULAR_PAIRS = [
    (nx.cycle_graph(6), nx.disjoint_union(nx.cycle_graph(3), nx.cycle_graph(3))),
    (nx.circular_ladder_graph(3), nx.complete_bipartite_graph(3, 3)),
    (nx.circular_ladder_graph(5), nx.petersen_graph()),
    (ROOKS, SHRIKHANDE),
    (nx.disjoint_union(ROOKS, SHRIKHANDE), nx.disjoint_union(ROOKS, ROOKS)),
    (nx.random_regular_graph(3, 200, seed=1), nx.random_regular_graph(3, 200, seed=2)),
]


def compared(first, second, seed=0, **options):
    return recon.diff(as_read(first, **options), as_read(shuffled(second, random.Random(seed)), **options))


@examples(600)
@given(NODES, st.lists(st.sampled_from(EDITS), max_size=3), seeds)
def test_identical_means_isomorphic_and_the_changes_lead_from_one_graph_to_the_other(nodes, edits, seed):
    rng = random.Random(seed)
    before = after = random_database(rng, nodes)
    for edit in edits:
        after = edited(after, edit, rng) if after.edges else after
    found = compared(before, after, seed)
    assert found.verdict == ("identical" if are_isomorphic(before, after) else "changes")
    assert are_isomorphic(applied(before, found.changes), after)


@examples(400)
@given(st.sampled_from(EDITS), seeds)
def test_one_edit_among_distinct_nodes_is_one_change(edit, seed):
    rng = random.Random(seed)
    before = random_database(rng, "distinct")
    after = edited(before, edit, rng)
    assert len(compared(before, after, seed).changes) == (0 if are_isomorphic(before, after) else 1)


@pytest.mark.parametrize(("nodes", "least"), [("namesakes", 294), ("bare", 280)])
def test_one_edit_among_nodes_that_look_alike_is_nearly_always_one_change(nodes, least):
    rng = random.Random(0)
    graphs = [random_database(rng, nodes) for _ in range(300)]
    counts = [len(compared(graph, edited(graph, rng.choice(EDITS), rng)).changes) for graph in graphs]
    assert sum(count <= 1 for count in counts) >= least


@pytest.mark.parametrize(("first", "second"), REGULAR_PAIRS)
def test_regular_graphs_differ_just_when_they_are_not_copies(first, second):
    first, second = database(first), database(second)
    assert compared(first, second).verdict == "changes"
    assert {compared(each, each, seed).verdict for each in (first, second) for seed in range(4)} == {"identical"}


@pytest.mark.parametrize(("first", "second"), REGULAR_PAIRS[1:])
def test_a_search_that_gives_up_leaves_the_verdict_undecided(first, second, monkeypatch):
    monkeypatch.setattr(isomorphism, "LEAST_STEPS", 0)
    monkeypatch.setattr(isomorphism, "STEPS_PER_RELATIONSHIP", 0)
    first, second = database(first), database(second)
    for found in compared(first, second), compared(first, first):
        assert (found.verdict, found.changes, found.missing) == ("undecided", [], [])
        assert "look alike" in str(found)
    second.add_node("more", labels=[], properties={})
    assert compared(first, second).verdict == "changes"


@pytest.mark.parametrize("shape", [nx.path_graph(3000, nx.DiGraph), nx.star_graph(3000), nx.balanced_tree(2, 10)])
def test_a_cut_among_thousands_of_bare_nodes_is_one_change(shape):
    before = database(shape)
    assert compared(before, before).verdict == "identical"
    after = before.copy()
    after.remove_edge(*list(before.edges)[1000])
    assert [change.kind for change in compared(before, after).changes] == ["removed"]


def staff(users):
    graph = nx.MultiDiGraph()
    graph.add_node("staff", labels=["Group"], properties={"name": "Staff"})
    for name, sid in users:
        graph.add_node(name, labels=["User"], properties={"name": name, "sid": sid, "enabled": True})
        graph.add_edge(name, "staff", type="MEMBER_OF", properties={})
    return graph


@pytest.mark.parametrize(
    ("user", "declared", "kinds"),
    [
        (("Anne", "S-1"), None, ["edited"]),
        (("Ann", "S-9"), None, ["edited"]),
        (("Zed", "S-9"), None, ["added", "removed"]),
        (("Ann", "S-9"), ("User", "sid"), ["added", "removed"]),
        (("Anne", "S-1"), ("User", "sid"), ["edited"]),
    ],
)
def test_a_user_who_is_replaced_is_no_edit(user, declared, kinds):
    found = compared(staff([("Ann", "S-1"), ("Bob", "S-2")]), staff([user, ("Bob", "S-2")]), declared=declared)
    assert [change.kind for change in found.changes] == kinds


def test_an_import_cannot_hide_a_deletion():
    before = staff([(f"old{number}", f"S-{number}") for number in range(40)])
    after = staff(
        [(f"{'old' if number < 9 else 'new'}{number}", f"S-{number + 100 * (number > 8)}") for number in range(510)]
    )
    after.nodes["old0"]["properties"] |= {"enabled": False}
    lines = str(compared(before, after)).splitlines()
    assert lines[0].endswith(": 501 added, 31 removed, 1 edited.")
    assert lines[1] == "  edited     old0, enabled from true to false"
    assert {line.split()[0] for line in lines[1:] if not line.startswith("   ")} == {
        "edited",
        "removed",
        "added",
        "...",
    }
