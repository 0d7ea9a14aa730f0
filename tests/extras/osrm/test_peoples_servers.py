"""Servers that are built with the defaults, sit behind proxies and want keys."""

import json
import logging
import math
import random
import ssl
import subprocess
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from support import recon_command, shared_path
from town import proxied

import recon
from benchmarks.osrm_server import free_port, serving
from recon.queries.protocol import DistanceQueries

pytestmark = pytest.mark.server


def run(place, points, **options):
    return recon.reconstruct(recon.OsrmOracle(place, points), **options)


def test_points_that_a_default_build_moves_off_their_island_are_refused(tmp_path):
    """The mainland must have a thousand segments, or it would be an island too."""
    corners = {(x, y): 1 + 30 * x + y for x in range(30) for y in range(25)} | {(31, 0): 1000, (31, 1): 1001}
    nodes = [f'<node id="{id}" lon="{7 + x / 2000}" lat="{43 + y / 2000}"/>' for (x, y), id in corners.items()]
    pairs = [(id, corners[to]) for (x, y), id in corners.items() for to in ((x + 1, y), (x, y + 1)) if to in corners]
    ways = [
        f'<way id="{at}"><nd ref="{u}"/><nd ref="{v}"/><tag k="highway" v="path"/></way>'
        for at, (u, v) in enumerate(pairs, 1)
    ]
    (map_file := tmp_path / "map.osm").write_text("\n".join(['<osm version="0.6">', *nodes, *ways, "</osm>"]))
    rows = [f"{id},{7 + x / 2000},{43 + y / 2000}" for (x, y), id in corners.items() if x > 26 and y < 3]
    (points := tmp_path / "points.csv").write_text("\n".join(["id,lon,lat", *rows[:-1]]))
    with serving(map_file, islands=False) as place, pytest.raises(recon.OracleError, match=r"1000 in two.*size 1"):
        run(place, points)
    with serving(map_file) as place:
        assert run(place, points).graph.degree["1000"] == 0


def test_swapped_coordinates_are_refused_at_once(osrm, town, tmp_path):
    (points := tmp_path / "points.csv").write_text(town.points.read_text().replace("lon,lat", "lat,lon"))
    with proxied(osrm) as proxy, pytest.raises(recon.InputError, match="look swapped"):
        run(proxy.place, points)
    assert len(proxy.times) == 1


def test_places_that_are_no_junctions_get_early_advice_and_a_true_guarantee(tmp_path, caplog):
    folder = shared_path("monaco")
    header, *rows = (folder / "junctions.csv").read_text().splitlines()
    (points := tmp_path / "points.csv").write_text("\n".join([header, *random.Random(1).sample(rows, 100)]))
    with serving(folder / "footways.osm.pbf", "foot") as place:
        run(place, folder / "junctions.csv", budget=500)
        assert "junctions" not in caplog.text.replace("junctions.csv", "")
        run(place, points, budget=500)
        assert "whole table is 10,000 cells in 1 request" in caplog.text
        result, (us, vs) = run(place, points), np.triu_indices(100, 1)
        table = result.oracle.ask(DistanceQueries(us, vs, 0.0))
    lengths = nx.floyd_warshall_numpy(result.graph)[us, vs]
    assert np.mean(~np.isclose(lengths, table, rtol=0, atol=result.claim.tolerance)) < 0.01
    assert f"{result.claim.tolerance:g}, provided" in result.claim.sentence


