"""The four verdicts, with no options, on networkx graphs and on files."""

import json
import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from edits import KINDS, edited, typed_graph
from hypothesis import given
from hypothesis import strategies as st
from support import Navigator, Reference, arcs, examples, random_graph, recon_command, seeds, streets, weighted

import recon
from recon.diff.comparison import compare
from recon.files.formats import WRITERS, read_file, write_file
from recon.graph.networkx import as_graph


@given(st.sampled_from(KINDS), seeds)
def test_any_edit_of_a_networkx_graph_is_a_change(kind, seed):
    before = typed_graph(seed)
    after = edited(before, kind, seed)
    recovered = recon.reconstruct(recon.GraphOracle(before)).graph
    assert arcs(recovered) == arcs(before)

    def verdicts(now):
        found = recon.diff(recovered, now), recon.diff(now, recovered)
        return {each.verdict for each in (*found, recon.verify(recon.GraphOracle(now), recovered).diff)}

    assert (verdicts(before), verdicts(after)) == ({"identical"}, {"changes"})


@pytest.mark.parametrize("suffix", WRITERS)
@examples(40)
@given(kind=st.sampled_from(KINDS), seed=seeds)
def test_any_edit_that_a_format_can_hold_is_a_change(tmp_path_factory, suffix, kind, seed):
    def saved(graph):
        path = tmp_path_factory.mktemp("edit") / f"graph{suffix}"
        write_file(replace(as_graph(graph), coordinates=np.zeros((len(graph), 2))), path)
        path.with_name(f"{path.name}.guarantee").unlink()  # The file says all by itself.
        return read_file(path)

    def verdicts(now):
        found = compare(old, now), compare(now, old), recon.verify(recon.GraphOracle(now), old).diff
        return {each.verdict for each in found}

    before = typed_graph(seed)
    old = saved(before)
    assert verdicts(saved(before)) == {"identical"}
    if suffix != ".csv" or kind not in ("label", "vertex"):
        assert verdicts(saved(edited(before, kind, seed))) == {"changes"}


def test_a_directed_file_keeps_its_direction_through_export_diff_and_verify(tmp_path):
    nx.write_graphml(nx.DiGraph(["ab", "bc"]), tmp_path / "one.graphml")
    nx.write_graphml(nx.DiGraph(["ab", "cb"]), tmp_path / "two.graphml")
    recon_command("export", "one.graphml", "one.csv", cwd=tmp_path)
    assert "are identical" in recon_command("diff", "one.graphml", "one.csv", cwd=tmp_path).stdout
    for command in "diff", "verify":
        assert "reversed   b -> c" in recon_command(command, "one.csv", "two.graphml", cwd=tmp_path, status=1).stdout
    plain = recon_command("diff", "one.graphml", "two.graphml", "--undirected", cwd=tmp_path).stdout
    assert plain.startswith("No difference found.")
    assert plain.endswith("Not compared: direction.\n")


def small_world(seed, directed):
    rng = random.Random(seed)
    graph = nx.MultiDiGraph() if directed else nx.Graph()
    graph.add_nodes_from(range(size := rng.randint(3, 12)))
    weights = rng.choice([[1], [1, 2, 3], [0.5, 1.25, 4, 30]])
    graph.add_weighted_edges_from((*rng.sample(range(size), 2), rng.choice(weights)) for _ in range(2 * size))
    return graph


