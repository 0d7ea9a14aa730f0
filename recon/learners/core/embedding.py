"""The vertices, placed by their components and by their distances to landmarks."""

import copy

import numpy as np

from recon.graph.numeric.arrays import Bools, Floats, Ints, SmallInts, pair_keys
from recon.graph.numeric.distance_row import NO_PATH, DistanceRow
from recon.graph.numeric.edges import Edges

TINY_COMPONENT = 8
"""The size of a component up to which trying every pair is cheaper than any way to avoid it."""


class Embedding:
    """The distances from landmarks, which give each vertex coordinates.

    If `directed`, each pair is ordered, and a component is what is connected when direction is ignored.

    An array "by component" has an entry for each label. Labels are vertices, so it is as long as any other.
    """

    def __init__(self, size: int, rng: np.random.Generator, directed: bool = False) -> None:
        self.size = size
        self.directed = directed
        self.vertices = rng.permutation(size)
        """The vertices that may still have an unknown edge. They are shuffled, so the caller's order cannot sway the
        cost."""
        self.component = np.zeros(size, np.int64)
        self.rows: list[DistanceRow] = []
        """Distances in this layer or a lower one: from one landmark in each component, or else 0 all over it."""
        self.landmarks: list[SmallInts] = []
        """For each row and vertex, the landmark that serves it, or -1."""
        self.to_landmark = np.full(size, np.inf)
        """The distance to the nearest landmark of this layer."""
        self.row_answers: list[Edges] = []
        """The entries of this layer's rows that were asked, and that may still tell something."""

    def sizes(self) -> Ints:
        """The number of `vertices`, by component."""
        return np.bincount(self.component[self.vertices], minlength=self.size)

    def large_components(self) -> Bools:
        return self.sizes() > TINY_COMPONENT

    def members(self, components: Bools) -> Ints:
        return self.vertices[components[self.component[self.vertices]]]

    def keys(self, us: Ints, vs: Ints) -> Ints:
        return pair_keys(us, vs, self.directed)

    def gaps(self, us: Ints, vs: Ints) -> Floats:
        """The widest over the rows. `us` and `vs` broadcast."""
        widest = np.zeros(np.broadcast(us, vs).shape)
        for row in self.rows:
            np.maximum(widest, row.gaps(us, vs), out=widest)
        return widest

    def lower_bounds(self, us: Ints, vs: Ints, least: float = 0.0) -> Floats:
        """The highest over the rows."""
        highest = np.full(len(us), least)
        for row in self.rows:
            np.maximum(highest, row.lower_bounds(us, vs), out=highest)
        return highest

    def points(self) -> Floats:
        """The rows as coordinates, with the components far apart. A pair's gap is the most that any of them differs,
        or with direction the most that any of them rises from its first vertex to its second."""
        signs = [1, -1] if self.directed else [1]
        sides = np.reshape([row[: len(signs)] for row in self.rows], (-1, self.size))
        longest = sides[sides < NO_PATH].max(initial=0.0)
        far = 2 * (2 * longest or 1.0)
        coordinates = list(np.minimum(sides, far) * np.tile(signs, len(self.rows))[:, None])
        labels = self.component[self.vertices]
        if not self.rows or (labels != labels[0]).any():
            coordinates += [self.component * far * sign for sign in signs]
        return np.column_stack(coordinates)

    def regroup(self, labels: Ints) -> None:
        """Give `vertices` these components. One that is alone in its own is finished."""
        self.component[self.vertices] = labels
        self.vertices = self.members(self.sizes() > 1)

    def finish(self, components: Bools) -> None:
        """Drop these components, all of whose pairs are settled."""
        self.vertices = self.members(~components)

    def keep_row(self, row: DistanceRow, landmarks: Ints, asked: Edges) -> None:
        """Add a row of distances.

        `landmarks` has for each vertex the one that serves it, or -1, and `asked` the entries that were paid for.
        """
        self.rows.append(row)
        self.landmarks.append(landmarks.astype(np.int32))
        self.row_answers.append(asked)
        served = self.vertices[landmarks[self.vertices] >= 0]
        self.to_landmark[served] = np.minimum(self.to_landmark[served], row.round_trips(served))

    def keep_only(self, row_answers: Edges) -> None:
        self.row_answers = [row_answers]

    def enter_layer(self, vertices: Ints) -> None:
        """Go on to the next layer with only these vertices. The rows still bound their distances from below, but are no
        longer the lengths of paths."""
        self.vertices = vertices
        self.row_answers = []
        self.to_landmark.fill(np.inf)

    def frozen(self) -> "Embedding":
        """A copy whose rows and components stay as they are now."""
        twin = copy.copy(self)
        twin.rows = self.rows.copy()
        twin.landmarks = self.landmarks.copy()
        twin.component = self.component.copy()
        return twin
