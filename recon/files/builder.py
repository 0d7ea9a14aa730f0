"""Collects what a reader finds, and cleans it by the rules that all formats share."""

import re
import sys
from array import array
from collections.abc import Hashable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from recon.base.choices import Aspect
from recon.base.errors import InputError
from recon.base.wording import counted
from recon.files.attributes import FileAttributes
from recon.files.edge_types import roles_among
from recon.files.graphs.database_json import DatabaseExport
from recon.files.names import is_two_way, is_type_name, is_weight_name, says_two_way, type_name
from recon.files.numbers import AmbiguousDecimalMark, as_floats, decimal_mark
from recon.files.vertices import Vertices
from recon.files.weight_attributes import Types, WeightAttributes, inexact_integers, ones_for_unweighted_types
from recon.graph.arcs import Arcs
from recon.graph.coordinates import in_degrees
from recon.graph.data import Properties
from recon.graph.graph import MAX_EDGES, MAX_VERTICES, Graph
from recon.graph.numeric.arrays import Bools, Floats
from recon.graph.numeric.edges import Edges
from recon.graph.parse_report import ParseReport
from recon.graph.properties import NO_PROPERTIES, PropertyMap, map_array
from recon.graph.read_options import ReadOptions
from recon.graph.weights import HEAVIEST, LIGHTEST, refuse_or_skip, weight_fault

Values = Mapping[str, object]
"""The attributes of a vertex or an edge, by name."""


