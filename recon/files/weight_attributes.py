"""Which of an edge's values is its weight. Each type of edge has its own."""

import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from recon.base.errors import Ambiguous, InputError
from recon.base.wording import choose_among, counted
from recon.files.names import is_type_name, is_weight_name, weight_candidates
from recon.files.numbers import NO_NUMBER, as_floats, is_number
from recon.graph.numeric.arrays import Floats
from recon.graph.weights import HEAVIEST, LARGEST_EXACT, LIGHTEST

Types = NDArray[np.object_]
"""Each edge's type, or None."""
_ABSENT = None, "", "NA", "NULL", "null"
"""How R and databases write that there is no value."""


class WeightAttributes:
    """The named values on the edges of a file."""

    def __init__(self, file: str) -> None:
        self._file = file
        self._values: dict[str, dict[int, object] | None] = {}
        """Each attribute's values by edge, if it might be a weight. None for the other attributes."""
        self.defaults: dict[str, object] = {}
        """The value of an attribute on the edges that lack it."""
        self.weight_names: dict[str | None, str] = {}
        """The attribute that was taken for the weight of each type."""

    def add(self, edge: int, name: str, value: object, *, is_wanted: bool) -> None:
        values = self._values.setdefault(name, {})
        if values is not None and value not in (None, ""):
            values[edge] = value
            if len(values) == 1 and not (is_wanted or is_weight_name(name) or _is_numeric(value)):
                self._values[name] = None

    def forget(self, name: str) -> None:
        self._values.pop(name, None)

    def names(self) -> list[str]:
        return [name for name in self._values | self.defaults if not is_type_name(name)]

    def weights(self, types: Types, wanted: str | None, notes: list[str]) -> tuple[list[str], list[object]]:
        """The attributes that hold weights, and each edge's value. What the user should know is added to `notes`."""
        if wanted and wanted not in self.names():
            raise InputError(f"{self._file}: no edge has {wanted!r}. {choose_among('--weight', wanted, self.names())}")
        texts: list[object] = [None] * len(types)
        used = {}
        for type_, edges in _by_type(types).items():
            if name := wanted or self._choose(edges, is_typed=type_ is not None):
                used[name] = True
                self.weight_names[type_] = name
                for edge, value in zip(edges, self._of(name, edges), strict=True):
                    texts[edge] = value
        for name in used.keys() & self.defaults:
            if lacking := len(types) - len(self._values.get(name) or ()):
                notes.append(f"The default weight {self.defaults[name]} stands for that of {counted(lacking, 'edge')}.")
        return list(used), texts

    def _of(self, name: str, edges: Sequence[int]) -> list[object]:
        values, default = self._values.get(name) or {}, self.defaults.get(name)
        return [values.get(edge, default) for edge in edges]

    def _choose(self, edges: Sequence[int], *, is_typed: bool) -> str | None:
        """The attribute that weighs these edges, if any. One with a usual name is taken whatever it holds. A type's
        only other number is its weight only if all its values are usable."""
        held = {name: [value for value in self._of(name, edges) if value is not None] for name in self.names()}
        names = [name for name in held if held[name] or not is_typed]
        fitting = [names[at] for at in weight_candidates(names, [_are_numbers(held[name]) for name in names])]
        if is_typed and not any(map(is_weight_name, fitting)):
            return fitting[0] if len(fitting) == 1 and _are_usable(self._of(fitting[0], edges)) else None
        if len(fitting) > 1:
            problem = f"{self._file}: the weight could be any of {', '.join(map(repr, fitting))}."
            raise Ambiguous(problem, choices=[*(["--weight", name] for name in fitting), ["--unweighted"]])
        return fitting[0] if fitting else None


def ones_for_unweighted_types(texts: list[object], types: Types) -> list[object]:
    """The weights, with 1 for each type that never has one, provided that another type has weights."""
    groups = _by_type(types).values() if types.any() else []
    unweighted = [edges for edges in groups if all(texts[edge] in _ABSENT for edge in edges)]
    if not 0 < len(unweighted) < len(groups):
        return texts
    ones = {edge for edges in unweighted for edge in edges}
    return [1 if edge in ones else text for edge, text in enumerate(texts)]


def inexact_integers(texts: Sequence[object], weights: Floats) -> dict[int, int]:
    """The whole numbers that became another as floats, by position.

    >>> inexact_integers(["9007199254740992", "9007199254740993", "1e23"], np.array([2.0**53, 2.0**53, 1e23]))
    {1: 9007199254740993}
    """
    large = np.flatnonzero((weights >= LARGEST_EXACT) & (weights <= HEAVIEST)).tolist()
    whole = {at: int(str(texts[at])) for at in large if re.fullmatch(r"\s*\+?\d{1,300}\s*", str(texts[at]))}
    return {at: number for at, number in whole.items() if number != int(weights[at])}


def _by_type(types: Types) -> dict[str | None, list[int]]:
    edges = defaultdict(list)
    for edge, type_ in enumerate(types.tolist()):
        edges[type_].append(edge)
    return edges


def _are_usable(values: Sequence[object]) -> bool:
    weights = as_floats(values, ".")
    return bool(((weights >= LIGHTEST) & (weights <= HEAVIEST)).all()) and not inexact_integers(values, weights)


def _are_numbers(values: Sequence[object]) -> bool:
    return any(map(is_number, values)) and all(map(_is_numeric, values))


def _is_numeric(value: object) -> bool:
    """Whether the value is a number, or a word for the lack of one."""
    return is_number(value) or (isinstance(value, str) and value.casefold() in NO_NUMBER)