def test_a_key_is_sent_and_is_neither_shown_nor_stored(osrm, town, tmp_path, monkeypatch, caplog):
    (tmp_path / "keys.env").write_text(
        "RECON_OSRM_HEADER='Authorization: Bearer s3cret'\nRECON_OSRM_QUERY=key=s3cret2\n"
    )
    options = "--vertices", town.points, "--env-file", tmp_path / "keys.env", "--journal", "j", "--report", "r.html"
    with proxied(osrm) as proxy:
        done = recon_command("run", proxy.place, *options, "--budget", 300, "--json", cwd=tmp_path, status=3)
    assert {(path[-12:], headers["Authorization"]) for path, headers in proxy.requests} == {
        ("&key=s3cret2", "Bearer s3cret")
    }
    assert not any(
        b"s3cret" in text
        for text in ((done.stdout + done.stderr).encode(), *map(Path.read_bytes, [tmp_path / "j", tmp_path / "r.html"]))
    )

    monkeypatch.setenv("RECON_OSRM_QUERY", "key=s3cret")
    caplog.set_level(logging.INFO)
    quoting = {"code": "InvalidUrl", "message": "malformed near key=s3cret"}
    with proxied(osrm, lambda number: lambda reply: quoting) as proxy, pytest.raises(recon.OracleError) as caught:
        run(proxy.place, town.points)
    assert "key=***" in str(caught.value)
    assert ("key=***" in caplog.text, "s3cret" in caplog.text) == (True, False)
    monkeypatch.setenv("RECON_OSRM_HEADER", "s3cret")
    with pytest.raises(recon.InputError, match="Name: value") as caught:
        run(osrm, town.points)
    assert "s3cret" not in str(caught.value)


def cells(change):
    return lambda reply: reply | {"distances": [[cell and change(cell) for cell in row] for row in reply["distances"]]}


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ((401, {}), "wants a key"),
        ((407, {}), "proxy wants a password"),
        ((301, {"Location": "https://127.0.0.1:1/table/v1/foot?key=1"}), r"to osrm\+s://127\.0\.0\.1:1/foot\. "),
        (cells(lambda cell: -cell), "negative distance"),
        (cells(lambda cell: cell + 20 * math.sin(cell) + 20 * random.random()), "noisy, pass --resolution"),
        (lambda reply: {"code": "InvalidQuery", "message": "malformed"}, r"OSRM 5\.27"),
        (lambda reply: reply | {"sources": [{"location": [7, 43]}]}, r"OSRM 5\.27"),
    ],
)
def test_a_fault_gets_its_own_cause(osrm, town, fault, words):
    random.seed(0)
    with proxied(osrm, lambda number: fault) as proxy, pytest.raises(recon.OracleError, match=words):
        run(proxy.place, town.points)


def test_a_private_ca_is_named_and_can_be_trusted(osrm, town, tmp_path, monkeypatch):
    trustme = pytest.importorskip("trustme")
    authority, tls = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    with proxied(osrm, tls=tls) as proxy:
        place = proxy.place.replace("osrm:", "osrm+s:")
        with pytest.raises(recon.OracleError, match="SSL_CERT_FILE"):
            run(place, town.points)
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "ca.pem"))
        assert run(place, town.points, budget=20).queries.total == proxy.cells == 20
    with proxied(osrm) as proxy, pytest.raises(recon.OracleError, match="does not speak HTTPS"):
        run(proxy.place.replace("osrm:", "osrm+s:"), town.points)


def test_a_socks_proxy_that_cannot_be_used_is_named(town, monkeypatch):
    monkeypatch.setenv("ALL_PROXY", f"socks4://me:secret@127.0.0.1:{free_port()}")
    monkeypatch.setenv("all_proxy", f"socks4://me:secret@127.0.0.1:{free_port()}")
    with pytest.raises(recon.InputError, match="SOCKS") as caught:
        run(f"osrm://127.0.0.2:{free_port()}/foot", town.points)
    assert "secret" not in str(caught.value)


@pytest.mark.parametrize("profile", ["plain", "oneway"])
def test_our_profiles_refuse_a_stretch_whose_weight_would_be_clipped(tmp_path, profile):
    (map_file := tmp_path / "map.osm").write_text(
        '<osm version="0.6"><node id="1" lon="7" lat="43"/><node id="2" lon="7" lat="43.5"/>'
        '<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="path"/></way></osm>'
    )
    with pytest.raises(subprocess.CalledProcessError) as caught, serving(map_file, profile):
        pass
    assert b"41.9 km" in caught.value.stdout + caught.value.stderr


def test_estimate_takes_a_service_and_its_range_holds_the_run(osrm, town):
    found = json.loads(recon_command("estimate", osrm, "--vertices", town.points, "--json").stdout)
    span = found["algorithms"]["sieve"]["queries"]
    assert found["cost"]["queries"]["total"] < span["low"] < run(osrm, town.points).queries.total < span["high"]
