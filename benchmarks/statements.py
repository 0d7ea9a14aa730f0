"""How much quicker `--statements` is than one transaction after another: `python -m benchmarks.statements`."""

import time
from typing import Any

import neo4j

from benchmarks.output import Headlines
from recon.base.pace import RateLimiter
from recon.oracles.neo4j.own_statements import run_side_by_side
from recon.server.connection import Database, connect
from recon.server.local.pair import throw_away_pair
from recon.server.statements import Cypher

CHEAP = Cypher("RETURN 1")
BATCH: list[dict[str, Any]] = [{}] * 256
BATCHES = 8
TURNS = 3


def in_turn(database: Database) -> None:
    with database.driver.session(default_access_mode=neo4j.READ_ACCESS) as session:
        for call in BATCH:
            with session.begin_transaction() as transaction:
                transaction.run(CHEAP, call).values()


def side_by_side(database: Database) -> None:
    run_side_by_side(database, CHEAP, BATCH, RateLimiter())


def main() -> None:
    """The quickest of a few turns each way counts."""
    seconds: dict[object, list[float]] = {in_turn: [], side_by_side: []}
    with throw_away_pair() as pair, connect(pair.hidden.start()) as database:
        for way in (in_turn, side_by_side) * TURNS:
            started = time.perf_counter()
            for _ in range(BATCHES):
                way(database)
            seconds[way].append(time.perf_counter() - started)
    headlines = Headlines()
    headlines.note("one transaction after another ÷ --statements", min(seconds[in_turn]) / min(seconds[side_by_side]))
    headlines.show()


if __name__ == "__main__":
    main()
