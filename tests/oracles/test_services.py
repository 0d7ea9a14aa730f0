"""A user's own service: what is taken on trust, what is not, and how it is called."""

import itertools
import math

import networkx as nx
import pytest
from support import Navigator, Service, contents, recon_command, streets

import recon


def changed(graph, change):
    service = Service(graph)
    service.table = {u: {v: change(length) for v, length in row.items()} for u, row in service.table.items()}
    return service


@pytest.mark.parametrize(("limits", "evidence"), [("round=5", "not rounded to 5"), ("cap=3", "not capped at 3")])
def test_a_limit_that_was_never_deployed_is_refused_with_an_answer(limits, evidence):
    with pytest.raises(recon.OracleError, match=rf"answered [\d.]+ to distance\(.*\), which is {evidence}"):
        recon.reconstruct(Service(streets(30)), "guess", interface=f"distances:{limits}")


@pytest.mark.parametrize("beyond", [3.25, math.inf])
def test_one_that_is_deployed_passes(beyond):
    service = changed(graph := streets(30), lambda length: round(length, 1) if length < 3.25 else beyond)
    found = recon.reconstruct(service, "guess", interface="distances:round=0.1,cap=3.25").graph
    assert sum(graph.has_edge(*edge) for edge in found.edges) > graph.number_of_edges() / 2


@pytest.mark.parametrize("size", [5, 6, 8, 12, 40])
def test_a_line_under_a_hidden_cap_is_never_called_proved(size):
    try:
        said = recon.reconstruct(
            changed(nx.path_graph(size), lambda length: min(length, 3)), interface="distances"
        ).guarantee
    except recon.OracleError as error:
        said = str(error)
    assert said == "sampled" or "cap=3" in said


class ByTotals(Navigator):
    def path(self, u, v):
        steps = super().path(u, v)
        totals = list(itertools.accumulate((weight for *_, weight in steps), initial=0.0))
        rises = [later - earlier for earlier, later in itertools.pairwise(totals)]
        return [(a, b, rise) for (a, b, _), rise in zip(steps, rises, strict=True)] + [(v, v, 0.0)]


def test_weights_that_are_differences_of_totals_and_an_empty_last_step_are_no_fault():
    graph = streets(60)
    found = recon.reconstruct(ByTotals(graph)).graph
    assert contents(found)[1] == pytest.approx(contents(recon.reconstruct(Navigator(graph)).graph)[1], rel=1e-12)
    assert recon.verify(ByTotals(graph), found).diff.identical


def test_a_path_that_is_a_list_of_names_is_told_the_shape_that_is_due():
    service = Navigator(nx.Graph([("Sea", "Bay", {"weight": 1})]))
    service.path = lambda u, v: [u, v]
    with pytest.raises(recon.OracleError, match=r"list of \(from, to, weight\)"):
        recon.reconstruct(service)


def test_a_rate_paces_the_calls(tmp_path):
    (tmp_path / "mine.py").write_text(
        "import time\n"
        "class Line:\n"
        "    vertices = range(4)\n"
        "    def distance(self, u, v, threshold):\n"
        "        print('call', time.monotonic())\n"
        "        return abs(u - v)\n"
    )
    lines = recon_command(
        "run", "--oracle", "mine:Line", "--distances-only", "--rate", 20, cwd=tmp_path
    ).stderr.splitlines()
    times = [float(line.split()[1]) for line in lines if line.startswith("call ")]
    assert times[-1] - times[0] >= (len(times) - 2) / 20 > 0


@pytest.mark.parametrize(
    "words",
    [
        ["run", "bolt://host?password=hunter2"],
        ["diff", "a.csv", "b.csv", "neo4j://ann:hunter2@host"],
        ["load", "https://host/graph.csv?api_key=hunter2"],
        ["export", "hidden", "bolt://ann:hunter2@host:7687"],
    ],
)
def test_a_password_in_an_address_is_never_printed(words):
    done = recon_command(*words, "--json", status=2)
    assert ("hunter2" in done.stdout + done.stderr, "--env-file" in done.stderr) == (False, True)
