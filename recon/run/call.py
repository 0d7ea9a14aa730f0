"""The Python that repeats a run."""

from dataclasses import is_dataclass
from numbers import Integral, Real
from typing import Any

from recon.graph.read_options import ReadOptions
from recon.run.options import Options


def spelled(options: Options, reading: ReadOptions, *, is_verify: bool) -> str:
    """The call of `reconstruct` or `verify` with these options. No journal is passed.

    >>> from recon import Constants
    >>> spelled(Options("lbl-r", constants=Constants(s=3)), ReadOptions(), is_verify=False)
    "recon.reconstruct(oracle, 'lbl-r', seed=0, constants=recon.Constants(s=3, k=1.0, q=1.0, small=None))"
    """
    given = {name: value for name, value in vars(options).items() if options.is_given(name) and name != "journal"}
    algorithm = _literal(given.pop("algorithm"))
    if reading.ignore:
        given["ignore"] = reading.ignore
    if not is_verify:
        return f"recon.reconstruct(oracle, {algorithm}, {_keywords(given)})"
    if reading.weight not in (None, "weight"):
        given["weight"] = reading.weight
    return f"recon.verify(oracle, expected, {_keywords(given)})"


def _keywords(values: dict[str, Any]) -> str:
    return ", ".join(f"{name}={_literal(value)}" for name, value in values.items())


def _literal(value: Any) -> str:
    if callable(value):
        name = getattr(value, "__name__", type(value).__name__)
        return name if name.isidentifier() else "learn"
    if is_dataclass(value):
        return f"recon.{type(value).__name__}({_keywords(vars(value))})"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_literal, value))}]"
    if isinstance(value, Real) and not isinstance(value, bool):  # numpy's numbers would not read back.
        return repr(int(value) if isinstance(value, Integral) else float(value))
    return repr(value)
