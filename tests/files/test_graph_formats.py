import gzip
import json

import networkx as nx
import pytest
import scipy.io
from support import contents, shared_graph, shared_path, weighted

from recon import InputError
from recon.files.formats import read_file
from recon.graph.networkx_export import to_networkx
from recon.graph.read_options import ReadOptions

GRAPH = weighted([("a & b", "007", 1e-05), ("007", "7", 2.0), ("7", "Köln", 0.1 + 0.2)], ["alone"])
NUMBERED = weighted([("1", "2", 1.5), ("2", "3", 2.0)], ["4"])
WRITERS = {
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "gml": nx.write_gml,
    "net": nx.write_pajek,
    "json": lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph, edges="links"))),
}
TYPED = {
    "a.gr": "c roads\np sp 4 3\na 1 2 1.5\na 2 1 9\na 2 3 2\n",
    "a.txt": "p edge 4 2\ne 1 2 1.5\ne 2 3 2\n",
    "a.net": "% roads\n*Vertices 4\n*Arcs\n*Edges\n1 2 1.5 c Blue\n2 3 2\n",
    "b.net": "*vertices 4\n*matrix\n0 1.5 0 0\n0 0 2 0\n0 0 0 0\n0 0 0 0.0\n",
    "a.gml": "graph [ node [id 1] node [id 2] node [id 3] node [id 4]\nedge [source 1 target 2 value 15e-1]\n"
    "edge [source 2 target 1 value 4] edge [source 2 target 3 value 2 graphics [ width 9 ]] ]",
    "a.json": '{"nodes": [{"name": "1"}, {"name": "2"}, {"name": "3"}, {"name": "4"}],'
    '"links": [{"source": 0, "target": 1, "value": 1.5}, {"source": 1, "target": 2, "value": 2}]}',
}
LAUGHS = '<?xml version="1.0"?><!DOCTYPE g [<!ENTITY a "ha"><!ENTITY b "&a;&a;">]>'
REFUSED = {
    "a.net": ("*Vertices 1000000000000\n", "limit of 20,000,000"),
    "a.gr": ("p sp 1000000000000 1\na 1 2 3\n", "limit of 20,000,000"),
    "a.mtx": ("%%MatrixMarket matrix coordinate real general\n1000000000000 1000000000000 1\n1 2 3\n", "limit of"),
    "a.graphml": (LAUGHS + '<graphml><node id="&b;"/></graphml>', "entities"),
    "a.gexf": (LAUGHS + '<gexf><node id="&b;"/></gexf>', "entities"),
    "line.csv": (b"a" * (20 << 20), "line longer"),
    "balloon.csv.gz": (gzip.compress(b"a,b,1\n" * (10 << 20)), "unpacks to"),
    "deep.json": ('{"edges": ' + "[" * 100_000, "nested too deep"),
    "cut.graphml": ('<graphml><graph>\n<node id="a"/>', "line 2: the XML is broken or cut off"),
    "cut.gml": ("graph [ node [ id 1 ]", "cut off"),
    "cut.mtx": ("%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 3\n", "promises 2 entries"),
    "cut.gr": ("p sp 3 3\na 1 2 3\n", "promises 3 edges"),
    "stray.net": ("*Vertices 2\n*Edges\n1 3 1\n", "line 3: there is no vertex 3"),
    "oblong.mtx": ("%%MatrixMarket matrix coordinate real general\n2 3 0\n", "square"),
    "end.graphml": ('<graphml><edge source="a"/></graphml>', "lacks the attribute 'target'"),
    "table.graphml": ("a,b,1", "does not begin as GraphML"),
}


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize("suffix", WRITERS)
def test_what_networkx_writes_is_read(tmp_path, suffix, packed):
    path = tmp_path / f"graph.{suffix}"
    WRITERS[suffix](GRAPH, path)
    if packed:
        path = path.rename(tmp_path / f"graph.{suffix}.gz")
        path.write_bytes(gzip.compress(path.read_bytes()))
    assert contents(read_file(path)) == contents(GRAPH)


