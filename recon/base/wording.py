"""Counts and names as messages put them."""

import difflib
import re
import unicodedata
from collections.abc import Collection, Sequence

_PLURALS = {"vertex": "vertices", "query": "queries", "entry": "entries"}
_MOST_NAMED = 8
_CONTROL = re.compile("[\0-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def escape_control_codes(text: str) -> str:
    r"""The text with its control codes spelled out, so that it cannot drive a terminal.

    >>> print(escape_control_codes("a\x1b[2Jb"))
    a\x1b[2Jb
    """
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)


def nfc_text(key: object) -> str:
    """A key's text in one Unicode form. A Mac may write an accent apart from its letter, which looks no different."""
    return unicodedata.normalize("NFC", str(key))


def counted(count: int, noun: str) -> str:
    """A number with its noun, in the singular or the plural.

    >>> counted(1, "edge"), counted(1200, "isolated vertex")
    ('1 edge', '1,200 isolated vertices')
    """
    adjectives, space, last = noun.rpartition(" ")
    return f"{count:,} {adjectives}{space}{last if count == 1 else _PLURALS.get(last, last + 's')}"


def listed(items: Sequence[str], most: int = _MOST_NAMED) -> str:
    """The first items with commas between them, and the number of the rest.

    >>> listed(["a", "b", "c"], most=2)
    'a, b and 1 more'
    """
    return ", ".join(items[:most]) + (f" and {len(items) - most:,} more" if len(items) > most else "")


def joined(items: Sequence[str]) -> str:
    """The items as a list in a sentence.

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


def shortened(text: str, most: int, start: int = 0) -> str:
    """At most `most` characters of the text, which include the one at `start`.

    >>> shortened("abcdefghij", 4), shortened("abcdefghij", 4, start=6)
    ('abcd...', '...efgh...')
    """
    first = 0 if start < most else start - most // 2
    return "..." * (first > 0) + text[first : first + most] + "..." * (first + most < len(text))
