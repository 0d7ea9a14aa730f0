"""What is known of a graph beyond its edges, in small files beside it. No mark inside would leave a CSV plain CSV.

NAME.partial says that a budget ended the run. NAME.guarantee, in format 1, is a JSON object of `format` and the fields
of a `Guarantee`, for a graph that was seen through plain distances.
"""

import json
from pathlib import Path

from recon.model.guarantee import Guarantee

FORMAT = 1


def is_partial(path: Path) -> bool:
    return _beside(path, "partial").exists()


def mark_partial(path: Path, partial: bool) -> None:
    _put(path, "partial", f"{path.name} holds only the edges that were found within a budget.\n" if partial else None)


def read_guarantee(path: Path) -> Guarantee | None:
    if not (mark := _beside(path, "guarantee")).exists():
        return None
    from recon.files.mark_record import Mark

    return Mark.parse(mark.read_bytes(), str(mark), "Write the graph again, or delete the mark.").through_distances()


def mark_guarantee(path: Path, guarantee: Guarantee | None) -> None:
    _put(path, "guarantee", json.dumps({"format": FORMAT, **guarantee.as_dict()}) + "\n" if guarantee else None)


def _put(path: Path, suffix: str, text: str | None) -> None:
    if text:
        _beside(path, suffix).write_text(text, encoding="utf-8")
    else:
        _beside(path, suffix).unlink(missing_ok=True)


def _beside(path: Path, suffix: str) -> Path:
    return path.with_name(f"{path.name}.{suffix}")
