"""Answers recorded in a file as they come, so that an interrupted run need not pay for them again.

Where the source has a fingerprint, that shows whether the answers still hold. A service has none. Its answers are
therefore said to be old, and those of a run that was finished are no evidence for `verify`.
"""

import hashlib
import logging
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Protocol

import numpy as np

from recon.base.errors import BadAnswer, InputError
from recon.graph.guarantee import OldAnswers
from recon.graph.numeric.arrays import Floats
from recon.graph.selection import Selection
from recon.queries.interface import Interface
from recon.queries.protocol import KINDS, Batch, Catalog, Filing, Oracle
from recon.queries.wrappers.budget import Budget
from recon.queries.wrappers.cache import Memory
from recon.queries.wrappers.journal_file import Header, JournalFile, Note, opened

_SPOT_CHECKS = 8
"""So many recorded answers of a service are asked again, or half the budget if that is less."""
_DIRECTED_FORMAT = 2
_BLURRED_FORMAT = 3
_PROPERTIES_FORMAT = 4
_OTHER_SELECTION = (
    "If its run took a part of the database, or other keys or weights, name those with --label, --type, --ignore, "
    "--key, and --weight or --unweighted."
)
log = logging.getLogger("recon")


class Source(Protocol):
    """What ties a journal to its graph."""

    vertices: Sequence[Hashable]
    selection: Selection | None

    def vertex_data(self) -> bytes: ...
    def fingerprint(self) -> str | None: ...
    def properties_fingerprint(self) -> str: ...


