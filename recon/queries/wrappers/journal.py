"""Answers recorded in a file as they come, so that an interrupted run need not pay for them again.

Where the oracle has a fingerprint, that shows whether the answers still hold. A service has none. Its answers are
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
from recon.graph.guarantee import JournalledAnswers
from recon.graph.numeric.arrays import Floats
from recon.graph.selection import Selection
from recon.queries.allowed import AllowedQueries
from recon.queries.protocol import KINDS, AnswerInterner, Batch, BatchOracle, CacheKeys, CountQueries
from recon.queries.wrappers.budget import Budget
from recon.queries.wrappers.cache import AnswerStore
from recon.queries.wrappers.journal_file import JournalEvent, JournalFile, JournalHeader, opened

_SPOT_CHECKS = 8
"""The number of a service's recorded answers that are asked again, or half the budget if that is less."""
_DIRECTED_FORMAT = 2
_BLURRED_FORMAT = 3
_PROPERTIES_FORMAT = 4
_OTHER_SELECTION = (
    "If its run took a part of the database, or other keys or weights, name those with --label, --type, --ignore, "
    "--key, and --weight or --unweighted."
)
log = logging.getLogger("recon")


class JournalledOracle(Protocol):
    """What ties a journal to its graph."""

    vertices: Sequence[Hashable]
    selection: Selection | None

    def vertex_data(self) -> bytes: ...
    def fingerprint(self) -> str | None: ...
    def properties_fingerprint(self) -> str: ...


