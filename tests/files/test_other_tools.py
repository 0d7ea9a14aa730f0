"""Files in the ways of other tools. Each is read rightly, or refused by name."""

import bz2
import json
import lzma
import random
import re
import shlex

import openpyxl
import pytest
from support import contents, recon_command, weighted

from recon import InputError
from recon.base.errors import Ambiguous
from recon.files.formats import read_file, write_file
from recon.graph.graph import Graph
from recon.graph.networkx import as_graph
from recon.graph.read_options import ReadOptions

PATH = weighted([("x", "y", 4), ("y", "z", 0.5)])
BARE = weighted([("x", "y", 1), ("y", "z", 1)])
NUMBERS = weighted([("7", "8", 4), ("8", "9", 6)])
COUNTED = weighted([("1", "2", 4), ("2", "3", 6)])
PLAIN = "source,target,weight\nx,y,4\ny,z,0.5\n"
PAJEK = '*Vertices 3\n1 "x"\n2 "y"\n3 "z"\n'


def graphml(keys, first, second):
    edges = f'<edge source="x" target="y"{first}</edge><edge source="y" target="z"{second}</edge>'
    return f'<graphml xmlns:y="y">{keys}<graph>{edges}</graph></graphml>'


def gexf(title, *values):
    first, second = ("".join(f'<attvalue for="weight" value="{value}"/>' for value in each) for each in values)
    edges = f'<edge source="x" target="y" weight="1">{first}</edge><edge source="y" target="z">{second}</edge>'
    return f'<gexf><attributes class="edge"><attribute id="weight" title="{title}"/></attributes>{edges}</gexf>'


def apoc(*records):
    nodes = [{"type": "node", "id": id, "labels": ["A"]} for id in "xyz"]
    return nodes + [
        {"type": "relationship", "start": {"id": u}, "end": {"id": v}, "properties": {"km": km}} for u, v, km in records
    ]


