import json
import threading

import pytest
from support import contents, recon_command, shared_path, start_command, wait_until
from town import proxied

import recon
from benchmarks.osrm_server import free_port, serving

pytestmark = pytest.mark.server


def require_the_town(graph, town):
    found, due = contents(graph), contents(town.graph)
    assert found[0] == due[0]
    assert found[1] == pytest.approx(due[1], rel=0.005)


def test_the_streets_come_back_as_geojson_and_every_cell_is_counted(osrm, town, tmp_path):
    with proxied(osrm) as proxy:
        options = "--vertices", town.points, "--to", (file := tmp_path / "streets.geojson"), "--json"
        figures = json.loads(recon_command("run", proxy.place, *options).stdout)
    assert (figures["guarantee"], figures["resolution"]) == ("sampled", 0.1)
    assert (figures["queries"]["total"], figures["round_trips"]) == (proxy.cells, len(proxy.times))
    require_the_town(recon.read_graph(file), town)
    line = json.loads(file.read_text())["features"][-1]
    ends = [list(town.coordinates[line["properties"][end]]) for end in ("source", "target")]
    assert line["geometry"] == {"type": "LineString", "coordinates": ends}
    assert "No difference found" in recon_command("verify", file, osrm, "--vertices", town.points).stdout


def test_the_size_limit_is_found_from_the_server(town):
    with serving(town.map, "plain", "--max-table-size", "3") as place, proxied(place) as proxy:
        result = recon.reconstruct(recon.OsrmOracle(proxy.place, town.points))
    require_the_town(result.graph, town)
    assert result.queries.total == proxy.cells


def test_a_car_profile_is_refused_early_with_evidence(town):
    with serving(town.map, "car") as place, proxied(place) as proxy:
        done = recon_command("run", proxy.place, "--vertices", town.points, status=2)
    assert "no metric" in done.stderr
    assert done.stderr.count(" is ") >= 2
    assert proxy.cells < 150


def test_passing_faults_are_retried_and_a_cut_or_dropped_reply_is_paid_for(osrm, town):
    faults = {2: (429, {"Retry-After": "1"}), 5: (503, {}), 20: "cut", 30: "drop"}
    with proxied(osrm, faults.get) as proxy:
        result = recon.reconstruct(recon.OsrmOracle(proxy.place, town.points))
    require_the_town(result.graph, town)
    assert proxy.times[2] - proxy.times[1] >= 1
    assert result.queries.total == proxy.cells


@pytest.mark.parametrize(("fault", "words"), [((429, {"Retry-After": "86400"}), "86,400 s"), ((403, {}), "status 403")])
def test_a_fault_that_will_not_pass_ends_the_run(osrm, town, fault, words):
    with proxied(osrm, lambda number: fault) as proxy, pytest.raises(recon.OracleError, match=words):
        recon.reconstruct(recon.OsrmOracle(proxy.place, town.points))
    assert len(proxy.times) == 1


def test_the_rate_is_kept(osrm, town):
    with proxied(osrm) as proxy:
        recon.reconstruct(recon.OsrmOracle(proxy.place, town.points, rate=20), budget=140)
    assert proxy.times[-1] - proxy.times[0] >= (len(proxy.times) - 2) / 20


def test_points_that_snap_far_or_together_are_named(osrm, town, tmp_path, caplog):
    lon, lat = town.coordinates["5"]
    (points := tmp_path / "points.csv").write_text(f"{town.points.read_text()}twin,{lon},{lat}\nat sea,6.99,42.99\n")
    result = recon.reconstruct(recon.OsrmOracle(osrm, points))
    recon.write_report(result, tmp_path / "report.html")
    for text in caplog.text, " ".join(result.warnings), (page := (tmp_path / "report.html").read_text()):
        assert "5 = twin" in text
        assert "at sea (1," in text
    assert '"unit":"metres"' in page.replace(" ", "")


def test_a_run_that_is_killed_halfway_resumes_from_its_journal(osrm, town, tmp_path):
    whole, released = recon.reconstruct(recon.OsrmOracle(osrm, town.points)), threading.Event()
    options, half = ("--vertices", town.points, "--journal", tmp_path / "j", "--json"), whole.round_trips // 2
    with proxied(osrm, lambda number: (503, {}) if number > half and not released.is_set() else None) as proxy:
        doomed = start_command("run", proxy.place, *options)
        wait_until(lambda: len(proxy.times) > half, doomed)
        doomed.kill()
        doomed.communicate()
        released.set()
        figures = json.loads(recon_command("run", proxy.place, *options, "--to", tmp_path / "g.json").stdout)
    assert figures["queries"]["total"] < 0.8 * whole.queries.total
    assert contents(recon.read_graph(tmp_path / "g.json")) == contents(whole.graph)


