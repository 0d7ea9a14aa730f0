"""What the sieve knows so far, and the interval of weights that it leaves for each pair."""

from collections.abc import Callable

import numpy as np

from recon.base.errors import OracleError
from recon.learners.core.allowance import Allowance
from recon.learners.core.brute_force import ask_edges
from recon.learners.core.row import NO_PATH, Row
from recon.numeric.arrays import Bools, Floats, Ints, SmallInts, among, pair_keys
from recon.numeric.edges import Edges
from recon.oracle.protocol import TOLERANCE, Distances, Oracle, Weights


class Knowledge:
    """The invariant: an edge not yet in `edges` joins two of `vertices` that share a `component`, is not `settled`,
    and has a weight from `floors` up to, but not including, the `ceiling` of either end.

    If `directed`, each pair is ordered, and a component is what is connected when direction is ignored.
    """

    tolerance = TOLERANCE
    has_layers = infers_rows = True
    confirmed = False
    """Whether most edges were known from the start. Plans then hold, and repay more care."""

    def __init__(
        self,
        oracle: Oracle,
        size: int,
        rng: np.random.Generator,
        count_open: Callable[["Knowledge"], int],
        directed: bool = False,
    ) -> None:
        self.allowance = Allowance(oracle, size, lambda: count_open(self))
        self.oracle: Oracle = self.allowance
        self.size, self.rng, self.directed = size, rng, directed
        self.threshold = 0.0
        self.vertices = rng.permutation(size)  # Shuffled, so that the caller's order cannot sway the cost.
        self.component = np.zeros(size, np.int64)
        self.ceiling = np.full(size, np.inf)
        self.rows: list[Row] = []
        """Distances in this layer or a lower one: from one source in each component, or else 0 all over it."""
        self.sources: list[SmallInts] = []
        """For each row and vertex, the source that serves it, or -1."""
        self.clearance = np.full(size, np.inf)
        """The distance to the nearest source of this layer's rows."""
        self.edges = Edges.none(directed)
        self.answers: list[Edges] = []
        """The entries of this layer's rows that were asked."""
        self._settled = np.zeros(0, np.int64)

    def sizes(self) -> Ints:
        """The number of unfinished vertices under each component label."""
        return np.bincount(self.component[self.vertices], minlength=self.size)

    def members(self, components: Bools) -> Ints:
        return self.vertices[components[self.component[self.vertices]]]

    def keys(self, us: Ints, vs: Ints) -> Ints:
        return pair_keys(us, vs, self.directed)

    def points(self) -> Floats:
        """The rows as coordinates, with the components far apart. A pair's gap is the most that any of them differs,
        or with direction the most that any of them rises from its first vertex to its second."""
        signs = [1, -1] if self.directed else [1]
        sides = np.reshape([row[: len(signs)] for row in self.rows], (-1, self.size))
        far = 2 * (2 * sides[sides < NO_PATH].max(initial=0.0) or 1.0)
        labels = self.component[self.vertices]
        apart = [] if self.rows and (labels == labels[0]).all() else [self.component * far * sign for sign in signs]
        return np.column_stack([*np.minimum(sides, far) * np.tile(signs, len(self.rows))[:, None], *apart])

    def floors(self, us: Ints, vs: Ints) -> Floats:
        floors = np.full(len(us), self.threshold)
        for row in self.rows:
            np.maximum(floors, row.floors(us, vs), out=floors)
        return floors

    def settled(self, us: Ints, vs: Ints) -> Bools:
        return among(self.keys(us, vs), self._settled)

    def settle(self, us: Ints, vs: Ints, floors: Floats, *, may_recur: bool = True) -> Edges:
        """Ask the weights of open pairs. Asking in the layer of the floor spares `WithoutWeight` the climb to it.
        Pairs that cannot come up again are remembered nowhere, so that a hub's millions take no memory."""
        found = ask_edges(self.oracle, Weights(us, vs, floors, final=not may_recur))
        self._remember(found, self.keys(us, vs) if may_recur else us[:0])
        return found

    def ask(self, us: Ints, vs: Ints) -> Floats:
        return self.oracle.ask(Distances(us, vs, self.threshold))

    def distances(self, us: Ints, vs: Ints) -> Edges:
        """Ask about pairs that share a component."""
        distances = self.ask(us, vs)
        if np.isinf(distances).any():
            raise OracleError(
                "The oracle found no path between two vertices that its earlier answers connect. "
                "The graph changed during the run, or the oracle is inconsistent. Correct that and run again."
            )
        return Edges(us, vs, distances)

    def regroup(self, labels: Ints) -> None:
        """Give `vertices` these components. One that is alone in its own is finished."""
        self.component[self.vertices] = labels
        self.vertices = self.members(self.sizes() > 1)

    def finish(self, components: Bools) -> None:
        """Every pair of these is settled."""
        self.vertices = self.members(~components)

    def cap(self, vertices: Ints, ceilings: Floats | float) -> None:
        self.ceiling[vertices] = ceilings

    def keep_row(self, row: Row, sources: Ints, asked: Edges) -> None:
        """`sources` has for each vertex the one that serves it, or -1, and `asked` the entries that were paid for."""
        self.rows.append(row)
        self.sources.append(sources.astype(np.int32))
        self.answers.append(asked)
        members = self.vertices[sources[self.vertices] >= 0]
        self.clearance[members] = np.minimum(self.clearance[members], row.round_trips(members))

    def _remember(self, found: Edges, settled: Ints) -> None:
        self.edges = Edges.join([self.edges, found.simple()])
        self._settled = np.sort(np.concatenate([self._settled, np.sort(settled)]), kind="stable")

    def rise(self, threshold: float, unfinished: Bools) -> None:
        """Move up to a layer, once all that is lighter is settled and all of every other component."""
        vertices = self.members(unfinished)
        self.vertices, self.threshold = vertices[self.ceiling[vertices] > threshold], threshold
        self.answers = []
        self.clearance.fill(np.inf)
