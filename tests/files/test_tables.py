import gzip

import openpyxl
import pytest
from support import contents, weighted

from recon import InputError
from recon.files.formats import read_file
from recon.graph.read_options import ReadOptions

EDGES = [("Köln", "007", 1.5), ("007", "7", 2.0), ("7", "Köln", 1234.25)]
CLEAN = "source,target,weight\nKöln,007,1.5\n007,7,2\n7,Köln,1234.25\n"
BODY = CLEAN.partition("\n")[2]
SAVED = {
    "clean": CLEAN.encode(),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "gzip": gzip.compress(CLEAN.encode()),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "padded": CLEAN.replace(",", " , "),
    "quoted": '"source","target","weight"\n"Köln","007","1.5"\n"007","7","2"\n"7","Köln","1,234.25"',
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "grouped thousands": "from;to;cost\nKöln;007;1,5\n007;7;2\n7;Köln;1.234,25",
    "Excel's hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "blank rows": "\n" + CLEAN.replace("\n", "\n,,\n\n"),
    "trailing delimiters": CLEAN.replace("\n", ",,\n"),
    "comments": "# roads, as of May\n" + CLEAN + "% the end\n",
    "title": "Roads of the north,,\nsurvey, May\n\n" + CLEAN,
    "title and no header": "Roads\n" + BODY,
    "no header": BODY,
    "capitals": "FROM,To,Length (km)\n" + BODY,
    "another language": "von,nach,Gewicht\n" + BODY,
    "numbered ends": "node1,node2,travel_time\n" + BODY,
    "reordered": "cost,to,from\n1.5,007,Köln\n2,7,007\n1234.25,Köln,7",
    "neo4j-admin": ":START_ID(Town),:END_ID(Town),weight:double,:TYPE\n" + BODY.replace("\n", ",ROAD\n"),
    "Gremlin": "~id,~from,~to,~label,dist:Double\n1,Köln,007,r,1.5\n2,007,7,r,2\n3,7,Köln,r,1234.25",
    "Gephi": "Source,Target,Type,Id,Label,Weight\nKöln,007,Mixed,0,,1.5\n007,7,Mixed,1,,2\n7,Köln,x,2,,1234.25",
    "pandas' index": ",source,target,weight\n0,Köln,007,1.5\n1,007,7,2\n2,7,Köln,1234.25",
    "networkx": "Köln 007 {'weight': 1.5}\n007 7 {'weight': 2}\n7 Köln {'weight': np.float64(1234.25)}",
}