@examples(50)
@given(st.sampled_from(["distances", "paths", "distances:round=2"]), st.booleans(), st.booleans(), st.booleans(), seeds)
def test_distances_and_paths_never_call_graphs_identical_that_differ(interface, directed, follows, is_proof, seed):
    rng = random.Random(seed)
    before = small_world(seed, directed)
    after = before.copy()
    u, v, weight = rng.choice(list(before.edges(data="weight")))
    match rng.choice(["remove", "turn", "add", "add"]):
        case "remove":
            after.remove_edge(u, v)
        case "turn" if directed:
            after.remove_edge(u, v)
            after.add_edge(v, u, weight=weight)
        case _:
            ends = rng.choice([(u, v), (u, u), rng.sample(list(after), 2)])
            after.add_edge(*ends, weight=weight + 100 if after.has_edge(*ends) else rng.choice([weight, 100]))

    def options(graph):
        heaviest = max((weight for *_, weight in graph.edges(data="weight")), default=1)
        is_sharp = is_proof and ":" not in interface
        return {"interface": interface, "directed": follows, "max_weight": heaviest if is_sharp else None}

    seen = recon.reconstruct(recon.GraphOracle(before), **options(before)).graph
    verdicts = [recon.diff(seen, after), recon.diff(after, seen)]
    verdicts += [recon.verify(recon.GraphOracle(after), each, **options(after)).diff for each in (before, seen)]
    assert [str(found) for found in verdicts if "identical" in str(found)] == []


@examples(60)
@given(st.sampled_from(["sparse", "dense", "grid"]), st.sampled_from(["ties", "pareto"]), st.integers(4, 25), seeds)
def test_what_the_declared_rounding_explains_is_no_change(shape, weights, size, seed):
    oracle = recon.GraphOracle(graph := random_graph(shape, weights, size, seed))
    found = recon.verify(oracle, graph, interface="distances:round=2", seed=seed).diff
    assert found.verdict in ("no difference found", "undecided") or not graph.edges, str(found)
    far_behind = [edge for edge in found.unseen if nx.dijkstra_path_length(graph, *edge[:2]) < edge.weight]
    assert far_behind == found.unseen


def test_what_rounding_does_not_explain_is_a_change():
    before = weighted([("a", "b", 10), ("b", "c", 10), ("c", "d", 10), ("a", "d", 27)])
    after = weighted([("a", "b", 13), ("b", "c", 10), ("c", "d", 10)])
    found = recon.verify(recon.GraphOracle(after), before, interface="distances:round=2").diff
    assert ([edge[:2] for edge in found.changed], found.missing) == ([("a", "b")], [("a", "d", 27)])


def test_an_edge_between_whose_ends_there_is_no_path_is_removed_although_routes_are_the_fastest():
    town = nx.disjoint_union(streets(40), streets(40, seed=1))
    town.add_edge(0, 40, weight=3.0)
    for number, (*_, data) in enumerate(town.edges(data=True)):
        data["minutes"] = 1 + number * 7 % 11
    expected = recon.reconstruct(Navigator(town, "minutes")).graph
    town.remove_edge(0, 40)
    result = recon.verify(Navigator(town, "minutes"), expected)
    assert (result.guarantee, result.diff.verdict, result.diff.missing) == ("seen", "changes", [(0, 40, 3)])


def test_an_edge_that_is_neither_shown_nor_ruled_out_leaves_the_verdict_undecided(tmp_path):
    (tmp_path / "two.csv").write_text("a,b,1\nb,c,1\n")
    (tmp_path / "three.csv").write_text("a,b,1\nb,c,1\na,c,5\n")
    recon_command("run", "two.csv", "--interface", "paths", "--to", "seen.csv", cwd=tmp_path)
    assert recon_command("verify", "seen.csv", "two.csv", cwd=tmp_path).stdout.startswith("No difference found.")
    assert recon_command("verify", "seen.csv", "three.csv", cwd=tmp_path, status=4).stdout.startswith("Undecided")
    found = json.loads(recon_command("diff", "three.csv", "seen.csv", "--json", cwd=tmp_path, status=4).stdout)
    assert (found["identical"], found["undecided"], len(found["unseen"])) == (False, True, 1)


