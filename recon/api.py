"""The public functions. Each gathers its options, and leaves the work to the code that the command uses too."""

import copy
import os
from collections.abc import Collection, Hashable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from recon.base.choices import InvalidWeights, chosen_interface
from recon.base.errors import DatabaseError, InputError
from recon.files.atomic import check_writable
from recon.graph.coordinates import coordinates_of
from recon.graph.graph import Graph
from recon.graph.networkx import as_graph
from recon.graph.networkx_export import to_networkx
from recon.graph.read_options import OneOrMoreNames, ReadOptions
from recon.learners.core.constants import Constants
from recon.oracles.base import Query
from recon.oracles.python import UsersOracle, as_oracle
from recon.queries.protocol import Bounds
from recon.run.options import LearnerFunction, Options
from recon.run.result import Result
from recon.run.running import run

if TYPE_CHECKING:
    import neo4j
    import networkx as nx


def reconstruct(
    oracle: UsersOracle,
    algorithm: str | LearnerFunction = "auto",
    *,
    interface: str | None = None,
    seed: int = 0,
    bounds: Bounds | None = None,
    constants: Constants | None = None,
    budget: int | None = None,
    journal: str | os.PathLike[str] | None = None,
    without: Collection[str] = (),
    distances_only: bool = False,
    max_weight: float | None = None,
    resolution: float | None = None,
    error: float | None = None,
    directed: bool | None = None,
    queries: Sequence[Query] = (),
    positions: Mapping[Hashable, Sequence[float]] | None = None,
    ignore: OneOrMoreNames = None,
) -> Result:
    """Recover the graph behind an oracle. The result's `guarantee` says what was proved of it.

    Args:
        oracle: One of recon's, or any object with `vertices` and the methods of the interface.
        algorithm: "sieve", "bisect", "lbl-r", "lbl-r-lean", "nt-r" or "exhaustive". The default is the sieve, or bisect
            for a database that has hubs or unusable weights. It may also be your own function
            `learn(oracle, seed)`, or its "module:name". The networkx graph that it returns is checked against the
            answers, and has no guarantee.
        interface: What is asked: "composite" for the paper's three queries, "distances" for nothing but
            `distance(u, v, 0.0)`, "paths" for nothing but `path(u, v)`, or "counts" for `count(u, others)` and the
            pairs that it finds. By default the first of these that the oracle has.
        seed: It sways only the cost, and the same seed gives the same run.
        bounds: For the paper's algorithms, and your own. By default the oracle's.
        constants: For the paper's algorithms.
        budget: The most queries to ask.
        journal: A file in which answers are recorded. Those already there are free.
        without: With {"weight"}, weight queries are answered from distances.
        distances_only: Another way to say `interface="distances"`.
        max_weight: With distances or paths, your word that no edge is heavier. It allows a proof.
        resolution: With distances or paths, your word that no answer is further from the truth.
        error: Without a proof, the run ends when a sample puts the share of wrong distances below this.
        directed: By default a database or a directed graph is recovered whole, as a `MultiDiGraph`. With False, only
            the lightest edge of each pair is. True is for your own oracle, whose `relationships(u, v)` then tells how
            each pair is joined. With distances or paths it makes each answer lead from u to v, for a `DiGraph`.
        queries: Your own, for your own learner: functions of the hidden networkx graph, or the names of methods of
            your oracle. The learner may ask nothing else, unless you give an `interface` too.
        positions: The (lon, lat) of each vertex, for a guess or your own learner. By default those of the graph.
        ignore: Properties of a database that are not read, as `name`, `Label.name`, `TYPE.name` or a shell pattern.

    >>> import networkx as nx, recon
    >>> result = reconstruct(recon.GraphOracle(nx.les_miserables_graph()))
    >>> result.graph.number_of_edges(), result.graph["Valjean"]["Cosette"]["weight"]
    (254, 31.0)
    """
    options = Options(
        algorithm=algorithm,
        interface=chosen_interface(interface, distances_only),
        directed=directed,
        seed=seed,
        budget=budget,
        journal=journal,
        without=without,
        bounds=bounds,
        constants=constants,
        queries=queries,
        max_weight=max_weight,
        resolution=resolution,
        error=error,
    )
    opened = as_oracle(oracle)
    if positions is not None:
        opened = copy.copy(opened)
        opened.coordinates = coordinates_of(opened.vertices, positions)
    return run(opened, options, reading=ReadOptions.of(ignore=ignore))


