"""What `bench` measures: files, which every seed shares, and families, from which each seed draws its own graph."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from recon.base.errors import InputError
from recon.bench.generate import check_family, generate, with_one_way_streets
from recon.graph.graph import Graph

_ASSORTMENT = [("streets", 400), ("streets", 10_000), ("grid", 10_000), ("regular", 1000), ("tree", 1000)]
_DEFAULT_FAMILIES = ["streets"]
_DEFAULT_SIZES = [500, 1000, 2000, 4000]


class Subject(NamedTuple):
    name: str
    family: str | None
    graph_for: Callable[[int], Graph]
    """It takes the seed."""


def fixed(name: str, graph: Graph) -> Subject:
    return Subject(name, None, lambda seed: graph)


def assortment(directed: bool) -> list[Subject]:
    """What is measured if the user names no graph."""
    return [_drawn(family, size, directed) for family, size in _ASSORTMENT]


def series(families: Sequence[str], sizes: str | None, directed: bool) -> list[Subject]:
    """Each family at each size. `sizes` is as the user typed it."""
    numbers = _DEFAULT_SIZES if sizes is None else _parsed(sizes)
    return [
        _drawn(family, size, directed) for family in dict.fromkeys(families or _DEFAULT_FAMILIES) for size in numbers
    ]


def _parsed(sizes: str) -> list[int]:
    """
    >>> _parsed("2000, 500,500")
    [500, 2000]
    """
    words = [word.strip() for word in sizes.split(",")]
    for word in words:
        if not (word.isascii() and word.isdecimal() and not word.startswith("0") and int(word) >= 2):
            raise InputError(
                f"--sizes holds {word!r}. Each size is a whole number of vertices from 2 on, and commas only part "
                "them, as in --sizes 500,1000,2000."
            )
    return sorted(set(map(int, words)))


def _drawn(family: str, size: int, directed: bool) -> Subject:
    check_family(family, size)
    return Subject(f"{family}-{size}", family, partial(_draw, family, size, directed))


def _draw(family: str, size: int, directed: bool, seed: int) -> Graph:
    graph = generate(family, size, seed=seed)
    return with_one_way_streets(graph, seed) if directed else graph
