"""Importing this loads the compiled kernels, and compiles those that are not cached yet."""

import networkx as nx

import recon
from recon.graph.numeric.kernels import always_compile

always_compile()
for options in {}, {"interface": "distances"}, {"interface": "paths"}:
    recon.reconstruct(recon.GraphOracle(nx.les_miserables_graph()), **options)
