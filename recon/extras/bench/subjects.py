"""What `bench` measures: files, which every seed shares, and families, from which each seed draws its own graph."""

import itertools
import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple, TypeVar

from recon.base.errors import InputError, warn_unused_option
from recon.graph.generate import ALPHA, DEGREE, WITH_DEGREE, check_family, generate, with_one_way_streets
from recon.graph.graph import Graph

Number = TypeVar("Number", int, float)
_ASSORTMENT = [("streets", 400), ("streets", 10_000), ("grid", 10_000), ("regular", 1000), ("tree", 1000)]
_DEFAULT_SIZES = [500, 1000, 2000, 4000]


class Subject(NamedTuple):
    """A graph to measure on, or a family of them with one for each seed."""

    name: str
    graph_for: Callable[[int], Graph]
    """A function from the seed to the graph."""
    family: str | None = None
    degree: int | None = None
    alpha: float | None = None


class Sweep(NamedTuple):
    """The lists are as the user typed them."""

    families: Sequence[str] = ()
    sizes: str | None = None
    degrees: str | None = None
    alphas: str | None = None

    @property
    def is_given(self) -> bool:
        return self != Sweep()


def fixed(name: str, graph: Graph) -> Subject:
    return Subject(name, lambda seed: graph)


def assortment(directed: bool) -> list[Subject]:
    """What is measured if the user names no graph."""
    return [_drawn(family, size, None, None, directed) for family, size in _ASSORTMENT]


def series(sweep: Sweep, directed: bool) -> list[Subject]:
    """Each family at each degree, α and size."""
    sizes = _parsed(sweep.sizes, int, 1, "--sizes 500,1000,2000", "size is a whole number of vertices from 2 on")
    degrees = _parsed(sweep.degrees, int, 0, "--degree 3,6,12", "degree is a whole number from 1 on")
    alphas = _parsed(sweep.alphas, float, 0, "--alpha 0.5,1,2", "α is a number above 0")
    families = dict.fromkeys(sweep.families or ["regular" if degrees else "streets"])
    if degrees and families.keys().isdisjoint(WITH_DEGREE):
        warn_unused_option("--degree", f"the families {', '.join(WITH_DEGREE)}")
    subjects = []
    for family in families:
        its_degrees = degrees if family in WITH_DEGREE else []
        for degree, alpha, size in itertools.product(
            _or_usual(its_degrees), _or_usual(alphas), sizes or _DEFAULT_SIZES
        ):
            subjects.append(_drawn(family, size, degree, alpha, directed))
    return subjects


def _or_usual(numbers: Sequence[Number]) -> Sequence[Number | None]:
    return numbers or [None]


def _parsed(typed: str | None, kind: type[Number], above: int, example: str, rule: str) -> list[Number]:
    """The numbers in a list that the user typed, sorted and each once.

    >>> _parsed("2000, 500,500", int, 1, "", "")
    [500, 2000]
    """

    def number(word: str) -> Number:
        # The 000 of "1,000" is no number of its own.
        with suppress(ValueError):
            if above < kind(word) < math.inf and not (kind is int and word.startswith("0")):
                return kind(word)
        option = example.split()[0]
        raise InputError(f"{option} holds {word!r}. Each {rule}, and commas only part them, as in {example}.")

    return [] if typed is None else sorted({number(word.strip()) for word in typed.split(",")})


def _drawn(family: str, size: int, degree: int | None, alpha: float | None, directed: bool) -> Subject:
    """A generated graph to measure on, whose name tells what the user chose."""
    name = f"{family}-{size}" + (f"-D{degree}" if degree else "") + (f"-alpha{alpha:g}" if alpha else "")
    degree, alpha = degree or DEGREE, alpha or ALPHA
    check_family(family, size, degree, alpha)
    graph_for = partial(_draw, family, size, degree, alpha, directed)
    return Subject(name, graph_for, family, degree if family in WITH_DEGREE else None, alpha)


def _draw(family: str, size: int, degree: int, alpha: float, directed: bool, seed: int) -> Graph:
    graph = generate(family, size, seed=seed, degree=degree, alpha=alpha)
    return with_one_way_streets(graph, seed) if directed else graph
