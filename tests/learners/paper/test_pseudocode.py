"""The paper's six algorithms, line by line and with no cleverness, beside `lbl-r` and with the same draws."""

import itertools
import math
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from support import contents, streets

import recon


class Pseudocode:
    """It counts each distinct query under the routine and the layer that first asked it."""

    def __init__(self, graph, seed, s):
        self.graph, self.rng, self.s = graph, np.random.default_rng(seed), s
        self.known, self.layers = set(), []

    def count(self, routine, *query):
        if query not in self.known:
            self.known.add(query)
            self.layers[-1][routine] += 1

    def q_d(self, routine, u, v):
        if u != v:
            self.count(routine, "d", frozenset((u, v)), self.t)
        return self.distances[u][v]

    def q_w(self, routine, u, v):
        if u != v:  # The answer in a lower layer is also that in a higher one.
            self.count(routine, "w", frozenset((u, v)))
        return self.layer.get_edge_data(u, v, {"weight": 0})["weight"]

    def q_c(self, u, others):
        self.layers[-1]["components"] += 1
        return any(v in self.distances[u] for v in others)

    def lbl_r(self):
        vertices, edges = list(self.graph), set()
        weights = [weight for _, _, weight in self.graph.edges(data="weight")]
        small = len(vertices) ** 0.25
        for j in range(1 + math.floor(math.log2(max(weights) / min(weights)))):
            self.t = min(weights) * 2**j
            self.layer = nx.empty_graph(vertices)
            self.layer.add_edges_from(edge for edge in self.graph.edges(data=True) if edge[2]["weight"] >= self.t)
            self.distances = dict(nx.all_pairs_dijkstra_path_length(self.layer))
            self.layers.append(Counter())
            components = self.find_connected_components(vertices)
            for c in components:
                edges |= self.exhaustive_query(c) if len(c) <= small else self.reconstruct_sub(c)
            if max(map(len, components)) <= small:
                break
        return edges

    def find_connected_components(self, vertices):
        components = [[vertices[0]]]
        for v in vertices[1:]:
            if not self.q_c(v, itertools.chain(*components)):
                components.append([v])
                continue
            low, high = 0, len(components)
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (low, middle) if self.q_c(v, itertools.chain(*components[low:middle])) else (middle, high)
            components[low].append(v)
        return components

    def exhaustive_query(self, vertices):
        return {frozenset(pair) for pair in itertools.combinations(vertices, 2) if self.q_w("cells", *pair)}

    def find_neighbors(self, vertices, a):
        first = {v for v in vertices if self.q_w("neighbors", a, v)}
        return first.union(*({u for u in vertices if self.q_w("neighbors", u, v)} for v in first))

    def estimated_centers(self, vertices, s):
        n, centers, crowded = len(vertices), [], vertices
        draws = math.ceil(s * math.log(n) * max(1, math.log(max(1, math.log(n)))))
        while crowded:
            centers += [w for w in crowded if self.rng.random() < s / len(crowded)]
            nearest = {v: min((self.q_d("centers", a, v) for a in centers), default=math.inf) for v in vertices}
            sizes = {}
            for w in crowded:
                drawn = [vertices[x] for x in self.rng.integers(n, size=draws)]
                sizes[w] = sum(self.q_d("centers", w, x) < nearest[x] for x in drawn) / draws * n
            crowded = [w for w in crowded if sizes[w] >= 5 * n / s or not centers]
        return centers, nearest

    def reconstruct_sub(self, vertices):
        degree = max(degree for _, degree in self.graph.degree)
        s = min(self.s or degree * math.sqrt(len(vertices)), len(vertices))
        centers, nearest = self.estimated_centers(vertices, s)
        around = [self.find_neighbors(vertices, a) for a in centers]
        cells = [near | {v for b in near for v in vertices if self.q_d("cells", b, v) <= nearest[v]} for near in around]
        return set().union(*map(self.exhaustive_query, cells))


def with_exact_sums(graph):
    """Multiples of 1/1024 add up without rounding, so that a tie is a tie."""
    for _, _, data in graph.edges(data=True):
        data["weight"] = round(1024 * data["weight"]) / 1024
    return graph


@pytest.mark.parametrize("s", [None, 2, 9])
@pytest.mark.parametrize("seed", range(3))
def test_each_layer_and_routine_asks_as_many_queries_as_the_pseudocode(seed, s):
    graph = with_exact_sums([streets(70), recon.generate("regular", 60, alpha=1), recon.generate("gnp", 80)][seed])
    oracle = recon.GraphOracle(graph)
    result = recon.reconstruct(oracle, "lbl-r", seed=seed, constants=recon.Constants(s=s))
    in_order = nx.empty_graph(oracle.vertices)
    in_order.update(graph)
    naive = Pseudocode(in_order, seed, s)
    assert naive.lbl_r() == set(contents(result.graph)[1])
    assert len(naive.layers) > 1
    assert [+Counter(layer.queries._asdict()) for layer in result.trace] == naive.layers
