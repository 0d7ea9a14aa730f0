"""Answers recorded in a file as they come, so that an interrupted run need not pay for them again.

Where the source has a fingerprint, that shows whether the answers still hold. A service has none. Its answers are
therefore said to be old, and those of a run that was finished are no evidence for `verify`.
"""

import hashlib
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

import numpy as np

from recon.base.errors import InputError
from recon.model.guarantee import OldAnswers
from recon.numeric.arrays import Floats, pair_ends
from recon.oracle.journal_file import Header, JournalFile, Note, opened
from recon.oracle.memory import ORDERED, Filing, Memory, as_facts
from recon.oracle.protocol import TOLERANCE, Batch, Between, Catalog, Distances, Kind, Oracle, Weights
from recon.oracle.source import Source

_SPOT_CHECKS = 8
log = logging.getLogger("recon")


class Journal:
    def __init__(self, inner: Oracle, file: JournalFile, size: int, *, ages: bool, verifying: bool) -> None:
        """With `ages`, nothing shows that the graph is as it was."""
        self._inner, self._file, self._size, self._ages = inner, file, size, ages
        self.new_answers = self._old_answers = 0
        self.resumed = self._finished = False
        # A journal without notes is dated by its last change, and may have been finished.
        self._start_afresh(file.path.stat().st_mtime)
        begun = False
        for first, second in file.records():
            if isinstance(first, Filing):
                self._remember(first, np.asarray(second))
                self._finished |= not begun
            elif first is Note.BEGUN:
                self._start_afresh(float(second))
                begun = True
            else:
                self._finished = True
        if ages and verifying and self._finished:
            log.warning("%s is of an earlier run that may have finished, so every query is asked anew.", file.path)
            self._start_afresh(0.0)
        if ages and not self.resumed:
            file.note(Note.BEGUN)

    def ask(self, batch: Batch) -> Floats:
        filing = self._memory.filing(batch)
        answers = self._memory.recall(batch, filing)
        unknown = np.flatnonzero(np.isnan(answers))
        self._old_answers += len(answers) - len(unknown)
        if len(unknown):
            answers[unknown] = self._inner.ask(batch[unknown])
            if len(new := unknown[~np.isnan(answers[unknown])]):
                self._file.append(filing[new], as_facts(batch[new], answers[new]))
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

    def passes_spot_check(self, queries: int, margin: float, catalog: Catalog) -> bool:
        """Whether a few recorded answers come out the same when they are asked, and paid for, again."""
        for filing, facts in self._samples.values():
            some = np.unique(np.linspace(0, len(facts) - 1, queries // len(self._samples), dtype=np.int64))
            answers = self._inner.ask(_batch(filing[some], catalog))
            if not np.allclose(answers, facts[some], rtol=TOLERANCE * (filing.kind != "relationship"), atol=margin):
                return False
        return True

    def _start_afresh(self, since: float) -> None:
        self._memory, self._since = Memory(self._size), since
        self._samples: dict[Kind, tuple[Filing, Floats]] = {}
        self.resumed = self._finished = False

    def _remember(self, filing: Filing, facts: Floats) -> None:
        self._memory.store(filing, facts)
        self.resumed = True
        if filing.kind != "component" and (facts > 0).any():
            self._samples[filing.kind] = filing[facts > 0], facts[facts > 0]


@contextmanager
def open_journal(
    path: Path, inner: Oracle, source: Source, catalog: Catalog, budget: int | None, margin: float, verifying: bool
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
    with opened(path, catalog) as file:
        if (stored := file.header(otherwise=header)).format != header.format:
            kind, flag = ("a directed", "Add") if stored.format == 2 else ("an undirected", "Leave out")
            raise InputError(f"{path} is the journal of {kind} run. {flag} --directed, or name a new journal.")
        if stored != header:
            raise another
        journal = Journal(inner, file, len(source.vertices), ages=header.edges is None, verifying=verifying)
        spare = _SPOT_CHECKS if budget is None else min(_SPOT_CHECKS, budget // 2)
        if header.edges is None and not journal.passes_spot_check(spare, margin, catalog):
            raise another
        yield journal


def _batch(filing: Filing, catalog: Catalog) -> Batch:
    us, vs = pair_ends(filing.keys)
    if filing.kind == "distance":
        return Distances(us, vs, max(filing.layer, 0.0), directed=filing.layer == ORDERED)
    return Weights.at(us, vs, 0.0) if filing.kind == "weight" else Between(us, vs, catalog)


def _plain(key: object) -> object:
    """A key in a form that prints the same in every process, as far as that can be had."""
    if isinstance(key, np.generic):
        return key.item()
    if isinstance(key, frozenset):
        return sorted(map(repr, key))
    return key
