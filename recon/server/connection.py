"""Runs statements, outlasts a restart of the server, and turns the driver's errors into ours."""

import itertools
import logging
import secrets
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import TYPE_CHECKING, Any, TypeVar, cast

import neo4j
from neo4j.exceptions import (
    AuthError,
    ConfigurationError,
    ConnectionAcquisitionTimeoutError,
    DriverError,
    ForbiddenOnReadOnlyDatabase,
    IncompleteCommit,
    Neo4jError,
)

from recon.base.errors import DatabaseError
from recon.base.interruptible import interruptibly
from recon.server.cypher_log import LoggedRunner
from recon.server.statements import statement

if TYPE_CHECKING:
    from recon.server.settings import Settings

T = TypeVar("T")
TransactionMetadata = dict[str, Any]
"""The metadata by which a call's transaction can be found, and ended."""
PATIENCE = 120.0
"""Seconds to wait for a server that has answered before."""
PAGE = 1 << 15
_PAGE_OF_NODES = 1 << 18
"""The server holds only a reference to each, so such a page may be larger."""
CHUNK = 128
"""The nodes or relationships whose properties make one row. Rows of one are slow, and a large row fills the server."""
FAILURES = (Neo4jError, DriverError, OSError)
_MOST_MEMBERS = 16
OLDEST = "5.7"
_GOING_OR_COMING = {
    "Neo.ClientError.Transaction.Terminated",
    "Neo.ClientError.Transaction.LockClientStopped",
    "Neo.ClientError.Database.DatabaseNotFound",
    "Neo.DatabaseError.Transaction.TransactionStartFailed",
}
"""What a server says while it restarts, beside the errors that the driver knows to pass."""
_OVER_QUOTA = "logical size limit"
"""The words by which Aura Free refers to its quota of nodes and of relationships."""
log = logging.getLogger("recon")


class StatementRefused(DatabaseError):
    """The server is there, and will not run a statement."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code


class Database:
    """A connection to one Neo4j database, which retries and translates errors."""

    def __init__(self, driver: neo4j.Driver, name: str | None = None, *, title: str = "Neo4j", user: str = "") -> None:
        self.driver = driver
        self.name = name
        self.title = title
        self.user = user
        self.round_trips = 0
        self._has_answered = False
        self._is_answering = False

    @contextmanager
    def answering(self, is_query: bool = True) -> Iterator[None]:
        """A block in which the statements answer a learner's queries, as the log then says."""
        self._is_answering = is_query
        try:
            yield
        finally:
            self._is_answering = False

    @property
    def origin(self) -> str:
        return f"{self.title}, database {self.name}" if self.name else self.title

    def read(self, text: str, /, **parameters: Any) -> list[neo4j.Record]:
        def attempt(tag: TransactionMetadata) -> list[neo4j.Record]:
            with self.session(neo4j.READ_ACCESS) as session:
                return list(session.run(neo4j.Query(text, tag), parameters))

        return self.retried(attempt)

    def one(self, text: str, /, **parameters: Any) -> neo4j.Record:
        return self.read(text, **parameters)[0]

    def pages(self, text: str, /, size: int = PAGE, **parameters: Any) -> Iterator[neo4j.Record]:
        """The row of lists that a statement collects from each `SKIP $skip LIMIT $limit` in turn."""
        for skip in itertools.count(0, size):
            yield (page := self.one(text, skip=skip, limit=size, **parameters))
            if len(page[0]) < size:
                return

    def chunks(self, text: str, /, **parameters: Any) -> Iterator[neo4j.Record]:
        """The rows of a statement that collects a page of nodes, and returns lists about each `$chunk` of them."""
        for skip in itertools.count(0, _PAGE_OF_NODES):
            rows = self.read(text, skip=skip, limit=_PAGE_OF_NODES, chunk=CHUNK, **parameters)
            yield from rows
            if sum(len(row[0]) for row in rows) < _PAGE_OF_NODES:
                return

    def last_commit(self) -> frozenset[str]:
        """The bookmark of a read in a new session. It stays the same until anyone commits a write."""

        def attempt(tag: TransactionMetadata) -> frozenset[str]:
            with self.session(neo4j.READ_ACCESS) as session:
                session.run(neo4j.Query(statement("server/ping"), tag)).consume()
                return frozenset(session.last_bookmarks().raw_values)

        return self.retried(attempt)

    def transact(self, work: Callable[[neo4j.Transaction], T]) -> T:
        """Run one write transaction. `work` must be safe to repeat, as after a commit whose reply was lost."""

        def attempt(tag: TransactionMetadata) -> T:
            with self.session(neo4j.WRITE_ACCESS) as session, session.begin_transaction(tag) as transaction:
                return work(transaction)

        return self.retried(attempt)

    def write(self, text: str, /, **parameters: Any) -> list[neo4j.Record]:
        return self.transact(lambda transaction: list(transaction.run(text, parameters)))

    def session(self, mode: str, *, warnings: bool = False) -> neo4j.Session:
        session = self.driver.session(
            database=self.name,
            default_access_mode=mode,
            fetch_size=-1,
            notifications_min_severity="WARNING" if warnings else "OFF",
            bookmark_manager=self.driver.execute_query_bookmark_manager,
        )
        return cast(neo4j.Session, LoggedRunner(session, self.title, "query" if self._is_answering else "housekeeping"))

    def retried(self, attempt: Callable[[TransactionMetadata], T], cancel: Callable[[], None] | None = None) -> T:
        """Run `attempt` until the server answers.

        On Ctrl-C the statement is terminated, unless there is another way to `cancel` the attempt.
        """
        deadline, call = None, secrets.token_hex(8)
        for tries in itertools.count():
            try:
                result = interruptibly(lambda: attempt({"reconCall": call}), cancel or (lambda: self._terminate(call)))
            except FAILURES as error:
                deadline = deadline or time.monotonic() + PATIENCE
                if not (self._has_answered and _may_pass(error, tries) and time.monotonic() < deadline):
                    self._has_answered &= isinstance(error, Neo4jError)  # Spare the clean-up a second wait.
                    raise self._explained(error) from None
                if tries == 10:
                    log.warning("%s is not ready. Trying again for up to %.0f s.", self.title, PATIENCE)
                time.sleep(min(1.0, 0.05 * 2**tries))
            else:
                break
        self._has_answered = True
        self.round_trips += 1
        return result

    def _terminate(self, call: str) -> None:
        """End a statement that is running.

        A member of a cluster sees only its own transactions. The driver sends a read to the member with the fewest
        connections in use, so each transaction here is held open until all members have had their turn.
        """
        with ExitStack() as held:
            for mode in neo4j.READ_ACCESS, neo4j.WRITE_ACCESS, *[neo4j.READ_ACCESS] * _MOST_MEMBERS:
                with suppress(*FAILURES):  # There may be no member to write to.
                    transaction = held.enter_context(self.session(mode)).begin_transaction()
                    if ids := transaction.run(statement("server/calls"), call=call).single(strict=True)["ids"]:
                        transaction.run(statement("server/terminate"), ids=ids).consume()
                        break
                if not isinstance(self.driver, neo4j.Neo4jDriver):
                    break
        time.sleep(0.05)

    def _explained(self, error: Exception) -> DatabaseError:
        code = getattr(error, "code", None) or ""
        detail = str(getattr(error, "message", None) or error).strip().partition("\n")[0]
        if isinstance(error, AuthError) or "AuthenticationRateLimit" in code:
            return DatabaseError(
                f"{self.title} refused the user name or password. "
                "Check NEO4J_USERNAME and NEO4J_PASSWORD, or those that start with RECON_TARGET_ for the target."
            )
        if "DatabaseNotFound" in code:
            return DatabaseError(f"{self.title} has no database {self.name!r}. {self._about_databases()}")
        if _OVER_QUOTA in detail:
            return StatementRefused(
                f"{self.title} has a quota, which this write would exceed. Make room with `recon runs --delete ID`, or "
                f"choose a larger database or a file. It says: {detail}",
                code,
            )
        if isinstance(error, Neo4jError):
            refused = next(iter(getattr(error, "__notes__", ())), "a statement")
            return StatementRefused(f"{self.title} refused {refused}: {detail} ({code})", code)
        if isinstance(error, ConfigurationError):  # The server's protocol lacks something that the session asks for.
            return DatabaseError(f"{self.title} is too old: recon needs Neo4j {OLDEST} or later. Upgrade the server.")
        return DatabaseError(
            f"Cannot reach {self.title}. Check that the server is running, and its address, port and scheme "
            f"(+s for TLS). The driver says: {detail.removesuffix(':')}"
        )

    def _about_databases(self) -> str:
        with suppress(*FAILURES), self.driver.session() as session:
            if session.run(statement("server/edition")).single(strict=True)["edition"] == "community":
                return "Community edition holds one database only: use its name, and a second server for the target."
        return "Check the name, or create the database."


