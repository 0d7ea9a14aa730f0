"""Learning from the routes of a real OSRM server."""

import json

import networkx as nx
import pytest
from support import contents, recon_command
from town import proxied

import recon
from benchmarks.osrm_server import serving

pytestmark = pytest.mark.server


def by_routes(place, points, **options):
    return recon.reconstruct(recon.OsrmOracle(place, points), interface="paths", **options)


def points_file(folder, coordinates):
    (file := folder / "points.csv").write_text(
        "id,lon,lat\n" + "".join(f"{name},{lon},{lat}\n" for name, (lon, lat) in coordinates.items())
    )
    return file


def routes_asked(proxy):
    return sum(path.startswith("/route/") for path, _ in proxy.requests)


def test_the_streets_come_back_and_each_route_is_a_query(osrm, town, tmp_path):
    with proxied(osrm) as proxy:
        options = "--vertices", town.points, "--interface", "paths", "--to", (file := tmp_path / "streets.geojson")
        figures = json.loads(recon_command("run", proxy.place, *options, "--json").stdout)
    assert (figures["queries"]["path"], figures["round_trips"]) == (routes_asked(proxy), len(proxy.requests))
    assert contents(recon.read_graph(file))[1] == pytest.approx(contents(town.graph)[1], rel=0.005)


def test_the_stock_car_profile_in_a_default_build_gives_no_false_arc(town):
    arcs = set()
    for number, (u, v) in enumerate(town.graph.edges, 1):
        arcs |= {(u, v)} if number % 2 else {(u, v), (v, u)}
    with serving(town.map, "car", islands=False) as place:
        with pytest.raises(recon.OracleError, match="--interface paths"):
            recon.reconstruct(recon.OsrmOracle(place, town.points), directed=True)
        found = set(by_routes(place, town.points, directed=True).graph.edges)
    assert found <= arcs
    assert len(found) > 0.96 * len(arcs)


def test_a_junction_that_is_no_point_joins_its_neighbors_and_a_point_on_a_street_splits_it(osrm, town, tmp_path):
    places = dict(town.coordinates)
    del places["10"]
    places["mid"] = tuple(round((a + b) / 2, 6) for a, b in zip(places["63"], places["64"], strict=True))
    graph = by_routes(osrm, points_file(tmp_path, places)).graph
    assert set(graph["mid"]) == {"63", "64"}
    assert not graph.has_edge("63", "64")
    assert graph["9"]["11"]["weight"] == pytest.approx(nx.path_weight(town.graph, ["9", "10", "11"], "weight"), 0.005)


def test_a_point_that_the_server_moves_gets_no_edges_and_is_named(osrm, town, tmp_path):
    result = by_routes(osrm, points_file(tmp_path, town.coordinates | {"field": (7.0052, 43.0052)}))
    assert contents(result.graph)[1].keys() == contents(town.graph)[1].keys()
    assert result.guarantee == "seen"
    assert "1 point lay on no way of this profile, and got no edges: field" in result.warnings[0]


def test_a_lost_reply_is_counted_and_a_failure_loses_no_route(osrm, town, tmp_path):
    first_route = len(town.coordinates) + 1
    with proxied(osrm, lambda number: "cut" if number == first_route + 3 else None) as proxy:
        assert by_routes(proxy.place, town.points, budget=10).queries.path == routes_asked(proxy) == 11
    with proxied(osrm, lambda number: (400, {}) if number == first_route + 20 else None) as proxy:
        with pytest.raises(recon.OracleError, match="status 400"):
            by_routes(proxy.place, town.points, journal=tmp_path / "j")
        assert by_routes(proxy.place, town.points, journal=tmp_path / "j", budget=16).old_answers.answers == 20


@pytest.mark.parametrize(("end", "middle"), [((7.08, 60.0), (7.04, 60.0)), ((7.05, 60.03), (7.025, 60.015003))])
def test_a_point_in_the_middle_of_a_long_straight_street_splits_it(tmp_path, end, middle):
    (file := tmp_path / "map.osm").write_text(
        f'<osm version="0.6"><node id="1" lon="7" lat="60"/><node id="2" lon="{end[0]}" lat="{end[1]}"/>'
        '<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/></way></osm>'
    )
    with serving(file) as place:
        oracle = recon.OsrmOracle(place, points_file(tmp_path, {"a": (7, 60), "b": end, "m": middle}))
        assert [step[:2] for step in oracle.path("a", "b")] == [("a", "m"), ("m", "b")]


def test_a_point_beyond_the_servers_radius_is_left_out(town, tmp_path, caplog):
    points = points_file(tmp_path, town.coordinates | {"stray": (7.03, 43.02)})
    with serving(town.map, "plain", "--default-radius", "50") as place:
        found = by_routes(place, points).graph
    assert (contents(found)[1].keys(), "got no edges: stray" in caplog.text) == (contents(town.graph)[1].keys(), True)


def test_a_redirect_names_an_address_that_recon_takes(osrm, town):
    moved = {"Location": "https://maps.example/osrm/nearest/v1/foot/7,43?number=1"}
    with proxied(osrm, lambda number: (301, moved)) as proxy, pytest.raises(recon.OracleError) as caught:
        by_routes(proxy.place, town.points)
    assert "redirect to osrm+s://maps.example/osrm/foot. " in str(caught.value)
