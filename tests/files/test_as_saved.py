"""Tables as Neo4j's tools, R and spreadsheets save them."""

import json
import unicodedata

import networkx as nx
import pytest
from support import contents, recon_command, weighted

import recon
from recon.files.formats import write_file
from recon.graph.networkx import as_graph

ODD = weighted([("Elm", 'Old "Red" Mill', 2.0), ("Elm", "Dock, North", 3.5)])
DECOMPOSED = unicodedata.normalize("NFD", "Évry")


def read(tmp_path, name, text, **options):
    (tmp_path / name).write_text(text, encoding="utf-8")
    return contents(recon.read_graph(tmp_path / name, **options))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("browser.csv", 'a.name,b.name,r.km\n"""Elm""","""Old ""Red"" Mill""",2\n"""Elm""","""Dock, North""",3.5'),
        ("escaped.csv", 'a.name,b.name,r.km\n"""Elm""","""Old \\""Red\\"" Mill""",2\n"""Elm""","""Dock, North""",3.5'),
        ("shell.csv", 'a.name, b.name, r.km\n"Elm", "Old \\"Red\\" Mill", 2\n"Elm", "Dock, North", 3.5\n'),
        ("records.json", json.dumps([{"a.name": u, "b.name": v, "r.km": w} for u, v, w in ODD.edges(data="weight")])),
    ],
)
def test_the_rows_of_a_query_are_the_graph_of_its_database(tmp_path, name, text):
    assert read(tmp_path, name, text) == contents(ODD)


@pytest.mark.parametrize(
    "text",
    [
        'a.name,b.name,type(r),r.km\n"""a""","""b""","""KNOWS""",null\n"""b""","""null""","""ROAD""",3',
        'a.name, b.name, type(r), r.km\n"a", "b", "KNOWS", NULL\n"b", "null", "ROAD", 3\n',
        '"from","to","type","km"\n"a","b","KNOWS",NA\n"b","null","ROAD",3\n',
    ],
    ids=["Browser", "cypher-shell", "R"],
)
def test_a_type_whose_weights_are_all_null_weighs_1_as_in_its_database(tmp_path, text):
    assert read(tmp_path, "a.csv", text)[1] == {frozenset("ab"): 1, frozenset(["b", "null"]): 3}


@pytest.mark.parametrize(
    "text", ['a.name,b.name\n"""a""","""b"""\n"""c""",null', 'a.name, b.name\n"a, NULL, b", "NULL"\n"c", NULL\n']
)
def test_the_null_of_an_optional_match_is_no_vertex(tmp_path, text):
    with pytest.raises(recon.InputError, match="line 3: the target is missing"):
        read(tmp_path, "a.csv", text)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.txt", '+-----------+\n| a   | b   |\n+-----------+\n| "x" | "y" |\n+-----------+\n', "--format plain"),
        ("a.json", '[{"keys": ["a", "b"], "length": 2, "_fields": ["x", "y"]}]', "raw records"),
    ],
)
def test_other_ways_to_save_a_query_are_refused_by_name(tmp_path, name, text, cause):
    with pytest.raises(recon.InputError, match=cause):
        read(tmp_path, name, text)


@pytest.mark.parametrize("text", ["b.name,type,r.km\nElm,ROAD,2.5\nOak,RAIL,3\n", "stop,minutes\nElm,2\nOak,3\n"])
def test_a_column_that_is_named_by_a_unit_is_no_end(tmp_path, text):
    with pytest.raises(recon.InputError, match="cannot tell the source, target and weight"):
        read(tmp_path, "a.csv", text)


def test_a_backslash_before_a_closing_quote_stays_a_backslash(tmp_path):
    assert read(tmp_path, "a.csv", 'source,target\n"C:\\","D:\\"\n')[0] == {"C:\\", "D:\\"}


def test_keys_that_really_are_in_quotes_read_back(tmp_path):
    write_file(as_graph(graph := weighted([('"a"', '"b"', 2.0)])), tmp_path / "a.csv")
    assert contents(recon.read_graph(tmp_path / "a.csv")) == contents(graph)


def test_a_point_among_semicolons_is_ambiguous_unless_another_value_tells(tmp_path):
    table = "von;nach;Meter\na;b;1.250\nb;c;980\n"
    with pytest.raises(recon.InputError, match=r"line 2.*--decimal"):
        read(tmp_path, "a.csv", table)
    assert read(tmp_path, "a.csv", table, decimal=",")[1][frozenset("ab")] == 1250
    assert read(tmp_path, "a.csv", table + "c;d;0.5\n")[1][frozenset("ab")] == 1.25


