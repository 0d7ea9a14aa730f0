import csv
import json

import networkx as nx
import pytest
from hypothesis import HealthCheck, given
from hypothesis import strategies as st
from support import contents, examples, weighted

from recon import InputError
from recon.files.formats import read_file, write_file
from recon.graph.networkx import as_graph

AWKWARD = [
    "=1+1",
    "'=1+1",
    "-5",
    "-x",
    "@a",
    " a ",
    "#a",
    "% b",
    "007",
    "7",
    'a "b"',
    "a,b;c",
    "a\r\nb",
    "</a>&",
    "source",
]
keys = st.sampled_from(AWKWARD) | st.text(st.characters(exclude_categories=["Cs", "Cc", "Cn"]), min_size=1, max_size=6)
edge_lists = st.lists(st.tuples(keys, keys, st.floats(1e-290, 1e290)).filter(lambda edge: edge[0] != edge[1]))


@pytest.mark.parametrize("suffix", ["csv", "graphml", "gexf", "json", "csv.gz"])
@examples(80, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(edge_lists)
def test_keys_and_weights_read_back_unchanged(tmp_path, suffix, edges):
    graph = weighted(edges, [] if "csv" in suffix else ["alone"])
    write_file(as_graph(graph), tmp_path / f"graph.{suffix}")
    assert contents(read_file(tmp_path / f"graph.{suffix}")) == contents(graph)


@pytest.mark.parametrize(
    ("suffix", "reader"),
    [
        ("graphml", nx.read_graphml),
        ("gexf", nx.read_gexf),
        ("json", lambda path: nx.node_link_graph(json.loads(path.read_text()), edges="edges")),
    ],
)
def test_networkx_reads_what_is_written(tmp_path, suffix, reader):
    graph = weighted([(key, "hub", 0.1 + 0.2) for key in AWKWARD], ["alone"])
    write_file(as_graph(graph), tmp_path / f"graph.{suffix}")
    assert contents(reader(tmp_path / f"graph.{suffix}")) == contents(graph)


def test_csv_is_sorted_and_a_spreadsheet_would_run_none_of_it(tmp_path):
    write_file(as_graph(weighted([("b", "a", 0.1 + 0.2), ("a", "=1+1", 2), ("@x", "+y", 3)])), tmp_path / "a.csv")
    assert list(csv.reader((tmp_path / "a.csv").read_text().splitlines())) == [
        ["source", "target", "weight"],
        ["'+y", "'@x", "3.0"],
        ["'=1+1", "a", "2.0"],
        ["a", "b", "0.30000000000000004"],
    ]


@pytest.mark.parametrize(("suffix", "key"), [("csv", "7"), ("csv", ""), ("graphml", "\x01"), ("gexf", "7")])
def test_a_failed_write_leaves_the_earlier_file_and_nothing_else(tmp_path, suffix, key):
    path, graph = tmp_path / f"graph.{suffix}", as_graph(weighted([(7, key, 1)]))
    path.write_text("earlier")
    with pytest.raises(InputError, match=r"\.json"):
        write_file(graph, path)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "earlier")
    write_file(graph, tmp_path / "graph.json")
    assert contents(read_file(tmp_path / "graph.json")) == contents(graph)


def test_a_partial_graph_is_marked_until_a_whole_one_replaces_it(tmp_path, caplog):
    path, graph = tmp_path / "graph.csv", as_graph(weighted([("a", "b", 1)]))
    write_file(graph.with_caveats(partial=True), path)
    read_file(path)
    assert "is partial" in caplog.text
    write_file(graph, path)
    assert list(tmp_path.iterdir()) == [path]
