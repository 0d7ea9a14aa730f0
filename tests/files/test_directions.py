import json
from dataclasses import replace
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from hypothesis import HealthCheck, given
from hypothesis import strategies as st
from support import arcs, examples, multigraph, random_multigraph, recon_command, seeds

import recon
from recon.files.formats import write_file
from recon.graph.graph import Graph
from recon.graph.networkx import as_graph

ONE_WAY, TWO_WAY = [("1", "2", None, 1.0)], [("1", "2", None, 1.0), ("2", "1", None, 1.0)]
TYPED = [("1", "2", "OWNS", 1.0)]
GRAPHML = '<graphml><graph edgedefault="{}"><edge source="1" target="2" {}/></graph></graphml>'
GEXF = '<gexf><graph {}><edges><edge source="1" target="2" {}/></edges></graph></gexf>'
FILES = [
    ("a.csv", "source,target\n1,2\n", ONE_WAY),
    ("a.csv", "to,from\n2,1\n", ONE_WAY),
    ("a.csv", "source,target,type\n1,2,OWNS\n", TYPED),
    ("a.csv", "who,whom,type,weight\n1,2,OWNS,1\n", TYPED),
    ("a.csv", ":START_ID,:END_ID,:TYPE\n1,2,OWNS\n", TYPED),
    ("a.csv", "~id,~from,~to,~label\n9,1,2,OWNS\n", TYPED),
    ("a.csv", "Source,Target,Type,Weight\n1,2,Undirected,1\n3,3,Directed,1\n", [*TWO_WAY, ("3", "3", None, 1.0)]),
    ("a.csv", "_id,_labels,_start,_end,_type\n1,:A,,,\n2,:A,,,\n,,1,2,OWNS\n", TYPED),
    ("a.txt", "% sym unweighted\n1 2\n", TWO_WAY),
    ("a.txt", "% asym unweighted\n1 2\n", ONE_WAY),
    ("a.txt", "1 2 {'type': 'OWNS'}\n", TYPED),
    ("a.graphml", GRAPHML.format("directed", ""), ONE_WAY),
    ("a.graphml", GRAPHML.format("undirected", ""), TWO_WAY),
    ("a.graphml", GRAPHML.format("undirected", 'directed="true"'), ONE_WAY),
    ("a.graphml", GRAPHML.format("directed", 'directed="false"'), TWO_WAY),
    ("a.graphml", GRAPHML.format("directed", 'label="OWNS"'), TYPED),
    ("a.gexf", GEXF.format("", ""), TWO_WAY),
    ("a.gexf", GEXF.format("", 'type="directed" kind="OWNS"'), TYPED),
    ("a.gexf", GEXF.format('defaultedgetype="directed"', 'type="mutual"'), TWO_WAY),
    ("a.gml", "graph [ edge [ source 1 target 2 ] ]", TWO_WAY),
    ("a.gml", 'graph [ edge [ source 1 target 2 type "OWNS" ] directed 1 ]', TYPED),
    ("a.json", '{"links": [{"source": "1", "target": "2", "type": "OWNS"}]}', TYPED),
    ("a.json", '{"directed": false, "edges": [{"source": "1", "target": "2"}]}', TWO_WAY),
    ("a.json", '{"type": "relationship", "label": "OWNS", "start": {"id": "1"}, "end": {"id": "2"}}', TYPED),
    ("a.net", "*Vertices 2\n*Edges\n1 2\n", TWO_WAY),
    ("a.net", '*Vertices 2\n*Arcs :1 "OWNS"\n1 2\n', TYPED),
    ("a.net", "*Vertices 2\n*Matrix\n0 1\n0 0\n", ONE_WAY),
    ("a.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n", ONE_WAY),
    ("a.mtx", "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n", TWO_WAY),
    ("a.gr", "p sp 2 1\na 1 2 1\n", ONE_WAY),
    ("a.col", "p edge 2 1\ne 1 2\n", TWO_WAY),
    ("a.metis", "2 1\n2\n1\n", TWO_WAY),
    ("a.sif", "1\tOWNS\t2\n", TYPED),
    ("a.csv", "tail,head\n1,2\n", ONE_WAY),
    ("a.csv", "head,relation,tail\n1,OWNS,2\n", TYPED),
    ("a.csv", "subject,predicate,object\n1,OWNS,2\n", TYPED),
    ("a.csv", ":START_ID,:END_ID,type,how:TYPE\n1,2,lease,OWNS\n", TYPED),
    ("a.csv", "Source,Target,Type,Kind,Label\n1,2,Directed,OWNS,a remark\n", TYPED),
    ("a.graphml", GRAPHML.format("directed", 'label="OWNS" type="lease"'), TYPED),
    (
        "a.graphml",
        GRAPHML.format("undirected", "")
        .replace("<graph ", '<graph><node id="1"><graph ')
        .replace("</graph>", "</graph></node></graph>"),
        TWO_WAY,
    ),
    ("a.gml", "graph [ edge [ source 1 target 2 directed 0 ] directed 1 ]", TWO_WAY),
    ("a.gml", "graph [ edge [ source 1 target 2 directed 1 ] ]", ONE_WAY),
    ("a.json", '{"directed": false, "edges": [{"source": "1", "target": "2", "directed": true}]}', ONE_WAY),
    ("a.json", '{"edges": [{"source": "1", "target": "2", "type": "Undirected"}]}', TWO_WAY),
    ("a.json", '{"edges": [{"source": "1", "target": "2", "type": "OWNS", "properties": {"type": "lease"}}]}', TYPED),
    ("a.net", "*Vertices 2\n*Arcs :1 OWNS\n1 2\n", TYPED),
]


