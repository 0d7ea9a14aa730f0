"""A path is checked, journalled and stored like any answer."""

import json

import pytest
from support import Navigator, contents, recon_command, streets

import recon
from recon.files.formats import write_file
from recon.graph.networkx import as_graph
from recon.store.runs import list_runs

GOOD_ANSWERS = 9


class Spoiled(Navigator):
    def __init__(self, spoil):
        super().__init__(streets(60))
        self.spoil = spoil

    def path(self, u, v):
        path = super().path(u, v)
        return self.spoil(path) if len(self.calls) == GOOD_ANSWERS + 1 else path


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda path: path[:-1], "does not join its ends"),
        (lambda path: [*path[:1], *path], "does not join its ends"),
        (lambda path: [(path[0][0], "Atlantis", 1.0), ("Atlantis", path[-1][1], 1.0)], "'Atlantis'.*not in `vertices`"),
        (lambda path: [(u, v, 2 * weight) for u, v, weight in path], "another answer gave it"),
        (lambda path: [(u, v, 0) for u, v, _ in path], "weight 0"),
        (lambda path: 7.5, "7.5, which is neither None nor a list"),
    ],
)
def test_a_bad_path_is_shown_and_the_good_ones_stay_in_the_journal(tmp_path, spoil, words):
    with pytest.raises(recon.OracleError, match=rf"path\(.*\) returned .*{words}|path\(.*\) returned {words}"):
        recon.reconstruct(Spoiled(spoil), journal=tmp_path / "j")
    mended = Spoiled(lambda path: path)
    result = recon.reconstruct(mended, journal=tmp_path / "j")
    assert result.old_answers.answers >= GOOD_ANSWERS
    assert contents(result.graph) == contents(recon.reconstruct(Navigator(streets(60))).graph)


@pytest.mark.parametrize("directed", [False, True])
def test_a_run_in_pieces_pays_for_each_path_once(tmp_path, directed):
    oracle = recon.GraphOracle(streets(80).to_directed() if directed else streets(80))
    whole = recon.reconstruct(oracle, interface="paths", directed=directed)
    options = {"interface": "paths", "directed": directed, "journal": tmp_path / "j"}
    pieces = [recon.reconstruct(oracle, budget=budget, **options) for budget in (7, 100, None)]
    assert sum(piece.queries.total for piece in pieces) == whole.queries.total
    assert contents(pieces[-1].graph) == contents(whole.graph)
    assert json.loads((tmp_path / "j").read_bytes().partition(b"\n")[0])["format"] == 3
    with pytest.raises(recon.InputError, match="another --interface"):
        recon.reconstruct(oracle, directed=directed, journal=tmp_path / "j")


def test_the_commands_keep_what_paths_guarantee(tmp_path, env, target):
    write_file(as_graph(streets(200)), town := tmp_path / "town.csv")
    paths = "--interface", "paths"
    forecast = json.loads(recon_command("estimate", town, *paths, "--json").stdout)["algorithms"]["sieve"]
    low, high = forecast["queries"].values()
    for place in tmp_path / "found.csv", "recovered":
        ran = json.loads(recon_command("run", town, *paths, "--to", place, "--json", env=env).stdout)
        assert (ran["guarantee"], ran["queries"]["path"]) == ("sampled", ran["queries"]["total"])
        assert "as far as paths show" in recon_command("diff", town, place, env=env, status=4).stdout
    assert low <= ran["queries"]["total"] <= high
    assert json.loads((tmp_path / "found.csv.guarantee").read_text())["format"] == 3
    assert [run["format"] for run in list_runs(target)] == [3]
