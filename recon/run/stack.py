"""Puts the wrappers in order between a learner and an oracle."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from recon.base import progress
from recon.graph.numeric.arrays import Floats
from recon.oracles.base import Oracle
from recon.queries.allowed import AllowedQueries
from recon.queries.protocol import AnswerInterner, Batch, BatchOracle
from recon.queries.wrappers.budget import BatchSplitter, Budget
from recon.queries.wrappers.cache import Cache
from recon.queries.wrappers.counter import Counter
from recon.queries.wrappers.journal import Journal, open_journal
from recon.queries.wrappers.origins import FromOrigins
from recon.queries.wrappers.own_queries import OwnQueries, QueryFunctions
from recon.queries.wrappers.relationship_fetcher import RelationshipFetcher, WeightsFromRelationships
from recon.queries.wrappers.transcript import Transcript
from recon.queries.wrappers.without_weight import WithoutWeight
from recon.run.options import Options


@dataclass(frozen=True)
class Stack:
    """The wrappers of one run, by name."""

    oracle: BatchOracle
    """The top, and all that a learner is given."""
    interner: AnswerInterner
    asked: Counter
    paid: Counter
    transcript: Transcript
    uncached: BatchOracle
    """The oracle below the cache. Its queries are counted and held to the budget, and it tells uv from vu."""
    journal: Journal | None
    relationship_fetcher: RelationshipFetcher | None
    """The topmost wrapper, if the interface has relationship queries."""
    own: OwnQueries
    """The user's own queries, which stand beside the wrappers and share their budget."""


class WrappedOracle(NamedTuple):
    """An oracle inside the wrappers of its interface."""

    oracle: BatchOracle
    blur: str = ""
    """What the wrappers do to the answers, in words. A journal is refused if it differs."""


@contextmanager
def stacked(
    oracle: Oracle,
    wrapped: WrappedOracle,
    allowed: AllowedQueries,
    options: Options,
    own_queries: QueryFunctions,
    *,
    verifying: bool = False,
) -> Iterator[Stack]:
    """The wrappers of a run, built from the oracle upward."""
    with ExitStack() as resources:
        resources.enter_context(oracle.session())
        advance = resources.enter_context(progress.task("Asking queries", options.budget))
        interner = AnswerInterner(keeps_properties="relationship" in allowed.kinds and oracle.tells_properties)
        paid = Counter(AnswerValidator(wrapped.oracle, oracle.vertices, allowed))
        limited = Budget(paid, options.budget, advance)
        journalled = None
        if options.journal:
            opening = open_journal(Path(options.journal), limited, oracle, allowed, interner, verifying, wrapped.blur)
            journalled = resources.enter_context(opening)
        transcript = Transcript(journalled or limited)
        asked = Counter(Cache(BatchSplitter(transcript, oracle.batch_size), len(oracle.vertices)))
        top: BatchOracle = WithoutWeight(asked) if "weight" in options.without else asked
        if allowed.origins:
            top = FromOrigins(top, allowed.origins, oracle.vertices)
        relationship_fetcher = None
        if "relationship" in allowed.kinds:
            fetcher = RelationshipFetcher if allowed.thresholds else WeightsFromRelationships
            relationship_fetcher = fetcher(top, interner, oracle.vertices, limited.left, transcript.__len__)
        uncached = BatchSplitter(limited, oracle.batch_size)

        def pay() -> None:
            limited.spend_one()
            transcript.count_untracked_query()

        own = OwnQueries(own_queries, pay)
        yield Stack(
            relationship_fetcher or top,
            interner,
            asked,
            paid,
            transcript,
            uncached,
            journalled,
            relationship_fetcher,
            own,
        )


class AnswerValidator:
    """Refuses answers that no graph could give."""

    def __init__(self, inner: BatchOracle, names: Sequence[Hashable], allowed: AllowedQueries) -> None:
        self._inner = inner
        self._names = names
        self._allowed = allowed

    def ask(self, batch: Batch) -> Floats:
        answers = self._inner.ask(batch)
        return batch.checked(answers, self._names, self._allowed.resolution or 0.0)
