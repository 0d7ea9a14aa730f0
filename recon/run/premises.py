"""A run by distances trusts that a vertex stays where it is, and without direction that a distance is the same both
ways. Small samples put that to the test."""

import numpy as np

from recon.base.errors import OracleError
from recon.numeric.edges import Edges
from recon.oracle.protocol import TOLERANCE, Distances
from recon.oracle.source import Source
from recon.oracle.stack import Stack

SAMPLE = 200
"""If one edge in fifty is one-way, so many show one of them 98 times in 100."""


def check_premises(source: Source, stack: Stack, edges: Edges, resolution: float, rng: np.random.Generator) -> None:
    """A run that a journal answered whole has been through this."""
    if stack.journal and not stack.journal.new_answers:
        return
    source.check_vertices(stack.uncached)
    if not (source.directed or source.symmetric):
        _ask_backward(source, stack, edges, resolution, rng)


def _ask_backward(source: Source, stack: Stack, edges: Edges, resolution: float, rng: np.random.Generator) -> None:
    answers = stack.transcript.distances(directed=False)
    ahead = answers[rng.permutation(np.flatnonzero(np.isin(answers.pairs, edges.pairs)))[:SAMPLE]]
    back = stack.uncached.ask(Distances(ahead.vs, ahead.us, 0.0))
    skew = np.abs(back - ahead.weights) - TOLERANCE * ahead.weights
    if skew.max(initial=0) > max(6 * resolution, source.roughness):
        u, v, at = source.vertices[ahead.us[skew.argmax()]], source.vertices[ahead.vs[skew.argmax()]], skew.argmax()
        raise OracleError(
            f"{u} to {v} is {ahead.weights[at]:.10g}, but {v} to {u} is {back[at]:.10g}, as with a one-way street. "
            "Pass --directed (directed=True). If the answers are only noisy, pass --resolution."
        )
