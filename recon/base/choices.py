"""The values that options may take. It imports nothing heavy, so that `recon --help` can list them at once."""

from typing import Literal

ALGORITHMS = ("sieve", "lbl-r", "nt-r", "exhaustive")
Engine = Literal["auto", "gds", "plain"]
InvalidWeights = Literal["error", "skip"]
