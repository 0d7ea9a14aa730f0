"""Keeps every answer of a run, to tell what was found when, and to check the result against them all."""

import numpy as np

from recon.base.errors import OracleError
from recon.model.graph import Graph
from recon.numeric.arrays import Floats, Ints
from recon.numeric.edges import Edges
from recon.oracle.guard import describe
from recon.oracle.in_memory import GraphOracle
from recon.oracle.protocol import TOLERANCE, Batch, Between, Distances, Oracle, Weights
from recon.oracle.source import Source


class Transcript:
    def __init__(self, inner: Oracle) -> None:
        self._inner = inner
        self._entries: list[tuple[Batch, Floats]] = []
        self._found: list[tuple[Edges, Ints]] = []
        self._length = 0

    def ask(self, batch: Batch) -> Floats:
        answers = self._inner.ask(batch)
        kept = ~np.isnan(answers)
        if isinstance(batch, Distances | Weights):
            # A path shorter than twice the threshold has room for one edge only.
            found = answers > 0 if isinstance(batch, Weights) else answers < 2 * batch.threshold
            moments = self._length + np.cumsum(kept)[found]
            self._found.append((Edges(batch.us[found], batch.vs[found], answers[found]), moments))
        self._length += int(np.count_nonzero(kept))
        if isinstance(batch, Between):
            return answers  # Each is held to its edge as it comes.
        if isinstance(batch, Weights) and batch.final:
            kept = answers > 0  # The result cannot hold an edge that was denied and never asked again.
        self._entries.append((batch, answers) if kept.all() else (batch[kept], answers[kept]))
        return answers

    def __len__(self) -> int:
        return self._length

    def discoveries(self) -> tuple[Edges, Ints]:
        """The edges that single answers revealed, and how many answers had come by each one's, in rising order."""
        edges = Edges.join(edges for edges, _ in self._found)
        moments = np.concatenate([np.zeros(0, np.int64), *(moments for _, moments in self._found)])
        first = np.unique(edges.pairs, return_index=True)[1]
        return edges.simple(), np.sort(moments[first])

    def distances(self, directed: bool) -> Edges:
        """For a run of distances only: every answer, in order, with its pair the way round that it was asked."""
        return Edges.join(
            [
                Edges.none(directed),
                *(Edges(b.us, b.vs, answers) for b, answers in self._entries if isinstance(b, Distances)),
            ]
        )

    def moments(self, edges: Edges) -> Ints:
        """For such a run: how many answers had come by that of each edge's pair, in rising order."""
        return np.flatnonzero(np.isin(self.distances(edges.directed).pairs, edges.pairs)) + 1

    def check(self, result: Edges, source: Source) -> None:
        if fault := self.contradiction(result, source):
            raise OracleError(
                f"{fault} The graph changed during the run, the oracle is inconsistent, or the bounds given were too "
                "narrow. Correct that and run again, with a new journal."
            )

    def contradiction(self, result: Edges, source: Source) -> str | None:
        """A sentence on an answer that the hidden graph gave and the recovered one does not. It costs no query."""
        recovered = GraphOracle(Graph(source.vertices, result))
        for batch, answers in self._entries:
            due = recovered.ask(batch)
            agree = np.isclose(answers, due, rtol=TOLERANCE if isinstance(batch, Distances) else 0, atol=0)
            if not agree.all():
                index = int(np.argmin(agree))
                return (
                    f"The oracle answered {answers[index]} to {describe(batch, index, source)}, but the edges "
                    f"recovered from its answers give {due[index]}."
                )
        return None
