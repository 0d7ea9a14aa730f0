"""Checks, before long work, that a command's output files can be written and destroy nothing."""

import os
from pathlib import Path

from recon.base.errors import InputError
from recon.files.atomic import check_writable
from recon.files.sidecars import SIDECAR_SUFFIXES
from recon.places.addresses import is_file


def refuse_overwrites(inputs: list[str | Path | None], outputs: list[str | Path | None]) -> None:
    """Refuse an output that is also an input or another output, or a sidecar of one."""
    seen = {file for place in inputs for file in _files_of(place)}
    for output in outputs:
        if seen & _files_of(output):
            raise InputError(f"{output} is named twice, and writing it would destroy what it holds. Name another.")
        seen |= _files_of(output)


def check_outputs(inputs: list[str | Path | None], outputs: list[Path | None]) -> None:
    """Refuse an output that cannot be written, or that would destroy another file of the command."""
    refuse_overwrites(inputs, [*outputs])
    for output in filter(None, outputs):
        check_writable(output)


def _files_of(place: str | Path | None) -> set[str]:
    """The real paths of a file and its sidecars. A place that is no file has none."""
    if place is None or not is_file(str(place)):
        return set()
    return {os.path.realpath(f"{place}{suffix}") for suffix in ("", *SIDECAR_SUFFIXES)}
