"""What the paper's algorithms did in each layer, and what each routine cost.

The routines tell the trace of the run that is under way. Called by themselves, they tell nobody.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from recon.graph.numeric.arrays import Ints
from recon.graph.numeric.edges import Edges
from recon.learners.core.learner import ExactLearner, LearnerResult, Task
from recon.learners.paper.centers import Centers


class ByRoutine(NamedTuple):
    """The distinct queries of each routine. `cells` counts the rows that find a cell, and every exhaustive search."""

    components: int = 0
    centers: int = 0
    neighbors: int = 0
    cells: int = 0


class CenterCell(NamedTuple):
    """A center with the vertices of its cell."""

    center: int
    members: Ints
    core: Ints
    """The members to which no other center is nearer."""


@dataclass(eq=False)
class TracedLayer:
    """What one of the paper's algorithms found and spent in one layer."""

    keys: Sequence[Hashable] = field(repr=False)
    query_index: int = field(repr=False)
    """The number of answers that had come when the layer began."""
    threshold: float
    components: int = 0
    largest: int = 0
    centers: int = 0
    largest_cell: int = 0
    restarts: int = 0
    queries: ByRoutine = field(default_factory=ByRoutine)
    found: Edges = field(default_factory=Edges.none, repr=False)
    """The edges that no earlier layer had shown."""
    numbered_cells: list[CenterCell] = field(default_factory=list, repr=False)

    @property
    def edges(self) -> int:
        return len(self.found)

    @cached_property
    def cells(self) -> dict[Hashable, list[Hashable]]:
        """For each center's key, the keys of its cell."""
        keys = self.keys
        return {keys[cell.center]: [keys[member] for member in cell.members.tolist()] for cell in self.numbered_cells}


class TracedLearner(ExactLearner):
    """A learner that runs one of the paper's algorithms, and records what it does in each layer."""

    def __init__(self, find_edges: Callable[[Task], Edges], task: Task) -> None:
        super().__init__(find_edges, task)
        self.layers: list[TracedLayer] = []
        self._charged = task.spent()

    def learn(self) -> LearnerResult:
        token = _under_way.set(self)
        try:
            return super().learn()
        finally:
            self.charge("cells")
            _under_way.reset(token)

    def charge(self, routine: str) -> None:
        """Charge this routine with all queries since the last charge."""
        spent = self.task.spent()
        if self.layers:
            queries = self.layers[-1].queries
            self.layers[-1].queries = queries._replace(**{routine: getattr(queries, routine) + spent - self._charged})
        self._charged = spent

    def trace(self) -> list[TracedLayer]:
        edges, query_indexes = self.task.transcript.revealed_edges()
        layer_of_edge = np.searchsorted([layer.query_index for layer in self.layers], query_indexes) - 1
        return [replace(layer, found=edges[layer_of_edge == number]) for number, layer in enumerate(self.layers)]


_under_way: ContextVar[TracedLearner | None] = ContextVar("trace", default=None)


def begin_layer(threshold: float) -> None:
    if run := _under_way.get():
        run.charge("cells")
        run.layers.append(TracedLayer(run.task.names, len(run.task.transcript), threshold))


@contextmanager
def routine(name: str) -> Iterator[None]:
    """A decorator that counts a function's queries under this name. All others count under "cells"."""
    _charge("cells")
    try:
        yield
    finally:
        _charge(name)


def note_components(components: Sequence[Ints]) -> None:
    layer = _layer()
    layer.components += len(components)
    layer.largest = max([layer.largest, *map(len, components)])


def note_cells(centers: Centers, cells: Sequence[Ints]) -> None:
    layer = _layer()
    layer.centers += len(cells)
    layer.largest_cell = max([layer.largest_cell, *map(len, cells)])
    for number, (center, members) in enumerate(zip(centers.vertices.tolist(), cells, strict=True)):
        layer.numbered_cells.append(CenterCell(center, members, centers.component[centers.nearest == number]))


def note_restart() -> None:
    _layer().restarts += 1


def _charge(routine: str) -> None:
    if run := _under_way.get():
        run.charge(routine)


def _layer() -> TracedLayer:
    run = _under_way.get()
    return run.layers[-1] if run else TracedLayer([], 0, 0.0)