def test_a_guess_is_marked_and_a_verdict_against_it_says_so_first(tmp_path):
    (tmp_path / "line.csv").write_text("a,b,1\nb,c,1\n")
    recon_command("run", "line.csv", "--distances-only", "--algorithm", "guess", "--to", "guess.csv", cwd=tmp_path)
    recon_command("export", "guess.csv", "copy.json", cwd=tmp_path)
    lines = recon_command("diff", "line.csv", "copy.json", cwd=tmp_path).stdout.splitlines()
    assert (lines[0].startswith("Take care: copy.json is a guess."), lines[1]) == (True, "No difference found.")
    graph = recon.read_graph(tmp_path / "guess.csv")
    assert str(recon.diff(graph, graph.copy())).startswith("Take care")


@pytest.mark.parametrize("interface", ["mutual", "no query", "distances:cap=3"])
def test_verify_refuses_an_interface_on_which_only_a_guess_runs(interface):
    graph = recon.generate("streets", 20)
    with pytest.raises(recon.InputError, match="guess"):
        recon.verify(recon.GraphOracle(graph), graph, interface=interface)


def test_a_verdict_mentions_only_what_really_was_left_out():
    def ignored(graph, **options):
        return recon.diff(graph, graph, **options).ignored

    assert ignored(nx.path_graph(3)) == ignored(nx.DiGraph([(0, 1), (1, 1)])) == []
    assert ignored(nx.DiGraph([(0, 1), (1, 1)]), directed=False) == ["direction", "loops"]
    assert ignored(nx.MultiGraph([(0, 1), (0, 1)])) == ["parallels"]
    assert ignored(nx.Graph([(0, 1, {"lanes": 2})])) == []
    assert recon.diff(nx.Graph([(0, 1, {"lanes": 2})]), nx.path_graph(2)).ignored == ["properties"]


def test_a_loop_or_a_second_edge_is_a_change_beside_a_plain_graph_and_the_way_back_is_none():
    plain = weighted([("a", "b", 2)])
    arcs = nx.MultiDiGraph([("a", "b", {"weight": 2}), ("b", "a", {"weight": 2})])
    assert recon.diff(plain, arcs).verdict == "no difference found"
    arcs.add_weighted_edges_from([("a", "b", 9), ("b", "b", 1)])
    assert recon.diff(plain, arcs).extra == recon.diff(arcs, plain).missing == [("a", "b", 9), ("b", "b", 1)]


def test_a_weight_that_no_float_holds_is_refused(tmp_path):
    (path := tmp_path / "big.csv").write_text(f"source,target,weight\na,b,{2**53}\nb,c,{2**53 + 1}\n")
    with pytest.raises(recon.InputError, match=r"line 3.*9007199254740993, which no float holds"):
        recon.read_graph(path)
    with pytest.raises(recon.InputError, match="no float holds"):
        recon.diff(weighted([(0, 1, 2**53)]), weighted([(0, 1, 2**53 + 1)]))


def test_a_number_and_its_text_are_shown_so_that_they_differ():
    lines = str(recon.diff(weighted([], [1]), weighted([], ["1"]))).splitlines()
    assert [line.split()[:2] for line in lines[1:]] == [["added", "'1',"], ["removed", "1,"]]


def test_each_type_of_a_file_has_its_own_weight(tmp_path):
    edges = [("ROAD", {"km": 2}), ("RAIL", {"cost": 3, "year": 1990}), ("NEAR", {}), ("FERRY", {"a": 1, "b": 2})]
    links = [{"source": "u", "target": "v", "type": name} | more for name, more in edges]
    (path := tmp_path / "ways.json").write_text(json.dumps({"nodes": [], "edges": links}))
    graph = read_file(path)
    assert {name: weight for *_, name, weight in graph.rows()} == {"ROAD": 2, "RAIL": 3, "NEAR": 1, "FERRY": 1}
    assert graph.unused == ("year", "a", "b")


@pytest.mark.parametrize(("method", "answer"), [("connected", False), ("distance", float("inf")), ("weight", 0.0)])
def test_a_service_in_which_one_kind_of_query_is_broken_is_never_exact(method, answer):
    oracle = Reference(streets(30))
    setattr(oracle, method, lambda *query: answer)
    with pytest.raises(recon.OracleError, match="inconsistent"):
        recon.reconstruct(oracle)
