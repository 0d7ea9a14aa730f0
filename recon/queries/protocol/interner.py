"""Numbers the answers that are no numbers, so that they pass through the wrappers like any other."""

import itertools
import math
from collections.abc import Hashable, Iterable

import numpy as np

from recon.graph.numeric.arrays import Floats, Ints, find, pair_keys
from recon.graph.numeric.edges import Edges
from recon.graph.properties import NO_PROPERTIES, PropertyMap, content

NONE = 0
"""The answer where there is no path, or no relationship."""
WITHHELD = 1
"""The answer where a service gave a path between other places, which says nothing of this pair."""
STEP = np.dtype("<i4")

Relationship = tuple[bool, str | None, float, PropertyMap]
"""A relationship: whether it leaves the lower of its two vertices, its type, its weight and its properties."""


class AnswerInterner:
    """Gives a number to each distinct path, and to each pair's list of relationships."""

    def __init__(self, *, keeps_properties: bool = False) -> None:
        self.keeps_properties = keeps_properties
        """Whether the relationships have their properties."""
        self.paths = PathStore()
        self.relationships: list[tuple[Relationship, ...]] = [()]
        self._numbers: dict[Hashable, int] = {(): NONE}

    def number(self, relationships: Iterable[Relationship]) -> int:
        """The number that stands for all the relationships of one pair, in any order."""
        if not self.keeps_properties:
            relationships = ((leaves, type_, weight, NO_PROPERTIES) for leaves, type_, weight, _ in relationships)
        entry = tuple(relationships)
        if len(entry) > 1:
            entry = tuple(sorted(entry, key=lambda each: (each[0], each[1] or "", each[2], repr(content(each[3])))))
        contents = tuple([(leaves, type_, weight, content(properties)) for leaves, type_, weight, properties in entry])
        number = self._numbers.setdefault(contents, len(self.relationships))
        if number == len(self.relationships):
            self.relationships.append(entry)
        return number


class PathStore:
    """A run's paths. Each is a list of numbers of arcs, so an arc and its weight are held once."""

    def __init__(self) -> None:
        self.arcs = Edges.none(directed=True)
        self.paths = [np.zeros(0, STEP), np.zeros(0, STEP)]
        self.lengths = [math.inf, math.inf]
        self._keys = np.zeros(0, np.int64)
        self._numbers = np.zeros(0, np.int64)

    def numbers_of(self, steps: Edges) -> Ints:
        """The number of each step's arc. A new arc gets the weight of its first step, as does its way back unless the
        steps are directed."""
        keys = pair_keys(steps.us, steps.vs, directed=True)
        at = find(keys, self._keys)
        if (at < 0).any():
            fresh = steps[at < 0]
            self.add(fresh[np.unique(fresh.pairs, return_index=True)[1]].arcs())
            at = find(keys, self._keys)
        return self._numbers[at]

    def add(self, arcs: Edges) -> Ints:
        """Number these, even if their pairs have numbers already. A pair is still found under its first."""
        first = len(self.arcs)
        self.arcs = Edges.join([self.arcs, arcs])
        self._keys, self._numbers = np.unique(self.arcs.pairs, return_index=True)
        return np.arange(first, len(self.arcs))

    def keep(self, owners: Ints, numbers: Ints, count: int) -> Floats:
        """Keep the paths of `count` queries, and return their answers."""
        bounds = np.searchsorted(owners, np.arange(count + 1))
        has_path = np.diff(bounds) > 0
        answers = np.where(has_path, len(self.paths) + np.cumsum(has_path) - 1, NONE)
        steps = numbers.astype(STEP)
        self.paths += [steps[start:stop] for start, stop in itertools.pairwise(bounds.tolist()) if start < stop]
        self.lengths += np.bincount(owners, self.arcs.weights[numbers], count)[has_path].tolist()
        return answers.astype(np.float64)

    def steps(self, answers: Floats) -> tuple[Ints, Ints]:
        """For each step of these answers in turn, the position of its answer and the number of its arc."""
        paths = [self.paths[number] for number in np.nan_to_num(answers).astype(np.int64).tolist()]
        owners = np.repeat(np.arange(len(paths)), np.array([len(path) for path in paths], np.int64))
        return owners, np.concatenate([np.zeros(0, np.int64), *paths])
