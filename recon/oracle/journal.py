"""Answers recorded in a file as they come, so that an interrupted run need not pay for them again.

Format 1: a line of JSON, then records. A record is a head (kind, layer, count), a CRC-32 of head and body, and a
body: `count` keys and then `count` facts, as `recon.oracle.memory` defines them. All numbers are little-endian.

Format 2 is that of a directed run. Its distances may have ordered pairs for keys, which the layer -1 stands for. It has
a fourth kind of record, whose `count` is the length of its body: JSON that lists each pair's key and relationships.
"""

import hashlib
import json
import os
import struct
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Annotated, Any, BinaryIO, Literal

import numpy as np
from filelock import FileLock, Timeout
from pydantic import Field

from recon.base.errors import InputError
from recon.base.records import Record
from recon.numeric.arrays import Floats, pair_ends
from recon.oracle.memory import ORDERED, SET_KEY, Filing, Memory, as_facts
from recon.oracle.protocol import TOLERANCE, Batch, Between, Catalog, Distances, Kind, Oracle, Weights
from recon.oracle.source import Source

_OPENING = b'{"journal": "recon", '
_KINDS: tuple[Kind, ...] = ("distance", "weight", "component", "relationship")
_HEAD = struct.Struct("<BdI")
_CHECKSUM = struct.Struct("<I")
_SPOT_CHECKS = 8


class Header(Record):
    FORMATS = (1, 2)
    journal: Literal["recon"]
    format: Literal[1, 2]
    vertices: Annotated[str, Field(pattern="^[0-9a-f]{64}$")]
    edges: str | None
    """The source's fingerprint, if it has one."""


