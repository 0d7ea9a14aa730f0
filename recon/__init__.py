"""Recover a hidden weighted graph exactly from distance, weight and component queries."""

from importlib import import_module
from typing import TYPE_CHECKING

from recon.errors import DatabaseError, InputError, OracleError, ReconError

if TYPE_CHECKING:
    from recon.api import reconstruct, verify
    from recon.comparison import Diff, diff
    from recon.database.hidden.oracle import Neo4jOracle
    from recon.learners.paper.constants import Constants
    from recon.oracle.in_memory import GraphOracle
    from recon.oracle.protocol import Bounds
    from recon.result import Result
    from recon.routing.osrm import OsrmOracle
    from recon.storage import read_graph, store_run, write_report
else:
    _HOMES = {
        "Bounds": "oracle.protocol",
        "Constants": "learners.paper.constants",
        "Diff": "comparison",
        "GraphOracle": "oracle.in_memory",
        "Neo4jOracle": "database.hidden.oracle",
        "OsrmOracle": "routing.osrm",
        "Result": "result",
        "diff": "comparison",
        "read_graph": "storage",
        "reconstruct": "api",
        "store_run": "storage",
        "verify": "api",
        "write_report": "storage",
    }

    def __getattr__(name: str) -> object:
        """numpy, scipy and the driver are slow to import, so each comes with the first name that needs it."""
        if name not in _HOMES:
            raise AttributeError(f"module 'recon' has no attribute {name!r}")
        return getattr(import_module(f"recon.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__all__ = [
    "Bounds",
    "Constants",
    "DatabaseError",
    "Diff",
    "GraphOracle",
    "InputError",
    "Neo4jOracle",
    "OracleError",
    "OsrmOracle",
    "ReconError",
    "Result",
    "diff",
    "read_graph",
    "reconstruct",
    "store_run",
    "verify",
    "write_report",
]
