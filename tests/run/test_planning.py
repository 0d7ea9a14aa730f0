"""Every pairing of source, interface, algorithm and option, through the command and through Python."""

import itertools
import json
import logging

import pytest
from support import Directed, Service, streets
from typer.main import get_command

import recon
from recon.cli.app import build_app
from recon.files.formats import write_file
from recon.graph.networkx import as_graph
from recon.store.load import load

GRAPH = streets(12)
BUDGET = 40
INTERFACES = {
    "": {},
    "--distances-only": {"distances_only": True},
    "--interface composite": {"interface": "composite"},
    "--interface distances": {"interface": "distances"},
    "--interface paths": {"interface": "paths"},
}
OF_THE_PAPER = ["lbl-r", "lbl-r-lean", "nt-r"]
ALGORITHMS = ["sieve", "exhaustive", *OF_THE_PAPER, "planned:idle"]
OPTIONS = {
    "": {},
    "--directed": {"directed": True},
    "--without weight": {"without": {"weight"}},
    "--s 3": {"constants": recon.Constants(s=3)},
    "--max-weight 99": {"max_weight": 99},
    "--resolution 0.001": {"resolution": 0.001},
    "--error 0.1": {"error": 0.1},
}
MODULE = """
import networkx as nx
from support import Directed, Service, streets

def whole():
    graph = streets(12)
    nx.set_edge_attributes(graph, None, "type")
    return Directed(graph)

def distances():
    return Service(streets(12))

def idle(oracle, seed):
    return nx.Graph()
"""
METHODS = {"whole": {"distance", "weight", "connected", "relationships"}, "distances": {"distance"}}


def is_accepted(source, interface, algorithm, option):
    """The manual's rules, written apart from the code."""
    is_own = ":" in algorithm
    if "paths" in interface and source in METHODS and not is_own:
        return False
    if "distances" in interface or "paths" in interface or (source == "osrm" and not interface):
        if is_own:
            return option not in ("--s 3", "--max-weight 99", "--error 0.1")
        return algorithm == "sieve" and option != "--s 3"
    if source == "osrm" or option.startswith(("--max-weight", "--resolution", "--error")):
        return False
    if algorithm in OF_THE_PAPER:
        return source not in METHODS  # A user's oracle has no bounds.
    if source == "distances":
        return (is_own and option in ("", "--without weight")) or (algorithm, option) == (
            "exhaustive",
            "--without weight",
        )
    return option != "--s 3"


@pytest.fixture
def outcome(caplog, capsys, tmp_path, monkeypatch):
    """What a call came to, and the options of which it said that they serve nothing."""
    (tmp_path / "planned.py").write_text(MODULE)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    caplog.set_level(logging.WARNING)

    def of(call):
        caplog.clear()
        try:
            figures = call() or json.loads(capsys.readouterr().out)
            result = [figures[key] for key in ("algorithm", "complete", "edges", "queries", "guarantee")]
        except recon.InputError as error:
            result = str(error).replace("the oracle planned:", "")
        return result, [line.split()[0] for line in caplog.messages if "serves nothing" in line]

    return of


def require_agreement(outcome, source, words, oracle, cases):
    command = get_command(build_app())

    def by_command(*more):
        command.main([*words, *" ".join(more).split(), "--budget", str(BUDGET), "--json"], standalone_mode=False)

    for interface, algorithm, option in cases:
        options = INTERFACES[interface] | OPTIONS[option]
        printed, notices = outcome(lambda: by_command(interface, "--algorithm", algorithm, option))  # noqa: B023
        returned = outcome(lambda: recon.reconstruct(oracle, algorithm, budget=BUDGET, **options).as_dict())  # noqa: B023
        case = interface, algorithm, option
        assert (printed, notices) == returned, case
        assert isinstance(printed, list) == is_accepted(source, *case), (case, printed)
        has_thresholds = interface == "--interface composite" or (not interface and source != "osrm")
        if isinstance(printed, list):
            assert notices == ["--without"] * (option == "--without weight" and not has_thresholds), case


EVERY_CASE = list(itertools.product(INTERFACES, ALGORITHMS, OPTIONS))
# A server takes longer, so it meets each algorithm without options and each option with the default algorithm.
EVERY_PAIRING = [case for case in EVERY_CASE if case[1] == "sieve" or not case[2]]


def test_on_a_file(outcome, tmp_path):
    write_file(as_graph(GRAPH), tmp_path / "town.csv")
    oracle = recon.GraphOracle(recon.read_graph(tmp_path / "town.csv"))
    cases = [case for case in EVERY_CASE if case[2] != "--directed"]
    require_agreement(outcome, "file", ["run", "town.csv"], oracle, cases)
    oracle = recon.GraphOracle(recon.read_graph(tmp_path / "town.csv", directed=True))
    require_agreement(outcome, "file", ["run", "town.csv"], oracle, [case for case in EVERY_CASE if case not in cases])


@pytest.mark.parametrize("name", METHODS)
def test_on_a_users_oracle(outcome, name):
    import planned

    oracle = getattr(planned, name)()
    assert isinstance(oracle, Directed if name == "whole" else Service)
    require_agreement(outcome, name, ["run", "--oracle", f"planned:{name}"], oracle, EVERY_CASE)


def test_on_neo4j(outcome, hidden, env, monkeypatch):
    load(hidden, as_graph(GRAPH))
    for name, value in env.items():
        monkeypatch.setenv(name, value)
    words = ["run", "--to", "found.json", "--engine", "plain"]
    require_agreement(outcome, "neo4j", words, recon.Neo4jOracle(hidden.driver, engine="plain"), EVERY_PAIRING)


def test_on_a_routing_server(outcome, osrm, town):
    words = ["run", osrm, "--vertices", str(town.points)]
    require_agreement(outcome, "osrm", words, recon.OsrmOracle(osrm, town.points), EVERY_PAIRING)


def test_bounds_that_serve_nothing_get_a_notice_and_are_not_repeated(caplog):
    result = recon.reconstruct(recon.GraphOracle(GRAPH), bounds=recon.Bounds(1, 99, 4))
    assert "bounds= serves nothing" in caplog.text
    assert result.call == "recon.reconstruct(oracle, 'sieve', seed=0)"


@pytest.mark.parametrize("interface", INTERFACES)
def test_the_estimate_prices_just_what_run_accepts(outcome, capsys, tmp_path, interface):
    write_file(as_graph(GRAPH), tmp_path / "town.csv")
    get_command(build_app()).main(["estimate", "town.csv", *interface.split(), "--json"], standalone_mode=False)
    for name, forecast in json.loads(capsys.readouterr().out)["algorithms"].items():
        algorithm = name if name in ALGORITHMS else "sieve"
        assert (forecast["queries"] is not None) == is_accepted("file", interface, algorithm, ""), name


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"interface": "telepathy"}, "Choose one of: composite, distances, paths"),
        ({"interface": "composite", "distances_only": True}, "contradict"),
    ],
)
def test_an_interface_that_cannot_be_meant_is_refused(options, message):
    with pytest.raises(recon.InputError, match=message):
        recon.reconstruct(recon.GraphOracle(GRAPH), **options)