@contextmanager
def connect(settings: "Settings", *, ping: bool = True) -> Iterator[Database]:
    """A database that has answered once. Without a `ping`, only the server has, and no statement was sent."""
    assert settings.uri is not None
    auth = (settings.username, settings.password) if settings.password else None
    try:
        driver = neo4j.GraphDatabase.driver(
            settings.uri, auth=auth, connection_timeout=5, connection_acquisition_timeout=8, telemetry_disabled=True
        )
    except (DriverError, ValueError) as error:
        raise DatabaseError(f"Cannot use the address {settings.uri}: {error}") from None
    with driver:
        database = Database(driver, settings.database, title=settings.uri, user=settings.username)
        if ping:
            database.read(statement("server/ping"))
        else:
            database.retried(lambda _: driver.get_server_info(), cancel=lambda: None)
        yield database


def _may_pass(error: Exception, tries: int) -> bool:
    if isinstance(error, IncompleteCommit | ConnectionAcquisitionTimeoutError | OSError):
        return True  # The driver would not repeat a commit that may have gone through, but ours bear it.
    if isinstance(error, ForbiddenOnReadOnlyDatabase) or _is_about_memory(error):
        return tries < 10  # Time enough for a new leader, or for others to free memory. Mostly these last.
    if isinstance(error, Neo4jError | DriverError) and error.is_retryable():
        return True
    # A server on its way down also fails in ways of its own. The next tries tell those from a lasting fault.
    return isinstance(error, Neo4jError) and (error.code in _GOING_OR_COMING or (tries < 2 and _is_internal(error)))


def _is_internal(error: Neo4jError) -> bool:
    return error.classification == "DatabaseError" or error.code == "Neo.ClientError.Procedure.ProcedureCallFailed"


def _is_about_memory(error: Exception) -> bool:
    return isinstance(error, Neo4jError) and "Memory" in error.code