APOC = apoc(("x", "y", 4), ("y", "z", 0.5))
READ = {
    "packed.csv.bz2": (bz2.compress(PLAIN.encode()), PATH),
    "packed.csv.xz": (lzma.compress(PLAIN.encode()), PATH),
    "joined.csv": (PLAIN.replace("y,z", "source,target,weight\ny,z"), PATH),
    "header in a comment.txt": ("# made in May\n# cost to from\n4 y x\n0.5 z y\n", PATH),
    "snap.txt": ("# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\nx\ty\ny\tz\n", BARE),
    "counts.txt": ("3 2\n1 2 4\n2 3 6\n", COUNTED),
    "pandas.csv": (",from,to,remark,km\n0,x,y,,4\n1,y,z,new,0.5\n", PATH),
    "pandas unnamed.csv": ("Unnamed: 0,protein,binds\n0,x,y\n1,y,z\n", BARE),
    "pandas default.csv": ("0,1,2\nx,y,4\ny,z,0.5\n", PATH),
    "r.txt": ('"from" "to" "km"\n"1" "x" "y" 4\n"2" "y" "z" 0.5\n', PATH),
    "year for a name.csv": ("origin,destination,2024\nx,y,4\ny,z,0.5\n", PATH),
    "period.csv": ("src_id,dst_id,start,end,weight\nx,y,2001,2004,4\ny,z,2002,2003,0.5\n", PATH),
    "roles.csv": ("caller,callee\nx,y\ny,z\n", BARE),
    "tags.csv": ("from,to\n#a,b\nb,#c\n", weighted([("#a", "b", 1), ("b", "#c", 1)])),
    "flow.csv": ("source,target,cap\nsource,y,4\ny,target,6\n", weighted([("source", "y", 4), ("y", "target", 6)])),
    "konect.txt": (
        "% bip posweighted\n1 1 4 990\n1 2 6 991\n",
        weighted([("left:1", "right:1", 4), ("left:1", "right:2", 6)]),
    ),
    "spaces.csv": (":START_ID(A),:END_ID(B-C)\n1,1\n1,2\n", weighted([("A:1", "B-C:1", 1), ("A:1", "B-C:2", 1)])),
    "spaces apart.csv": (":START_ID(A),:END_ID(B)\ny,x\ny,z\n", BARE),
    "apoc.csv": ("_id,_labels,age,_start,_end,_type,km\nx,:A,5,,,,\ny,:A,6,,,,\n,,,x,y,T,4\n,,,y,z,T,0.5\n", PATH),
    "apoc lines.json": ("\n".join(map(json.dumps, APOC)), PATH),
    "apoc array.json": (json.dumps(APOC), PATH),
    "apoc parts.json": (json.dumps({"nodes": APOC[:3], "rels": APOC[3:]}), PATH),
    "cytoscape.cyjs": (
        json.dumps({"elements": {"edges": [{"data": {"source": u, "target": v, "SUID": 9}} for u, v in ("xy", "yz")]}}),
        BARE,
    ),
    "records.json": ('[{"from": "x", "to": "y", "cost": 4}, {"from": "y", "to": "z", "cost": 0.5}]', PATH),
    "positions.json": (
        '{"nodes": [{"id": 7}, {"id": 8}], "links": [{"source": 0, "target": 1, "properties": {"weight": 4}}]}',
        weighted([(7, 8, 4)]),
    ),
    "networkx.csv": ("x,y,{'weight': 4}\ny,z,{'weight': 0.5}\n", PATH),
    "attribute.graphml": (graphml("", ' weight="4">', ' weight=".5">'), PATH),
    "graph-tool.graphml": (
        graphml('<key id="k" attr.name="w"/>', *(f'><data key="k">{text}</data>' for text in ("0x1p+2", "0x1p-1"))),
        PATH,
    ),
    "declared.gexf": (gexf("Rides", [4], [0.5]), PATH),
    "dynamic.gexf": (gexf("Weight", [9, 4, 0], [0.5, 3]), PATH),
    "comment.gml": (
        'Creator "me"\ncomment "a\nb"\ngraph [ edge [ source x target y ] edge [ source y target z ] ]',
        BARE,
    ),
    "project.paj": (
        f"*Vector size\n*Vertices 3\n1\n1\n1\n*Network n\n{PAJEK}*Arcs :1 a\n1: 1 2 4\n*Edges\n2 3 .5\n"
        "*Partition p\n*Vertices 3\n1\n2\n2\n",
        PATH,
    ),
    "labelled.net": (f'{PAJEK}*Edges\n1 2 l "a long way"\n2 3 c Red\n', BARE),
    "matrices.net": (f"{PAJEK}*Matrix :1\n0 4 0\n0 0 0\n0 0 0\n*Matrix :2\n0 0 0\n0 0 .5\n0 0 0\n", PATH),
    "two modes.net": ('*Vertices 3 1\n1 "y"\n2 "x"\n3 "z"\n*Matrix\n4 0.5\n', PATH),
    "several targets.sif": ("y pp x z\n", BARE),
    "metis.graph": ("% a path\n3 2 1\n2 4\n1 4 3 6\n2 6\n", COUNTED),
}
REFUSED = {
    "a.txt": ("/* roads */\nstrict digraph {\n x -> y\n}", "Graphviz"),
    "b.txt": ("dl n = 3 format = fullmatrix\ndata:\n0 1 0", "UCINET"),
    "c.txt": ("nodedef> name\nx\ny\nedgedef> node1,node2\nx,y", "GDF"),
    "d.txt": ("# x\ny 4\n# y\nz 0.5\n", "LGL"),
    "e.txt": ("<NUMBER OF ZONES> 1\n<END OF METADATA>\n1 2 3 ;", "TNTP"),
    "f.txt": ("7 pp 8\n8 pp 9\n", "SIF"),
    "g.txt": ("0 4 0\n4 0 1\n0 1 0\n", "adjacency matrix"),
    "h.csv": ("town;x;y\nx;0;4\ny;4;0\n", "adjacency matrix"),
    "i.csv": ("version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n", "Git LFS"),
    "j.csv": ('\ufeffa,r,b\n"(:Town {name: x,size: 1})",[:ROAD],(:Town {name: y})\n', "Neo4j Browser"),
    "k.json": ('[{"n": {"identity": 0, "labels": []}}]', "Neo4j Browser"),
    "l.csv": (b"PAR1\x15\x04\0\0PAR1", "Parquet"),
    "m.txt": ("CREATE (a:Town {name: 'x'})\n", "Cypher"),
    "n.metis": ("3 2\n2\n1 3\n", "METIS"),
    "o.tsv": ("\ty\t4\n\tz\t6\n", "source is missing"),
    "p.csv": ("from,to,km\nx,y,4 km\n", "'4 km', which is not a number, in 'km'"),
    "q.csv": ("from,to,km\nx,y,4\ny,z,NA\nz,w,NA\n", "'NA', which is not a number, in 'km'"),
    "r.gml": ("graph [ ]\ngraph [ ]", "line 2: a second graph"),
    "s.graphml": ("<graphml><graph/><graph/></graphml>", "a second graph"),
    "t.net": (f"{PAJEK}*Matrix\n0 4 0\n", "matrix should be 3 by 3"),
    "u.paj": (f"*Network a\n{PAJEK}*Partition p\n*Vertices 1\n1\n*Network b\n{PAJEK}", "a second network"),
    "v.csv.xz": (lzma.compress(PLAIN.encode())[:-9], "cut-off xz"),
    "w.csv.bz2": (bz2.compress(b"x,y,1\n" * (4 << 20)), "unpacks to"),
}


