"""The oracle over an owner's own statements. It sends nothing else, and is treated as a service is."""

import math
import re
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cached_property, partial
from numbers import Real
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import neo4j

from recon.base.errors import InputError, OracleError
from recon.base.pace import RateLimiter
from recon.files.names import named_as_weights
from recon.files.text import read_small_text
from recon.graph.graph import Graph, sort_key
from recon.graph.weights import weight_fault
from recon.oracles.base import Oracle, Query
from recon.oracles.python import PythonOracle
from recon.queries.protocol import Bounds
from recon.server.connection import Database, TransactionMetadata
from recon.server.identity import is_the_same_by
from recon.server.statements import Cypher

WORKERS = 4
"""The number of statements that run at a time."""
_PARAMETERS = {
    "distance": ("u", "v", "threshold"),
    "weight": ("u", "v", "threshold"),
    "connected": ("u", "others", "threshold"),
    "path": ("u", "v"),
    "count": ("u", "others"),
    "relationships": ("u", "v"),
}
ResultRows = list[list[Any]]


class _WrongShape(Exception):
    """A statement returned rows of the wrong shape. The message says what it must return."""


def read_folder(folder: Path) -> dict[str, Cypher]:
    """The statements of the queries that recon knows."""
    files = {file.stem: file for file in folder.glob("*.cypher")}
    if "vertices" not in files or not files.keys() - {"vertices", "bounds"}:
        queries = ", ".join(f"{name}.cypher" for name in _PARAMETERS)
        raise InputError(f"{folder} must hold vertices.cypher and one or more of {queries}. See cypher/examples/.")
    return {name: _read(files[name]) for name in ("vertices", "bounds", *_PARAMETERS) if name in files}


def _read(file: Path) -> Cypher:
    return Cypher.read_from(str(file), read_small_text(file).strip().removesuffix(";"))


class StatementOracle(PythonOracle):
    """Answers queries by an owner's own Cypher statements."""

    engine = "statements"
    seconds_per_query = 1e-3
    blind_spots = ("direction", "types", "parallels", "loops", "labels", "properties")

    def __init__(self, database: Database, statements: dict[str, Cypher]) -> None:
        self.database = database
        self._statements = statements
        self._folder = Path(statements["vertices"].file).parent
        self.pace = RateLimiter()
        (keys,) = self._shaped("vertices", [{}], _keys)
        super().__init__(SimpleNamespace(vertices=keys, **dict.fromkeys(statements.keys() & _PARAMETERS, True)))
        self.origin = f"{database.origin}, by the statements in {self._folder}"
        self.batch_size = 1 << 8
        self.offers = replace(self.offers, thresholds=self._has_thresholds())

    def bounds(self) -> Bounds | None:
        return self._bounds

    def own_query(self, name: str, given: Query) -> Callable[..., Any]:
        self._statements[name] = _read(self._folder / f"{name}.cypher")

        def call(*arguments: Any, **keywords: Any) -> Any:
            if arguments:
                raise InputError(f"{name}.cypher has named parameters. Pass each as a keyword, as in {name}(u=u).")
            parameters = {key: list(each) if isinstance(each, frozenset) else each for key, each in keywords.items()}
            return self._shaped(name, [parameters], _one_row)[0]

        return call

    def blank_graph(self, *, by_pairs: bool) -> Graph:
        """A graph of the vertices alone. Neo4j directs every relationship, so that says nothing of what a run lacks."""
        return Oracle.blank_graph(self, by_pairs=by_pairs)

    def is_held_in(self, database: Database) -> bool:
        return is_the_same_by(self._statements["vertices"], self.database, database)

    def lacking(self, method: str) -> str:
        if method == "relationships":
            return f"{self._folder} has no relationships.cypher. Add it, or use --interface distances or paths."
        return f"{self._folder} has no {method}.cypher. Add it, or choose another --interface."

    @cached_property
    def _bounds(self) -> Bounds | None:
        return self._shaped("bounds", [{}], _bounds)[0] if "bounds" in self._statements else None

    def _has_thresholds(self) -> bool:
        """Whether the statements take a threshold. One that ignored it would answer for the wrong layer."""
        layered = [self._statements[name] for name in ("distance", "weight", "connected") if name in self._statements]
        codes = (re.sub(r"//.*|/\*(?s:.*?)\*/", "", text) for text in layered)
        has_more_than_distances = not self._statements.keys().isdisjoint(["weight", "connected"])
        return has_more_than_distances and all("$threshold" in code for code in codes)

    def _answers(self, method: str, queries: Sequence[tuple[Any, ...]]) -> list[Any]:
        if method not in self._statements:
            raise InputError(self.lacking(method))
        calls: list[dict[str, Any]] = [
            dict(zip(_PARAMETERS[method], query, strict=True), directed=self.directed) for query in queries
        ]
        for call in calls if "others" in _PARAMETERS[method] else ():
            call["others"] = list(call["others"])
        answers = self._shaped(method, calls, _SHAPES[method])
        return [list(map(self._weighed, rows)) for rows in answers] if method == "relationships" else answers

    def _weighed(self, row: list[Any]) -> tuple[Any, Any, Any, float]:
        """A relationship with its weight in place of its properties. Without one usable weight, it weighs 1."""
        source, target, type_, properties = row
        names = list(properties)
        weights = [properties[names[at]] for at in named_as_weights(names)]
        has_weight = len(weights) == 1 and not weight_fault(weights[0])
        self.has_edge_properties |= len(properties) > has_weight
        return source, target, type_, weights[0] if has_weight else 1.0

    def _shaped(self, name: str, calls: list[dict[str, Any]], shape: Callable[[ResultRows], Any]) -> list[Any]:
        statement = self._statements[name]
        self.round_trips += len(calls)
        with self.database.answering(name not in ("vertices", "bounds")):
            replies = run_side_by_side(self.database, statement, calls, self.pace)
        answers = []
        for call, rows in zip(calls, replies, strict=True):
            try:
                answers.append(shape(rows))
            except _WrongShape as due:
                given = f" for {call!r:.120}" if call else ""
                raise OracleError(f"{statement.file} returned {rows!r:.200}{given}. It must return {due}.") from None
        return answers


