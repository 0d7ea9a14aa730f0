"""Opens a place as the oracle that a run will query."""

from pathlib import Path

from recon.base import progress
from recon.base.choices import Engine
from recon.base.errors import InputError, warn_unused_option
from recon.base.extras import load_extra
from recon.base.pace import RateLimiter
from recon.files.points import read_points
from recon.oracles.base import Oracle
from recon.oracles.memory import GraphOracle
from recon.oracles.plugin import load_oracle
from recon.oracles.python import PythonOracle
from recon.places.addresses import is_database, is_file, is_service, names_a_run
from recon.places.opening import Places


def open_oracle(
    places: Places,
    place: str,
    engine: Engine,
    *,
    oracle: str | None = None,
    vertices: Path | None = None,
    rate: float | None = None,
    statements: Path | None = None,
) -> Oracle:
    """The oracle for a place. The keywords are the command's options of the same names."""
    if engine != "auto" and (oracle or statements or names_a_run(place) or not is_database(place)):
        warn_unused_option("--engine", "a graph that Neo4j answers about")
    if is_service(place):
        return _routing_server(places, place, vertices, rate)
    if statements:
        opened = _statement_oracle(places, place, statements)
    elif oracle:
        opened = load_oracle(oracle)
    else:
        opened = _graph_oracle(places, place, engine)

    if isinstance(opened, PythonOracle):
        opened.pace = RateLimiter(rate)
    elif rate is not None:
        raise InputError("--rate is for a routing server, your own oracle or --statements. Leave it out.")
    if vertices:
        opened.coordinates = places.coordinates(opened.vertices, vertices)
    return opened


def _graph_oracle(places: Places, place: str, engine: Engine) -> Oracle:
    if is_file(place) or names_a_run(place):
        return GraphOracle(places.graph(place))
    from recon.oracles.neo4j.oracle import Neo4jOracle

    with progress.task("Checking the hidden graph"):
        return Neo4jOracle.of(places.database(place), places.options, engine)


def _statement_oracle(places: Places, place: str, folder: Path) -> Oracle:
    from recon.oracles.neo4j.own_statements import StatementOracle, read_folder

    statements = read_folder(folder)
    return StatementOracle(places.database(place, ping=False), statements)


def _routing_server(places: Places, place: str, vertices: Path | None, rate: float | None) -> Oracle:
    if vertices is None:
        raise InputError("A routing server needs the points to join. Pass --vertices, a table of id,lon,lat.")
    points = read_points(vertices, places.point_options)
    server: Oracle = load_extra("open routing server")(place, points, rate, places.env_file)
    return server
