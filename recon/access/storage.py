"""Reading graphs, and keeping results, for programs: what the commands do around a run."""

import os
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from recon.access.places import Places
from recon.base.choices import InvalidWeights
from recon.base.errors import DatabaseError, InputError
from recon.files.atomic import check_writable
from recon.files.options import ReadOptions
from recon.model.selection import Names, Wanted, as_names
from recon.run.result import Result

if TYPE_CHECKING:
    import neo4j
    import networkx as nx


def read_graph(
    place: str | os.PathLike[str],
    *,
    run: str | None = None,
    env_file: str | os.PathLike[str] | None = None,
    label: Names = None,
    type: Names = None,
    key: Names = None,
    all: bool = False,
    weight: Names = None,
    unweighted: bool = False,
    invalid_weights: InvalidWeights = "error",
    directed: bool = False,
    **file_options: str,
) -> "nx.Graph[Any]":
    """What a file, a database or a stored run holds. `place` and the options are those of `recon export`.

    `file_options` are `columns`, `delimiter`, `decimal`, `encoding` and `sheet`.
    """
    if unknown := file_options.keys() - {"columns", "delimiter", "decimal", "encoding", "sheet"}:
        raise TypeError(f"read_graph() got an unexpected keyword argument {min(unknown)!r}")
    names = as_names(label), as_names(type), as_names(key), (weights := as_names(weight))
    wanted = Wanted(
        *names, everything=all, unweighted=unweighted, skip_invalid=invalid_weights == "skip", directed=directed
    )
    given: dict[str, Any] = file_options | {"weight": weights[-1] if weights else None, "key": (None, *names[2])[-1]}
    options = ReadOptions(**given, invalid_weights=invalid_weights, unweighted=unweighted, directed=directed)
    with Places(Path(env_file) if env_file else None, wanted, options) as places:
        places.check([os.fspath(place)])
        places.follow(os.fspath(place), run)
        return places.graph(os.fspath(place), run)[0].to_networkx()


def write_report(result: Result, path: str | os.PathLike[str]) -> None:
    """One HTML page about a run, which works offline."""
    from recon import report

    check_writable(Path(path))
    report.write_report(Path(path), [result], result.diff)


def store_run(result: Result, driver: "neo4j.Driver", database: str | None = None) -> str:
    """Store a run in Neo4j, where `recon runs` and `recon diff` find it, and return its id.

    The database that the run came from is refused. The driver stays the caller's to close.
    """
    from recon.database.connection import Database
    from recon.database.hidden.oracle import Neo4jOracle
    from recon.database.identity import may_be_the_same
    from recon.database.store import runs

    target = driver if isinstance(driver, Database) else Database(driver, database)
    with suppress(DatabaseError):  # The hidden database may be out of reach by now, and is then not this one.
        if isinstance(result.source, Neo4jOracle) and may_be_the_same(result.source.database, target):
            raise InputError("That is the hidden database, and recon never writes a run there. Name another.")
    return runs.store_run(target, result)