def verify(
    oracle: UsersOracle,
    expected: "nx.Graph[Any] | Graph",
    *,
    interface: str | None = None,
    seed: int = 0,
    budget: int | None = None,
    journal: str | os.PathLike[str] | None = None,
    without: Collection[str] = (),
    distances_only: bool = False,
    max_weight: float | None = None,
    resolution: float | None = None,
    error: float | None = None,
    directed: bool | None = None,
    weight: str = "weight",
    ignore: OneOrMoreNames = None,
) -> Result:
    """Recover the graph as `reconstruct` does, for fewer queries the more of `expected` is right.

    The result's `diff` is `recon.diff(expected, result.graph)`, or None if the budget ended the run.

    Args:
        expected: A networkx graph.
        weight: The attribute that holds its weights.
        ignore: Properties that are neither read nor compared.
        oracle, interface, seed, budget, journal, without, distances_only, max_weight, resolution, error, directed:
            As for `reconstruct`.

    >>> import networkx as nx, recon
    >>> verify(recon.GraphOracle(nx.cycle_graph(20)), nx.path_graph(20)).diff.extra
    [Edge(source=0, target=19, weight=1.0)]
    """
    options = Options(
        interface=chosen_interface(interface, distances_only),
        directed=directed,
        seed=seed,
        budget=budget,
        journal=journal,
        without=without,
        max_weight=max_weight,
        resolution=resolution,
        error=error,
    )
    graph = as_graph(expected, weight, directed=directed)
    return run(as_oracle(oracle), options, graph, ReadOptions.of(weight=weight, ignore=ignore))


def read_graph(
    place: str | os.PathLike[str],
    *,
    env_file: str | os.PathLike[str] | None = None,
    label: OneOrMoreNames = None,
    type: OneOrMoreNames = None,
    key: OneOrMoreNames = None,
    all: bool = False,
    weight: OneOrMoreNames = None,
    unweighted: bool = False,
    invalid_weights: InvalidWeights = "error",
    directed: bool | None = None,
    ignore: OneOrMoreNames = None,
    live: bool = False,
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
        ignore: Properties of a database that are not read.
        live: Accept a read during which the database was written to.
        file_options: `columns`, `delimiter`, `decimal`, `encoding` and `sheet`.

    Example:
        graph = recon.read_graph("roads.csv", weight="minutes")
    """
    from recon.places.opening import Places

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
        ignore=ignore,
        live=live,
        attributes=True,
        **file_options,
    )
    with Places(Path(env_file) if env_file else None, options) as places:
        address = os.fspath(place)
        places.check([address])
        return to_networkx(places.still_graph(address))


def write_report(result: Result, path: str | os.PathLike[str]) -> None:
    """Write one HTML page about a run, which works offline.

    Args:
        result: Of `reconstruct` or `verify`.
        path: The file to write.

    Example:
        recon.write_report(recon.reconstruct(oracle), "run.html")
    """
    from recon import report

    check_writable(Path(path))
    report.write_report(Path(path), [result], result.diff)


def store_run(result: Result, driver: "neo4j.Driver", database: str | None = None, *, name: str | None = None) -> str:
    """Store a run in Neo4j, where `recon runs` and `recon diff` find it, and return its id.

    Args:
        result: Of `reconstruct` or `verify`.
        driver: It stays the caller's to close.
        database: By default the user's home database. The one that the run came from is refused.
        name: As `--name` gives it, for recovered@NAME.

    Example:
        run = recon.store_run(recon.reconstruct(oracle), driver)
    """
    from recon.server.connection import Database
    from recon.store import runs
    from recon.store.record import check_name

    target = driver if isinstance(driver, Database) else Database(driver, database)
    if name is not None:
        check_name(name, is_stored=True)
    with suppress(DatabaseError):  # The hidden database may be out of reach by now, and is then not this one.
        if result.oracle and result.oracle.is_held_in(target):
            raise InputError("That is the hidden database, and recon never writes a run there. Name another.")
    return runs.store_run(target, result, name)
