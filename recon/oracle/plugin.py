"""Loads a user's own oracle, named as module:name."""

import importlib
import sys
from functools import reduce
from pathlib import Path
from typing import Any

from recon.base.errors import InputError, ReconError
from recon.base.wording import listed
from recon.oracle.adapter import as_source
from recon.oracle.source import Source


def load_oracle(name: str) -> Source:
    """The object of that name, or what it returns when called. The current folder is searched first."""
    module_name, _, attribute = name.rpartition(":")
    module_name = module_name.removesuffix(".py")
    if not all(part.isidentifier() for part in (*module_name.split("."), *attribute.split("."))):
        raise InputError(f"--oracle is {name!r}. It must be module:name, such as my_service:oracle for my_service.py.")
    sys.path.insert(0, str(Path.cwd()))
    try:
        module = importlib.import_module(module_name)
        try:
            found: Any = reduce(getattr, attribute.split("."), module)
        except AttributeError:
            names = listed([each for each in vars(module) if not each.startswith("_")])
            raise InputError(f"The module {module_name} has no {attribute!r}. It has: {names}.") from None
        if isinstance(found, type) or (callable(found) and not hasattr(found, "vertices")):
            found = found()
        source = as_source(found)
    except ReconError:
        raise
    except (Exception, SystemExit) as error:
        missing = isinstance(error, ModuleNotFoundError) and module_name.startswith(error.name or "")
        way_out = "Put it in the current folder, or on PYTHONPATH" if missing else "Set RECON_DEBUG=1 to see where"
        raise InputError(f"Loading the oracle {name} failed with {error!r}. {way_out}.") from error
    source.origin = f"the oracle {name}"
    return source
