"""Recover a hidden weighted graph exactly from distance, weight and component queries."""

from typing import TYPE_CHECKING

from recon.api import reconstruct, verify
from recon.comparison import Diff, diff
from recon.errors import DatabaseError, InputError, OracleError, ReconError
from recon.learners.constants import Constants
from recon.oracle.in_memory import GraphOracle
from recon.oracle.protocol import Bounds
from recon.result import Result

if TYPE_CHECKING:
    from recon.database.hidden.oracle import Neo4jOracle
else:

    def __getattr__(name: str) -> object:
        """The driver is slow to import, and many programs never need it."""
        if name != "Neo4jOracle":
            raise AttributeError(f"module 'recon' has no attribute {name!r}")
        from recon.database.hidden.oracle import Neo4jOracle

        return Neo4jOracle


__all__ = [
    "Bounds",
    "Constants",
    "DatabaseError",
    "Diff",
    "GraphOracle",
    "InputError",
    "Neo4jOracle",
    "OracleError",
    "ReconError",
    "Result",
    "diff",
    "reconstruct",
    "verify",
]
