"""Which properties the patterns of `--ignore` name."""

from collections.abc import Sequence
from fnmatch import fnmatchcase


def is_ignored(patterns: Sequence[str], owners: Sequence[str], name: str, *, is_key_or_weight: bool = False) -> bool:
    """Whether a pattern names this property of a node with the labels `owners`, or of a relationship of that type.

    A pattern that takes every property, such as `*` or `User.*`, spares keys and weights.

    >>> is_ignored(["User.last*"], ["User"], "lastLogin"), is_ignored(["User.last*"], ["Host"], "lastLogin")
    (True, False)
    >>> is_ignored(["*"], ["User"], "id", is_key_or_weight=True)
    False
    """
    if is_key_or_weight:
        patterns = [pattern for pattern in patterns if pattern.rpartition(".")[2] != "*"]
    return any(_names(pattern, owners, name) for pattern in patterns)


def _names(pattern: str, owners: Sequence[str], name: str) -> bool:
    """Whether a pattern names this property.

    A label and a name may hold dots themselves, so the pattern is split at each dot in turn.
    """
    splits = [(pattern[:at], pattern[at + 1 :]) for at, letter in enumerate(pattern) if letter == "."]
    return _fits(name, pattern) or any(
        _fits(owner, of_owner) and _fits(name, of_name) for of_owner, of_name in splits for owner in owners
    )


def _fits(name: str, pattern: str) -> bool:
    return name == pattern or fnmatchcase(name, pattern)
