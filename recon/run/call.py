"""The Python that repeats a run."""

from dataclasses import fields, is_dataclass
from numbers import Integral, Real
from typing import Any


def spelled(function: str, *arguments: str, **options: object) -> str:
    """Options that are None, False or empty are left out.

    >>> from recon import Constants
    >>> spelled("reconstruct", "oracle", seed=0, budget=None, constants=Constants(s=3))
    'recon.reconstruct(oracle, seed=0, constants=recon.Constants(s=3, k=1.0, q=1.0, small=None))'
    """
    given = [f"{name}={_value(value)}" for name, value in options.items() if value or type(value) in (int, float)]
    return f"recon.{function}({', '.join([*arguments, *given])})"


def _value(value: Any) -> str:
    if is_dataclass(value):
        parts = (f"{field.name}={_value(getattr(value, field.name))}" for field in fields(value))
        return f"recon.{type(value).__name__}({', '.join(parts)})"
    if isinstance(value, Real) and not isinstance(value, bool):  # numpy's numbers would not read back.
        return repr(int(value) if isinstance(value, Integral) else float(value))
    return repr(value)
