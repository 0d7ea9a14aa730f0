"""Chooses a file's reader by its content, and its writer by its name."""

import gzip
import io
import logging
import re
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from recon import progress
from recon.errors import InputError
from recon.files.atomic import check_writable, replacing
from recon.files.builder import Builder
from recon.files.graphs import attribute_list, dimacs, geojson, gexf, gml, graphml, matrix_market, node_link, pajek
from recon.files.marks import is_partial, mark_guarantee, mark_partial, read_guarantee
from recon.files.options import ReadOptions
from recon.files.tables import delimited, xlsx
from recon.files.text import Text, decode, read_bytes
from recon.graph import Graph

Reader = Callable[[Text, Builder], None]
Writer = Callable[[Graph], Iterator[str]]

# Each reader with how its files begin, after any comments, and the suffixes that choose it where none begins so.
READERS: list[tuple[Reader, str, tuple[str, ...]]] = [
    (graphml.read, r"(?s)<.*?<(\w+:)?graphml[\s>]|<graphml[\s>]", ()),
    (gexf.read, r"(?s)<.*?<(\w+:)?gexf[\s>]|<gexf[\s>]", ()),
    (node_link.read, r'\{\s*"', (".json",)),
    (pajek.read, r"(?i)\*(vertices|network)\b", ()),
    (gml.read, r"(?i)((creator|version)\s[^\r\n]*\s*){0,2}graph\s*\[", ()),
    (dimacs.read, r"(c(\s[^\r\n]*)?[\r\n]\s*)*+p\s+[a-z]+\s+\d+\s+\d+\s", (".gr", ".dimacs", ".col", ".clq")),
    (attribute_list.read, r"\S+ \S+ \{['}]", ()),
]
WRITERS: dict[str, Writer] = {
    ".csv": delimited.write,
    ".graphml": graphml.write,
    ".gexf": gexf.write,
    ".json": node_link.write,
    ".geojson": geojson.write,
}
_NOT_TABLES = {".graphml": "GraphML", ".gexf": "GEXF", ".gml": "GML", ".xml": "GraphML or GEXF", ".xlsx": "a workbook"}
log = logging.getLogger("recon")


def read_file(path: Path, options: ReadOptions | None = None) -> Graph:
    builder = Builder(path, options or ReadOptions())
    with progress.task(f"Reading {path.name}"):
        data = read_bytes(path)
        if data.startswith(b"PK\x03\x04"):
            xlsx.read(data, builder)
        else:
            text = decode(path, data, builder.options.encoding)
            _reader(path, text)(text, builder)
        if is_partial(path):
            log.warning("%s is partial: a budget ended the run that wrote it.", path)
        return replace(builder.graph(), guarantee=read_guarantee(path), origin=str(path))


def write_file(graph: Graph, path: Path, *, complete: bool = True) -> None:
    pieces = writer(path)(graph)
    with replacing(path) as file:
        packer = gzip.GzipFile("", "wb", 6, file, mtime=0) if path.suffix.lower() == ".gz" else nullcontext(file)
        with packer as stream:
            text = io.TextIOWrapper(stream, "utf-8", newline="")
            try:
                text.writelines(pieces)
            finally:
                text.detach()
        if not complete:  # Before the file appears, so that it never passes for complete.
            mark_partial(path, True)
    mark_partial(path, not complete)
    mark_guarantee(path, graph.guarantee)


def writer(path: Path) -> Writer:
    """Raises if the file could not be written."""
    if _suffix(path) not in WRITERS:
        raise InputError(
            f"Cannot tell a format from the name {path}. End it in {', '.join(WRITERS)}, and .gz to pack it."
        )
    check_writable(path)
    return WRITERS[_suffix(path)]


def needs_places(path: Path) -> bool:
    return writer(path) is geojson.write


def _suffix(path: Path) -> str:
    return Path(path.name.lower().removesuffix(".gz")).suffix


def _reader(path: Path, text: Text) -> Reader:
    head = text.head().lstrip()
    if not head and not text.whole().strip():
        raise InputError(f"{path} is empty. Check that it is the right file.")
    if re.match(r"(?i)%+matrixmarket", head):
        return matrix_market.read
    start = re.sub(r"\A([#%][^\r\n]*\s*)*+", "", head)
    by_content = [reader for reader, beginning, _ in READERS if re.match(beginning, start)]
    by_suffix = [reader for reader, _, suffixes in READERS if _suffix(path) in suffixes]
    if by_content or by_suffix:
        return (by_content + by_suffix)[0]
    if re.match(r"(?i)<(\?xml|!doctype|html)", start):
        raise InputError(f"{path} is XML or HTML, but neither GraphML nor GEXF. Check that it is the right file.")
    if expected := (_NOT_TABLES | {".mtx": "Matrix Market"}).get(_suffix(path)):
        raise InputError(f"{path} does not begin as {expected} does. If it is an edge list, rename it to end in .txt.")
    return delimited.read
