"""How a journal lies on the disk.

Format 1: a line of JSON, then records. A record is a head (kind, layer, count), a CRC-32 of head and body, and a
body: `count` keys and then `count` facts, as `recon.oracle.memory` defines them. All numbers are little-endian.
A record of a kind from 4 on is a `Note`. It has no body, and its layer is the time.

Format 2 is that of a directed run. Its distances may have ordered pairs for keys, which the layer -1 stands for. It has
a kind 3, whose `count` is the length of its body: JSON that lists each pair's key and relationships.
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
from typing import Annotated, Any, Literal

import numpy as np
from filelock import FileLock, Timeout
from pydantic import Field

from recon.base.errors import InputError
from recon.base.records import Record
from recon.numeric.arrays import Floats
from recon.oracle.memory import SET_KEY, Filing
from recon.oracle.protocol import Catalog, Kind

_OPENING = b'{"journal": "recon", '
_KINDS: tuple[Kind, ...] = ("distance", "weight", "component", "relationship")
_HEAD = struct.Struct("<BdI")
_CHECKSUM = struct.Struct("<I")


class Header(Record):
    FORMATS = (1, 2)
    journal: Literal["recon"]
    format: Literal[1, 2]
    vertices: Annotated[str, Field(pattern="^[0-9a-f]{64}$")]
    edges: str | None
    """The source's fingerprint, if it has one."""


class Note(IntEnum):
    """Only the journal of a source without a fingerprint has these."""

    BEGUN = 4
    """The answers before it are set aside."""
    FINISHED = 5


class JournalFile:
    def __init__(self, path: Path, file: FileIO, catalog: Catalog) -> None:
        self.path, self._file, self._catalog = path, file, catalog

    def header(self, otherwise: Header) -> Header:
        """The one that is there. A new journal gets the one given."""
        line = self._file.readline(4096)
        if line.startswith(_OPENING[: len(line)]) and not line.endswith(b"\n") and not self._file.read(1):
            self._file.seek(0)  # Empty, or torn before its first answer.
            self._file.truncate()
            self._write(json.dumps(otherwise.as_dict()).encode() + b"\n")
            return otherwise
        if not line.startswith(_OPENING):
            raise InputError(f"{self.path} is not a journal. Name a new file, or one that --journal wrote.")
        return Header.parse(line, f"The journal {self.path}", "Name a new journal, or delete it.")

    def records(self) -> Iterator[tuple[Filing, Floats] | tuple[Note, float]]:
        """Every one up to the first that is torn, where the file is then cut."""
        file = self._file
        intact, end = file.tell(), os.fstat(file.fileno()).st_size
        while end - intact >= _HEAD.size + _CHECKSUM.size:
            head, (checksum,) = file.read(_HEAD.size), _CHECKSUM.unpack(file.read(_CHECKSUM.size))
            number, layer, count = _HEAD.unpack(head)
            kind = _KINDS[number % len(_KINDS)]
            width = 1 if kind == "relationship" else _key_type(kind).itemsize + 8
            body = file.read(min(count * width, end - file.tell()))
            if zlib.crc32(body, zlib.crc32(head)) != checksum:
                break
            intact = file.tell()
            yield (Note(number), layer) if number >= len(_KINDS) else self._answers(kind, layer, count, body)
        if intact < end:
            file.seek(intact)
            file.truncate()

    def append(self, filing: Filing, facts: Floats) -> None:
        if filing.kind == "relationship":
            bundles = [self._catalog.bundles[int(number)] for number in facts.tolist()]
            count = len(body := json.dumps([filing.keys.tolist(), bundles]).encode())
        else:
            body = filing.keys.astype(_key_type(filing.kind)).tobytes() + facts.astype("<f8").tobytes()
            count = len(facts)
        self._record(_HEAD.pack(_KINDS.index(filing.kind), filing.layer, count), body)

    def note(self, note: Note) -> None:
        self._record(_HEAD.pack(note, time.time(), 0), b"")

    def _answers(self, kind: Kind, layer: float, count: int, body: bytes) -> tuple[Filing, Floats]:
        keys = _key_type(kind)
        if kind == "relationship":
            pairs, bundles = json.loads(body)
            numbers = [self._catalog.number(map(tuple, bundle)) for bundle in bundles]
            return Filing(kind, layer, np.array(pairs, keys)), np.array(numbers, np.float64)
        facts = np.frombuffer(body, "<f8", -1, count * keys.itemsize)
        return Filing(kind, layer, np.frombuffer(body, keys, count)), facts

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


@contextmanager
def opened(path: Path, catalog: Catalog) -> Iterator[JournalFile]:
    with ExitStack() as stack:
        try:
            file = stack.enter_context(FileIO(os.open(path, os.O_RDWR | os.O_CREAT, 0o666), "r+"))
            stack.enter_context(FileLock(f"{path}.lock", timeout=0))
        except Timeout:
            raise InputError(f"{path} is in use by another run. Wait for it, or name another journal.") from None
        except OSError as error:
            raise InputError(f"Cannot open the journal {path}: {error.strerror}.") from None
        yield JournalFile(path, file, catalog)


def _key_type(kind: Kind) -> np.dtype[Any]:
    return SET_KEY if kind == "component" else np.dtype("<i8")
