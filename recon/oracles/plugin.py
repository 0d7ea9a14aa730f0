"""Loads a user's own oracle, learner or query, named as module:name."""

import importlib
import sys
from collections.abc import Callable
from functools import reduce
from pathlib import Path
from typing import Any, TypeVar

from recon.base.errors import InputError, ReconError
from recon.base.wording import listed
from recon.oracles.base import Oracle
from recon.oracles.python import as_oracle

T = TypeVar("T")


def load_oracle(name: str) -> Oracle:
    """The object of that name, or what it returns when called."""

    def make(found: Any) -> Oracle:
        is_maker = isinstance(found, type) or (callable(found) and not hasattr(found, "vertices"))
        return as_oracle(found() if is_maker else found)

    opened = _load(name, "--oracle", "oracle", make)
    opened.origin = f"the oracle {name}"
    return opened


def load_learner(name: str) -> Callable[..., Any]:
    return _load_function(name, "--algorithm", "learner", "learn(oracle, seed)")


def load_query(name: str) -> Callable[..., Any]:
    return _load_function(name, "--query", "query", "hop(graph, u, v, k)")


def _load_function(name: str, option: str, noun: str, example: str) -> Callable[..., Any]:
    found: Callable[..., Any] = _load(name, option, noun, lambda found: found)
    if not callable(found):
        raise InputError(f"{name} is no function. A {noun} is one, such as `def {example}`.")
    return found


def _load(name: str, option: str, noun: str, make: Callable[[Any], T]) -> T:
    """The current folder is searched first."""
    module_name, _, attribute = name.rpartition(":")
    module_name = module_name.removesuffix(".py")
    if not all(part.isidentifier() for part in (*module_name.split("."), *attribute.split("."))):
        raise InputError(f"{option} is {name!r}. It must be module:name, such as mine:{noun} for mine.py.")
    if sys.path[:1] != [str(Path.cwd())]:
        sys.path.insert(0, str(Path.cwd()))
    try:
        module = importlib.import_module(module_name)
        try:
            found = reduce(getattr, attribute.split("."), module)
        except AttributeError:
            names = listed([each for each in vars(module) if not each.startswith("_")])
            raise InputError(f"The module {module_name} has no {attribute!r}. It has: {names}.") from None
        return make(found)
    except ReconError:
        raise
    except (Exception, SystemExit) as error:
        missing = isinstance(error, ModuleNotFoundError) and module_name.startswith(error.name or "")
        way_out = "Put it in the current folder, or on PYTHONPATH" if missing else "Set RECON_DEBUG=1 to see where"
        raise InputError(f"Loading the {noun} {name} failed with {error!r}. {way_out}.") from error
