"""A rate, a period and an allowance."""

import json

import networkx as nx
import pytest
from support import random_graph, recon_command

import recon
from recon.files.formats import write_file
from recon.graph.networkx import as_graph

NETWORK = random_graph("small world", "equal", 40, seed=1)
SPEC = "distances:cap=3,from=10"


def gate(rate, specs=(SPEC,), **options):
    return recon.exposure(NETWORK, specs, rate=f"{rate}/day", days=2, allow="20%", seeds=1, **options)


def row_of(found, spec=SPEC):
    return next(row for row in found.as_dict()["rows"] if row["interface"] == spec)


def test_the_share_that_is_held_is_what_all_accounts_together_get_in_the_period():
    held = recon.reconstruct(recon.GraphOracle(NETWORK), "guess", interface="mutual:from=10", budget=3 * 2 * 10).graph
    assert row_of(gate(3), "mutual:from=10")["held"] == [held.number_of_edges() / NETWORK.number_of_edges()]


@pytest.mark.slow
def test_the_highest_rate_stays_within_the_allowance_and_a_higher_one_does_not():
    highest = row_of(too_loose := gate(100))["highest_rate"]
    assert [too_loose.exceeds, gate(highest).exceeds, gate(1.05 * highest).exceeds] == [True, False, True]


@pytest.mark.slow
def test_only_the_rows_that_were_asked_for_count_or_else_all():
    found = gate(2)
    assert (row_of(found, "mutual:from=10")["exceeds"], found.exceeds) == (True, False)
    assert [gate(2, ()).exceeds, gate(100, ()).exceeds] == [False, True]


@pytest.mark.slow
def test_the_status_is_1_over_the_allowance_and_4_if_the_budget_ends_before_the_period(tmp_path):
    write_file(as_graph(NETWORK), file := tmp_path / "network.csv")
    words = "exposure", file, "--interface", SPEC, "--rate", "25/day", "--days", 1, "--seeds", 1, "--allow"
    table = recon_command(*words, "5%", status=1).stdout
    assert (
        "An outsider holds more than 5% of the edges in 1 day. The allowance is exceeded on distances, capped at 3"
        in table
    )
    assert "safe" not in recon_command(*words, "90%").stdout
    assert json.loads(recon_command(*words, "90%", "--budget", 20, "--json", status=4).stdout)["undecided"]


def test_the_time_is_for_accounts_that_ask_side_by_side(tmp_path):
    write_file(as_graph(nx.star_graph(200)), file := tmp_path / "star.csv")
    words = "--interface", "paths:from=40", "--rate", "1/day", "--seeds", 1
    line = next(line for line in recon_command("exposure", file, *words).stdout.splitlines() if "from=40" in line)
    half = int(line.split()[2])
    assert line.endswith(f"{half / 40:.2g} days")


@pytest.mark.parametrize("allow", ["10", "ten", "100%", -1])
def test_an_allowance_that_is_no_share_gets_an_example(allow):
    with pytest.raises(recon.InputError, match=r"10% or 0\.1"):
        recon.exposure(NETWORK, rate="1/day", days=1, allow=allow)
