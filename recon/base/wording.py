"""Counts and names as messages put them."""

import difflib
from collections.abc import Collection, Sequence

_PLURALS = {"vertex": "vertices", "query": "queries", "entry": "entries"}
_MOST_NAMED = 8


def counted(count: int, noun: str) -> str:
    """
    >>> counted(1, "edge"), counted(1200, "isolated vertex")
    ('1 edge', '1,200 isolated vertices')
    """
    adjectives, space, last = noun.rpartition(" ")
    return f"{count:,} {adjectives}{space}{last if count == 1 else _PLURALS.get(last, last + 's')}"


def listed(items: Sequence[str], most: int = _MOST_NAMED) -> str:
    """
    >>> listed(["a", "b", "c"], most=2)
    'a, b and 1 more'
    """
    return ", ".join(items[:most]) + (f" and {len(items) - most:,} more" if len(items) > most else "")


def joined(items: Sequence[str]) -> str:
    """
    >>> joined(["a"]), joined(["a", "b", "c"])
    ('a', 'a, b and c')
    """
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def choose_among(option: str, given: str, names: Collection[str]) -> str:
    """The way out for a name that does not exist: the real ones, nearest first.

    >>> choose_among("--label", "persn", ["Movie", "Person"])
    "Pass --label with one of: 'Person', 'Movie'."
    """
    if not names:
        return "There is no other to choose."
    nearest = sorted(names, key=lambda name: -difflib.SequenceMatcher(None, given.casefold(), name.casefold()).ratio())
    return f"Pass {option} with one of: {listed([repr(name) for name in nearest])}."
