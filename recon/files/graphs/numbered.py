"""What Pajek, Matrix Market and DIMACS share: lines of fields, and vertices that a header numbers."""

from collections.abc import Iterator

from recon.files.builder import GraphBuilder
from recon.files.text import Text


def content_lines(text: Text, comments: tuple[str, ...]) -> Iterator[tuple[int, str]]:
    return ((place, line) for place, raw in text.lines() if (line := raw.strip()) and not line.startswith(comments))


def integers(builder: GraphBuilder, place: int, fields: list[str], count: int) -> list[int]:
    """The first `count` fields."""
    if len(fields) < count or not all(
        field.isascii() and field.isdecimal() and len(field) < 100 for field in fields[:count]
    ):
        found = " ".join(fields)[:60]
        raise builder.error(place, f"expected {count} whole numbers, and found {found!r}. Correct the line.")
    return [int(field) for field in fields[:count]]


def declare(builder: GraphBuilder, size: int, first: int = 1) -> None:
    for number in range(first, first + size):
        builder.add_vertex(str(number))


def vertices(builder: GraphBuilder, place: int, fields: list[str], count: int, size: int) -> list[str]:
    """The first `count` fields, as keys from 1 to `size`."""
    numbers = integers(builder, place, fields, count)
    if stray := [number for number in numbers if not 1 <= number <= size]:
        raise builder.error(place, f"there is no vertex {stray[0]}: the header declares 1 to {size}. Correct either.")
    return [str(number) for number in numbers]
