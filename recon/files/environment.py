"""Settings, from the environment and from a file of NAME=value lines."""

import io
import os
from pathlib import Path

from dotenv import dotenv_values

from recon.base.errors import InputError
from recon.files.text import read_small_text


def read_variables(env_file: Path | None) -> dict[str, str]:
    """The file, having been named on purpose, wins over the environment, where case does not matter."""
    lines = dotenv_values(stream=io.StringIO(read_small_text(env_file)), interpolate=False) if env_file else {}
    if env_file and not any(name.startswith(("NEO4J_", "RECON_")) for name in lines):
        raise InputError(f"{env_file} has no settings. It needs lines such as NEO4J_URI=bolt://localhost:7687.")
    environment = {name.upper(): value for name, value in os.environ.items() if value}
    return environment | {name: value for name, value in lines.items() if value}
