"""Recover a hidden weighted graph exactly from distance, weight and component queries."""

from importlib import import_module
from typing import TYPE_CHECKING

from recon.base.errors import DatabaseError, InputError, OracleError, ReconError

if TYPE_CHECKING:
    from recon.access.storage import read_graph, store_run, write_report
    from recon.audit import exposure
    from recon.audit.findings import Exposure
    from recon.database.hidden.oracle import Neo4jOracle
    from recon.learners.paper.constants import Constants
    from recon.model.comparison import diff
    from recon.model.verdict import Diff
    from recon.oracle.in_memory import GraphOracle
    from recon.oracle.protocol import Bounds
    from recon.routing.osrm import OsrmOracle
    from recon.run.api import reconstruct, verify
    from recon.run.result import Result
    from recon.studies.generate import generate_networkx as generate

    __version__: str
else:
    _HOMES = {
        "Bounds": "oracle.protocol",
        "Constants": "learners.paper.constants",
        "Diff": "model.verdict",
        "Exposure": "audit.findings",
        "GraphOracle": "oracle.in_memory",
        "Neo4jOracle": "database.hidden.oracle",
        "OsrmOracle": "routing.osrm",
        "Result": "run.result",
        "diff": "model.comparison",
        "exposure": "audit",
        "read_graph": "access.storage",
        "reconstruct": "run.api",
        "store_run": "access.storage",
        "verify": "run.api",
        "write_report": "access.storage",
    }

    def __getattr__(name: str) -> object:
        """numpy, scipy and the driver are slow to import, so each comes with the first name that needs it."""
        if name == "__version__":
            return import_module("importlib.metadata").version("graph-recon")
        if name == "generate":
            return import_module("recon.studies.generate").generate_networkx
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
