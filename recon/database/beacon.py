"""Tells the work of live processes from what killed ones left behind, on one server and without writing.

A beacon can go out under a live process, so only what can be made again, such as a projection, may depend on one.
"""

import secrets
from contextlib import ExitStack, suppress

import neo4j

from recon.base.interruptible import interruptibly
from recon.database.connection import FAILURES, Database, Tag
from recon.database.statements import statement


class Beacon:
    """An idle transaction tagged with the owner's name. The server ends it when the owner's connection drops."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self.owner = secrets.token_hex(6)
        self._held = ExitStack()

    def light(self) -> None:
        """Also lights it anew after a restart of the server."""

        def attempt(tag: Tag) -> None:
            with ExitStack() as held:
                session = held.enter_context(self._database.session(neo4j.READ_ACCESS))
                session.begin_transaction(tag | {"recon": self.owner}).run(statement("server/ping")).consume()
                self.put_out()
                self._held = held.pop_all()

        self._database.retried(attempt)

    def is_seen_from(self, database: Database) -> bool:
        return self.owner in live_owners(database)

    def put_out(self) -> None:
        with suppress(*FAILURES):
            interruptibly(self._held.close)


def live_owners(database: Database) -> set[str]:
    """Ask this after listing what might be left behind, or work that starts in between would look dead."""
    return set(database.one(statement("server/owners"))["owners"])
