"""Recover a hidden weighted graph exactly from distance, weight and component queries."""

from importlib import import_module
from typing import TYPE_CHECKING

from recon.base.errors import DatabaseError, InputError, OracleError, ReconError

if TYPE_CHECKING:
    from recon.api import read_graph, reconstruct, store_run, verify, write_report
    from recon.diff.comparison import diff
    from recon.diff.verdict import Diff
    from recon.extras.exposure.api import exposure
    from recon.extras.exposure.findings import Exposure
    from recon.extras.osrm.oracle import OsrmOracle
    from recon.graph.generate import generate_networkx as generate
    from recon.learners.core.constants import Constants
    from recon.oracles.memory import GraphOracle
    from recon.oracles.neo4j.oracle import Neo4jOracle
    from recon.queries.protocol import Bounds
    from recon.run.result import Result

    __version__: str
else:
    # The first import of the folder diff/ binds its name here, where it would hide the function `diff`.
    import_module("recon.diff")
    del globals()["diff"]

    _HOMES = {
        "Bounds": "queries.protocol",
        "Constants": "learners.core.constants",
        "Diff": "diff.verdict",
        "GraphOracle": "oracles.memory",
        "Neo4jOracle": "oracles.neo4j.oracle",
        "Result": "run.result",
        "diff": "diff.comparison",
        "read_graph": "api",
        "reconstruct": "api",
        "store_run": "api",
        "verify": "api",
        "write_report": "api",
    }

    def __getattr__(name: str) -> object:
        """numpy, scipy and the driver are slow to import, so each comes with the first name that needs it."""
        if name == "__version__":
            return import_module("importlib.metadata").version("graph-recon")
        if name == "generate":
            return import_module("recon.graph.generate").generate_networkx
        if name in ("exposure", "Exposure", "OsrmOracle"):
            return import_module("recon.base.extras").load_extra(name)
        if name not in _HOMES:
            raise AttributeError(f"module 'recon' has no attribute {name!r}")
        return getattr(import_module(f"recon.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__, "__version__"})


__all__ = [
    "Bounds",
    "Constants",
    "DatabaseError",
    "Diff",
    "Exposure",
    "GraphOracle",
    "InputError",
    "Neo4jOracle",
    "OracleError",
    "OsrmOracle",
    "ReconError",
    "Result",
    "diff",
    "exposure",
    "generate",
    "read_graph",
    "reconstruct",
    "store_run",
    "verify",
    "write_report",
]
