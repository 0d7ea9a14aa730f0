"""The values that options and records may take. It imports nothing heavy, so `recon --help` lists them at once."""

from typing import Literal, get_args

ALGORITHMS = ("sieve", "lbl-r", "nt-r", "exhaustive", "lbl-r-lean")
"""The exact ones."""
GUESS = "guess"
Engine = Literal["auto", "gds", "plain"]
Aspect = Literal["direction", "types", "parallels", "loops", "labels", "properties"]
"""What a graph may have beyond its weighted edges."""
ASPECTS: tuple[Aspect, ...] = get_args(Aspect)
Verdict = Literal["identical", "no difference found", "changes", "undecided"]
InvalidWeights = Literal["error", "skip"]


def is_outsider(algorithm: object) -> bool:
    """Whether it names one of recon's own that guess, as guess and guess-near do."""
    return str(algorithm).partition("-")[0] == GUESS