class Journal:
    def __init__(self, inner: Oracle, file: JournalFile, size: int, *, ages: bool, verifying: bool) -> None:
        """With `ages`, nothing shows that the graph is as it was."""
        self._inner = inner
        self._file = file
        self._size = size
        self._ages = ages
        self.new_answers = self._old_answers = 0
        self.resumed = self._finished = False
        self._read()
        if ages and verifying and self._finished:
            log.warning("%s is of an earlier run that may have finished, so every query is asked anew.", file.path)
            self._start_afresh(0.0)
        if ages and not self.resumed:
            file.note(Note.BEGUN)

    def ask(self, batch: Batch) -> Floats:
        filing = batch.filing(self._size)
        answers = self._memory.recall(batch, filing)
        unknown = np.flatnonzero(np.isnan(answers))
        self._old_answers += len(answers) - len(unknown)
        if len(unknown):
            try:
                answers[unknown] = self._inner.ask(batch[unknown])
            except BadAnswer as fault:
                answers[unknown[: len(fault.answers)]] = fault.answers
                raise
            finally:
                if len(new := unknown[~np.isnan(answers[unknown])]):
                    self._file.append(filing[new], batch[new].as_facts(answers[new]))
                    self.new_answers += len(new)
        return answers

    def finish(self) -> None:
        if self._ages and not self._finished:
            self._file.note(Note.FINISHED)

    def old_answers(self) -> OldAnswers | None:
        """Those that this run took from the journal, unless the graph is known not to have changed."""
        if not (self._ages and self._old_answers):
            return None
        return OldAnswers(self._old_answers, datetime.fromtimestamp(self._since, UTC))

    def passes_spot_check(self, queries: int, margin: float) -> bool:
        """Whether a few recorded answers come out the same when they are asked, and paid for, again."""
        for batch, facts in self._samples.values():
            some = np.unique(np.linspace(0, len(facts) - 1, queries // len(self._samples), dtype=np.int64))
            answers = self._inner.ask(batch[some])
            if not batch[some].agree(answers, facts[some], margin).all():
                return False
        return True

    def _read(self) -> None:
        # A journal without notes is dated by its last change, and may have been finished.
        self._start_afresh(self._file.path.stat().st_mtime)
        has_notes = False
        for record in self._file.records():
            match record:
                case Note.BEGUN, float(time):
                    self._start_afresh(time)
                    has_notes = True
                case Note.FINISHED, _:
                    self._finished = True
                case Filing() as filing, facts:
                    self._remember(filing, np.asarray(facts))
                    self._finished |= not has_notes

    def _start_afresh(self, since: float) -> None:
        self._memory = Memory()
        self._since = since
        self._samples: dict[str, tuple[Batch, Floats]] = {}
        """For each kind, the latest queries that can be asked again and that found something."""
        self.resumed = self._finished = False

    def _remember(self, filing: Filing, facts: Floats) -> None:
        self._memory.store(filing, facts)
        self.resumed = True
        found = facts > 0
        if found.any() and (batch := KINDS[filing.kind].again(filing[found], self._file.catalog)):
            self._samples[filing.kind] = batch, facts[found]


@contextmanager
def open_journal(
    path: Path, inner: Budget, source: Source, interface: Interface, catalog: Catalog, verifying: bool, blur: str
) -> Iterator[Journal]:
    """Start a journal, or resume one of the same graph. Any other file is refused and left as it is.

    `blur` spells what recon itself does to the answers.
    """
    header = _header(source, interface, blur)
    another = InputError(
        f"{path} is the journal of another graph, or of this one before it changed. Name a new journal, or delete it."
        + (f" {_OTHER_SELECTION}" if source.selection else "")
    )
    with opened(path, catalog) as file:
        with_properties = _with_properties(header, source) if catalog.keeps_properties else header
        stored = file.header(otherwise=with_properties)
        catalog.keeps_properties &= stored.format != _DIRECTED_FORMAT  # Its answers stay good, and have none.
        header = with_properties if catalog.keeps_properties else header
        _require_same_kind(path, stored, header, is_of_database=source.selection is not None)
        if stored != header:
            raise another
        journal = Journal(inner, file, len(source.vertices), ages=header.edges is None, verifying=verifying)
        margin = max(2 * (interface.resolution or 0.0), interface.roughness)
        if header.edges is None and not journal.passes_spot_check(min(_SPOT_CHECKS, inner.left() // 2), margin):
            raise another
        yield journal


def _header(source: Source, interface: Interface, blur: str) -> Header:
    names = ascii([_printable(key) for key in source.vertices]).encode()
    vertices = hashlib.sha256(names + source.vertex_data()).hexdigest()
    fields = {"journal": "recon", "vertices": vertices, "edges": source.fingerprint()}
    needed = max((KINDS[kind].journal_format for kind in interface.kinds), default=1)
    if blur:
        return Header.model_validate(fields | {"format": _BLURRED_FORMAT, "directed": interface.directed, "blur": blur})
    if needed > _DIRECTED_FORMAT:
        return Header.model_validate(fields | {"format": needed, "directed": interface.directed})
    return Header.model_validate(fields | {"format": _DIRECTED_FORMAT if interface.directed else 1})


def _with_properties(header: Header, source: Source) -> Header:
    more = {"format": _PROPERTIES_FORMAT, "directed": True, "properties": source.properties_fingerprint()}
    return Header.model_validate(header.as_dict() | more)


def _require_same_kind(path: Path, stored: Header, wanted: Header, *, is_of_database: bool) -> None:
    def is_directed(header: Header) -> bool:
        return header.directed or header.format == _DIRECTED_FORMAT

    if is_directed(stored) != is_directed(wanted):
        kind, flag = ("a directed", "--directed") if is_directed(stored) else ("an undirected", "--undirected")
        more = f" {_OTHER_SELECTION}" if is_of_database else ""
        raise InputError(f"{path} is the journal of {kind} run. Pass {flag} to go on, or name a new journal.{more}")
    if stored.blur != wanted.blur:
        has = f"were blurred by {stored.blur}" if stored.blur else "were not blurred"
        raise InputError(f"The answers in {path} {has}. Choose that --interface and --seed, or name a new journal.")
    if stored.format != wanted.format:
        raise InputError(f"{path} is the journal of a run on another --interface. Choose that, or name a new journal.")


def _printable(key: object) -> object:
    """A key in a form that prints the same in every process, as far as that can be had."""
    if isinstance(key, np.generic):
        return key.item()
    if isinstance(key, frozenset):
        return sorted(map(repr, key))
    return key
