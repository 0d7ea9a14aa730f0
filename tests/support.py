"""What the tests share: graphs, an oracle written apart from the code under test, and the command."""

import itertools
import json
import math
import os
import random
import re
import subprocess
import sys
import time
from collections import Counter
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import settings
from hypothesis import strategies as st
from jsonschema import Draft202012Validator

from recon.files.formats import read_file
from recon.graph.generate import generate
from recon.graph.networkx_export import to_networkx
from tests import forked

ROOT = Path(__file__).parent.parent
SCHEMA = json.loads((ROOT / "docs" / "json-schema.json").read_text())
COMMAND = [sys.executable, "-m", "recon"]


def weighted(triples, isolated=()):
    graph = nx.Graph()
    graph.add_weighted_edges_from(triples)
    graph.add_nodes_from(isolated)
    return graph


def contents(graph):
    """The vertices and the lightest edge of each pair, in a form that compares with ==."""
    graph = graph if isinstance(graph, nx.Graph) else to_networkx(graph)
    heaviest_first = sorted(graph.edges(data="weight"), key=lambda edge: -(edge[2] or 0))
    return set(graph), {
        frozenset((u, v)): weight for u, v, weight in heaviest_first if u != v or not graph.is_directed()
    }


def arcs(graph):
    """The vertices, and the multiset of (source, target, type, weight)."""
    graph = graph if isinstance(graph, nx.Graph) else to_networkx(graph)
    assert graph.is_directed()
    return set(graph), Counter((u, v, data.get("type"), data["weight"]) for u, v, data in graph.edges(data=True))


def multigraph(rows, isolated=()):
    graph = nx.MultiDiGraph((u, v, {"type": name, "weight": weight}) for u, v, name, weight in rows)
    graph.add_nodes_from(isolated)
    return graph


def random_multigraph(size, seed, types=(None, "EDGE", "OWNS", "has `part`", "=1+1", 'a,"b"', "Directed", "名")):
    """With loops, opposite arcs and parallel ones, of which some are equal in every way."""
    rng, rows = random.Random(seed), []
    for _ in range(2 * size):
        u, v = rng.choice(rows)[:2] if rows and rng.random() < 0.4 else (f"v{rng.randrange(size)}" for _ in "uv")
        ends = rng.choice([(u, v), (u, v), (v, u), (u, u)])
        rows += [(*ends, rng.choice(types), rng.choice([1.0, 2.5, rng.uniform(0.1, 9)]))] * rng.choice([1, 1, 1, 2])
    return multigraph(rows)


def streets(size=150, seed=0):
    """Without its coordinates."""
    return to_networkx(replace(generate("streets", size, seed=seed), coordinates=None))


def shared_path(name):
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        pytest.skip(f"the real graphs are not beside the project, in ../shared/data ({name})")
    return path


def shared_graph(name):
    return read_file(shared_path(f"clean/{name}.csv"))


class Reference:
    """A user's oracle with the three plain methods, straight from their definitions. It records its calls."""

    def __init__(self, graph):
        self.graph, self.vertices, self.calls = graph, list(graph), []

    def _lengths(self, u, threshold):
        def length(a, b, data):
            weight = min(each["weight"] for each in data.values()) if self.graph.is_multigraph() else data["weight"]
            return weight if weight >= threshold else None

        return nx.single_source_dijkstra_path_length(self.graph, u, weight=length)

    def distance(self, u, v, threshold):
        self.calls.append(("distance", frozenset((u, v)), threshold))
        return self._lengths(u, threshold).get(v, math.inf)

    def weight(self, u, v, threshold):
        self.calls.append(("weight", frozenset((u, v)), threshold))
        weight = self.graph.get_edge_data(u, v, {"weight": 0.0})["weight"]
        return weight if weight >= threshold else 0.0

    def connected(self, u, others, threshold):
        self.calls.append(("component", (u, frozenset(others)), threshold))
        return any(v in others for v in self._lengths(u, threshold))


class Directed(Reference):
    def relationships(self, u, v):
        return [(a, b, data["type"], data["weight"]) for a, b, data in self.graph.edges(data=True) if {a, b} == {u, v}]


class Navigator:
    """It has paths, and no other method. `cost` is the attribute by which they are the shortest."""

    def __init__(self, graph, cost="weight"):
        self.graph, self.vertices, self.cost, self.calls = graph, list(graph), cost, []

    def path(self, u, v):
        self.calls.append((u, v))
        try:
            stops = nx.dijkstra_path(self.graph, u, v, self.cost)
        except nx.NetworkXNoPath:
            return None
        return [(a, b, self.graph[a][b]["weight"]) for a, b in itertools.pairwise(stops)]


