"""Tests whether a routing service's distances are those of a graph on the user's points."""

import logging
import math

import numpy as np
from scipy.spatial import KDTree

from recon.base.wording import counted
from recon.extras.distances import margins
from recon.extras.distances.errors import NoMetric
from recon.extras.distances.inspector import Inspector
from recon.extras.osrm.routes import ROUNDING
from recon.extras.osrm.snapping import Snapping
from recon.files.points import Points
from recon.graph.numeric.arrays import Floats
from recon.graph.numeric.geometry import in_space
from recon.queries.protocol import BatchOracle, DistanceQueries

ROUGHEST = 10.0
"""A walking profile strays from a metric by a few metres. One-way streets make it hundreds."""
METRIC_POINTS = 12
"""The table that is tested for being a metric has this many."""
ONLY_ROUNDED = 3.5
"""The steps of rounding within which a table has no other error. Each side of a triangle may be off by one."""
JUNCTION_TESTS = 5
JUNCTION_NEIGHBORS = 10
"""The number of points that are tested for being junctions, and of the nearest among which each is tested."""
JUNCTION_DEGREE = 4.2
"""Junctions have no more edges than this, on average."""
WORTH_ADVICE = 60
"""The number of points from which advice is worth giving. With fewer, even the whole table is cheap."""
CELLS_PER_STRAY_POINT = 50
CELLS_PER_REQUEST = 4
"""About what a run takes where the points are no junctions."""
WHOLE_TABLE = 100 * 100
"""The cells that a server allows in a request by default."""
CLIPPED = 41_900.0
"""The metres to which OSRM clips a stretch of way, with a weight_precision of 2."""
MOST_MOVED = 32
"""The most points that moved which are asked for alone."""
log = logging.getLogger("recon")


class RoutingInspector(Inspector):
    """The tests of a routing server's distances."""

    def __init__(self, points: Points, directed: bool) -> None:
        self.snapping = Snapping(*points)
        self._coordinates = points.coordinates
        self._directed = directed
        self._shuffled = np.random.default_rng(0).permutation(len(points.ids))

    def resolution(self, oracle: BatchOracle, given: float | None) -> float:
        """A small table, both ways, shows how far the service is from a metric."""
        some = self._shuffled[:METRIC_POINTS]
        us, vs = np.nonzero(~np.eye(len(some), dtype=np.bool_))
        table = np.zeros((len(some), len(some)))
        table[us, vs] = oracle.ask(DistanceQueries(some[us], some[vs], 0.0, directed=True))
        with np.errstate(invalid="ignore"):
            skew = np.nan_to_num(np.abs(table - table.T), nan=0.0, posinf=np.inf)
            detour = np.nan_to_num(table[:, None, :] - table[:, :, None] - table[None], nan=0.0, posinf=np.inf)
        skew = np.zeros(0) if self._directed else skew
        allowed = ROUGHEST if given is None else margins.NO_METRIC * max(given, ROUNDING)
        if skew.max(initial=0) > allowed:
            u, v = np.unravel_index(skew.argmax(), skew.shape)
            raise NoMetric([(some[a], some[b], table[a, b]) for a, b in ((u, v), (v, u))], skew.max())
        if detour.max(initial=0) > allowed:
            u, w, v = np.unravel_index(detour.argmax(), detour.shape)
            raise NoMetric([(some[a], some[b], table[a, b]) for a, b in ((u, v), (u, w), (w, v))], detour.max())
        if given is not None:
            return given
        worst = max(skew.max(initial=0), detour.max(initial=0))
        resolution = ROUNDING if worst < ONLY_ROUNDED * ROUNDING else math.ceil(worst)
        log.info("Distances are taken to be within %g m of the truth. --resolution says otherwise.", resolution)
        return resolution

    def advise(self, oracle: BatchOracle, resolution: float) -> None:
        """A junction has few edges. A place among ways that meet elsewhere has one to most of those around it."""
        size = len(self._shuffled)
        if size <= WORTH_ADVICE:
            return
        tables = self._local_tables(oracle)
        direct = tables[:, 0, 1:]
        through_another = (tables[:, 0, 1:, None] + tables[:, 1:, 1:]).min(axis=1)
        edges = (through_another > direct + margins.WHOLE_AND_PARTS * resolution).sum()
        if edges > JUNCTION_DEGREE * JUNCTION_TESTS:
            cells = min(size * (size - 1) // (1 if self._directed else 2), CELLS_PER_STRAY_POINT * size)
            log.warning(
                "These points do not seem to be the map's junctions, as routes seldom pass through them. Each then has "
                "edges to many others. Expect some %s cells or more, in %s requests, where the whole table is %s "
                "cells in %s. Ctrl-C stops the run.",
                f"{cells:,}",
                f"{cells // CELLS_PER_REQUEST:,}",
                f"{size * size:,}",
                counted(math.ceil(size * size / WHOLE_TABLE), "request"),
            )

    def check_vertices(self, oracle: BatchOracle) -> None:
        """Asked for alone, a point on an island stays there. So that shows whether other requests moved it off."""
        moved = self.snapping.moved(MOST_MOVED)
        oracle.ask(DistanceQueries(moved, moved, 0.0))

    def other_cause(self, evidence: NoMetric) -> str:
        if any(CLIPPED < length < math.inf for _, _, length in evidence.distances):
            return "Another cause is one stretch of way over 41.9 km, whose weight OSRM clips: add a node on it."
        return ""

    def _local_tables(self, oracle: BatchOracle) -> Floats:
        """For each of a few points, the distances among it and its nearest. The point itself comes first."""
        width = 1 + JUNCTION_NEIGHBORS
        points = in_space(self._coordinates)
        around = np.asarray(KDTree(points).query(points[self._shuffled[:JUNCTION_TESTS]], width)[1])
        asked = ~np.eye(width, dtype=np.bool_) if self._directed else ~np.tri(width, dtype=np.bool_)
        asked[:, 0] = False
        us, vs = np.nonzero(asked)
        answers = oracle.ask(DistanceQueries(around[:, us].ravel(), around[:, vs].ravel(), 0.0))
        tables = np.full((JUNCTION_TESTS, width, width), np.inf)
        tables[:, us, vs] = answers.reshape(JUNCTION_TESTS, -1)
        return tables if self._directed else np.minimum(tables, tables.transpose(0, 2, 1))