@pytest.mark.parametrize(("name", "text", "rows"), FILES)
def test_each_format_says_direction_and_type_in_its_own_way(tmp_path, name, text, rows):
    (tmp_path / name).write_text(text)
    assert arcs(recon.read_graph(tmp_path / name, directed=True)) == arcs(multigraph(rows))


@pytest.mark.parametrize("suffix", ["csv", "graphml", "gexf", "json", "geojson", "csv.gz"])
@examples(30, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.integers(1, 12), seeds)
def test_a_multigraph_reads_back_unchanged_with_no_flag(tmp_path, suffix, size, seed):
    graph = as_graph(original := random_multigraph(size, seed), directed=True)
    write_file(replace(graph, coordinates=np.zeros((len(graph), 2))), file := tmp_path / f"graph.{suffix}")
    assert arcs(recon.read_graph(file)) == arcs(original)
    assert json.loads(file.with_name(f"{file.name}.guarantee").read_text())["format"] == 2


@pytest.mark.parametrize(
    ("suffix", "write", "read"),
    [
        ("graphml", nx.write_graphml, nx.read_graphml),
        ("gexf", nx.write_gexf, nx.read_gexf),
        (
            "json",
            lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph, edges="edges"))),
            lambda path: nx.node_link_graph(json.loads(path.read_text()), edges="edges"),
        ),
    ],
)
def test_networkx_agrees_both_ways(tmp_path, suffix, write, read):
    if suffix == "gexf" and "1.3" not in nx.readwrite.gexf.GEXF.versions:
        pytest.skip("this networkx reads no GEXF 1.3")
    graph = random_multigraph(12, 0, types=["OWNS", "a<b", "名"])
    write_file(as_graph(graph, directed=True), ours := tmp_path / f"ours.{suffix}")
    write(graph, theirs := tmp_path / f"theirs.{suffix}")
    assert arcs(read(ours)) == arcs(recon.read_graph(theirs, directed=True)) == arcs(graph)


def test_the_commands_keep_arcs_and_follow_the_mark(tmp_path):
    (tmp_path / "g.csv").write_text(text := "source,target,weight,type\na,a,1.0,\nb,a,2.0,'=X\nb,a,2.0,OWNS\n")
    figures = json.loads(recon_command("run", "g.csv", "--directed", "--to", "out.csv", "--json", cwd=tmp_path).stdout)
    assert (figures["edges"], figures["queries"]["relationship"], (tmp_path / "out.csv").read_text()) == (3, 3, text)
    (tmp_path / "g.csv").write_text(text.replace("b,a,2.0,OWNS", "a,b,2.0,OWNS"))
    for command in "diff", "verify":
        assert "  reversed " in recon_command(command, "out.csv", "g.csv", cwd=tmp_path, status=1).stdout


def test_what_an_undirected_run_found_is_not_passed_off_as_directed(tmp_path):
    (tmp_path / "g.csv").write_text("source,target,weight\na,b,1\n")
    (tmp_path / "g.csv.guarantee").write_text('{"format": 1, "guarantee": "backbone"}')
    with pytest.raises(recon.InputError, match="Leave out --directed"):
        recon.read_graph(tmp_path / "g.csv", directed=True)


@pytest.mark.parametrize(
    ("name", "text"), [("a.csv", "from,to,how\n1,2,OWNS\n"), ("a.json", '[{"from": "1", "to": "2", "how": "OWNS"}]')]
)
def test_a_fourth_entry_of_columns_names_the_type_and_the_reading_says_so(tmp_path, caplog, name, text):
    caplog.set_level("INFO")
    (tmp_path / name).write_text(text)
    assert arcs(recon.read_graph(tmp_path / name, directed=True, columns="from,to,,how")) == arcs(multigraph(TYPED))
    assert "The types are those in 'how'" in caplog.text


@pytest.mark.parametrize(
    ("document", "called"),
    [
        ({"nodes": [{"id": 1}], "adjacency": [[]]}, "node_link_data"),
        ({"graph": {"nodes": {"1": {}}, "edges": []}}, "JSON Graph Format"),
        ({"vertices": [], "edges": [{"_outV": 1, "_inV": 2}]}, "GraphSON"),
        ([{"type": "relationship", "start": 1, "end": 2}], "Memgraph"),
    ],
)
def test_json_of_other_tools_is_refused_by_name(tmp_path, document, called):
    (tmp_path / "a.json").write_text(json.dumps(document))
    with pytest.raises(recon.InputError, match=called):
        recon.read_graph(tmp_path / "a.json", directed=True)


def test_undirected_geojson_reads_back_both_ways(tmp_path):
    graph = replace(Graph.from_triples(["1", "2"], [("1", "2", 1)]), coordinates=np.zeros((2, 2)))
    write_file(graph, tmp_path / "a.geojson")
    assert arcs(recon.read_graph(tmp_path / "a.geojson", directed=True)) == arcs(multigraph(TWO_WAY))


def test_directed_gexf_tells_parallel_arcs_apart_as_gephi_does(tmp_path):
    graph = multigraph([("a", "b", "OWNS", 1), ("a", "b", "a<b", 2), ("b", "a", None, 3)])
    write_file(as_graph(graph, directed=True), tmp_path / "a.gexf")
    root = ElementTree.parse(tmp_path / "a.gexf").getroot()
    assert root.get("version") == "1.3"
    assert {edge.get("kind") for edge in root.iter("{http://gexf.net/1.3}edge")} == {"OWNS", "a<b", None}
