import csv
import json
import math

import networkx as nx
import pytest
from support import contents, recon_command

import recon
from recon.extras.bench.growth_plot import draw_growth
from recon.extras.bench.measure import Setup, measure
from recon.graph.generate import generate
from recon.graph.numeric import compiler
from recon.run.options import Options


@pytest.mark.slow
def test_each_seed_draws_its_own_graph_and_the_constants_reach_the_papers_algorithms(tmp_path):
    words = "--family gnp --sizes 80,40 --algorithm lbl-r-lean --algorithm exhaustive --s 3 --seeds 2"
    done = recon_command("bench", *words.split(), "--csv", "runs.csv", "--plot", "n.svg", "--json", cwd=tmp_path)
    rows = json.loads(done.stdout)["results"]
    assert [(row["family"], row["all_pairs"]) for row in rows] == [("gnp", 780)] * 2 + [("gnp", 3160)] * 2
    with (tmp_path / "runs.csv").open() as file:
        runs = [run for run in csv.DictReader(file) if run["algorithm"] == "lbl-r-lean"]
    assert len(runs) == 4
    for run in runs:
        seed = int(run["seed"])
        graph = recon.generate("gnp", int(run["vertices"]), seed)
        due = recon.reconstruct(recon.GraphOracle(graph), "lbl-r-lean", seed=seed, constants=recon.Constants(s=3))
        figures = [int(run[key]) for key in ("edges", "queries", "asked", "all_pairs")]
        assert figures == [graph.number_of_edges(), due.queries.total, due.asked.total, math.comb(len(graph), 2)]
    assert "exhaustive: $n^{2.02}$" in (tmp_path / "n.svg").read_text()


@pytest.mark.parametrize(("name", "start"), [("a.svg", b"<?xml"), ("a.PDF", b"%PDF"), ("a.png", b"\x89PNG")])
def test_the_suffix_chooses_the_format_and_a_run_that_was_stopped_is_not_drawn(tmp_path, name, start):
    def row(size, **run):
        runs = [{"queries": {"total": size**3}, "exact": True} | run]
        graph = {"family": "grid", "degree": None, "alpha": 2.0, "vertices": size}
        return graph | {"algorithm": "cubic", "all_pairs": size**2, "runs": runs}

    draw_growth([row(10), row(20), row(40, queries={"total": 9}, error="stopped")], 1, tmp_path / name)
    drawn = (tmp_path / name).read_bytes()
    assert drawn.startswith(start)
    assert b"cubic: $n^{3.00}$" in drawn or name != "a.svg"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--family roads", "streets, grid, regular, tree, gnp, preferential"),
        ("--sizes 1,000", "as in --sizes 500,1000"),
        ("--sizes 50,ten", "holds 'ten'"),
        ("--sizes 50,99999999999", "from 0 to 20,000,000"),
        ("--family regular --sizes 50,4", "4-regular"),
        ("--family preferential --sizes 3", "mean degree of 4"),
        ("--s 0", "positive number"),
        ("--s half", "0.125sqrt"),
        ("--degree 3,x", "as in --degree 3,6,12"),
        ("--alpha 0", "as in --alpha 0.5,1,2"),
        ("--query mine:hop --neo4j", "answered in memory"),
        ("--algorithm sieve --k 2", "mean nothing to sieve"),
        ("--plot growth.jpg", ".svg, .pdf or .png"),
        ("--plot no/growth.png", "no folder"),
        ("--plot a.svg --csv a.svg", "named twice"),
        ("a.csv --plot a.svg", "Add --family"),
    ],
)
def test_a_bad_size_family_or_constant_is_refused_before_anything_runs(tmp_path, words, message):
    done = recon_command("bench", *words.split(), cwd=tmp_path, status=2)
    assert message in done.stderr
    assert (done.stdout, list(tmp_path.iterdir())) == ("", [])


def test_the_time_spent_loading_kernels_is_no_part_of_the_seconds(monkeypatch):
    hours = iter([0.0, 3600.0])
    monkeypatch.setattr(compiler, "seconds_spent", lambda: next(hours))
    figures = measure(
        generate("grid", 9), "exhaustive", 0, Setup({"exhaustive": Options("exhaustive")}, 1, 100), is_first=False
    )
    assert -3600 < figures["seconds"] < 0


@pytest.mark.parametrize("family", ["gnp", "preferential"])
def test_the_random_families_have_a_mean_degree_of_4_and_only_preferential_attachment_has_hubs(family):
    graph = recon.generate(family, 2000, 1)
    assert contents(graph) == contents(recon.generate(family, 2000, seed=1)) != contents(recon.generate(family, 2000))
    assert 2 * graph.number_of_edges() / len(graph) == pytest.approx(4, rel=0.05)
    assert (len(nx.degree_histogram(graph)) > 40) == (family == "preferential")


@pytest.mark.parametrize("arguments", [("grid", 2.5), ("grid", -1), ("grid", 9, -1), ("lattice", 9)])
def test_generate_refuses_what_it_cannot_draw(arguments):
    with pytest.raises(recon.InputError):
        recon.generate(*arguments)


@pytest.mark.slow
def test_a_sweep_draws_each_degree_and_alpha_and_plots_the_asked_queries(tmp_path):
    words = "--degree 3,6 --alpha 1,2 --sizes 40 --algorithm lbl-r --s paper --seeds 1 --count asked --plot sweep.svg"
    done = recon_command("bench", *words.split(), "--csv", "runs.csv", "--json", cwd=tmp_path)
    rows = json.loads(done.stdout)["results"]
    runs = list(csv.DictReader((tmp_path / "runs.csv").read_text().splitlines()))
    assert [(row["degree"], row["alpha"]) for row in rows] == [(3, 1), (3, 2), (6, 1), (6, 2)]
    for row, run in zip(rows, runs, strict=True):
        graph = recon.generate("regular", 40, degree=int(run["degree"]), alpha=float(run["alpha"]))
        assert row["asked"]["total"] == recon.reconstruct(recon.GraphOracle(graph), "lbl-r").asked.total
    exponent = math.log2(rows[2]["asked"]["total"] / rows[0]["asked"]["total"])
    figure = (tmp_path / "sweep.svg").read_text()
    for text in f"lbl-r: $D^{{{exponent:.2f}}}$", "asked queries", "regular, n = 40, α = 1", "s is the paper":
        assert text in figure
