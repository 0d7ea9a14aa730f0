"""The trace of one of the paper's algorithms, as the page's script steps through it."""

from typing import Any

import numpy as np

from recon.graph.graph import Graph
from recon.graph.numeric.arrays import Ints, among, pair_keys
from recon.learners.paper.trace import TracedLayer
from recon.run.document import TracedLayerDocument
from recon.run.result import Result

MOST_MEMBERS = 300_000
"""The most members that the cells of a layer may have in all. They overlap, and beyond this only their cores are
shown."""


def steps(result: Result, shown: Graph) -> dict[str, Any]:
    """The layers of the trace. Vertices and edges are numbered as in the drawing of the graph that is `shown`."""
    number = {key: index for index, key in enumerate(shown.keys)}
    places = np.array([number.get(key, -1) for key in result.recovered.keys], np.int64)
    drawn = shown.listed.edges
    found_in = np.full(len(drawn), len(result.trace))
    for at, layer in enumerate(result.trace):
        us, vs = places[layer.found.us], places[layer.found.vs]
        found = np.sort(pair_keys(us, vs)[(us >= 0) & (vs >= 0)])
        found_in[among(pair_keys(drawn.us, drawn.vs), found)] = at
    return {
        "algorithm": result.algorithm,
        "table": result.trace_table(),
        "foundIn": found_in.tolist(),
        "layers": [_layer(layer, places) for layer in result.trace],
    }


def _layer(layer: TracedLayer, places: Ints) -> dict[str, Any]:
    def shown(vertices: Ints) -> list[int]:
        return [place for place in places[vertices].tolist() if place >= 0]

    has_room = sum(len(cell.members) for cell in layer.numbered_cells) <= MOST_MEMBERS
    cells = [
        {
            "center": int(places[cell.center]),
            "size": len(cell.members),
            "core": shown(cell.core),
            "members": shown(cell.members if has_room else cell.core),
        }
        for cell in layer.numbered_cells
    ]
    return TracedLayerDocument.of(layer).as_dict() | {"cells": cells, "whole": has_room}
