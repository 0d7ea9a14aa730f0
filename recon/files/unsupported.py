"""Formats that recon knows by sight and does not read. None of them may be taken for a table."""

import re
from pathlib import Path
from typing import NamedTuple

from recon.base.errors import InputError
from recon.files.numbers import is_number

_AS_GRAPHML = "Open it in Gephi, igraph or networkx, and save it as GraphML."
_AS_CSV = "Save its edges as CSV, with the header source,target,weight."
_UNPACK = "Unpack it first. recon unpacks gzip, bz2 and xz."
_FROM_NEO4J = (
    "Name the database instead of a file, or export again with "
    "RETURN n.name AS source, m.name AS target, r.weight AS weight."
)


class ForeignFormat(NamedTuple):
    """A format that recon recognises and does not read, with what to do about it."""

    name: str
    way_out: str
    beginning: str = "(?!)"
    suffixes: tuple[str, ...] = ()


_BINARY = [
    ForeignFormat(
        "a Parquet file", "Convert it: pandas.read_parquet(FILE).to_csv('edges.csv', index=False).", "PAR1[\0-\x1f]"
    ),
    ForeignFormat("an Arrow or Feather file", _AS_CSV, "ARROW1\0|FEA1\0"),
    ForeignFormat("an old Excel workbook", "Save it as .xlsx or CSV.", "\xd0\xcf\x11\xe0"),
    ForeignFormat("an SQLite database", _AS_CSV, "SQLite format 3\0"),
    ForeignFormat("an HDF5 or MATLAB file", "Save the matrix as Matrix Market.", "\x89HDF|MATLAB [57]\\.\\d MAT"),
    ForeignFormat("a numpy array", _AS_CSV, "\x93NUMPY"),
    ForeignFormat("a Python pickle, which could run code if opened", _AS_GRAPHML, "\x80[\x02-\x05]"),
    ForeignFormat("a binary graph of graph-tool", "Save it as GraphML.", "\xe2\x9b\xbe gt"),
    ForeignFormat(
        "a map of OpenStreetMap", "Serve it with OSRM, or make a graph of it with OSMnx.", "(?s).{4,8}OSMHeader"
    ),
    ForeignFormat("a Neo4j dump", "Load it into Neo4j, and name the database.", "D[GZ]V1[\0-\x1f(]", (".dump",)),
    ForeignFormat("an archive of zstd, 7-Zip or RAR", _UNPACK, "\\(\xb5/\xfd|7z\xbc\xaf|Rar!\x1a"),
    ForeignFormat("a tar archive", _UNPACK, "(?s).{257}ustar[\0 ]"),
    ForeignFormat("a PDF or an image", "Check that it is the right file.", "%PDF-|\x89PNG|\xff\xd8\xff"),
]
_COMMENTS = r"(\s*(/\*(?s:.*?)\*/|(//|#|%)[^\n]*))*+\s*"
_TEXT = [
    ForeignFormat(
        "a Git LFS pointer, which only stands in for the real file",
        "Fetch that with `git lfs pull`, or download it raw.",
        r"version https://git-lfs\.",
    ),
    ForeignFormat(
        "a Graphviz file", "Convert it with gv2gml.", rf'(?i){_COMMENTS}(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{{'
    ),
    ForeignFormat("a UCINET DL file", _AS_GRAPHML, r"(?i)dl[\s,]+(n[rcm]?[\s,=]+\d|format\b)", (".dl",)),
    ForeignFormat("a GUESS GDF file", _AS_GRAPHML, r"(?i)(node|edge)def\s*>"),
    ForeignFormat("a NetDraw VNA file", _AS_GRAPHML, r"(?i)\*(node|tie) (data|properties)"),
    ForeignFormat(
        "a TNTP network",
        "Keep the table below <END OF METADATA>, without ~ and ;.",
        r"(~.*\s+)*<NUMBER OF ",
        (".tntp",),
    ),
    ForeignFormat("a Tulip file", _AS_GRAPHML, r"\(tlp\s"),
    ForeignFormat("a LEDA graph", _AS_GRAPHML, rf"{_COMMENTS}LEDA\.GRAPH"),
    ForeignFormat("a TSPLIB or SteinLib instance", _AS_CSV, r"NAME\s*:.*\s+(COMMENT|TYPE)\s*:|33[dD]32945"),
    ForeignFormat("in graph6 or sparse6", _AS_GRAPHML, r">>(di)?(graph|sparse)6<<", (".g6", ".s6")),
    ForeignFormat("a Mermaid diagram", _AS_CSV, r"(graph|flowchart) (TD|TB|BT|LR|RL);?\s[^\n]*\s*[^\n]*--"),
    ForeignFormat("in RDF", _AS_CSV, r"@(prefix|base)\s|(<\w+:\S+>\s+){2}\S.*\s\.\s", (".ttl", ".nt")),
    ForeignFormat(
        "a Cypher script",
        "Run it in Neo4j, and name the database.",
        rf"(?i){_COMMENTS}(:begin|(create|merge|match)\s*\(|create (constraint|index)|unwind \[)",
        (".cypher", ".cql"),
    ),
    ForeignFormat(
        "an adjacency list",
        "Read it with networkx, and save it as GraphML.",
        suffixes=(".adjlist", ".multiline_adjlist"),
    ),
    ForeignFormat("in the Trivial Graph Format", _AS_GRAPHML, suffixes=(".tgf",)),
    ForeignFormat(
        "an export of whole nodes from Neo4j Browser",
        _FROM_NEO4J,
        r"""[^\n]*\n([^\n]*,)?"?[(\[](:\w+)+ ?[{)\]]|(?s:.{0,200}?)\{\s*"+(identity|segments)"+:\s*[\d\[{]""",
    ),
    ForeignFormat("a table as cypher-shell draws it", "Run the query again with --format plain.", r"\+-+\+\s+\| "),
    ForeignFormat("in LGL", _AS_GRAPHML, suffixes=(".lgl",)),
]
_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts-with", "interacts_with"}