class Service:
    """It has distances, and no other method."""

    def __init__(self, graph, digits=None):
        self.vertices, self.calls, self.digits = list(graph), 0, digits
        self.table = dict(nx.all_pairs_dijkstra_path_length(graph))

    def distance(self, u, v, threshold):
        assert threshold == 0
        self.calls += 1
        length = self.table[u].get(v, math.inf)
        return length if self.digits is None or length == math.inf else round(length, self.digits)


SHAPES = {
    "sparse": lambda n, seed: nx.gnm_random_graph(n, n * 5 // 4, seed),
    "scattered": lambda n, seed: nx.gnm_random_graph(n, n // 2, seed),
    "dense": lambda n, seed: nx.gnp_random_graph(n, 0.35, seed),
    "small world": lambda n, seed: nx.gnm_random_graph(n, 5 * n, seed),
    "tree": lambda n, seed: nx.random_labeled_tree(n + 1, seed=seed),
    "star": lambda n, seed: nx.star_graph(n),
    "clique": lambda n, seed: nx.complete_graph(n // 3),
    "cycle": lambda n, seed: nx.cycle_graph(n + 3),
    "grid": lambda n, seed: nx.grid_2d_graph(n // 5, 5),
    "hubs": lambda n, seed: nx.barabasi_albert_graph(n + 3, 1 + seed % 2, seed),
    "twins": lambda n, seed: nx.lexicographic_product(nx.random_labeled_tree(n // 3 + 1, seed=seed), nx.empty_graph(3)),
    "two": lambda n, seed: nx.disjoint_union(nx.wheel_graph(n // 2 + 4), nx.ladder_graph(n // 4)),
}
WEIGHTS = {
    "equal": lambda rng: 1.0,
    "ties": lambda rng: float(rng.randint(1, 4)),
    "powers of two": lambda rng: 2.0 ** rng.randint(-3, 6),
    "tenths": lambda rng: rng.randint(1, 9) * 0.1,
    "a bit apart": lambda rng: rng.choice([1.0, 2.0, math.nextafter(2, 0), math.nextafter(2, 3), math.nextafter(1, 2)]),
    "uniform": lambda rng: rng.uniform(0.001, 1),
    "pareto": lambda rng: rng.paretovariate(1.5),
    "huge range": lambda rng: 10 ** rng.uniform(-9, 24),
    "12 orders": lambda rng: 10 ** rng.uniform(0, 12),
    "absorbed": lambda rng: rng.choice([1e-9, 1.0, 1e24]) * rng.choice([1, 1.5]),
    "heavy behind light": lambda rng: rng.uniform(1, 2) * (1000 if rng.random() < 0.15 else 1),
}


def random_graph(shape, weights, size, seed):
    graph, rng = SHAPES[shape](size, seed), random.Random(seed)
    for _, _, data in graph.edges(data=True):
        data["weight"] = WEIGHTS[weights](rng)
    return graph


seeds = st.integers(0, 2**32)


def examples(count, **options):
    """Settings for a property test that is too slow for the usual number. The quick profile cuts it in proportion."""
    share = settings().max_examples / settings.get_profile("seeded").max_examples
    return settings(max_examples=math.ceil(count * share), **options)


def graphs(largest):
    return st.builds(random_graph, *map(st.sampled_from, (list(SHAPES), list(WEIGHTS))), st.integers(0, largest), seeds)


PROGRESS = re.compile(r"(?m)^[A-Z].*\w\.\.\.( \d.*)?\n")
"""Whether such a line comes depends on the speed of the machine."""


def recon_command(*arguments, env=None, status=0, cwd=None):
    """Whatever it prints with --json is held to the published schema."""
    done = forked.run([*COMMAND, *map(str, arguments)], env or {}, cwd, timeout=900)
    assert done.returncode == status, done.stderr + done.stdout
    assert "Traceback" not in done.stderr
    done.stderr = PROGRESS.sub("", done.stderr)
    if "--json" in arguments and done.stdout:
        published("error" if done.stdout.startswith('{"error"') else arguments[0], done.stdout)
    return done


def modules_of_extras(*arguments, env=None):
    """The modules of the other jobs that a command loads, in a Python of its own."""
    script = "import atexit, sys, recon.cli; atexit.register(lambda: print(*sys.modules)); recon.cli.main()"
    command = [sys.executable, "-c", script, *map(str, arguments)]
    done = subprocess.run(command, env=os.environ | (env or {}), capture_output=True, text=True, check=True)
    assert "recon.cli.app" in done.stdout.split()
    return {name for name in done.stdout.split() if name.startswith("recon.extras")}


def published(command, printed):
    Draft202012Validator({"$ref": f"#/$defs/{command}", "$defs": SCHEMA["$defs"]}).validate(data := json.loads(printed))
    return data


def start_command(*arguments, env=None):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.Popen(
        command, env=os.environ | (env or {}), stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    )


def wait_until(condition, process=None):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline, "the condition never came true"
        assert process is None or process.poll() is None, f"the process ended first: {process.communicate()}"
        time.sleep(0.02)
