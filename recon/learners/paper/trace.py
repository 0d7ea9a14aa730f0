"""What the paper's algorithms did in each layer, and what each routine cost.

The routines tell the trace of the run that is under way. Called by themselves, they tell nobody.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from recon.graph.numeric.arrays import Ints
from recon.graph.numeric.edges import Edges
from recon.learners.core.learner import Exact, Finding, Task
from recon.learners.paper.centers import Centers


class ByRoutine(NamedTuple):
    """Distinct queries. Those of `cells` are the rows that find a cell, and every exhaustive search."""

    components: int = 0
    centers: int = 0
    neighbors: int = 0
    cells: int = 0


class Cell(NamedTuple):
    center: int
    members: Ints
    core: Ints
    """The members to which no other center is nearer."""


@dataclass(eq=False)
class Notes:
    """Of one layer, with the vertices as numbers."""

    threshold: float
    moment: int
    """The answers that had come when it began."""
    sizes: list[int] = field(default_factory=list)
    cells: list[Cell] = field(default_factory=list)
    restarts: int = 0
    queries: Counter[str] = field(default_factory=Counter)


@dataclass(frozen=True, eq=False)
class TracedLayer:
    threshold: float
    components: int
    largest: int
    centers: int
    largest_cell: int
    restarts: int
    edges: int
    """Those that no earlier layer had shown."""
    queries: ByRoutine
    found: Edges = field(repr=False)
    numbered_cells: list[Cell] = field(repr=False)
    keys: Sequence[Hashable] = field(repr=False)

    @cached_property
    def cells(self) -> dict[Hashable, list[Hashable]]:
        """For each center's key, the keys of its cell."""
        keys = self.keys
        return {keys[cell.center]: [keys[member] for member in cell.members.tolist()] for cell in self.numbered_cells}

    def as_dict(self) -> dict[str, Any]:
        names = "threshold", "components", "largest", "centers", "largest_cell", "restarts", "edges"
        return {name: getattr(self, name) for name in names} | {"queries": self.queries._asdict()}


class Traced(Exact):
    """One of the paper's algorithms."""

    def __init__(self, find_edges: Callable[[Task], Edges], task: Task) -> None:
        super().__init__(find_edges, task)
        self.layers: list[Notes] = []
        self._charged = task.spent()

    def learn(self) -> Finding:
        token = _under_way.set(self)
        try:
            return super().learn()
        finally:
            self.charge("cells")
            _under_way.reset(token)

    def charge(self, routine: str) -> None:
        """With all that was spent since the last charge."""
        spent = self.task.spent()
        if self.layers:
            self.layers[-1].queries[routine] += spent - self._charged
        self._charged = spent

    def trace(self) -> list[TracedLayer]:
        keys = self.task.names
        edges, moments = self.task.transcript.first_sightings()
        layer_of_edge = np.searchsorted([notes.moment for notes in self.layers], moments) - 1
        return [_summed_up(notes, edges[layer_of_edge == number], keys) for number, notes in enumerate(self.layers)]


_under_way: ContextVar[Traced | None] = ContextVar("trace", default=None)


def begin_layer(threshold: float) -> None:
    if run := _under_way.get():
        run.charge("cells")
        run.layers.append(Notes(threshold, len(run.task.transcript)))


@contextmanager
def routine(name: str) -> Iterator[None]:
    """The queries of what it decorates count under this name, and all others under "cells"."""
    _charge("cells")
    try:
        yield
    finally:
        _charge(name)


def note_components(components: Sequence[Ints]) -> None:
    _layer().sizes += map(len, components)


def note_cells(centers: Centers, cells: Sequence[Ints]) -> None:
    for number, (center, members) in enumerate(zip(centers.vertices.tolist(), cells, strict=True)):
        _layer().cells.append(Cell(center, members, centers.component[centers.nearest == number]))


def note_restart() -> None:
    _layer().restarts += 1


def _charge(routine: str) -> None:
    if run := _under_way.get():
        run.charge(routine)


def _layer() -> Notes:
    run = _under_way.get()
    return run.layers[-1] if run else Notes(0.0, 0)


def _summed_up(notes: Notes, found: Edges, keys: Sequence[Hashable]) -> TracedLayer:
    return TracedLayer(
        threshold=notes.threshold,
        components=len(notes.sizes),
        largest=max(notes.sizes, default=0),
        centers=len(notes.cells),
        largest_cell=max((len(cell.members) for cell in notes.cells), default=0),
        restarts=notes.restarts,
        edges=len(found),
        queries=ByRoutine(**notes.queries),
        found=found,
        numbered_cells=notes.cells,
        keys=keys,
    )
