"""The values that options and records may take. It imports nothing heavy, so `recon --help` lists them at once."""

from typing import Literal, get_args

from recon.base.errors import InputError

ALGORITHMS = ("sieve", "lbl-r", "nt-r", "exhaustive", "lbl-r-lean", "bisect")
"""The exact algorithms."""
AUTO = "auto"
"""In place of an algorithm: the one that suits the interface, and on Neo4j the graph."""
GUESS = "guess"
INTERFACES = "composite", "distances", "paths", "counts"
"""The interfaces that an oracle may have for its default, which is the first that it offers."""
NO_QUERY_NAME = "no query"
Engine = Literal["auto", "gds", "plain"]
Aspect = Literal["direction", "types", "parallels", "loops", "labels", "properties"]
"""What a graph may have beyond its weighted edges."""
ASPECTS: tuple[Aspect, ...] = get_args(Aspect)
Verdict = Literal["identical", "no difference found", "changes", "undecided"]
InvalidWeights = Literal["error", "skip"]


def chosen_interface(spec: str | None, distances_only: bool) -> str | None:
    """The interface that the two options choose. `--distances-only` is another way to say `--interface distances`."""
    if distances_only and spec is not None and str(spec).partition(":")[0] != "distances":
        raise InputError(f"--distances-only and --interface {spec} contradict each other. Leave one out.")
    return "distances" if distances_only and spec is None else spec


def is_outsider(algorithm: object) -> bool:
    """Whether this algorithm is one of recon's own that guess, as guess and guess-near do."""
    return str(algorithm).partition("-")[0] == GUESS