def test_a_name_in_two_unicode_forms_is_one_vertex_and_one_form_alone_is_kept(tmp_path):
    assert read(tmp_path, "a.csv", f"source,target\n{DECOMPOSED},b\nc,Évry\n")[0] == {"Évry", "b", "c"}
    assert read(tmp_path, "b.csv", f"source,target\n{DECOMPOSED},b\nc,{DECOMPOSED}\n")[0] == {DECOMPOSED, "b", "c"}
    assert "identical" in recon_command("diff", tmp_path / "a.csv", tmp_path / "b.csv").stdout
    with pytest.raises(recon.InputError, match=r"Write a \.json file"):
        write_file(as_graph(nx.Graph([(DECOMPOSED, "Évry")])), tmp_path / "c.csv")


@pytest.mark.parametrize(("declared", "other"), [("Évry", DECOMPOSED), (DECOMPOSED, "Évry")])
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.json", '{"nodes": [{"id": "ONE"}, {"id": "b"}], "links": [{"source": "TWO", "target": "b"}]}'),
        (
            "a.graphml",
            '<graphml><graph><node id="ONE"/><node id="b"/><edge source="TWO" target="b"/></graph></graphml>',
        ),
        ("a.sif", "ONE\nTWO pp b\n"),
    ],
)
def test_an_end_in_another_unicode_form_is_the_vertex_that_was_declared(tmp_path, name, text, declared, other):
    found = read(tmp_path, name, text.replace("ONE", declared).replace("TWO", other))
    assert found == ({declared, "b"}, {frozenset([declared, "b"]): 1})


@pytest.mark.parametrize("name", ["a.json", "a.graphml"])
def test_two_unicode_forms_that_are_both_declared_stay_two_vertices(tmp_path, name):
    write_file(as_graph(graph := weighted([(DECOMPOSED, "Évry", 2.0)])), tmp_path / name)
    assert contents(recon.read_graph(tmp_path / name)) == contents(graph)


@pytest.mark.parametrize(
    ("text", "encoding", "options"),
    [
        (f"id;lon;lat\n{DECOMPOSED};2,44;48,63\nb;2,5;48,7\n", "utf-8-sig", []),
        ("id\tlon\tlat\r\nÉvry\t2,44\t48,63\r\nb\t2,5\t48,7\r\n", "utf-16", []),
        ("id;lon;lat;;\nÉvry;2,44;48,63;;\nb;2,5;48,7;;\n;;;;\n", "cp1252", ["--encoding", "cp1252"]),
        ('id,lon,lat\n"""Évry""",2.44,48.63\n"""b""",2.5,48.7\n', "utf-8-sig", []),
    ],
)
def test_points_beside_a_graph_with_accents(tmp_path, text, encoding, options):
    (tmp_path / "a.csv").write_text("source,target\nÉvry,b\n", encoding=encoding)
    (tmp_path / "points.csv").write_bytes(text.encode(encoding))
    recon_command("run", "a.csv", "--vertices", "points.csv", "--to", "a.geojson", *options, cwd=tmp_path)
    assert recon.read_graph(tmp_path / "a.geojson").nodes["Évry"] == {"lon": 2.44, "lat": 48.63}


def test_the_row_names_of_r_are_no_column_even_out_of_order(tmp_path):
    due = weighted([("10", "20", 1.0), ("20", "30", 1.0)])
    assert read(tmp_path, "a.txt", '"V1" "V2"\n"7" 10 20\n"2" 20 30\n') == contents(due)


@pytest.mark.parametrize("twin", ["2e+05", "2E+05", "2.0e+05"])
def test_an_id_in_scientific_notation_beside_its_digits_is_named(tmp_path, caplog, twin):
    read(tmp_path, "a.csv", f"from,to\n1,{twin}\n200000,3\n")
    assert f"'200000' and '{twin}' are taken for two vertices" in caplog.text


def test_an_end_that_is_an_object_without_an_id_is_refused(tmp_path):
    with pytest.raises(recon.InputError, match="nested object"):
        read(tmp_path, "a.json", json.dumps({"edges": [{"source": {"value": "a"}, "target": {"value": "b"}}]}))