class Journal:
    """A wrapper that answers from the journal where it can, and records each new answer."""

    def __init__(self, inner: BatchOracle, file: JournalFile, size: int, *, ages: bool, verifying: bool) -> None:
        """`ages` says that the oracle has no fingerprint, so that nothing shows that the graph is as it was."""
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
            file.note(JournalEvent.BEGUN)

    def ask(self, batch: Batch) -> Floats:
        cache_keys = batch.cache_keys(self._size)
        answers = self._memory.recall(batch, cache_keys)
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
                    self._file.append(cache_keys[new], batch[new].to_cached(answers[new]))
                    self.new_answers += len(new)
        return answers

    def finish(self) -> None:
        if self._ages and not self._finished:
            self._file.note(JournalEvent.FINISHED)

    def old_answers(self) -> JournalledAnswers | None:
        """The answers that this run took from the journal, unless the graph is known not to have changed."""
        if not (self._ages and self._old_answers):
            return None
        return JournalledAnswers(self._old_answers, datetime.fromtimestamp(self._since, UTC))

    def passes_spot_check(self, queries: int, margin: float) -> bool:
        """Whether a few recorded answers come out the same when they are asked, and paid for, again."""
        for batch, cached in self._samples.values():
            some = np.unique(np.linspace(0, len(cached) - 1, queries // len(self._samples), dtype=np.int64))
            answers = self._inner.ask(batch[some])
            if not batch[some].agree(answers, cached[some], margin).all():
                return False
        return True

    def _read(self) -> None:
        # A journal without notes is dated by its last change, and may have been finished.
        self._start_afresh(self._file.path.stat().st_mtime)
        has_notes = False
        for record in self._file.records():
            match record:
                case JournalEvent.BEGUN, float(time):
                    self._start_afresh(time)
                    has_notes = True
                case JournalEvent.FINISHED, _:
                    self._finished = True
                case CacheKeys() as cache_keys, cached:
                    self._remember(cache_keys, np.asarray(cached))
                    self._finished |= not has_notes

    def _start_afresh(self, since: float) -> None:
        self._memory = AnswerStore()
        self._since = since
        self._samples: dict[str, tuple[Batch, Floats]] = {}
        """For each kind, the latest queries that can be asked again and that found something."""
        self.resumed = self._finished = False

    def _remember(self, cache_keys: CacheKeys, cached: Floats) -> None:
        self._memory.store(cache_keys, cached)
        self.resumed = True
        found = cached > 0
        if found.any() and (batch := KINDS[cache_keys.kind].again(cache_keys[found], self._file.interner)):
            self._samples[cache_keys.kind] = batch, cached[found]


@contextmanager
def open_journal(
    path: Path,
    inner: Budget,
    oracle: JournalledOracle,
    allowed: AllowedQueries,
    interner: AnswerInterner,
    verifying: bool,
    blur: str,
) -> Iterator[Journal]:
    """Start a journal, or resume one of the same graph. Any other file is refused and left as it is.

    `blur` spells what recon itself does to the answers.
    """
    header = _header(oracle, allowed, blur)
    another = InputError(
        f"{path} is the journal of another graph, or of this one before it changed. Name a new journal, or delete it."
        + (f" {_OTHER_SELECTION}" if oracle.selection else "")
    )
    with opened(path, interner) as file:
        with_properties = _with_properties(header, oracle) if interner.keeps_properties else header
        stored = file.header(otherwise=with_properties)
        interner.keeps_properties &= stored.format != _DIRECTED_FORMAT  # Its answers stay good, and have none.
        header = with_properties if interner.keeps_properties else header
        _require_same_kind(path, stored, header, is_of_database=oracle.selection is not None)
        if stored != header:
            raise another
        journal = Journal(inner, file, len(oracle.vertices), ages=header.edges is None, verifying=verifying)
        margin = max(2 * (allowed.resolution or 0.0), allowed.roughness)
        if header.edges is None and not journal.passes_spot_check(min(_SPOT_CHECKS, inner.left() // 2), margin):
            raise another
        yield journal


def _header(oracle: JournalledOracle, allowed: AllowedQueries, blur: str) -> JournalHeader:
    names = ascii([_printable(key) for key in oracle.vertices]).encode()
    vertices = hashlib.sha256(names + oracle.vertex_data()).hexdigest()
    fields = {"journal": "recon", "vertices": vertices, "edges": oracle.fingerprint()}
    needed = max((KINDS[kind].journal_format for kind in allowed.kinds), default=1)
    if blur:
        return JournalHeader.model_validate(
            fields | {"format": _BLURRED_FORMAT, "directed": allowed.directed, "blur": blur}
        )
    if needed > _DIRECTED_FORMAT:
        return JournalHeader.model_validate(fields | {"format": needed, "directed": allowed.directed})
    return JournalHeader.model_validate(fields | {"format": _DIRECTED_FORMAT if allowed.directed else 1})


def _with_properties(header: JournalHeader, oracle: JournalledOracle) -> JournalHeader:
    more = {
        "format": max(header.format, _PROPERTIES_FORMAT),
        "directed": True,
        "properties": oracle.properties_fingerprint(),
    }
    return JournalHeader.model_validate(header.as_dict() | more)


def _require_same_kind(path: Path, stored: JournalHeader, wanted: JournalHeader, *, is_of_database: bool) -> None:
    def is_directed(header: JournalHeader) -> bool:
        return header.directed or header.format == _DIRECTED_FORMAT

    if is_directed(stored) != is_directed(wanted):
        kind, flag = ("a directed", "--directed") if is_directed(stored) else ("an undirected", "--undirected")
        more = f" {_OTHER_SELECTION}" if is_of_database else ""
        raise InputError(f"{path} is the journal of {kind} run. Pass {flag} to go on, or name a new journal.{more}")
    if stored.blur != wanted.blur:
        has = f"were blurred by {stored.blur}" if stored.blur else "were not blurred"
        raise InputError(f"The answers in {path} {has}. Choose that --interface and --seed, or name a new journal.")
    if (stored.format == CountQueries.journal_format) != (wanted.format == CountQueries.journal_format):
        interface = "counts" if stored.format == CountQueries.journal_format else "composite, distances or paths"
        raise InputError(f"{path} is the journal of a run with --interface {interface}. Pass that, or name a new one.")
    if stored.format != wanted.format:
        raise InputError(f"{path} is the journal of a run on another --interface. Choose that, or name a new journal.")


def _printable(key: object) -> object:
    """A key in a form that prints the same in every process, as far as that can be had."""
    if isinstance(key, np.generic):
        return key.item()
    if isinstance(key, frozenset):
        return sorted(map(repr, key))
    return key
