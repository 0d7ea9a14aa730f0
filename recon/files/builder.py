"""Collects what the reader of any format finds in a file. `assembly.py` then makes a graph of it."""

import re
import sys
from array import array
from collections.abc import Hashable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from recon.base.errors import InputError
from recon.files.attributes import FileAttributes
from recon.files.graphs.database_json import DatabaseExport
from recon.files.names import is_type_name, says_two_way, type_name
from recon.files.vertices import Vertices
from recon.files.weight_attributes import WeightAttributes
from recon.graph.graph import MAX_EDGES, MAX_VERTICES
from recon.graph.read_options import ReadOptions

Values = Mapping[str, object]
"""The attributes of a vertex or an edge, by name."""
_EDGES_BETWEEN_SIZE_CHECKS = 1 << 16


class GraphBuilder:
    """The vertices and edges of one file, as they are written there. Edges are numbered in the order of the file.

    A reader describes its format by setting attributes, and then calls `add_vertex` and `add_edge`. A *position* is
    where something stands in the file, counted in `position_unit`. An edge is *two-way* if the file calls it
    undirected.
    """

    def __init__(self, path: Path, options: ReadOptions, *, points: bool = False) -> None:
        """With `points`, the file is read for the attributes of its vertices, and not for its edges."""
        self.path = path
        self.options = options

        # What the reader says of its format.
        self.format = ""
        self.position_unit = "line"
        self.is_edge_list = False
        self.options_used: set[str] = set()
        """The options that this format obeys, among the options that only some formats take."""
        self.usual_decimal_mark: str | None = None
        self.format_states_direction = True
        """Whether the format has its own way to state direction. If not, an attribute called type may hold it."""

        # What the reader understood of this file, for the `ParseReport`.
        self.ends: tuple[str, str] | None = None
        """The names of the columns or attributes that hold the source and the target."""
        self.weight_name: str | None = None
        self.header_line: int | None = None
        """The line of a table's header, 0 for a table without one, and None for a file that is no table."""
        self.has_row_names = False
        self.unused: list[str] = []
        """The columns or attributes that play no part in the graph."""
        self.notes: list[str] = []

        # The vertices.
        self.vertices = Vertices(options, whole=points)
        self.coordinates: dict[Hashable, Any] = {}

        # One entry for each edge.
        self.sources = array("q")
        self.targets = array("q")
        self.positions = array("q")
        self.weights: list[object] = []
        """Each weight as it is written, if the format has a fixed place for it."""

        # Directions and types, by the number of the edge, for the edges that state their own.
        self.two_way_by_default: bool | None = None
        """Whether the file calls its edges undirected as a whole. None if it does not say."""
        self.two_way_by_edge: dict[int, bool | None] = {}
        self.direction_attributes: set[str] = set()
        """The names of the attributes that tell an edge's direction."""
        self.types: dict[int, str] = {}
        self.type_candidates: dict[str, dict[int, object]] = {}
        """The values of each attribute that may turn out to hold the type."""

        # Named attributes.
        self.weight_attributes = WeightAttributes(str(path))
        self.attribute_defaults = self.weight_attributes.defaults
        self.attributes = FileAttributes(are_wanted=options.for_comparison or options.attributes)
        self.database_export: DatabaseExport | None = None
        """The database's record and properties, if the file is recon's own export of a database."""

    def __len__(self) -> int:
        return len(self.sources)

    # Errors.

    def error(self, position: int | None, message: str) -> InputError:
        return InputError(f"{self.where(position)}: {message}")

    def where(self, position: int | None) -> str:
        return str(self.path) if position is None else f"{self.path}, {self.position_unit} {position}"

    def check_size(self, position: int | None, vertices: int, edges: int = 0) -> None:
        """Refuse a graph with more vertices or edges than recon can hold."""
        for count, limit, what in (vertices, MAX_VERTICES, "vertices"), (edges, MAX_EDGES, "edges"):
            if count > limit:
                message = f"{count:,} {what} are more than the limit of {limit:,}. Use part of the graph."
                raise self.error(position, message)

    def position_of(self, text: str) -> int | None:
        """The position of the first edge that has this text for an end or a weight."""
        vertex = self.vertices.numbers.get(text)
        reads_weights = not self.options.unweighted
        for position, u, v, weight in zip(self.positions, self.sources, self.targets, self.weights, strict=True):
            if vertex in (u, v) or (reads_weights and weight == text):
                return position
        return None

    # Which attributes hold the ends, in formats whose edges have named attributes.

    def end_names(self, *usual: str) -> tuple[str, str]:
        """The attributes of the source and the target: those that `--columns` names, or else the `usual` two.

        A third name in `--columns` becomes the choice of weight.
        """
        names = self.options.column_names
        weight = names[2] if len(names) > 2 else None
        if weight is not None and self.options.weight not in (None, weight):
            raise self.error(None, "--columns and --weight name different weights. Leave one out.")
        if weight is not None and not self.options.unweighted:
            self.options = replace(self.options, weights=(weight,))
        self.options_used |= {"columns", "key"}
        source, target, *_ = names or usual
        return source, target

    def fallback_end_names(self, edge: Mapping[str, object]) -> tuple[str, str]:
        """The attributes to try for an edge that lacks those of `end_names`.

        In a comparison, `--columns` may be meant for the other graph, so the usual names are tried then too.
        """
        if self.options.columns and not self.options.for_comparison:
            return self.end_names()
        for source, target in ("from", "to"), ("u", "v"):
            if source in edge and "source" not in edge:
                return source, target
        return "source", "target"

    def require_fixed_ends(self) -> None:
        """Refuse `--columns` with other ends, in a format that fixes them. It may still choose the weight."""
        if self.end_names("source", "target") == ("source", "target"):
            return
        if not self.options.for_comparison:
            raise self.error(None, f"{self.format} fixes the ends of each edge. Pass --columns source,target,WEIGHT.")
        self.notes.append("--columns does not choose its ends.")

    # Vertices and edges.

    def add_vertex(self, key: Hashable, attributes: Values | None = None, typed: Values | None = None) -> None:
        """Add a vertex. A format that holds its attributes as text also gives them `typed`."""
        self.vertices.add(key, attributes)
        if attributes:
            self.attributes.add_to_vertex(key, attributes if typed is None else typed)

    def add_edge(self, position: int, source: Hashable, target: Hashable, weight: object = None) -> None:
        """Add an edge, and either end that is new."""
        numbers = self.vertices.numbers
        self.sources.append(numbers.setdefault(source, len(numbers)))
        self.targets.append(numbers.setdefault(target, len(numbers)))
        self.positions.append(position)
        self.weights.append(weight)
        if len(self.weights) % _EDGES_BETWEEN_SIZE_CHECKS == 0:
            self.check_size(position, len(numbers), len(self.weights))

    def set_edge_direction(self, *, two_way: bool | None) -> None:
        """Record what the file says of the latest edge's direction."""
        if two_way != self.two_way_by_default:
            self.two_way_by_edge[len(self) - 1] = two_way

    def set_edge_type(self, name: object, edge: int | None = None) -> None:
        """Give a type to an edge, by default the latest."""
        if name in (None, ""):
            return
        edge = len(self) - 1 if edge is None else edge
        if not isinstance(name, str | int) or re.search("[\0\ud800-\udfff]", str(name)):
            raise self.error(self.positions[edge], f"the type {name!a:.80} is not text. Correct it.")
        self.types[edge] = sys.intern(str(name))

    def set_edge_attributes(self, attributes: Values, typed: Values | None = None) -> None:
        """Give attributes to the latest edge. Which are its weight and its type is decided when all are known."""
        edge = len(self) - 1
        self.attributes.add_to_edge(edge, attributes if typed is None else typed)
        chosen_type = self.options.columns and self.options.type_column
        for name, value in attributes.items():
            if (two_way := says_two_way(name, value)) is not None:
                self.two_way_by_edge[edge] = two_way
                self.direction_attributes.add(name)
                continue
            is_chosen_weight = name == self.options.weight
            if not is_chosen_weight and (type_name(name) or name == chosen_type):
                if value not in (None, ""):
                    self.type_candidates.setdefault(name, {})[edge] = value
                if is_type_name(name) or name == chosen_type:
                    continue
            self.weight_attributes.add(edge, name, value, is_wanted=is_chosen_weight)

    def note_type_attribute(self, name: str) -> None:
        """Tell the user which column or attribute was taken for the type, unless its name leaves no doubt."""
        if not is_type_name(name):
            self.notes.append(f"The types are those in {name!r}.")
