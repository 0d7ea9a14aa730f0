"""The plain engine's searches against networkx, on a graph in memory. test_engines.py runs them on a server."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from support import examples, graphs, seeds

from recon.oracles.neo4j.searches import FromSources, from_both_ends


def relaxing(graph):
    def relax(searches, vertices, distances):
        offers = {}
        for search, vertex, distance in zip(searches.tolist(), vertices.tolist(), distances, strict=True):
            for _, neighbor, weight in graph.edges(vertex, data="weight"):
                offers[search, neighbor] = min(offers.get((search, neighbor), np.inf), distance + weight)
        return *np.array(list(offers), np.int64).reshape(-1, 2).T, np.array(list(offers.values()))

    return relax


@examples(60)
@given(graphs(60), seeds)
def test_searches_from_one_end_and_from_both_find_the_shortest_way(graph, seed):
    graph = nx.convert_node_labels_to_integers(graph)
    truth = dict(nx.all_pairs_dijkstra_path_length(graph))
    joined = np.array([(u, v) for u in truth for v in truth[u] if u != v], np.int64).reshape(-1, 2)
    us, vs = np.random.default_rng(seed).permutation(joined)[:40].T
    due = pytest.approx([truth[u][v] for u, v in zip(us, vs, strict=True)], rel=1e-12, abs=0)
    lightest, relax = min((weight for *_, weight in graph.edges(data="weight")), default=1), relaxing(graph)
    assert from_both_ends(us, vs, len(graph), lightest, relax).tolist() == due
    if len(us):
        assert FromSources(np.unique(us), len(graph), lightest).distances(us, vs, relax).tolist() == due