def test_no_server_is_said_plainly(town):
    done = recon_command("run", f"osrm://127.0.0.1:{free_port()}/foot", "--vertices", town.points, status=2)
    assert "Cannot reach" in done.stderr


@pytest.mark.parametrize(
    ("place", "points", "words"),
    [
        ("osrm://127.0.0.1:1", "id,lon,lat\na,1,1", "looks like osrm://"),
        ("osrm://me:secret@127.0.0.1:1/foot", "id,lon,lat\na,1,1", "cannot hold a password"),
        ("osrm://127.0.0.1:1/foot?key=secret", "id,lon,lat\na,1,1", "RECON_OSRM_QUERY"),
        ("osrm://127.0.0.1:99999/foot", "id,lon,lat\na,1,1", "The port"),
        ("osrm://127.0.0.1:http/foot", "id,lon,lat\na,1,1", "The port"),
        ("osrm://127.0.0.1:1/foot", "id,east,north\na,1,1", "no column lon or lat"),
        ("osrm://127.0.0.1:1/foot", "id,lon,lat\na,1,1\na,2,2", "line 3: 'a' is there twice"),
        ("osrm://127.0.0.1:1/foot", "id,lon,lat\na,1,500", "line 2: '1', '500' is no longitude"),
    ],
)
def test_bad_input_is_named(place, points, words, tmp_path):
    (file := tmp_path / "points.csv").write_text(points)
    with pytest.raises(recon.InputError, match=words) as raised:
        recon.OsrmOracle(place, file)
    assert "secret" not in str(raised.value)


def test_monaco():
    folder = shared_path("monaco")
    rows = [line.split(",") for line in (folder / "edges.csv").read_text().splitlines()[1:]]
    visible = {frozenset(row[:2]) for row in rows if row[3] == "yes"}
    with serving(folder / "footways.osm.pbf") as place:
        result = recon.reconstruct(recon.OsrmOracle(place, folder / "junctions.csv"))
    found = contents(result.graph)[1].keys()
    assert found <= {frozenset(row[:2]) for row in rows}
    assert len(found & visible) >= 0.995 * len(visible)
    assert result.queries.total <= 12 * len(visible)


def test_one_way_streets_come_back_and_one_that_is_turned_round_is_found(town, tmp_path):
    file, options = tmp_path / "streets.geojson", ("--vertices", town.points)
    with serving(town.map, "oneway") as place, proxied(place) as proxy:
        figures = json.loads(recon_command("run", proxy.place, "--directed", "--to", file, *options, "--json").stdout)
        assert figures["queries"]["total"] == proxy.cells
        assert "pass --directed" in recon_command("run", place, *options, status=2).stderr
    due = {(u, v) for u, v in town.graph.edges} | {
        (v, u) for number, (u, v) in enumerate(town.graph.edges) if number % 2
    }
    assert set(recon.read_graph(file).edges) == due

    u, v = list(town.graph.edges)[40]
    (turned := tmp_path / "map.osm").write_text(
        town.map.read_text().replace(f'<nd ref="{u}"/><nd ref="{v}"/>', f'<nd ref="{v}"/><nd ref="{u}"/>')
    )
    with serving(turned, "oneway") as place:
        found = recon_command("verify", file, place, *options, status=1).stdout
    assert f"reversed   {u} -> {v}, and now leads the other way" in found


def test_a_car_profile_is_no_metric_with_direction_either():
    folder = shared_path("monaco_streets")
    with (
        serving(folder / "streets.osm.pbf", "car") as place,
        pytest.raises(recon.OracleError, match=r"turn costs.*oneway\.lua"),
    ):
        recon.reconstruct(recon.OsrmOracle(place, folder / "junctions.csv"), directed=True)


def test_monacos_one_way_streets():
    folder = shared_path("monaco_streets")
    rows = [line.split(",") for line in (folder / "arcs.csv").read_text().splitlines()[1:]]
    visible = {(row[0], row[1]) for row in rows if row[3] == "yes"}
    with serving(folder / "streets.osm.pbf", "oneway") as place:
        result = recon.reconstruct(recon.OsrmOracle(place, folder / "junctions.csv"), directed=True)
    assert set(result.graph.edges) <= {(row[0], row[1]) for row in rows}
    assert len(visible & set(result.graph.edges)) >= 0.995 * len(visible)
    assert result.queries.total <= 13 * len(visible)
