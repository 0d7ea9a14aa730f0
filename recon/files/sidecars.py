"""Sidecars: small files beside a graph's file, for what is known of it beyond its edges. So a CSV stays plain CSV.

NAME.partial says that a budget ended the run. NAME.guarantee is a `Sidecar`, as JSON.
"""

import json
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Literal, NamedTuple, Self

from pydantic import model_validator

from recon.files.locking import swaps_locked
from recon.graph.graph import Graph
from recon.graph.inventory import without_properties
from recon.graph.records import GuaranteeRecord

SIDECAR_SUFFIXES = ".partial", ".guarantee"


class Sidecar(GuaranteeRecord):
    """Format 1 is for an undirected graph that was seen through plain distances, 2 for any directed one, and 3
    for any whose guarantee was learned from paths. Format 4 is for a guess, and for any graph that lacks a direction or
    a type which its source had. Format 5 is for any that lacks properties, was read from a moving database, or lists
    its isolated vertices."""

    FORMATS = (1, 2, 3, 4, 5)
    format: Literal[1, 2, 3, 4, 5]
    isolated: list[str] | None = None
    """The vertices without an edge, which a list of edges cannot hold."""

    @model_validator(mode="after")
    def _says_what_its_format_does(self) -> Self:
        due = 4 if self.guess or self.ignored else 3 if self.paths else 1 + self.directed
        if self.format < 5 and (self.format != due or (due == 1 and not self.through_distances())):
            raise ValueError("its fields do not fit its format")
        return self

    @property
    def direction(self) -> bool | None:
        """Whether the graph is directed. None if it is not, and yet lost no direction."""
        is_flattened = self.through_distances() or self.guess or not {"direction", "types"}.isdisjoint(self.ignored)
        return True if self.directed else False if is_flattened else None

    def applied_to(self, graph: Graph) -> Graph:
        """The graph of the file, with what was known of it when it was written."""
        graph = graph.as_recorded(self).with_provenance(is_recorded=self.direction is not None)
        if "properties" in self.ignored and not graph.data_selection:
            graph = without_properties(graph)
        if self.isolated is None:
            return graph
        keys = list(dict.fromkeys([*graph.keys, *self.isolated]))
        return replace(graph, keys=keys).with_provenance(is_edge_list=False)


def is_partial(path: Path) -> bool:
    return _beside(path, "partial").exists()


def holds_whole_graph(path: Path) -> bool:
    return path.is_file() and path.stat().st_size > 0 and not is_partial(path)


class SidecarState(NamedTuple):
    """What a file's sidecars said at one moment."""

    sidecar: Sidecar | None
    is_partial: bool
    inode: int | None
    """The inode of the file that the sidecars belonged to. Each replacement of the file brings another."""

    @property
    def is_directed(self) -> bool:
        return self.sidecar is not None and self.sidecar.directed

    @classmethod
    def now(cls, path: Path) -> "SidecarState":
        with swaps_locked():
            return cls(read_sidecar(path), is_partial(path), _inode(path))


def _inode(path: Path) -> int | None:
    with suppress(OSError):
        return path.stat().st_ino if path.is_file() else None
    return None


def read_sidecar(path: Path) -> Sidecar | None:
    if not (sidecar := _beside(path, "guarantee")).exists():
        return None
    return Sidecar.parse(sidecar.read_bytes(), str(sidecar), "Write the graph again, or delete this file.")


def sidecars_of(graph: Graph, path: Path, *, holds_isolated: bool) -> dict[Path, str | None]:
    """The text of each sidecar, or None for one that must not be there."""
    fields = graph.orientation | (graph.caveats.guarantee.as_dict() if graph.caveats.guarantee else {})
    version = 3 if fields.get("paths") else 1 + graph.directed
    if graph.caveats.guessed or graph.caveats.left_out & {"direction", "types"}:
        fields |= {"guess": graph.caveats.guessed, "ignored": graph.caveats.ignored}
        version = 4
    if graph.caveats.moving or graph.caveats.left_out & {"properties", "labels"}:
        fields |= {"moving": graph.caveats.moving, "ignored": graph.caveats.ignored}
        version = 5
    # That a database has no isolated node is worth knowing too, but not worth a sidecar of its own.
    if not (holds_isolated or graph.caveats.partial) and (
        len(isolated := graph.isolated()) or (fields and graph.provenance.selection)
    ):
        fields |= {"isolated": [str(graph.keys[vertex]) for vertex in isolated.tolist()]}
        version = 5
    note = f"{path.name} holds only the edges that were found within a budget.\n"
    return {
        _beside(path, "partial"): note if graph.caveats.partial else None,
        _beside(path, "guarantee"): json.dumps({"format": version, **fields}) + "\n" if fields else None,
    }


def _beside(path: Path, suffix: str) -> Path:
    return path.parent / f"{path.name}.{suffix}"