@pytest.fixture
def read(tmp_path):
    def graph(content, **options):
        (tmp_path / "roads.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return contents(read_file(tmp_path / "roads.csv", ReadOptions.of(**options)))

    return graph


@pytest.mark.parametrize("form", SAVED)
def test_a_file_as_people_save_it_gives_the_same_graph(read, form):
    assert read(SAVED[form]) == contents(weighted(EDGES))


@pytest.mark.parametrize(
    ("text", "message", "options", "edge"),
    [
        ("9 a b 2", "4 columns.*--columns", {"columns": "2,3,4"}, ("a", "b", 2)),
        ("from,to,time,cost\na,b,1,2", "'time', 'cost'.*--columns", {"columns": "From,to,cost"}, ("a", "b", 2)),
        ("from,to,x,y\na,b,1,2", "'x', 'y'", {"weight": "y"}, ("a", "b", 2)),
        ('a,b,"1,234"', "line 1.*--decimal", {"decimal": "."}, ("a", "b", 1234)),
        ("a\tb\t1,234", "line 1.*--decimal", {"decimal": ","}, ("a", "b", 1.234)),
        ("a:b:2", "--delimiter", {"delimiter": ":"}, ("a", "b", 2)),
        ("Köln,b,2".encode("cp1252"), "line 1.*--encoding cp1252", {"encoding": "cp1252"}, ("Köln", "b", 2)),
        ("Омск,Тула,2".encode("cp1251"), "--encoding", {"encoding": "cp1251"}, ("Омск", "Тула", 2)),
        ("a,b,2".encode("utf-16-le"), "--encoding utf-16-le", {"encoding": "utf-16-le"}, ("a", "b", 2)),
        ("Łódź,ť,2".encode("cp1250"), "--encoding", {"encoding": "cp1250"}, ("Łódź", "ť", 2)),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(read, text, message, options, edge):
    with pytest.raises(InputError, match=message):
        read(text)
    assert read(text, **options) == contents(weighted([edge]))


@pytest.mark.parametrize("weight", ["0", "-2", "", "heavy", "nan", "inf", "1_0", "1e999"])
def test_a_bad_weight_is_an_error_with_its_place_and_count_unless_skipped(read, weight):
    text = f"source,target,weight\na,b,1\n\nb,c,{weight}\nc,d,{weight}\n"
    with pytest.raises(InputError, match=r"roads.csv, line 4: edge b–c has .*\(2 edges.*--invalid-weights skip"):
        read(text)
    assert read(text, invalid_weights="skip") == contents(weighted([("a", "b", 1)], "cd"))


def test_a_bad_first_edge_is_not_taken_for_a_header(read):
    with pytest.raises(InputError, match="line 1"):
        read("a,b,oops\nb,c,1\nc,d,2\n")


def test_loops_and_parallel_edges_are_named_in_one_line(read, caplog):
    assert read("a,b,5\nb,a,1\na,b,3\nc,c,0\n") == contents(weighted([("a", "b", 1)], "c"))
    assert len(caplog.messages) == 1
    assert "Loops are dropped, and of parallel edges the lightest counts" in caplog.text


@pytest.mark.parametrize("text", ["source,target\nNew York,b\n", "New York,b\n", "from,to,kind\nNew York,b,road\n"])
def test_without_weights_each_is_1_with_a_notice(read, caplog, text):
    assert read(text) == contents(weighted([("New York", "b", 1)]))
    assert "every weight is 1" in caplog.text


def test_a_comment_that_looks_like_an_edge_is_not_dropped_in_silence(read, caplog):
    assert read("a,b,1\n#tag,b,2\n") == contents(weighted([("a", "b", 1)]))
    assert "Line 2 looks like an edge" in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("# to do", "no edges"),
        ("source,weight\na,1\n", "cannot tell the source, target and weight"),
        ("from,line,length\na,3,1\n", "cannot tell the source, target and weight"),
        (CLEAN.encode() + b"a,\xeb,1", "line 5: this is not text in UTF-8"),
        (CLEAN + "a,\0,1", "NUL"),
        (CLEAN + "a,b,1,5\n", "line 5: there are 4 cells"),
        (CLEAN + "a,,1\n", "line 5: the target is missing"),
        (CLEAN + 'a,"b,1\nc,d,2\n', "line 5: a quote"),
        (bytes(range(256)), "not text"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "cut-off gzip"),
        ("<!DOCTYPE html><p>Not found", "HTML"),
        (b"PK\x03\x04 and no more", "xlsx"),
    ],
)
def test_a_broken_file_gets_its_cause_and_place(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_workbook_is_read_from_the_sheet_with_the_edges(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "roads.xlsx"
    book.active.append(["Notes"])
    for row in [["Roads"], [], ["From", "To", "Cost"], ["Köln", "007", 1.5], ["007", 7, 2], [7.0, "Köln", 1234.25]]:
        (book["edges"] if "edges" in book else book.create_sheet("edges")).append(row)
    book.save(path)
    assert contents(read_file(path)) == contents(weighted(EDGES))

    book.copy_worksheet(book["edges"])
    book.save(path)
    with pytest.raises(InputError, match="--sheet"):
        read_file(path)
    assert contents(read_file(path, ReadOptions(sheet="edges"))) == contents(weighted(EDGES))
