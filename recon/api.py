"""Reading graphs, and keeping results, for programs: what the commands do around a run."""

import os
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from recon.base.choices import InvalidWeights
from recon.base.errors import DatabaseError, InputError
from recon.files.atomic import check_writable
from recon.graph.read_options import Names, ReadOptions
from recon.places.opening import Places
from recon.run.result import Result

if TYPE_CHECKING:
    import neo4j
    import networkx as nx


def read_graph(
    place: str | os.PathLike[str],
    *,
    env_file: str | os.PathLike[str] | None = None,
    label: Names = None,
    type: Names = None,
    key: Names = None,
    all: bool = False,
    weight: Names = None,
    unweighted: bool = False,
    invalid_weights: InvalidWeights = "error",
    directed: bool | None = None,
    **file_options: str,
) -> "nx.Graph[Any]":
    """What a file, a database or a stored run holds. The options are those of `recon export`.

    Args:
        place: A file, a bolt:// or neo4j:// URI, "hidden" or "recovered". A stored run may follow an @.
        env_file: A file with the settings of the servers.
        label, type, all: The part of a database that is the graph, as for `Neo4jOracle`.
        key: What names a vertex.
        weight: The column, attribute or property that holds the weight.
        unweighted: Every edge weighs 1.
        invalid_weights: With "skip", edges without a usable weight are left out.
        directed: By default the graph is taken as it is, and a directed one is a `MultiDiGraph`. False gives plain
            pairs, and True takes each row of a bare list as an arc.
        file_options: `columns`, `delimiter`, `decimal`, `encoding` and `sheet`.

    Example:
        graph = recon.read_graph("roads.csv", weight="minutes")
    """
    if unknown := file_options.keys() - {"columns", "delimiter", "decimal", "encoding", "sheet"}:
        raise TypeError(f"read_graph() got an unexpected keyword argument {min(unknown)!r}")
    options = ReadOptions.of(
        label=label,
        type=type,
        key=key,
        weight=weight,
        all=all,
        unweighted=unweighted,
        invalid_weights=invalid_weights,
        directed=directed,
        **file_options,
    )
    with Places(Path(env_file) if env_file else None, options) as places:
        address = os.fspath(place)
        places.check([address])
        return places.graph(address).to_networkx()


def write_report(result: Result, path: str | os.PathLike[str]) -> None:
    """One HTML page about a run, which works offline.

    Args:
        result: Of `reconstruct` or `verify`.
        path: The file to write.

    Example:
        recon.write_report(recon.reconstruct(oracle), "run.html")
    """
    from recon import report

    check_writable(Path(path))
    report.write_report(Path(path), [result], result.diff)


def store_run(result: Result, driver: "neo4j.Driver", database: str | None = None) -> str:
    """Store a run in Neo4j, where `recon runs` and `recon diff` find it, and return its id.

    Args:
        result: Of `reconstruct` or `verify`.
        driver: It stays the caller's to close.
        database: By default the user's home database. The one that the run came from is refused.

    Example:
        run = recon.store_run(recon.reconstruct(oracle), driver)
    """
    from recon.server.connection import Database
    from recon.server.identity import may_be_the_same
    from recon.sources.neo4j.oracle import Neo4jOracle
    from recon.store import runs

    target = driver if isinstance(driver, Database) else Database(driver, database)
    with suppress(DatabaseError):  # The hidden database may be out of reach by now, and is then not this one.
        if isinstance(result.source, Neo4jOracle) and may_be_the_same(result.source.database, target):
            raise InputError("That is the hidden database, and recon never writes a run there. Name another.")
    return runs.store_run(target, result)