def refuse_binary(path: Path, data: bytes, suffix: str) -> None:
    _refuse(path, _BINARY, data[:512].decode("latin-1"), suffix if b"\0" in data[:512] else "")


def refuse_text(path: Path, head: str, suffix: str) -> None:
    _refuse(path, _TEXT, head[:8192], suffix)
    if _is_lgl([line.split() for line in head.splitlines()[:200] if line.strip()]):
        _refuse(path, _TEXT, "", ".lgl")


def refuse_rows(path: Path, rows: list[list[str]], *, headed: bool) -> None:
    """Refuse a table that is known to hold something other than edges."""
    if _is_matrix(rows):
        raise InputError(
            f"{path} is an adjacency matrix, and not a list of edges. Save it as Matrix Market, or list its edges: "
            "networkx.to_pandas_edgelist does that. If each row is an edge after all, pass --columns."
        )
    if not headed and _is_sif(rows):
        raise InputError(
            f"{path} has a relation between the two ends, as in Cytoscape's SIF. Pass --columns 1,3, or end its name "
            "in .sif if a line may have several targets."
        )


def refuse_document(path: Path, document: object) -> None:
    """Refuse the JSON of other tools, which would pass for a broken file of a kind that recon reads."""
    match document:
        case {"nodes": list(), "adjacency": list()}:
            found = ForeignFormat("networkx's adjacency JSON", "Write it with networkx.node_link_data.")
        case {"graph": {"nodes": dict()}} | {"graphs": list()}:
            found = ForeignFormat("in the JSON Graph Format, with keyed nodes or several graphs", _AS_CSV)
        case {"edges": [{"_outV": _}, *_]} | {"graph": {"edges": [{"_outV": _}, *_]}}:
            found = ForeignFormat("in GraphSON", "Export it from Gremlin as GraphML.")
        case [*_, {"type": "relationship", "start": int()}]:
            found = ForeignFormat("an export of Memgraph", _AS_CSV)
        case [*_, {"keys": list(), "_fields": list()}] | {"records": [{"_fields": list()}, *_]}:
            found = ForeignFormat("a list of raw records from Neo4j's driver", "Export the rows of the query as CSV.")
        case _:
            return
    _refuse(path, [found._replace(beginning="")], "", "")


def _refuse(path: Path, formats: list[ForeignFormat], head: str, suffix: str) -> None:
    by_content = [each for each in formats if re.match(each.beginning, head)]
    for found in by_content + [each for each in formats if suffix in each.suffixes]:
        raise InputError(f"{path} is {found.name}. recon does not read that. {found.way_out}")


def _is_lgl(lines: list[list[str]]) -> bool:
    """Whether the text is LGL: lines of `# vertex`, each followed by lines of a neighbor and perhaps a weight."""
    heads = {cells[1] for cells in lines if cells[0] == "#" and len(cells) == 2}
    rest = [cells for cells in lines if cells[0] != "#" or len(cells) != 2]
    if not (heads and rest and lines[0] not in rest) or any(re.search("[,;|]", cells[0]) for cells in rest):
        return False
    if not all(len(cells) == 1 or (len(cells) == 2 and is_number(cells[1])) for cells in rest):
        return False
    named_again = bool(heads & {cells[0] for cells in rest})
    return all(len(cells) == 1 for cells in rest) or (len(heads) > 1 and (named_again or not is_number(rest[0][0])))


def _is_matrix(rows: list[list[str]]) -> bool:
    """Whether a table is an adjacency matrix. `rows` may be only the first of many."""
    labels = [cells[0] for cells in rows[1:]]
    body = [cells[1:] for cells in rows[1:]]
    labelled = len(labels) > 1 and any(rows[0][corner:][: len(labels)] == labels for corner in (0, 1))
    if labelled and not all(map(is_number, labels)):
        return _are_numbers(body) and max(map(len, body)) >= len(labels) - 1
    return _is_square(rows) or (labelled and _is_square(body))


def _is_square(rows: list[list[str]]) -> bool:
    """Whether the rows form a square that is symmetric or has no loops, which a list of edges would hardly do."""
    size = max(map(len, rows))
    if size < 3 or not (len(rows) == size or 100 < len(rows) < size) or not _are_numbers(rows):
        return False
    square = [(cells + [""] * size)[: len(rows)] for cells in rows]
    hollow = not any(cells[place].strip("0.,-NA") for place, cells in enumerate(square))
    return hollow or (size > 3 and square == [list(column) for column in zip(*square, strict=True)])


def _are_numbers(rows: list[list[str]]) -> bool:
    return all(is_number(cell) or cell in ("", "-", "NA") for cells in rows for cell in cells)


def _is_sif(rows: list[list[str]]) -> bool:
    if not (full := [cells for cells in rows if len(cells) > 2]) or any(len(cells) == 2 for cells in rows):
        return False
    firsts, middles, lasts = ({cells[column] for cells in full} for column in range(3))
    if any(map(is_number, middles)) or middles & (firsts | lasts) or "" in firsts | middles:
        return False
    return middles <= _RELATIONS or (bool(firsts & lasts) and (len(middles) == 1 or not any(map(is_number, lasts))))
