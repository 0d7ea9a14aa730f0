"""Puts the wrappers in order between a learner and a source."""

from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from recon.base import progress
from recon.oracle.budget import Batcher, Budget
from recon.oracle.cache import Cache
from recon.oracle.counter import Counter
from recon.oracle.describer import Describer
from recon.oracle.guard import Guard
from recon.oracle.protocol import Catalog, Oracle
from recon.oracle.source import Source
from recon.oracle.transcript import Transcript
from recon.oracle.without_weight import WithoutWeight

if TYPE_CHECKING:
    from recon.oracle.journal import Journal


@dataclass(frozen=True)
class Stack:
    oracle: Oracle
    """The top, and all that a learner is given."""
    asked: Counter
    paid: Counter
    transcript: Transcript
    uncached: Oracle
    """Counted and held to the budget, but not remembered: it tells uv from vu."""
    journal: "Journal | None"
    describer: Describer | None
    """It is on top of the stack of a directed run."""


@contextmanager
def stacked(
    source: Source,
    budget: int | None = None,
    journal: Path | None = None,
    without: Collection[str] = (),
    rounding: float = 0.0,
    verifying: bool = False,
) -> Iterator[Stack]:
    """The wrappers are built from the source upward."""
    with ExitStack() as resources:
        resources.enter_context(source.session())
        paid = Counter(Guard(source, rounding))
        limit, catalog = (
            Budget(paid, budget, resources.enter_context(progress.task("Asking queries", budget))),
            Catalog(),
        )
        recorded = None
        uncached = Batcher(limit, source.batch_size)
        if journal is not None:
            from recon.oracle.journal import open_journal

            recorded = resources.enter_context(
                open_journal(journal, limit, source, catalog, budget, max(2 * rounding, source.roughness), verifying)
            )
        transcript = Transcript(recorded or limit)
        asked = Counter(Cache(Batcher(transcript, source.batch_size), len(source.vertices)))
        top = WithoutWeight(asked) if "weight" in without else asked
        describer = (
            Describer(top, catalog, source.vertices, limit.left, transcript.__len__) if source.directed else None
        )
        yield Stack(describer or top, asked, paid, transcript, uncached, recorded, describer)
