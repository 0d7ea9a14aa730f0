"""The one place that loads the other jobs in `extras/`. It goes by name, so that the main job loads none of them."""

from importlib import import_module
from typing import Any

_INTERFACES = {
    "distances": "distances.interface:DISTANCES",
    "paths": "paths.interface:PATHS",
    "mutual": "exposure.interfaces:MUTUAL",
    "no query": "exposure.interfaces:NO_QUERY",
}
_PARTS = {
    # Public names.
    "exposure": "exposure.api:exposure",
    "Exposure": "exposure.findings:Exposure",
    "OsrmOracle": "osrm.oracle:OsrmOracle",
    # Commands, and what they print with --json.
    "exposure command": "exposure.command:exposure",
    "bench command": "bench.commands:bench",
    "experiments command": "bench.commands:experiments",
    "exposure document": "exposure.records:ExposureDocument",
    "bench document": "bench.documents:BenchDocument",
    "experiments document": "bench.documents:ExperimentsDocument",
    # What a run may need of them.
    "outsiders": "exposure.outsiders:OUTSIDERS",
    "outsider algorithm": "exposure.algorithms:outsider_algorithm",
    "Neo4j path engine": "paths.neo4j_engine:PathEngine",
    "open routing server": "osrm.oracle:open_server",
}


def load_extra(name: str) -> Any:
    """The object of `extras/` that has this name in the table above."""
    return _load(_PARTS[name])


def load_interface(name: str) -> Any:
    """The `Interface` of `extras/` with this name, or None if there is none."""
    return _load(_INTERFACES[name]) if name in _INTERFACES else None


def _load(address: str) -> Any:
    module, _, attribute = address.partition(":")
    return getattr(import_module(f"recon.extras.{module}"), attribute)
