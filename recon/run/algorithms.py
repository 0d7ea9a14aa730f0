"""The algorithms, by the interface that they ask and the `--algorithm` that chooses them."""

from collections.abc import Callable
from functools import partial

from recon.base.choices import GUESS
from recon.graph.numeric.edges import Edges
from recon.learners.backbone import Backbone
from recon.learners.core.learner import Exact, Task
from recon.learners.core.rows import FEWEST_ROWS
from recon.learners.outsiders import Guesser
from recon.learners.paper.exhaustive_query import exhaustive
from recon.learners.paper.lbl_r import lbl_r
from recon.learners.paper.lbl_r_lean import lbl_r_lean
from recon.learners.paper.nt_r import nt_r
from recon.learners.paper.trace import Traced
from recon.learners.paths import FromPaths
from recon.learners.sieve import sieve
from recon.queries.interface import Interface
from recon.queries.limits import EVERY_LIMIT
from recon.run.plan import Algorithm

_ALL_THREE = "distance", "weight", "component"
_TERMS = "max_weight", "resolution", "error"


def _of_the_paper(name: str, find_edges: Callable[[Task], Edges], needs: tuple[str, ...]) -> Algorithm:
    return Algorithm(name, partial(Traced, find_edges), needs, needs_bounds=True, takes=("bounds", "constants"))


BY_INTERFACE = {
    "composite": [
        Algorithm("sieve", partial(Exact, sieve), _ALL_THREE, first_rows=1),
        _of_the_paper("lbl-r", lbl_r, _ALL_THREE),
        _of_the_paper("nt-r", nt_r, ("distance", "weight")),
        Algorithm("exhaustive", partial(Exact, exhaustive), ("weight",)),
        _of_the_paper("lbl-r-lean", lbl_r_lean, _ALL_THREE),
    ],
    "distances": [
        Algorithm("sieve", Backbone, ("distance",), takes=_TERMS, bears=("round",), first_rows=FEWEST_ROWS),
        Algorithm(GUESS, Guesser, ("distance",), takes=("resolution",), bears=EVERY_LIMIT, first_rows=1),
    ],
    "paths": [Algorithm("sieve", FromPaths, ("path",), takes=_TERMS, bears=("origins",))],
}


def built_in(interface: str, name: str) -> Algorithm | None:
    return next((each for each in BY_INTERFACE[interface] if each.name == name), None)


def takes_constants(algorithm: str) -> bool:
    """Whether it is one of the paper's."""
    found = built_in("composite", algorithm)
    return found is not None and "constants" in found.takes


def usual_algorithms(interface: Interface) -> list[str]:
    """Those that run on it. A guess is among them only under a limit."""
    algorithms = BY_INTERFACE[interface.name]
    if interface.limits:
        return [each.name for each in algorithms if not interface.limits.other_than(each.bears)]
    return [each.name for each in algorithms if each.name != GUESS]
