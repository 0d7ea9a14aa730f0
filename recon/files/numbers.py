"""Weights as people write them, with a decimal point or a decimal comma."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import cast

import numpy as np

from recon.graph.numeric.arrays import Floats

_EXPONENT = r"(?:[eE][+-]?\d+|[dD][+-]\d+)?"
"""The pattern of an exponent, which Fortran writes with a D."""
_SPACES = " \N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}'\N{RIGHT SINGLE QUOTATION MARK}"
_FORMS = {
    mark: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{group}{_SPACES}]\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+){_EXPONENT}"
    )
    for mark, group in (".,", ",.")
}


_HEX = re.compile(r"[+-]?0x[\da-f]+(\.[\da-f]*)?p[+-]?\d{1,4}")
"""A hexadecimal float, as graph-tool writes them."""
NO_NUMBER = {"", "nan", "na", "n/a", "#n/a", "null", "none", "inf", "-inf", "infinity", "-", "?"}


class AmbiguousDecimalMark(Exception):
    """The position of a value, such as 1,234, that no other value explains."""


def is_number(value: object) -> bool:
    if isinstance(value, str):
        return any(form.fullmatch(value.strip()) for form in (*_FORMS.values(), _HEX))
    return isinstance(value, int | float) and not isinstance(value, bool)


def is_zero(text: str) -> bool:
    """Whether a number is written as exactly zero, and is not merely too small for a float.

    >>> [is_zero(text) for text in ("0", "-0.0e+00", "0,0D+00", "1e-400")]
    [True, True, True, False]
    """
    return bool(re.fullmatch(r"[+-]?[0.,]+([eEdD][+-]?\d+)?", text))


def decimal_mark(values: Sequence[object], usual: str | None) -> str:
    """The mark of the first value that can be read one way only. Failing that, the `usual` one settles a comma."""
    doubted = "." if usual == "," else ","
    texts = ((place, value) for place, value in enumerate(values) if isinstance(value, str))
    marked = (place for place, text in texts if "," in text or doubted in text)
    if (first := next(marked, None)) is None:
        return "."
    for value in values:
        if isinstance(value, str) and len(marks := [m for m in _FORMS if _FORMS[m].fullmatch(value.strip())]) == 1:
            return marks[0]
    if usual and any("," in str(value) for value in values):
        return usual
    if is_number(values[first]):
        raise AmbiguousDecimalMark(first)
    return "."


def as_floats(values: Sequence[object], mark: str) -> Floats:
    """The values as floats, with NaN for whatever is not a number.

    >>> as_floats(["1.234,5", "2", "x", None], ",").tolist()
    [1234.5, 2.0, nan, nan]
    """
    with suppress(TypeError, ValueError):
        if mark == "." and "_" not in "".join(texts := cast(Sequence[str], values)):
            return np.fromiter(map(float, texts), np.float64, len(texts))
    form = _FORMS[mark]
    plain = str.maketrans(f"{mark}dD", ".ee", _SPACES + ".,".replace(mark, ""))

    def one(value: object) -> float:
        if not isinstance(value, str):
            return float(str(value)) if is_number(value) else np.nan
        if mark == "." and "_" not in value:
            with suppress(ValueError):
                return float(value)
        with suppress(OverflowError):
            if _HEX.fullmatch(value):
                return float.fromhex(value)
        return float(value.strip().translate(plain)) if form.fullmatch(value.strip()) else np.nan

    return np.fromiter(map(one, values), np.float64, len(values))
