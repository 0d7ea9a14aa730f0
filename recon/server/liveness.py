"""Tells the work of live processes from what killed ones left behind, on one server and without writing.

A live process holds a transaction open. That can end by accident, so only what can be made again, such as a projection,
may depend on it.
"""

import secrets
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Self

import neo4j

from recon.base.interruptible import interruptibly
from recon.server.connection import FAILURES, Database, TransactionMetadata
from recon.server.statements import Cypher, statement


class LivenessTransaction:
    """An idle transaction tagged with the owner's name. The server ends it when the owner's connection drops."""

    def __init__(self, database: Database, text: Cypher | None = None) -> None:
        """`text` is the statement to run in the transaction, which shows only once it has run one."""
        self._database = database
        self._text = text or statement("server/ping")
        self.owner = secrets.token_hex(6)
        self._held = ExitStack()

    def open(self) -> None:
        """Open the transaction, or open it again after a restart of the server."""

        def attempt(tag: TransactionMetadata) -> None:
            with ExitStack() as held:
                session = held.enter_context(self._database.session(neo4j.READ_ACCESS))
                session.begin_transaction(tag | {"recon": self.owner}).run(self._text).consume()
                self.close()
                self._held = held.pop_all()

        self._database.retried(attempt)

    @contextmanager
    def held_open(self) -> Iterator[Self]:
        try:
            self.open()
            yield self
        finally:
            self.close()

    def is_seen_from(self, database: Database) -> bool:
        return self.owner in live_owners(database)

    def close(self) -> None:
        with suppress(*FAILURES):
            interruptibly(self._held.close)


def live_owners(database: Database) -> dict[str, str]:
    """The owners whose transactions are open, each with the name of its database.

    Ask this after listing what might be left behind, or work that starts in between would look dead.
    """
    return dict(map(tuple, database.read(statement("server/owners"))))