@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
@pytest.mark.parametrize("matrix", [nx.to_scipy_sparse_array, nx.to_numpy_array])
def test_what_scipy_writes_is_read(tmp_path, matrix, symmetry):
    scipy.io.mmwrite(tmp_path / "graph.mtx", matrix(NUMBERED), symmetry=symmetry)
    assert contents(read_file(tmp_path / "graph.mtx")) == contents(NUMBERED)


@pytest.mark.parametrize("name", TYPED)
def test_what_people_type_is_read(tmp_path, name):
    (tmp_path / name).write_text(TYPED[name])
    assert contents(read_file(tmp_path / name)) == contents(NUMBERED)


def test_osmnx_graphml_has_text_for_numbers_and_more_than_one_weight(tmp_path):
    streets, path = nx.MultiDiGraph(), tmp_path / "town.graphml"
    streets.add_edge(1, 2, osmid="88", length="30.5", lanes="2", name="High Street")
    streets.add_edge(2, 1, osmid="[88, 89]", length="41.0")
    nx.write_graphml(streets, path)
    assert contents(read_file(path)) == contents(weighted([("1", "2", 30.5)]))

    nx.set_edge_attributes(streets, "3.1", "travel_time")
    nx.write_graphml(streets, path)
    with pytest.raises(InputError, match=r"'length', 'travel_time'.*--weight"):
        read_file(path)
    assert contents(read_file(path, ReadOptions.of(weight="travel_time"))) == contents(weighted([("1", "2", 3.1)]))


def test_gephi_leaves_out_weights_of_1(tmp_path):
    (tmp_path / "a.gexf").write_text(
        '<gexf><edge source="a" target="b"/><edge source="b" target="c" weight="2"/></gexf>'
    )
    assert contents(read_file(tmp_path / "a.gexf")) == contents(weighted([("a", "b", 1), ("b", "c", 2)]))


@pytest.mark.parametrize("suffix", ["graphml", "gml", "json"])
def test_an_edge_that_lacks_the_weight_of_the_others_is_an_error(tmp_path, suffix):
    graph = GRAPH.copy()
    graph.add_edge("7", "alone")
    WRITERS[suffix](graph, tmp_path / f"graph.{suffix}")
    with pytest.raises(InputError, match=r"(line|edge) \d+: edge 7–alone has no weight"):
        read_file(tmp_path / f"graph.{suffix}")


@pytest.mark.parametrize("name", REFUSED)
def test_a_file_past_a_limit_or_broken_is_refused(tmp_path, name):
    content, message = REFUSED[name]
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    with pytest.raises(InputError, match=message):
        read_file(tmp_path / name)


@pytest.mark.parametrize(
    ("original", "twin", "options"),
    [
        ("OL.cedge", "road_oldenburg", {"columns": "2,3,4"}),
        ("bremen_dist.gr", "road_bremen", {"invalid_weights": "skip"}),
        ("rocketfuel-1239.latencies.intra", "isp_rocketfuel_1239", {}),
        ("USAir97.net", "air_usair97", {}),
        ("netscience.mtx", "coauth_netscience", {}),
        ("london.connections.csv", "rail_london_tube", {}),
        ("got-s1-edges.csv", "social_got_s1", {}),
    ],
)
def test_each_published_file_gives_its_clean_twin(original, twin, options):
    graph = to_networkx(read_file(shared_path(f"original/{original}"), ReadOptions.of(directed=False, **options)))
    if original == "USAir97.net":  # The twin has the airports' numbers for their names.
        graph = nx.relabel_nodes(graph, {name: str(number) for number, name in enumerate(graph, 1)})
    graph.remove_nodes_from(list(nx.isolates(graph)))
    assert contents(graph) == contents(shared_graph(twin))