class Journal:
    def __init__(self, inner: Oracle, file: BinaryIO, size: int, catalog: Catalog) -> None:
        self._inner, self._file, self._catalog = inner, file, catalog
        self._memory = Memory(size)
        self._samples: dict[Kind, tuple[Filing, Floats]] = {}
        intact = file.tell()
        for filing, facts in _records(file, catalog):
            self._memory.store(filing, facts)
            intact = file.tell()
            if filing.kind != "component" and (facts > 0).any():
                self._samples[filing.kind] = filing[facts > 0], facts[facts > 0]
        file.seek(intact)
        file.truncate()

    def ask(self, batch: Batch) -> Floats:
        filing = self._memory.filing(batch)
        answers = self._memory.recall(batch, filing)
        unknown = np.flatnonzero(np.isnan(answers))
        if len(unknown):
            answers[unknown] = self._inner.ask(batch[unknown])
            new = unknown[~np.isnan(answers[unknown])]
            self._append(filing[new], as_facts(batch[new], answers[new]))
        return answers

    def passes_spot_check(self, queries: int, margin: float) -> bool:
        """Whether a few recorded answers come out the same when they are asked, and paid for, again."""
        for filing, facts in self._samples.values():
            some = np.unique(np.linspace(0, len(facts) - 1, queries // len(self._samples), dtype=np.int64))
            answers = self._inner.ask(self._batch(filing[some]))
            if not np.allclose(answers, facts[some], rtol=TOLERANCE * (filing.kind != "relationship"), atol=margin):
                return False
        return True

    def _batch(self, filing: Filing) -> Batch:
        us, vs = pair_ends(filing.keys)
        if filing.kind == "distance":
            return Distances(us, vs, max(filing.layer, 0.0), directed=filing.layer == ORDERED)
        return Weights.at(us, vs, 0.0) if filing.kind == "weight" else Between(us, vs, self._catalog)

    def _append(self, filing: Filing, facts: Floats) -> None:
        if not len(facts):
            return
        if filing.kind == "relationship":
            bundles = [self._catalog.bundles[int(number)] for number in facts.tolist()]
            count = len(body := json.dumps([filing.keys.tolist(), bundles]).encode())
        else:
            count, body = (
                len(facts),
                filing.keys.astype(_key_type(filing.kind)).tobytes() + facts.astype("<f8").tobytes(),
            )
        head = _HEAD.pack(_KINDS.index(filing.kind), filing.layer, count)
        self._file.write(head + _CHECKSUM.pack(zlib.crc32(body, zlib.crc32(head))) + body)
        self._file.flush()
        os.fsync(self._file.fileno())


@contextmanager
def open_journal(
    path: Path, inner: Oracle, source: Source, catalog: Catalog, budget: int | None, margin: float = 0.0
) -> Iterator[Journal]:
    """Start a journal, or resume one of the same graph. Any other file is refused and left as it is."""
    names = ascii([_plain(key) for key in source.vertices]).encode()
    # To a routing server, a point that has moved is another vertex.
    coordinates = source.coordinates.tobytes() if source.distances_only and source.coordinates is not None else b""
    vertices = hashlib.sha256(names + coordinates).hexdigest()
    header = Header(journal="recon", format=2 if source.directed else 1, vertices=vertices, edges=source.fingerprint())
    another = InputError(
        f"{path} is the journal of another graph, or of this one before it changed. Name a new journal, or delete it."
    )
    with ExitStack() as stack:
        try:
            file = stack.enter_context(os.fdopen(os.open(path, os.O_RDWR | os.O_CREAT, 0o666), "r+b"))
            stack.enter_context(FileLock(f"{path}.lock", timeout=0))
        except Timeout:
            raise InputError(f"{path} is in use by another run. Wait for it, or name another journal.") from None
        except OSError as error:
            raise InputError(f"Cannot open the journal {path}: {error.strerror}.") from None
        stored = _read_or_write_header(file, header, path)
        if stored.format != header.format:
            kind, flag = ("a directed", "Add") if stored.format == 2 else ("an undirected", "Leave out")
            raise InputError(f"{path} is the journal of {kind} run. {flag} --directed, or name a new journal.")
        if stored != header:
            raise another
        journal = Journal(inner, file, len(source.vertices), catalog)
        spare = _SPOT_CHECKS if budget is None else min(_SPOT_CHECKS, budget // 2)
        if header.edges is None and not journal.passes_spot_check(spare, margin):
            raise another
        yield journal


def _read_or_write_header(file: BinaryIO, header: Header, path: Path) -> Header:
    line = file.readline(4096)
    if line.startswith(_OPENING[: len(line)]) and not line.endswith(b"\n") and not file.read(1):
        file.seek(0)  # Empty, or torn before its first answer.
        file.truncate()
        file.write(json.dumps(header.as_dict()).encode() + b"\n")
        file.flush()
        return header
    if not line.startswith(_OPENING):
        raise InputError(f"{path} is not a journal. Name a new file, or one that --journal wrote.")
    return Header.parse(line, f"The journal {path}", "Name a new journal, or delete it.")


def _records(file: BinaryIO, catalog: Catalog) -> Iterator[tuple[Filing, Floats]]:
    """Every record up to the first that is torn."""
    end = os.fstat(file.fileno()).st_size
    while end - file.tell() >= _HEAD.size + _CHECKSUM.size:
        head = file.read(_HEAD.size)
        (checksum,) = _CHECKSUM.unpack(file.read(_CHECKSUM.size))
        number, layer, count = _HEAD.unpack(head)
        kind = _KINDS[number % len(_KINDS)]
        keys = _key_type(kind)
        body = file.read(min(count * (1 if kind == "relationship" else keys.itemsize + 8), end - file.tell()))
        if zlib.crc32(body, zlib.crc32(head)) != checksum:
            return
        if kind == "relationship":
            pairs, bundles = json.loads(body)
            numbers = [catalog.number(map(tuple, bundle)) for bundle in bundles]
            yield Filing(kind, layer, np.array(pairs, keys)), np.array(numbers, np.float64)
        else:
            facts = np.frombuffer(body, "<f8", -1, count * keys.itemsize)
            yield Filing(kind, layer, np.frombuffer(body, keys, count)), facts


def _key_type(kind: Kind) -> np.dtype[Any]:
    return SET_KEY if kind == "component" else np.dtype("<i8")


def _plain(key: object) -> object:
    """A key in a form that prints the same in every process, as far as that can be had."""
    if isinstance(key, np.generic):
        return key.item()
    if isinstance(key, frozenset):
        return sorted(map(repr, key))
    return key
