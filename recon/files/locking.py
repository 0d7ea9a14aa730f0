"""Lets one of a user's processes at a time swap files and their sidecars, or look at which belong together."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from filelock import FileLock
from platformdirs import user_cache_path


@contextmanager
def swaps_locked() -> Iterator[None]:
    """The lock lies in the user's cache, and so leaves nothing among their files. Without one, the block still runs."""
    with ExitStack() as held:
        with suppress(OSError):
            held.enter_context(FileLock(user_cache_path("recon", ensure_exists=True) / "swaps.lock"))
        yield