@pytest.fixture
def read(tmp_path):
    def graph(name, content, **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_file(tmp_path / name, ReadOptions.of(**options))

    return graph


@pytest.mark.parametrize("name", READ)
def test_it_is_read(read, name):
    assert contents(read(name, READ[name][0])) == contents(READ[name][1])


@pytest.mark.parametrize("name", REFUSED)
def test_it_is_refused_by_name(read, name):
    with pytest.raises(InputError, match=re.escape(REFUSED[name][1])):
        read(name, REFUSED[name][0])


@pytest.mark.parametrize(
    "text",
    [
        "p.id,r.hours,q.id\n7,4,8\n8,6,9\n",
        "who,with,from,to,weight\n7,8,1990,1991,4\n8,9,1992,1993,6\n",
        "who,with,x1,x2,length\n7,8,0.5,1.5,4\n8,9,1.5,2.5,6\n",
        "gene1,gene2,score,p_value\n7,8,4,0.01\n8,9,6,0.02\n",
    ],
)
def test_where_two_readings_fit_the_right_one_is_among_those_to_paste(read, text):
    with pytest.raises(Ambiguous) as raised:
        read("a.csv", text)
    assert contents(NUMBERS) in [contents(read("a.csv", text, columns=columns)) for _, columns in raised.value.choices]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            "from,to,note,cost\nx,y,,4\n",
            "line 1 is the header, ends 'from' and 'to', weight 'cost'; 2 vertices, 1 edge",
        ),
        ("from,to,note,cost\nx,y,,4\n", "Not used: 'note'"),
        ("\nx y 4\n", "line 2 is an edge, ends column 1 and column 2, weight column 3"),
        ("boss,staff\nx,y\ny,z\n", "If line 1 is a header, pass --columns boss,staff"),
        ("0,1,2\n7,8,4\n", "If line 1 is a header, pass --columns 0,1,2"),
        ("userId,filmId,stars\n1,1,4\n", "Equal ids in the two columns are one vertex"),
        (graphml("", *["><y:EdgeLabel>4<y:Model/></y:EdgeLabel>"] * 2), "Not used: 'label'"),
    ],
)
def test_what_was_understood_is_said(read, text, words):
    assert words in read("a.txt", text).provenance.parse_report.sentence


@pytest.mark.parametrize(
    ("text", "options", "graph"),
    [
        ("0,1,2\n7,8,4\n8,9,6\n", {"columns": "0,1,2"}, NUMBERS),
        ("4 7 8\n6 8 9\n", {"weight": "1"}, NUMBERS),
        ("a,b,c,d\n7,8,1,4\n8,9,1,6\n", {"columns": "a,b", "weight": "d"}, NUMBERS),
        ("x pp y\ny pp z\n", {"columns": "1,3"}, BARE),
        (graphml("", *(f"><y:EdgeLabel>{w}<y:Model/></y:EdgeLabel>" for w in (4, 0.5))), {"weight": "label"}, PATH),
    ],
)
def test_an_option_is_obeyed(read, text, options, graph):
    assert contents(read("a.txt", text, **options)) == contents(graph)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("7 8 4\n", {"weight": "cost"}),
        (PLAIN, {"columns": "1,2,3", "weight": "source"}),
        (PLAIN, {"encoding": "hex"}),
        (graphml("", ">", ">"), {"weight": "cost"}),
    ],
)
def test_or_else_refused(read, text, options):
    with pytest.raises(InputError, match=f"--{next(iter(options))}|no edge has"):
        read("a.txt", text, **options)