def run_side_by_side(
    database: Database, statement: Cypher, calls: list[dict[str, Any]], pace: RateLimiter
) -> list[ResultRows]:
    """The rows for each set of parameters. Each is a transaction for reading, so the server refuses any write."""
    answered: dict[int, ResultRows] = {}
    stop = threading.Event()

    def work(tag: TransactionMetadata, positions: list[int]) -> None:
        with database.session(neo4j.READ_ACCESS, warnings=True) as session:
            for position in positions:
                if not stop.is_set():
                    pace.wait()
                    result = session.run(neo4j.Query(statement, tag), calls[position])
                    answered[position] = result.values()
                    _refuse_unknown_names(statement, result.consume())

    def attempt(tag: TransactionMetadata) -> None:
        waiting = [position for position in range(len(calls)) if position not in answered]
        shares = [waiting[first::WORKERS] for first in range(min(WORKERS, len(waiting)))]
        with ThreadPoolExecutor(WORKERS) as pool:
            list(pool.map(partial(work, tag), shares))

    database.retried(attempt, cancel=stop.set)
    return [answered[position] for position in range(len(calls))]


def _refuse_unknown_names(statement: Cypher, summary: neo4j.ResultSummary) -> None:
    """Refuse a statement that names what the database lacks.

    To Cypher, a misspelled label, type or property matches nothing, so each answer would look like a true "no".
    """
    for status in summary.gql_status_objects:
        if status.classification == neo4j.NotificationClassification.UNRECOGNIZED:
            raise InputError(
                f"{statement.file} names something that the database lacks. Correct it. "
                f"Neo4j warns: {status.status_description}"
            )


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _keys(rows: ResultRows) -> list[Any]:
    if not rows or not all(len(row) == 1 and (isinstance(row[0], str) or _is_number(row[0])) for row in rows):
        raise _WrongShape("a row for each vertex, with one column that holds its key as text or a number")
    if len({key for (key,) in rows}) < len(rows):
        raise _WrongShape("each key once")
    return sorted((key for (key,) in rows), key=sort_key)


def _bounds(rows: ResultRows) -> Bounds:
    if len(rows) != 1 or len(rows[0]) != 3 or not all(map(_is_number, rows[0])):
        raise _WrongShape("one row of three numbers: the least weight, the greatest, and the greatest degree")
    return Bounds(*rows[0])


def _length(absent: float, rows: ResultRows) -> float:
    if rows in ([], [[None]]):
        return absent
    if len(rows) != 1 or len(rows[0]) != 1 or not _is_number(rows[0][0]) or not rows[0][0] >= 0:
        raise _WrongShape("one number that is not negative, or null, or no row")
    return float(rows[0][0])


def _truth(rows: ResultRows) -> bool:
    if len(rows) != 1 or len(rows[0]) != 1 or not isinstance(rows[0][0], bool):
        raise _WrongShape("one row that holds true or false")
    return rows[0][0]


def _count(rows: ResultRows) -> int:
    if len(rows) != 1 or len(rows[0]) != 1 or type(rows[0][0]) is not int:
        raise _WrongShape("one row that holds a whole number")
    return rows[0][0]


def _relationships(rows: ResultRows) -> ResultRows:
    if not all(len(row) == 4 and isinstance(row[3], dict) for row in rows):
        raise _WrongShape("a row for each relationship, with its source, target, type and properties")
    return rows


def _one_row(rows: ResultRows) -> Any:
    """The value of a statement's only row, or a tuple if it has several columns."""
    if len(rows) > 1:
        raise _WrongShape("one row or none. collect() makes a list of many")
    if not rows:
        return None
    return rows[0][0] if len(rows[0]) == 1 else tuple(rows[0])


def _steps(rows: ResultRows) -> list[tuple[Any, Any, Any]] | None:
    match rows:
        case [] | [[None, None]]:
            return None
        case [[list(keys), list(weights)]] if len(keys) == len(weights) + 1:
            return list(zip(keys, keys[1:], weights, strict=False))
    raise _WrongShape("one row with the list of the keys along the path and the list of its weights, or no row")


_SHAPES: dict[str, Callable[[ResultRows], Any]] = {
    "distance": partial(_length, math.inf),
    "weight": partial(_length, 0.0),
    "connected": _truth,
    "path": _steps,
    "count": _count,
    "relationships": _relationships,
}
