"""The value of a property: when two are equal, and how one is written in JSON and on the screen."""

import base64
import math
from collections.abc import Hashable
from typing import Any

import numpy as np

from recon.base.wording import shortened

_LONGEST_SHOWN = 60
"""The most characters of a value on the screen."""


def comparable(value: Any) -> Hashable:
    """A form of the value that equals another's just when their types and values are equal.

    >>> len({comparable(each) for each in (1, 1.0, True, "1", [1], [1.0])})
    6
    >>> comparable([math.nan]) == comparable([float("nan")])
    True
    """
    kind: Any = type(value)
    if kind is str or kind is int:
        return value  # type: ignore[no-any-return]
    if kind is float:
        return kind, value.hex()
    if kind is list and set(map(type, value)) == {float}:  # An embedding is compared whole.
        floats = np.array(value)
        return kind, np.where(np.isnan(floats), np.nan, floats).tobytes()
    if kind is list or kind is tuple:
        return kind, tuple(map(comparable, value))
    if kind is dict:
        return kind, frozenset((name, comparable(each)) for name, each in value.items())
    if kind is set or kind is frozenset:
        return set, frozenset(map(comparable, value))
    if isinstance(value, np.generic | np.ndarray) and not isinstance(plain := value.tolist(), np.generic):
        return comparable(plain)
    if _is_of_driver(value):
        return _as_text(value)
    return kind, value if isinstance(value, Hashable) and value == value else repr(value)


def to_json(value: Any) -> Any:
    """The value as JSON holds it. A type that JSON lacks is named, as Neo4j's Query API does it.

    >>> to_json([1.5, math.inf]), to_json(b"hi")
    ([1.5, {'$type': 'Float', '_value': 'inf'}], {'$type': 'Base64', '_value': 'aGk='})
    """
    kind = type(value)
    if kind is str or kind is int or kind is bool or value is None or (kind is float and math.isfinite(value)):
        return value
    if kind is list and set(map(type, value)) == {float} and math.isfinite(sum(value)):  # An embedding passes whole.
        return value
    if kind is list or kind is tuple:
        return list(map(to_json, value))
    if kind is dict:
        return {str(name): each if type(each) is str else to_json(each) for name, each in value.items()}
    if isinstance(value, np.generic | np.ndarray) and not isinstance(plain := value.tolist(), np.generic):
        return to_json(plain)
    type_name, text = _as_text(value)
    return {"$type": type_name, "_value": text}


def from_json(value: Any) -> Any:
    """The inverse of `to_json`, for a value that Neo4j can hold. Any other raises `ValueError`."""
    kind = type(value)
    if kind is list:
        return list(map(from_json, value)) if {dict, list} & set(map(type, value)) else value
    if kind is not dict:
        return value
    try:
        return _from_text(value["$type"], value["_value"])
    except (LookupError, TypeError, ArithmeticError, AttributeError):
        raise ValueError(value) from None


def as_parameter(value: Any) -> Any:
    """The value in the form in which the driver writes it unchanged."""
    kind = type(value)
    if kind is list:
        return list(map(as_parameter, value)) if value and _is_of_driver(value[0]) else value
    if kind is str or not _is_of_driver(value):
        return value
    from recon.graph import neo4j_values

    return neo4j_values.as_parameter(value)


def shown(value: Any, start: int = 0) -> str:
    """The value much as Cypher spells it. A long one is cut to the part from about character `start` on.

    >>> print(shown(["2", 2, 2.0, True]))
    ['2', 2, 2.0, true]
    """
    return shortened(spelled(value), _LONGEST_SHOWN, start)


def spelled(value: Any) -> str:
    """The whole value, much as Cypher spells it."""
    if isinstance(value, bool):
        return str(value).lower()
    if type(value) is list:
        return f"[{', '.join(map(spelled, value))}]"
    return _as_text(value)[1] if _is_of_driver(value) else repr(value)


def _is_of_driver(value: object) -> bool:
    return type(value).__module__.startswith("neo4j.")


def _as_text(value: Any) -> tuple[str, str]:
    """The name of the type and the text of a value that JSON lacks."""
    if isinstance(value, float):
        return "Float", repr(value)
    if isinstance(value, bytes | bytearray):
        return "Base64", base64.b64encode(value).decode()
    if not _is_of_driver(value):
        return type(value).__name__, str(value)
    from recon.graph import neo4j_values

    return neo4j_values.as_text(value)


def _from_text(type_name: str, text: str) -> Any:
    if type_name == "Float":
        return float(text)
    if type_name == "Base64":
        return base64.b64decode(text, validate=True)
    from recon.graph import neo4j_values

    return neo4j_values.from_text(type_name, text)
