"""The sets of vertices that a user's oracle receives. They are views, so that a large set costs nothing to make."""

from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence


class VertexSlice(Collection[Hashable]):
    """The vertices inside or outside a slice of an order, with `in` and `len` in constant time."""

    def __init__(
        self,
        keys: Sequence[Hashable],
        number: Mapping[Hashable, int],
        order: Sequence[int],
        positions: Sequence[int],
        span: range,
        outside: bool,
    ):
        self._keys = keys
        self._number = number
        self._order = order
        self._positions = positions
        self._span = span
        self._outside = outside

    def __contains__(self, key: object) -> bool:
        number = self._number.get(key)
        return number is not None and (self._positions[number] in self._span) != self._outside

    def __iter__(self) -> Iterator[Hashable]:
        if self._outside:
            return (key for key, place in zip(self._keys, self._positions, strict=True) if place not in self._span)
        return (self._keys[self._order[place]] for place in self._span)

    def __len__(self) -> int:
        return len(self._keys) - len(self._span) if self._outside else len(self._span)

    def __repr__(self) -> str:
        return f"<{len(self)} vertices>"


class WithoutVertex(Collection[Hashable]):
    """A set of vertices less one, which it may or may not hold."""

    def __init__(self, vertices: Collection[Hashable], left_out: Hashable) -> None:
        self._vertices = vertices
        self._left_out = left_out

    def __contains__(self, key: object) -> bool:
        return key != self._left_out and key in self._vertices

    def __iter__(self) -> Iterator[Hashable]:
        return (key for key in self._vertices if key != self._left_out)

    def __len__(self) -> int:
        return len(self._vertices) - (self._left_out in self._vertices)

    def __repr__(self) -> str:
        return f"<{len(self)} vertices>"
