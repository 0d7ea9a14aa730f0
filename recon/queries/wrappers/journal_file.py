"""How a journal lies on the disk.

Format 1: a line of JSON, then records. A record is a head (code, cache partition, count), a CRC-32 of head and body,
and a body. The code tells the kind of query, whose module in `protocol/` defines the rest: mostly, the body is `count`
keys and then `count` facts. All numbers are little-endian. The codes 4 and 5 are those of a `JournalEvent`, which has
no body, and holds the time in place of a partition.

Format 2 is that of a directed run. It may hold distances of ordered pairs, and relationships.

Format 3 is that of a run by paths, or by distances that recon blurred. Its header says whether it is directed.

Format 4 is format 2 with the properties of the relationships. Its header has a digest of those.

Format 5 is that of a run by counts. Its header says whether it is directed, and may have the digest of format 4.
"""

import json
import os
import struct
import time
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from enum import IntEnum
from io import FileIO
from pathlib import Path
from typing import Annotated, Literal

from filelock import FileLock, Timeout
from pydantic import Field

from recon.base.errors import InputError
from recon.base.records import Record
from recon.graph.numeric.arrays import Floats
from recon.queries.protocol import KINDS, AnswerInterner, CacheKeys

_OPENING = b'{"journal": "recon", '
_LONGEST_HEADER = 4096
_BY_CODE = {kind.code: kind for kind in KINDS.values()}
_HEAD = struct.Struct("<BdI")
_CHECKSUM = struct.Struct("<I")


class JournalHeader(Record):
    """A journal's first line, which ties it to its graph."""

    FORMATS = (1, 2, 3, 4, 5)
    journal: Literal["recon"]
    format: Literal[1, 2, 3, 4, 5]
    vertices: Annotated[str, Field(pattern="^[0-9a-f]{64}$")]
    edges: str | None
    """The oracle's fingerprint, if it has one."""
    directed: bool = False
    """Whether the run is directed, from format 3 on. Before that, the format tells."""
    blur: str = ""
    """The limits that recon applied to the answers, and the seed of any noise."""
    properties: str = ""
    """The oracle's digest of the properties of its relationships."""


class JournalEvent(IntEnum):
    """A record that a run began or finished. Only the journal of an oracle without a fingerprint has these."""

    BEGUN = 4
    """A run began afresh, so the answers before this record are set aside."""
    FINISHED = 5


class JournalFile:
    """Reads and appends the records of an open journal."""

    def __init__(self, path: Path, file: FileIO, interner: AnswerInterner) -> None:
        self.path = path
        self.interner = interner
        self._file = file

    def header(self, otherwise: JournalHeader) -> JournalHeader:
        """The one that is there. A new journal gets the one given."""
        line = self._file.readline(_LONGEST_HEADER)
        if line.startswith(_OPENING[: len(line)]) and not line.endswith(b"\n") and not self._file.read(1):
            self._file.seek(0)  # Empty, or torn before its first answer.
            self._file.truncate()
            self._write(json.dumps(otherwise.as_dict()).encode() + b"\n")
            return otherwise
        if not line.startswith(_OPENING):
            raise InputError(f"{self.path} is not a journal. Name a new file, or one that --journal wrote.")
        return JournalHeader.parse(line, f"The journal {self.path}", "Name a new journal, or delete it.")

    def records(self) -> Iterator[tuple[CacheKeys, Floats] | tuple[JournalEvent, float]]:
        """Every record up to the first that is torn, where the file is then cut."""
        file = self._file
        intact = file.tell()
        end = os.fstat(file.fileno()).st_size
        while end - intact >= _HEAD.size + _CHECKSUM.size:
            head = file.read(_HEAD.size)
            (checksum,) = _CHECKSUM.unpack(file.read(_CHECKSUM.size))
            code, cache_partition, count = _HEAD.unpack(head)
            kind = _BY_CODE.get(code)
            body = file.read(min(kind.body_size(count), end - file.tell())) if kind else b""
            if zlib.crc32(body, zlib.crc32(head)) != checksum:
                break
            intact = file.tell()
            if kind:
                keys, cached = kind.decode(cache_partition, count, body, self.interner)
                yield CacheKeys(kind.kind, cache_partition, keys), cached
            else:
                yield JournalEvent(code), cache_partition
        if intact < end:
            file.seek(intact)
            file.truncate()

    def append(self, cache_keys: CacheKeys, cached: Floats) -> None:
        kind = KINDS[cache_keys.kind]
        count, body = kind.encode(cache_keys, cached, self.interner)
        self._record(_HEAD.pack(kind.code, cache_keys.cache_partition, count), body)

    def note(self, note: JournalEvent) -> None:
        self._record(_HEAD.pack(note, time.time(), 0), b"")

    def _record(self, head: bytes, body: bytes) -> None:
        self._write(head + _CHECKSUM.pack(zlib.crc32(body, zlib.crc32(head))) + body)

    def _write(self, data: bytes) -> None:
        try:
            while data:
                data = data[self._file.write(data) :]
            os.fsync(self._file.fileno())
        except OSError as error:
            raise InputError(
                f"Cannot write the journal {self.path}: {error.strerror}. Its earlier answers are safe, and once that "
                "is mended the same command goes on from them."
            ) from None


def stored_format(path: Path) -> int | None:
    """The format of the journal at this path. None if there is none, or if opening it will tell what is wrong."""
    try:
        with path.open("rb") as file:
            return JournalHeader.parse(file.readline(_LONGEST_HEADER), str(path), "").format
    except (OSError, InputError):
        return None


def _create_private(path: str, flags: int) -> int:
    """The answers give the graph away, so a new journal is its owner's alone."""
    return os.open(path, flags | os.O_CREAT, 0o600)


@contextmanager
def opened(path: Path, interner: AnswerInterner) -> Iterator[JournalFile]:
    with ExitStack() as stack:
        try:
            file = stack.enter_context(FileIO(path, "r+", opener=_create_private))
            stack.enter_context(FileLock(f"{os.path.realpath(path)}.lock", timeout=0))
        except Timeout:
            raise InputError(f"{path} is in use by another run. Wait for it, or name another journal.") from None
        except OSError as error:
            raise InputError(f"Cannot open the journal {path}: {error.strerror}.") from None
        yield JournalFile(path, file, interner)
