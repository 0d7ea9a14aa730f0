"""Puts the wrappers in order between a learner and a source."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from recon.base import progress
from recon.graph.numeric.arrays import Floats
from recon.oracles.base import Source
from recon.queries.interface import Interface
from recon.queries.limits import Limits
from recon.queries.protocol import Batch, Catalog, Oracle
from recon.queries.wrappers.budget import Batcher, Budget
from recon.queries.wrappers.cache import Cache
from recon.queries.wrappers.counter import Counter
from recon.queries.wrappers.describer import Describer
from recon.queries.wrappers.journal import Journal, open_journal
from recon.queries.wrappers.limits import Blurred, FromOrigins, require_deployed
from recon.queries.wrappers.own_queries import Functions, OwnQueries
from recon.queries.wrappers.transcript import Transcript
from recon.queries.wrappers.without_weight import WithoutWeight
from recon.run.options import Options


@dataclass(frozen=True)
class Stack:
    oracle: Oracle
    """The top, and all that a learner is given."""
    catalog: Catalog
    asked: Counter
    paid: Counter
    transcript: Transcript
    uncached: Oracle
    """Counted and held to the budget, but not remembered: it tells uv from vu."""
    journal: Journal | None
    describer: Describer | None
    """It is on top of the stack where the interface has relationships."""
    own: OwnQueries
    """Beside the stack, and under the same budget."""


@contextmanager
def stacked(
    source: Source, interface: Interface, options: Options, own_queries: Functions, *, verifying: bool = False
) -> Iterator[Stack]:
    """The wrappers are built from the source upward."""
    seed = int(options.seed)
    with ExitStack() as resources:
        resources.enter_context(source.session())
        advance = resources.enter_context(progress.task("Asking queries", options.budget))
        catalog = Catalog(keeps_properties="relationship" in interface.kinds and source.tells_properties)
        limits = interface.limits if interface.is_whole else Limits()
        answering: Oracle = Blurred(source, limits, seed) if limits.blur else source
        paid = Counter(Guard(answering, source.vertices, interface))
        limited = Budget(paid, options.budget, advance)
        journalled = None
        if options.journal:
            blur = str(replace(limits, origins=None, busiest=None)) + (f",seed={seed}" if limits.noise else "")
            opening = open_journal(Path(options.journal), limited, source, interface, catalog, verifying, blur)
            journalled = resources.enter_context(opening)
        transcript = Transcript(journalled or limited)
        asked = Counter(Cache(Batcher(transcript, source.batch_size), len(source.vertices)))
        top: Oracle = WithoutWeight(asked) if "weight" in options.without else asked
        if interface.origins:
            top = FromOrigins(top, interface.origins, source.vertices)
        describer = None
        if "relationship" in interface.kinds:
            describer = Describer(top, catalog, source.vertices, limited.left, transcript.__len__)
        uncached = Batcher(limited, source.batch_size)

        def pay() -> None:
            limited.spend_one()
            transcript.pass_moment()

        own = OwnQueries(own_queries, pay)
        yield Stack(describer or top, catalog, asked, paid, transcript, uncached, journalled, describer, own)


class Guard:
    """Refuses answers that no graph could give, and those that a service would not give under its declared limits."""

    def __init__(self, inner: Oracle, names: Sequence[Hashable], interface: Interface) -> None:
        self._inner = inner
        self._names = names
        self._interface = interface

    def ask(self, batch: Batch) -> Floats:
        answers = self._inner.ask(batch)
        if self._interface.limits.blur and not self._interface.is_whole:
            require_deployed(self._interface, batch, answers, self._names)
        return batch.checked(answers, self._names, self._interface.resolution or 0.0)
