"""The attributes of networkx graphs and of files are compared with each other."""

import json
import math

import networkx as nx
import numpy as np
import pytest
from support import recon_command

import recon


def office(role="user", since=2019, kind=nx.Graph):
    graph = kind()
    graph.add_node("ann", role=role, age=30)
    graph.add_node("bob", role="user", age=41)
    graph.add_edge("ann", "bob", weight=2.0, since=since)
    return graph


def write_json(graph, path):
    path.write_text(json.dumps(nx.node_link_data(graph, edges="edges")))


WRITERS = {"graphml": nx.write_graphml, "gexf": nx.write_gexf, "gml": nx.write_gml, "json": write_json}


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
@pytest.mark.parametrize("suffix", WRITERS)
def test_an_attribute_of_a_file_is_a_change_in_any_format(tmp_path, suffix, kind):
    nx.write_graphml(office(kind=kind), first := tmp_path / "first.graphml")
    WRITERS[suffix](office(kind=kind), second := tmp_path / f"second.{suffix}")
    assert "are identical" in recon_command("diff", first, second).stdout
    WRITERS[suffix](office("admin", "2019", kind), second)
    changes = json.loads(recon_command("diff", first, second, "--json", status=1).stdout)["changes"]
    assert [(each["kind"], each["properties"]) for each in changes] == [
        ("edited", {"role": {"before": "user", "after": "admin"}}),
        ("edited", {"since": {"before": 2019, "after": "2019"}}),
    ]
    assert len(recon.diff(recon.read_graph(first), recon.read_graph(second)).changes) == 2
    assert "are identical" in recon_command("diff", first, second, "--ignore", "role", "--ignore", "s*").stdout


@pytest.mark.parametrize(
    ("before", "after", "verdict"),
    [
        (2, 2.0, "changes"),
        (1, True, "changes"),
        ([1, 2], [1, 2.0], "changes"),
        ("a", "a ", "changes"),
        ({"x": 1}, {"x": 2}, "changes"),
        (math.nan, float("nan"), "identical"),
        ([math.nan, 1.0], [-math.nan, 1.0], "identical"),
        (np.float64(2), 2.0, "identical"),
        (np.arange(3), np.arange(3), "identical"),
    ],
)
def test_values_are_equal_by_type_and_value(before, after, verdict):
    assert recon.diff(office(before), office(after)).verdict == verdict


def test_weights_are_compared_as_numbers_and_a_new_one_is_listed_once():
    after = office(since=2020)
    after["ann"]["bob"]["weight"] = 2
    assert recon.diff(office(), after, ignore="since").verdict == "identical"
    after["ann"]["bob"]["weight"] = 5
    found = recon.diff(office(), after)
    assert str(found).splitlines()[1:] == ["  reweighted ann – bob, from 2 to 5, since from 2019 to 2020"]
    assert found.changed == [("ann", "bob", 2, 5)]


def test_a_zero_that_unweighs_a_type_in_one_file_hides_nothing_and_adds_nothing(tmp_path):
    for name, quantities in ("first", [3, 4, 5]), ("second", [0, 9999, 5]):
        rows = [("order", number, {"type": "ORDERS", "quantity": each}) for number, each in enumerate(quantities)]
        nx.write_graphml(nx.DiGraph(rows), tmp_path / f"{name}.graphml")
    assert recon_command("diff", "first.graphml", "second.graphml", cwd=tmp_path, status=1).stdout.startswith(
        "2 changes"
    )


def test_a_result_that_could_not_keep_attributes_says_so_and_is_not_faulted(tmp_path):
    result = recon.reconstruct(recon.GraphOracle(office()))
    assert result.as_dict()["ignored"] == ["properties"]
    assert recon.diff(office(), result.graph).verdict == "no difference found"
    nx.write_graphml(office(), source := tmp_path / "office.graphml")
    for copy in tmp_path / "copy.csv", tmp_path / "copy.json":
        recon_command("export", source, copy)
        for pair in (source, copy), (copy, copy):
            assert "Not compared: properties" in recon_command("diff", *pair).stdout


def test_verify_sees_the_attributes_of_vertices_which_come_with_their_list():
    found = recon.verify(recon.GraphOracle(office("admin")), office()).diff
    assert [change.properties for change in found.changes] == [{"role": ("user", "admin")}]


def test_a_long_value_is_cut_to_where_it_differs():
    line = str(recon.diff(office("a" * 500 + "b" + "c" * 500), office("a" * 500 + "X" + "c" * 500))).splitlines()[1]
    assert len(line) < 200 and "abc" in line and "aXc" in line
