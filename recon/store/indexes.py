"""The indexes that writing needs. Other people's are none of our business, whatever their state."""

import time

from recon.base.errors import DatabaseError
from recon.server.connection import Database, StatementRefused
from recon.server.statements import Cypher, escape, statement


def ensure_index(database: Database, label: str, *properties: str) -> None:
    """Create an index unless it exists, which spares a user who may not, and wait until it is online."""
    create = statement("store/index", label=label, properties=Cypher(", ".join(f"a.{escape(p)}" for p in properties)))
    try:
        found = database.read(statement("store/index_state"), label=label, properties=properties)
    except (
        StatementRefused
    ):  # A user may create indexes without the right to list them, and so to learn the name of ours.
        _create(database, create)
        database.read(statement("store/await_indexes"))
        return
    if not found:
        _create(database, create)
    while not (found and found[0]["state"] == "ONLINE"):
        if found and found[0]["state"] == "FAILED":
            raise DatabaseError(
                f"An index that recon needs has failed in {database.title}. "
                f"Run `DROP INDEX {escape(found[0]['name'])}` there, and recon will make it anew."
            )
        time.sleep(0.02)
        if not (found := database.read(statement("store/index_state"), label=label, properties=properties)):
            _create(database, create)


def _create(database: Database, text: str) -> None:
    try:
        database.write(text)
    except StatementRefused as refusal:
        if "AlreadyExists" not in refusal.code:  # Two writers may both have found it missing.
            raise StatementRefused(f"{refusal}. Someone who may can make the index that recon needs: {text}") from None
