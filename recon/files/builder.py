"""Collects what a reader finds, and cleans it by the rules that all formats share."""

import logging
from array import array
from collections.abc import Hashable, Mapping
from pathlib import Path

import numpy as np

from recon.arrays import Floats
from recon.edges import Edges
from recon.errors import InputError
from recon.files.names import choose_weight, is_weight_name
from recon.files.numbers import UnclearMark, as_floats, decimal_mark, is_number
from recon.files.options import ReadOptions
from recon.graph import HEAVIEST, LIGHTEST, MAX_EDGES, MAX_VERTICES, Graph, refuse_or_skip, weight_fault
from recon.wording import counted

log = logging.getLogger("recon")


class Builder:
    def __init__(self, path: Path, options: ReadOptions) -> None:
        self.path, self.options = path, options
        self.unit = "line"
        """What the places of edges count."""
        self.edges_only = False
        self.usual_mark: str | None = None
        self.defaults: dict[str, object] = {}
        """The value of an attribute on the edges that lack it."""
        self.labels: dict[Hashable, Hashable] = {}
        """Names for vertices that the file only numbers."""
        self.format = ""
        self.places: dict[Hashable, object] = {}
        self._numbers: dict[Hashable, int] = {}
        self._us, self._vs, self._places = array("q"), array("q"), array("q")
        self._weights: list[object] = []
        self._attributes: dict[str, dict[int, object] | None] = {}
        """The values of those that might be the weight, by edge. None for the others."""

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

    def vertex(self, key: Hashable) -> None:
        self._numbers.setdefault(key, len(self._numbers))

    def edge(self, place: int, source: Hashable, target: Hashable, weight: object = None) -> None:
        numbers = self._numbers
        self._us.append(numbers.setdefault(source, len(numbers)))
        self._vs.append(numbers.setdefault(target, len(numbers)))
        self._places.append(place)
        self._weights.append(weight)
        if not len(self._weights) & 0xFFFF:
            self.expect(place, len(numbers), len(self._weights))

    def describe_edge(self, attributes: Mapping[str, object]) -> None:
        """Give attributes to the latest edge. Which is the weight is decided when all are known."""
        for name, value in attributes.items():
            values = self._attributes.setdefault(name, {})
            if values is not None and value not in (None, ""):
                values[len(self) - 1] = value
                if len(values) == 1 and not (name == self.options.weight or is_weight_name(name) or is_number(value)):
                    self._attributes[name] = None

    def graph(self) -> Graph:
        self.expect(None, len(self._numbers), len(self))
        keys, us, vs = self._keys(), np.array(self._us, np.int64), np.array(self._vs, np.int64)
        texts = self._weights
        if self.options.unweighted:
            texts = [1.0] * len(self)
        elif self._attributes or self.defaults:
            texts = self._chosen_attribute()
        if all(text in (None, "") for text in texts):
            texts = [1.0] * len(texts)
            if texts:
                log.warning("%s has no weights, so every weight is 1.", self.path)
        edges = Edges(us, vs, as_floats(texts, self._decimal_mark(texts)))

        usable, loops = (edges.weights >= LIGHTEST) & (edges.weights <= HEAVIEST), us == vs
        if len(invalid := np.flatnonzero(~usable & ~loops)):
            first = int(invalid[0])
            weight = float(edges.weights[first])
            fault = weight_fault(weight if weight == weight else None if texts[first] == "" else texts[first])
            place = f"{self.where(self._places[first])}: edge {keys[us[first]]}–{keys[vs[first]]}"
            refuse_or_skip(
                f"{place} has {fault}", len(invalid), int((~loops).sum()), self.options.invalid_weights == "skip"
            )
        simple = edges[usable].simple()
        if (merged := int((usable & ~loops).sum()) - len(simple)) or loops.any():
            log.warning(
                "%s: dropped %s and merged %s, keeping the lightest.",
                *(self.path, counted(int(loops.sum()), "loop"), counted(merged, "parallel or two-way edge")),
            )
        return Graph(keys, simple, edges_only=self.edges_only, places=self._coordinates())

    def _coordinates(self) -> Floats | None:
        """If every vertex has them."""
        try:
            places = np.array([self.places[key] for key in self._numbers], np.float64)
        except (KeyError, TypeError, ValueError, OverflowError):
            return None
        return places[:, :2] if places.ndim == 2 and places.shape[1] > 1 and np.isfinite(places).all() else None

    def _keys(self) -> list[Hashable]:
        keys = [self.labels.get(key, key) for key in self._numbers]
        if self.labels and len(set(keys)) < len(keys):
            log.warning("%s: some vertices share a label, so their numbers are the keys.", self.path)
            return list(self._numbers)
        return keys

    def _chosen_attribute(self) -> list[object]:
        names = list({**self._attributes, **self.defaults})
        name = None if self.options.shared and names == ["weight"] else self.options.weight
        if name is None:
            numeric = [n for n, values in self._attributes.items() if values and all(map(is_number, values.values()))]
            name = choose_weight(str(self.path), names, numeric, "Pass --weight to name it.")
        elif name not in names:
            raise self.error(None, f"no edge has {name!r}. Pass --weight with one of: {', '.join(map(repr, names))}.")
        values, default = self._attributes.get(name or "") or {}, self.defaults.get(name or "")
        if default is not None and len(values) < len(self):
            lacking = counted(len(self) - len(values), "edge")
            log.warning("%s: the default weight %s stands for that of %s.", self.path, default, lacking)
        return [values.get(edge, default) for edge in range(len(self))]

    def _decimal_mark(self, texts: list[object]) -> str:
        try:
            return self.options.decimal or decimal_mark(texts, self.usual_mark)
        except UnclearMark as unclear:
            edge = unclear.args[0]
            message = f"the comma in {texts[edge]!r} could mark decimals or thousands. Pass --decimal , or --decimal ."
            raise self.error(self._places[edge], message) from None
