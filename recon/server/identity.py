"""Tells a database from a copy of it, which has the same id."""

from urllib.parse import urlsplit

from recon.server.connection import Database
from recon.server.liveness import LivenessTransaction, live_owners
from recon.server.statements import Cypher, statement


def may_be_the_same(hidden: Database, other: Database) -> bool:
    """Whether two connections may lead to one database. It is false only if they certainly do not."""
    first, second = (database.one(statement("server/identity")) for database in (hidden, other))
    if first != second:
        return False
    if other.one(statement("server/edition"))["edition"] != "community":
        return True  # Members of a cluster do not see each other's transactions, nor users each other's.
    # A whole folder was copied, or it is one server. There every user sees every transaction, so one is held open.
    with LivenessTransaction(hidden).held_open() as liveness:
        return liveness.is_seen_from(other) or not liveness.is_seen_from(hidden)


def is_the_same_by(allowed: Cypher, hidden: Database, other: Database) -> bool:
    """Whether the target is the hidden database, if that may be sent only the `allowed` statement.

    Where users do not see each other's transactions, the address as it was written is all there is to go by.
    """
    with LivenessTransaction(hidden, allowed).held_open() as liveness:
        if seen_in := live_owners(other).get(liveness.owner):
            return bool(seen_in == other.one(statement("server/identity"))["name"])
    may_share_name = hidden.name == other.name or None in (hidden.name, other.name)
    address = urlsplit(hidden.title).netloc  # A driver of the user's own does not tell it.
    return may_share_name and bool(address) and address == urlsplit(other.title).netloc
