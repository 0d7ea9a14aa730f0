"""Coordinates, and outsiders of the user's own."""

import itertools
import json

import networkx as nx
import pytest
from support import recon_command, streets

import recon
from recon.files.formats import write_file
from recon.graph.networkx import as_graph
from recon.run.options import Options
from recon.run.planning import plan
from recon.store.load import load

TOWN = recon.generate("streets", 16)
PLACES = {key: (place["lon"], place["lat"]) for key, place in TOWN.nodes.items()}


def rows_of(graph, *specs, **options):
    return {row["interface"]: row for row in recon.exposure(graph, specs, seeds=1, **options).as_dict()["rows"]}


def test_with_coordinates_the_first_row_asks_nothing_and_no_other_holds_less():
    rows = rows_of(streets(16), "distances:round=1000", "paths:from=1", positions=PLACES)
    assert next(iter(rows)) == "no query"
    assert rows["no query"]["false"] == [24 - TOWN.number_of_edges()]  # A grid of 4 by 4 has 24 edges.
    assert all((row["found"], row["queries"]["99"]) == ([1], [0]) for row in rows.values())


@pytest.mark.parametrize("suffix", ["json", "graphml", "gexf", "geojson"])
def test_generate_writes_coordinates_where_the_format_holds_them(tmp_path, suffix):
    recon_command("generate", "streets", file := tmp_path / f"town.{suffix}", "-n", 16)
    assert dict(recon.read_graph(file).nodes.items()) == dict(TOWN.nodes.items())


def test_a_table_of_points_gives_them_and_must_have_every_vertex(tmp_path):
    write_file(as_graph(TOWN), town := tmp_path / "town.csv")
    lines = ["id,lon,lat", *(f"{key},{lon},{lat}" for key, (lon, lat) in PLACES.items())]
    (points := tmp_path / "points.csv").write_text("\n".join(lines))
    row = json.loads(recon_command("exposure", town, "--vertices", points, "--seeds", 1, "--json").stdout)["rows"][0]
    again = "--interface", row["interface"], "--algorithm", row["holder"][0], "--vertices", points, "--json"
    assert json.loads(recon_command("run", town, *again).stdout)["edges"] == 24
    points.write_text("\n".join(lines[:-1]))
    assert "has no point for 15" in recon_command("exposure", town, "--vertices", points, status=2).stderr


@pytest.mark.parametrize(
    "place", ["a.location = point({longitude: x, latitude: y})", "a.Longitude = x, a.Latitude = y"]
)
def test_a_database_gives_them_as_points_or_as_numbers(hidden, env, place):
    load(hidden, as_graph(TOWN))
    hidden.write(f"MATCH (a) WITH a, toInteger(a.key) % 4 / 1e3 AS x, toInteger(a.key) / 4 / 1e3 AS y SET {place}")
    row = json.loads(recon_command("exposure", "--seeds", 1, "--json", env=env).stdout)["rows"][0]
    assert (row["interface"], row["found"]) == ("no query", [1])
    assert recon.reconstruct(recon.Neo4jOracle(hidden), "guess", interface="no query").graph.number_of_edges() == 24


def test_a_learner_has_the_positions_only_if_it_is_an_outsider_and_there_are_any():
    seen = []

    def learn(oracle, seed):
        seen.append((oracle.positions, [name for name in dir(oracle) if not name.startswith("__")]))
        return nx.Graph()

    for graph in TOWN, streets(16):
        rows_of(graph, outsiders=[learn])
    assert (seen[0][0], seen[-1][0]) == (PLACES, None)
    queries = {"distance", "weight", "connected", "distance_batch", "weight_batch", "connected_batch"}
    assert set(seen[-1][1]) == queries | {"vertices", "origins", "positions", "bounds"}
    assert plan(recon.GraphOracle(TOWN), Options("sieve")).coordinates is None


def neighbors(graph, u):
    return list(graph[u])


def crawl(oracle, seed):
    found = nx.Graph()
    for u in oracle.vertices:
        found.add_edges_from((u, v) for v in oracle.neighbors(u))
        yield found


def in_a_row(oracle, seed):
    """It knows that the vertices are numbered along the path, and checks every tenth edge."""
    found = nx.Graph()
    for u, v in itertools.pairwise(oracle.vertices):
        found.add_edge(u, v)
        if u % 10 == 9:
            yield found
            oracle.distance(u, v)
    return found


def test_your_outsider_takes_the_cells_that_it_wins_on_the_rows_that_it_can_run_on():
    found = recon.exposure(nx.path_graph(100), ["distances:cap=2"], outsiders=[in_a_row], seeds=1)
    row = found.as_dict()["rows"][-1]
    assert (row["queries"]["50"], row["outsider"]["50"]) == ([4], [f"{__name__}:in_a_row"])
    assert found.passed_over == {f"{__name__}:in_a_row": ["paths"]}


def test_your_query_adds_a_row_whose_figures_a_run_reproduces():
    graph = nx.cycle_graph(40)
    assert rows_of(graph, outsiders=[crawl], queries=[neighbors])["own"]["queries"]["50"] == [19]
    again = recon.reconstruct(recon.GraphOracle(graph), crawl, interface="own", queries=[neighbors], budget=19)
    assert again.graph.number_of_edges() == 20


def test_a_guess_that_is_mostly_false_is_set_aside_and_a_sentence_tells_what_it_held(tmp_path):
    (tmp_path / "mine.py").write_text(
        "import networkx\nlearn = lambda oracle, _: networkx.complete_graph(oracle.vertices)"
    )
    write_file(as_graph(nx.path_graph(20)), tmp_path / "line.csv")
    words = "exposure", "line.csv", "--algorithm", "mine:learn", "--interface", "distances:from=1", "--seeds", 1
    assert "set aside as too often false held 100%, among 190 pairs" in recon_command(*words, cwd=tmp_path).stdout


def test_an_outsider_that_raises_is_named_and_the_finished_rows_are_kept(tmp_path):
    (tmp_path / "mine.py").write_text("def learn(oracle, seed):\n    print(1 / (oracle.distance('0', '1') - 1))")
    write_file(as_graph(nx.path_graph(5)), tmp_path / "line.csv")
    done = recon_command("exposure", "line.csv", "--algorithm", "mine:learn", "--json", cwd=tmp_path, status=2)
    assert "mine:learn failed on distances: ZeroDivisionError" in done.stderr
    assert [row["interface"] for row in json.loads(done.stdout)["rows"]] == ["paths"]


def test_one_that_runs_on_no_row_is_an_error():
    with pytest.raises(recon.InputError, match="runs on no row"):
        rows_of(nx.path_graph(5), outsiders=[lambda oracle, seed: oracle.distanse(0, 1)])


def test_a_guess_gets_credit_for_its_best_moment_before_it_turns_too_false():
    def overreaching(oracle, seed):
        for v in range(30):
            yield nx.path_graph(2 * v) if v < 14 else nx.complete_graph(40)
            oracle.distance(oracle.origins[0], (oracle.origins[0] + 1 + v) % 40)

    row = rows_of(nx.path_graph(40), "distances:from=1", outsiders=[overreaching], budget=30)["distances:from=1"]
    assert (row["found"], row["queries"]["50"]) == ([25 / 39], [11])