@pytest.mark.parametrize(
    ("text", "options"), [(PLAIN, {"sheet": "one"}), (PAJEK, {"columns": "1,2"}), (PAJEK, {"delimiter": ";"})]
)
def test_an_option_for_another_format_gets_a_notice(read, caplog, text, options):
    assert contents(read("a.txt", text, **options)) == contents(read("a.txt", text))
    assert f"--{next(iter(options))} serves nothing here" in caplog.text


def test_the_command_says_the_reading_and_shows_a_command_to_paste(tmp_path):
    (tmp_path / "a.csv").write_text("from,to,time,cost\nx,y,1,4\n")
    pasted = recon_command("export", "a.csv", "b.csv", cwd=tmp_path, status=2).stderr.splitlines()[-2]
    done = recon_command(*shlex.split(pasted)[1:], "--json", cwd=tmp_path)
    assert "Read a.csv as CSV" in done.stderr
    assert {"weight": "cost", "header": True, "unused": ["time"]}.items() <= json.loads(done.stdout)["reading"].items()
    assert "for a database" in recon_command("export", "b.csv", "c.csv", "--label", "A", cwd=tmp_path).stderr


def test_a_workbook_may_be_offset_and_its_formulas_must_have_values(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "a.xlsx"
    for row in [None, "From", "To", "Note"], [None, "x", "y", "=1+1"], [None, "y", "z", "new"]:
        book.active.append(row)
    book.save(path)
    assert contents(read_file(path, ReadOptions(unweighted=True))) == contents(BARE)
    book.active["D1"] = "Cost"
    book.save(path)
    with pytest.raises(InputError, match="row 2: a formula"):
        read_file(path)


def mutated(data, rng):
    pieces = re.split(rb"(\W)", data)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(pieces))
        odd = [
            b"",
            b"0",
            b"-1",
            b"1e999",
            b"9" * 30,
            b"null",
            b"[]",
            b"{}",
            b'"',
            b"\n",
            b"#",
            b"*",
            "²".encode(),
            b"\xff",
        ]
        pieces[at] = rng.choice([*odd, rng.choice(pieces), rng.choice(pieces), pieces[at] * 2])
    data = b"".join(pieces)
    return data[: rng.randrange(len(data) + 1)] if rng.random() < 0.1 else data


def test_any_damage_gives_a_graph_or_an_input_error(read, tmp_path):
    samples = {name: text if isinstance(text, bytes) else text.encode() for name, (text, _) in READ.items()}
    samples |= {"a.gr": b"p sp 3 2\na 1 2 4\na 2 3 6\n", "a.mtx": b"%%MatrixMarket matrix array real general\n1 1\n0\n"}
    for suffix in "csv", "graphml", "gexf", "json", "geojson":
        write_file(
            Graph(list("xyz"), (edges := as_graph(PATH).edges), coordinates=edges.matrix(3).toarray()[:, :2]),
            tmp_path / f"w.{suffix}",
        )
        samples[f"w.{suffix}"] = (tmp_path / f"w.{suffix}").read_bytes()
    book = openpyxl.Workbook()
    book.active.append(["x", "y", 4])
    book.save(tmp_path / "w.xlsx")
    samples["w.xlsx"] = (tmp_path / "w.xlsx").read_bytes()
    rng, outcomes = random.Random(0), set()
    for name, data in samples.items():
        for _ in range(60):
            try:
                outcomes.add(bool((read(name, mutated(data, rng)).edges.weights > 0).all()))
            except InputError:
                outcomes.add("refused")
    assert outcomes == {True, "refused"}
