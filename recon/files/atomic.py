"""Output files appear whole or not at all."""

import os
import secrets
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from recon.base.errors import InputError
from recon.base.interruptible import interruptibly
from recon.files.locking import swaps_locked


class FileOccupied(Exception):
    """The place holds a file that must stay."""


@contextmanager
def replacing(
    path: Path,
    mode: int = 0o666,
    sidecars: Mapping[Path, str | None] = {},
    unless: Callable[[], bool] = lambda: False,
) -> Iterator[BinaryIO]:
    """A file that takes the place of `path`, and its permissions, when the block ends without an error.

    The `sidecars` get their texts along with it, or are removed if they have none. All is on the disk before anything
    is moved, so a full disk changes nothing. A new sidecar comes before the file and an old one goes after it, so that
    the file never passes for more than it is.

    `unless` is asked under the same lock as the swap. If it holds, nothing changes and `FileOccupied` is raised.
    """
    drafts: dict[Path, Path] = {}
    try:
        for sidecar, text in sidecars.items():
            if text is not None:
                with _drafted(sidecar, mode, drafts) as file:
                    file.write(text.encode("utf-8", "backslashreplace"))
        with _drafted(path, mode, drafts) as file:
            yield file
        stale = [sidecar for sidecar, text in sidecars.items() if text is None]
        with swaps_locked():
            if unless():
                raise FileOccupied
            interruptibly(lambda: _swap(drafts, stale))
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Any earlier file is as it was.") from None
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)


@contextmanager
def _drafted(path: Path, mode: int, drafts: dict[Path, Path]) -> Iterator[BinaryIO]:
    check_writable(path)
    target = path.resolve()
    draft = drafts[target] = target.with_name(f".recon-{secrets.token_hex(4)}.tmp")
    with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
        yield file
        file.flush()
        os.fsync(file.fileno())
    if target.exists():
        draft.chmod(target.stat().st_mode)


def _swap(drafts: dict[Path, Path], stale: list[Path]) -> None:
    for target, draft in drafts.items():
        draft.replace(target)
    for sidecar in stale:
        sidecar.unlink(missing_ok=True)


def check_writable(path: Path) -> None:
    """Raise unless the file can be written. Call this before long work too, so that its result has somewhere to go."""
    target = path.resolve()
    if target.exists() and not target.is_file():
        raise InputError(f"Cannot write {path}: it is a folder or a device. Name a file.")
    if not target.parent.is_dir():
        raise InputError(f"Cannot write {path}: there is no folder {path.parent}. Create it first.")
    if not os.access(target.parent, os.W_OK):
        raise InputError(f"Cannot write {path}: permission denied. Choose another folder.")
