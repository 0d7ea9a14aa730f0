"""Chooses a file's reader by its content, and its writer by its name."""

import bz2
import gzip
import io
import logging
import lzma
import re
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from recon.base import progress
from recon.base.errors import InputError, warn_unused_option
from recon.base.memory import collector_paused
from recon.files.assembly import assemble
from recon.files.atomic import check_writable, replacing
from recon.files.builder import GraphBuilder
from recon.files.graphs import (
    attribute_list,
    dimacs,
    geojson,
    gexf,
    gml,
    graphml,
    json_documents,
    matrix_market,
    metis,
    node_link,
    pajek,
    sif,
)
from recon.files.graphs.xml import declared_encoding
from recon.files.sidecars import SidecarState, sidecars_of
from recon.files.tables import delimited, xlsx
from recon.files.tables.table import EDGES, TableContent
from recon.files.text import Text, decode, read_bytes
from recon.files.unsupported import refuse_binary, refuse_text
from recon.graph.graph import Graph
from recon.graph.inventory import without_properties
from recon.graph.read_options import ReadOptions

Reader = Callable[[Text, GraphBuilder], None]
Writer = Callable[[Graph], Iterator[str]]

# Each reader with how its files begin, after any comments, and the suffixes that choose it where none begins so.
READERS: list[tuple[Reader, str, tuple[str, ...]]] = [
    (graphml.read, r"(?s)<.*?<(\w+:)?graphml[\s>]|<(\w+:)?graphml[\s>]", ()),
    (gexf.read, r"(?s)<.*?<(\w+:)?gexf[\s>]|<gexf[\s>]", ()),
    (json_documents.read, r'(\[\s*)?\{\s*"|\[\s*\[', (".json", ".jsonl", ".ndjson", ".geojson", ".cyjs")),
    (pajek.read, rf"(?i)\*(vertices|network|{'|'.join(pajek.OTHER_PARTS)})\b", ()),
    (pajek.read, r"(?i)([^\r\n]*+[\r\n]\s*+){1,5}\*vertices[ \t]+\d+[ \t\d]*[\r\n]", ()),
    (gml.read, r'(?i)(?>(?!graph\s*\[)[a-z]\w*+[ \t]+("[^"]*"|[^\r\n]*)(\s|#[^\r\n]*)*+){0,9}graph\s*\[', ()),
    (dimacs.read, r"(c(\s[^\r\n]*)?[\r\n]\s*)*+p\s+[a-z]+\s+\d+\s+\d+\s", (".gr", ".dimacs", ".col", ".clq")),
    (attribute_list.read, r"[^\r\n{]+[ \t,;]\{('\w[^\r\n']*': |\}\s)", ()),
    (sif.read, "(?!)", (".sif",)),
    (metis.read, "(?!)", (".metis", ".chaco")),
]
WRITERS: dict[str, Writer] = {
    ".csv": delimited.write,
    ".graphml": graphml.write,
    ".gexf": gexf.write,
    ".json": node_link.write,
    ".geojson": geojson.write,
}
_NOT_TABLES = {".graphml": "GraphML", ".gexf": "GEXF", ".gml": "GML", ".xml": "GraphML or GEXF", ".xlsx": "a workbook"}
_PACKERS: dict[str, Callable[[Any], Any]] = {
    ".gz": lambda file: gzip.GzipFile("", "wb", 6, file, mtime=0),
    ".bz2": partial(bz2.open, mode="wb"),
    ".xz": partial(lzma.open, mode="wb"),
}
log = logging.getLogger("recon")


def read_file(path: Path, options: ReadOptions | None = None) -> Graph:
    """The graph in a file. What was understood is logged, as a warning if anything was assumed or left out."""
    with progress.task(f"Reading {path.name}"), collector_paused():
        builder, state = _read_with_sidecars(path, options or ReadOptions())
        graph = assemble(builder).with_caveats(partial=state.is_partial)
    if sidecar := state.sidecar:
        if graph.directed and sidecar.direction is False:
            raise InputError(f"{path} holds an undirected graph. Leave out --directed, or make it again with that.")
        graph = sidecar.applied_to(graph)
    if reading := graph.provenance.parse_report:
        plain = (reading.weight or builder.options.unweighted) and not (reading.unused or reading.notes)
        log.log(logging.INFO if plain else logging.WARNING, "%s", reading.sentence)
    if state.is_partial:
        log.warning("%s is partial: a budget ended the run that wrote it.", path)
    return graph


