"""Each stored kind opens as a release wrote it, and is refused by name when it is damaged or of a later format."""

import json

import pytest
from support import recon_command, streets

import recon
from recon.extras.osrm.services import TableReply
from recon.server.local.server import LocalServer
from recon.server.settings import HIDDEN, Settings
from recon.store.runs import read_run

SELECTION = {
    "format": 1,
    "all": False,
    "nodes": [{"label": "Stop", "key": ["id"], "count": 2}],
    "relationships": [{"type": "LINK", "weight": None, "count": 1}],
    "prefixed": False,
    "invalid_weights": "error",
    "inferred": ["keys"],
    "left_out": {"nodes": 0, "relationships": 0},
}


def marked(folder, text):
    (folder / "g.csv").write_text("source,target,weight\na,b,1\n")
    (folder / "g.csv.guarantee").write_text(text)
    return folder / "g.csv"


def test_a_mark_of_format_1_opens(tmp_path):
    fields = {"guarantee": "sampled", "resolution": 0.1, "sample": 368, "error": 0.01}
    assert fields.items() <= recon.read_graph(marked(tmp_path, json.dumps({"format": 1} | fields))).graph.items()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"format": 99, "guarantee": "better"}', "has format 99.*Upgrade"),
        ('{"format": 1, "guarantee": "sampled", "resolution": NaN}', "damaged.*resolution"),
        ('{"format": 1, "guarantee": "sampled", "resolution": 1e999}', "damaged"),
        ('{"format": 1, "guarantee": "sampled", "resolution": -1}', "damaged.*resolution"),
        ('{"format": 1, "guarantee": "sampled", "sample": true}', "damaged.*sample"),
        ('{"format": 1, "guarantee": "sampled", "error": 7}', "damaged.*error"),
        ('{"guarantee": "backbone"}', "damaged.*format"),
        ("[]", "damaged"),
        ("", "damaged"),
    ],
)
def test_a_mark(tmp_path, text, words):
    with pytest.raises(recon.InputError, match=rf"g\.csv\.guarantee .*{words}"):
        recon.read_graph(marked(tmp_path, text))


def test_a_guarantee_among_a_graphs_attributes():
    graph = streets(10)
    graph.graph |= {"guarantee": "sampled", "resolution": float("nan")}
    with pytest.raises(recon.InputError, match="guarantee is damaged"):
        recon.diff(graph, streets(10, seed=1))


@pytest.mark.parametrize(
    ("rest", "words"), [('"format": 99}', "has format 99"), ('"format": 1, "vertices": 7}', "damaged.*vertices")]
)
def test_a_journal(tmp_path, rest, words):
    (journal := tmp_path / "j").write_text(text := '{"journal": "recon", ' + rest + "\n")
    with pytest.raises(recon.InputError, match=f"The journal {journal} .*{words}"):
        recon.reconstruct(recon.GraphOracle(streets(10)), journal=journal)
    assert journal.read_text() == text


@pytest.mark.parametrize(
    ("fields", "words"), [({"format": 99}, "has format 99"), ({"port": 1e9}, "damaged.*port"), ({"pid": -1}, "damaged")]
)
def test_a_local_server(tmp_path, fields, words):
    (tmp_path / "server.json").write_text(json.dumps({"format": 1, "password": "secret"} | fields))
    with pytest.raises(recon.DatabaseError, match=rf"server\.json .*{words}") as caught:
        LocalServer(tmp_path, gds=False).settings()
    assert "secret" not in str(caught.value)


@pytest.mark.parametrize(
    ("properties", "words"),
    [
        ({"format": 99}, "Run old has format 99"),
        ({"complete": "yes"}, "Run old is damaged .complete"),
        ({"guarantee": "sampled", "resolution": float("nan")}, "Run old is damaged .resolution"),
        ({"selection": "{"}, "selection of run old is damaged"),
        ({"selection": json.dumps(SELECTION | {"format": 99})}, "selection of run old has format 99"),
        ({"selection": json.dumps(SELECTION | {"nodes": [{"label": 7}]})}, "selection of run old is damaged .nodes"),
    ],
)
def test_a_run_and_its_selection(target, properties, words):
    sound = {"id": "old", "format": 1, "complete": True, "selection": json.dumps(SELECTION)}
    target.write("CREATE (run:ReconRun) SET run = $properties", properties=sound)
    assert read_run(target).provenance.selection.nodes[0].key == ["id"]
    target.write("MATCH (run:ReconRun) SET run += $properties", properties=properties)
    with pytest.raises(recon.InputError, match=words):
        read_run(target)


def test_a_damaged_run_hides_no_other_from_the_list(target, env):
    target.write(
        "CREATE (:ReconRun {id: 'bad', format: 1, selection: '{'}), (:ReconRun {id: 'good', format: 1, complete: true})"
    )
    done = recon_command("runs", "--json", env=env)
    assert {run["id"] for run in json.loads(done.stdout)["runs"]} == {"bad", "good"}
    assert "Run bad is damaged" in done.stderr


@pytest.mark.parametrize("reply", [{}, {"distances": [[float("nan")]]}, {"distances": [["7"]]}, {"distances": []}])
def test_a_reply_of_a_routing_server(reply):
    with pytest.raises(recon.OracleError, match=r"The reply is damaged .distances"):
        TableReply.parse(reply, "The reply", "", recon.OracleError)


def test_settings(monkeypatch):
    monkeypatch.setenv("NEO4J_DATABASE", "sec\nret")
    with pytest.raises(recon.InputError, match=r"NEO4J_.*database") as caught:
        Settings.read(HIDDEN, None)
    assert "sec" not in str(caught.value)