class Builder:
    def __init__(self, path: Path, options: ReadOptions, *, points: bool = False) -> None:
        """With `points`, it is the vertices' attributes that are wanted."""
        self.path, self.options = path, options
        self.unit = "line"
        """What the positions of edges in the file count."""
        self.edges_only = False
        self.obeys: set[str] = set()
        """Of the options that only some formats take."""
        self.usual_mark: str | None = None
        self.has_row_names = False
        self._attributes = WeightAttributes(str(path))
        self.defaults = self._attributes.defaults
        self.attributes = FileAttributes(are_wanted=options.for_comparison or options.attributes)
        self.export: DatabaseExport | None = None
        """Set if recon wrote the file of a database."""
        self.coordinates: dict[Hashable, Any] = {}

        self.two_way: bool | None = None
        """Whether the file calls its edges undirected, where it does not say otherwise of one. None if it is silent."""
        self._ways: dict[int, bool | None] = {}
        self._direction_names: set[str] = set()
        """The attributes that tell an edge's direction."""
        self.states_direction = True
        """If not, an attribute called type may hold each edge's direction."""
        self._types: dict[int, str] = {}
        self._may_be_types: dict[str, dict[int, object]] = {}

        # What was understood, for the `ParseReport`.
        self.format = ""
        self.ends: tuple[str, str] | None = None
        self.weight_name: str | None = None
        self.header: int | None = None
        """The line of a table's header, or 0 if it has none."""
        self.unused: list[str] = []
        self.notes: list[str] = []

        self.vertices = Vertices(options, whole=points)
        self._numbers = self.vertices.numbers
        self._us = array("q")
        self._vs = array("q")
        self._lines = array("q")
        self._weights: list[object] = []

    def __len__(self) -> int:
        return len(self._us)

    def error(self, place: int | None, message: str) -> InputError:
        return InputError(f"{self.where(place)}: {message}")

    def where(self, place: int | None) -> str:
        return str(self.path) if place is None else f"{self.path}, {self.unit} {place}"

    def expect(self, place: int | None, vertices: int, edges: int = 0) -> None:
        for count, limit, what in (vertices, MAX_VERTICES, "vertices"), (edges, MAX_EDGES, "edges"):
            if count > limit:
                raise self.error(
                    place, f"{count:,} {what} are more than the limit of {limit:,}. Use part of the graph."
                )

    def vertex(self, key: Hashable, attributes: Values | None = None, typed: Values | None = None) -> None:
        """A format that holds its attributes as text also gives them `typed`."""
        self.vertices.add(key, attributes)
        if attributes:
            self.attributes.add_to_vertex(key, attributes if typed is None else typed)

    def choose_ends(self, *usual: str) -> tuple[str, str]:
        """For a format whose edges have named attributes: those that hold the ends. `--columns` may name others than
        the `usual` two, and the weight."""
        names = self.options.column_names
        if names[2:] and self.options.weight not in (None, names[2]):
            raise self.error(None, "--columns and --weight name different weights. Leave one out.")
        if names[2:] and not self.options.unweighted:
            self.options = replace(self.options, weights=(names[2],))
        self.obeys |= {"columns", "key"}
        source, target, *_ = names or usual
        return source, target

    def usual_ends(self, edge: Mapping[str, object]) -> tuple[str, str]:
        """For an edge that lacks those chosen. Options that serve two graphs may be meant for the other."""
        if self.options.columns and not self.options.for_comparison:
            return self.choose_ends()
        return next(
            (ends for ends in (("from", "to"), ("u", "v")) if ends[0] in edge and "source" not in edge),
            ("source", "target"),
        )

    def require_own_ends(self) -> None:
        """For such a format that fixes the ends itself, where `--columns` can choose only the weight."""
        if self.choose_ends("source", "target") != ("source", "target"):
            if not self.options.for_comparison:
                raise self.error(
                    None, f"{self.format} fixes the ends of each edge. Pass --columns source,target,WEIGHT."
                )
            self.notes.append("--columns does not choose its ends.")

    def edge(self, place: int, source: Hashable, target: Hashable, weight: object = None) -> None:
        numbers = self._numbers
        self._us.append(numbers.setdefault(source, len(numbers)))
        self._vs.append(numbers.setdefault(target, len(numbers)))
        self._lines.append(place)
        self._weights.append(weight)
        if not len(self._weights) & 0xFFFF:
            self.expect(place, len(numbers), len(self._weights))

    def orient_edge(self, *, two_way: bool | None) -> None:
        """What the file says of the latest edge."""
        if two_way != self.two_way:
            self._ways[len(self) - 1] = two_way

    def type_edge(self, name: object, edge: int | None = None) -> None:
        """Give the format's own type to an edge, by default the latest."""
        edge = len(self) - 1 if edge is None else edge
        if name not in (None, ""):
            if not isinstance(name, str | int) or re.search("[\0\ud800-\udfff]", str(name)):
                raise self.error(self._lines[edge], f"the type {name!a:.80} is not text. Correct it.")
            self._types[edge] = sys.intern(str(name))

    def note_type(self, name: str) -> None:
        """Say which column or attribute was taken for the type, unless its name leaves no doubt."""
        if not is_type_name(name):
            self.notes.append(f"The types are those in {name!r}.")

    def describe_edge(self, attributes: Values, typed: Values | None = None) -> None:
        """Give attributes to the latest edge. Which is the weight is decided when all are known."""
        self.attributes.add_to_edge(len(self) - 1, attributes if typed is None else typed)
        chosen_type = self.options.columns and self.options.type_column
        for name, value in attributes.items():
            if (two_way := says_two_way(name, value)) is not None:
                self._ways[len(self) - 1] = two_way
                self._direction_names.add(name)
                continue
            if name != self.options.weight and (type_name(name) or name == chosen_type):
                if value not in (None, ""):
                    self._may_be_types.setdefault(name, {})[len(self) - 1] = value
                if is_type_name(name) or name == chosen_type:
                    continue
            self._attributes.add(len(self) - 1, name, value, is_wanted=name == self.options.weight)

    def place_of(self, text: str) -> int | None:
        """That of the first edge which has this for an end or a weight."""
        vertex = self._numbers.get(text)
        edges = zip(self._lines, self._us, self._vs, self._weights, strict=True)
        weighs = not self.options.unweighted
        return next((place for place, u, v, weight in edges if vertex in (u, v) or (weighs and weight == text)), None)

    def graph(self) -> Graph:
        """It is directed if the file says so or has types, unless the options say otherwise."""
        self.expect(None, len(self._numbers), len(self))
        merged = self.vertices.merge_spellings()
        keys = self.vertices.names(str(self.path), self.notes)
        types = self._settled_types()
        is_directed = self._says_directed() or any(types)
        directed = is_directed if self.options.directed is None else self.options.directed
        edges = Edges(
            merged[np.array(self._us, np.int64)], merged[np.array(self._vs, np.int64)], np.ones(len(self)), True
        )
        edges, usable = self._weighed(edges, keys, types, with_loops=directed)
        properties, of_edges = self._properties(keys, types)
        arcs = Arcs(edges, types, None if of_edges is None else map_array(of_edges))
        if directed:
            graph = Graph.from_arcs(keys, self._with_ways_back(arcs, usable))
        else:
            left_out = self._left_out(arcs[usable | (edges.us == edges.vs)])
            graph = Graph(keys, edges[usable].undirected().simple(), left_out=left_out)
            properties = properties and replace(properties, edges=arcs[usable])
        labels = self.vertices.node_labels()
        return replace(
            graph,
            edges_only=self.edges_only,
            coordinates=self._coordinates(),
            labels=labels or ([[]] * len(keys) if self.export else None),
            properties=properties,
            reading=self._reading(graph),
            left_out=graph.left_out | {"properties"}
            if properties is None and self._has_attributes()
            else graph.left_out,
        )

    def _properties(self, keys: list[Hashable], types: Types) -> tuple[Properties | None, list[PropertyMap] | None]:
        """The properties of the vertices and of the edges, as far as they are kept. A table's columns never are."""
        if export := self.export:
            of_nodes = [export.of_nodes.get(id, NO_PROPERTIES) for id in self._numbers]
            return Properties(
                of_nodes, export.record.selection
            ), export.of_edges if export.record.edge_properties else None
        if self.header is not None or not self.attributes.are_wanted:
            return None, None
        of_nodes = self.attributes.of_vertices(self._numbers, keys, used=self.vertices.label_attribute())
        unweighed = filter(is_weight_name, self.unused) if self.options.unweighted else ()
        of_edges = self.attributes.of_edges(types.tolist(), used={*self._direction_names, *unweighed})
        return Properties(of_nodes, weight_attributes=self._attributes.weight_names), of_edges

    def _has_attributes(self) -> bool:
        """Whether the file has any beside those of its weights, labels and coordinates."""
        return bool(self.unused or self.vertices.other_attributes(are_placed=self._coordinates() is not None))

    def _says_directed(self) -> bool:
        is_any_unstated = len(self._ways) < len(self) or not len(self)
        return False in self._ways.values() or (self.two_way is False and is_any_unstated)

    def _settled_types(self) -> Types:
        """The format's own type wins over any attribute but the one that the user chose."""
        chosen = self.options.type_column if self.header is None else None
        if chosen and chosen not in self._may_be_types and not self.options.for_comparison:
            raise self.error(None, f"no edge has {chosen!r}, which --columns names for the type. Name another.")
        values = {name: by_edge.values() for name, by_edge in self._may_be_types.items()}
        roles = roles_among(values, chosen, may_be_direction=not self.states_direction)
        if roles.direction:
            self._direction_names.add(roles.direction)
            self._ways |= {edge: is_two_way(word) for edge, word in self._may_be_types[roles.direction].items()}
        if roles.type and (roles.type == chosen or not self._types):
            self._types = {}
            for edge, value in self._may_be_types[roles.type].items():
                self.type_edge(value, edge)
            self._attributes.forget(roles.type)
            self.note_type(roles.type)
        types = np.full(len(self), None)
        types[:] = next((str(value) for name, value in self.defaults.items() if is_type_name(name) and value), None)
        types[list(self._types)] = list(self._types.values())
        return types

    def _weighed(self, edges: Edges, keys: list[Hashable], types: Types, *, with_loops: bool) -> tuple[Edges, Bools]:
        """The edges with their weights, and which of those can be used."""
        texts = self._weight_texts(types)
        if texts is None:
            return edges, np.ones(len(self), np.bool_)
        weights = as_floats(texts, self._decimal_mark(texts))
        inexact = inexact_integers(texts, weights)
        usable = (weights >= LIGHTEST) & (weights <= HEAVIEST)
        usable[list(inexact)] = False
        matters = (edges.us != edges.vs) | with_loops
        if len(invalid := np.flatnonzero(~usable & matters)):
            first = int(invalid[0])
            value = (texts[first] or None) if np.isnan(weights[first]) else inexact.get(first, float(weights[first]))
            place = f"{self.where(self._lines[first])}: edge {keys[edges.us[first]]}–{keys[edges.vs[first]]}"
            fault = f"{place} has {weight_fault(value):.200}, in {self.weight_name!r}"
            refuse_or_skip(fault, len(invalid), int(matters.sum()), self.options.skip_invalid)
        return edges.with_weights(weights), usable

    def _left_out(self, arcs: Arcs) -> frozenset[Aspect]:
        """What plain pairs lose. An edge that is listed once from each end is one edge."""
        left_out = set(arcs.beyond_pairs(ordered=False))
        if not self._says_directed() and not arcs.type_names:
            left_out.discard("direction")
            if "parallels" in left_out and all(u == v for u, v, _ in arcs.surplus()):
                left_out.discard("parallels")
        if left_out & {"loops", "parallels"} and self.options.directed is None:
            self.notes.append("Loops are dropped, and of parallel edges the lightest counts. --directed keeps all.")
        return frozenset(left_out)

    def _with_ways_back(self, arcs: Arcs, usable: Bools) -> Arcs:
        two_way = np.full(len(self), bool(self.two_way))
        two_way[list(self._ways)] = [bool(way) for way in self._ways.values()]
        edges = arcs.edges
        if (back := two_way & usable & (edges.us != edges.vs)).any():
            self.notes.append(f"It calls {counted(int(back.sum()), 'edge')} undirected, so each is an arc each way.")
        listed = arcs[np.r_[np.flatnonzero(usable), np.flatnonzero(back)]]
        return replace(listed, edges=Edges.join([edges[usable], edges[back].turned()]))

    def _reading(self, graph: Graph) -> ParseReport:
        source, target = self.ends or (None, None)
        return ParseReport(
            file=str(self.path),
            format=self.format,
            vertices=len(graph),
            edges=graph.edge_count,
            weight=self.weight_name,
            source=source,
            target=target,
            header=None if self.header is None else bool(self.header),
            start=None if self.header is None else f"{self.unit} {self.header or min(self._lines, default=1)}",
            unused=tuple(self.unused),
            notes=tuple(self.notes),
            types=None if graph.arcs is None else len(graph.arcs.type_names),
        )

    def _coordinates(self) -> Floats | None:
        """If every vertex has them."""
        return in_degrees(map(self.coordinates.get, self._numbers)) if self.coordinates else self.vertices.coordinates()

    def _weight_texts(self, types: Types) -> list[object] | None:
        """None if every weight is 1."""
        options = self.options
        texts = self._weights
        names = self._attributes.names()
        if self.header is None and not names and any(text is not None for text in texts):
            self.weight_name = "weight"
        used = [self.weight_name] if self.weight_name else []
        if self.header is None and not options.unweighted:
            is_for_another = options.for_comparison and (names or used) in ([], ["weight"])
            wanted = None if is_for_another else options.weight
            if names or (wanted and wanted not in used):
                used, texts = self._attributes.weights(types, wanted, self.notes)
                self.weight_name = ", ".join(used) or None
        self.unused += [name for name in names if name not in used]
        is_asked_for = options.weight and not options.for_comparison
        if options.unweighted or (not is_asked_for and all(text in (None, "") for text in texts)):
            self.unused += used if len(self) else []
            self.weight_name = None
            return None
        return ones_for_unweighted_types(texts, types)

    def _decimal_mark(self, texts: list[object]) -> str:
        try:
            return self.options.decimal or decimal_mark(texts, self.usual_mark)
        except AmbiguousDecimalMark as unclear:
            edge = unclear.args[0]
            message = f"the mark in {texts[edge]!r} could be for decimals or thousands. Pass --decimal , or --decimal ."
            raise self.error(self._lines[edge], message) from None