def _read_with_sidecars(path: Path, options: ReadOptions) -> tuple[GraphBuilder, SidecarState]:
    """The file's contents and its sidecars. If another process replaces the file meanwhile, both are read again."""
    while True:
        state = SidecarState.now(path)
        is_as_marked = state.sidecar is not None and options.directed is None
        builder = GraphBuilder(path, replace(options, directed=state.is_directed) if is_as_marked else options)
        fill(builder)
        if SidecarState.now(path) == state:
            return builder, state


def fill(builder: GraphBuilder, content: TableContent = EDGES, documents: Reader = json_documents.read) -> None:
    """Give the builder's file to its reader. A table is read for its `content`, and JSON by `documents`."""
    path = builder.path
    if (data := read_bytes(path)).startswith(b"PK\x03\x04"):
        xlsx.read(data, builder, content)
    else:
        refuse_binary(path, data, _suffix(path))
        text = decode(path, data, builder.options.encoding or declared_encoding(data))
        del data  # A large file is held only once.
        builder.options_used = {"encoding"}
        readers: dict[Reader, Reader] = {
            delimited.read: partial(delimited.read, content=content),
            json_documents.read: documents,
        }
        readers.get(reader := _reader(path, text, builder.options), reader)(text, builder)
    for name in builder.options.given() - builder.options_used:
        if not builder.options.for_comparison:
            warn_unused_option(f"--{name}", f"other formats than {builder.format}")
        elif name != "key":  # That is mostly meant for the database beside it.
            builder.notes.append(f"--{name} does not apply to it.")


def write_file(graph: Graph, path: Path, *, unless: Callable[[], bool] = lambda: False) -> None:
    """Raises `FileOccupied` if `unless` holds when the file is about to take its place."""
    write = writer(path)
    if not (graph.data_selection and holds_properties(path)):
        graph = without_properties(graph)
    pieces = write(graph)
    sidecars = sidecars_of(graph, path, holds_isolated=write is not delimited.write)
    with (
        collector_paused(),
        replacing(path, sidecars=sidecars, unless=unless) as file,
        _PACKERS.get(path.suffix.lower(), nullcontext)(file) as stream,
    ):
        text = io.TextIOWrapper(stream, "utf-8", newline="")
        try:
            text.writelines(pieces)
        finally:
            text.detach()


def writer(path: Path) -> Writer:
    """Raises if the file could not be written."""
    if _suffix(path) not in WRITERS:
        raise InputError(
            f"Cannot tell a format from the name {path}. End it in {', '.join(WRITERS)}, and .gz to pack it."
        )
    check_writable(path)
    return WRITERS[_suffix(path)]


def holds_properties(path: Path) -> bool:
    """Whether a file of this name has room for a database's properties."""
    return WRITERS.get(_suffix(path)) is node_link.write


def needs_coordinates(path: Path) -> bool:
    return writer(path) is geojson.write


def _suffix(path: Path) -> str:
    return (Path(path.stem) if path.suffix.lower() in _PACKERS else path).suffix.lower()


def _reader(path: Path, text: Text, options: ReadOptions) -> Reader:
    head = text.head().lstrip()
    if not head and not text.whole().strip():
        raise InputError(f"{path} is empty. Check that it is the right file.")
    if re.match(r"(?i)%+matrixmarket", head):
        return matrix_market.read
    start = re.sub(r"\A([#%][^\r\n]*\s*)*+", "", head)
    by_content = [reader for reader, beginning, _ in READERS if re.match(beginning, start)]
    by_suffix = [reader for reader, _, suffixes in READERS if _suffix(path) in suffixes]
    if by_content[:1] in ([], [json_documents.read]):
        refuse_text(path, head, "" if by_content or options.columns else _suffix(path))
    if by_suffix == [sif.read] and options.columns:
        return delimited.read
    if by_content or by_suffix:
        return (by_content + by_suffix)[0]
    if re.match(r"(?i)<(\?xml|!doctype|html|graph\s|osm\s|gxl\b)", start):
        raise InputError(
            f"{path} is XML or HTML, but neither GraphML nor GEXF. If it is a graph, save it as one of those."
        )
    if expected := (_NOT_TABLES | {".mtx": "Matrix Market"}).get(_suffix(path)):
        raise InputError(f"{path} does not begin as {expected} does. If it is an edge list, rename it to end in .txt.")
    return metis.read if not options.columns and metis.fits(text) else delimited.read
