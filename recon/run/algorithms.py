"""The algorithms, by the interface that they ask and the `--algorithm` that chooses them."""

from collections.abc import Callable
from functools import partial

from recon.base.choices import GUESS
from recon.base.errors import UnsupportedQuery
from recon.extras.distances.learner import Backbone
from recon.extras.exposure.outsiders import FOR_GUESS, OUTSIDERS, unmet_needs
from recon.extras.paths.learner import FromPaths
from recon.graph.numeric.edges import Edges
from recon.learners.core.learner import Exact, Task
from recon.learners.core.rows import FEWEST_ROWS
from recon.learners.paper.exhaustive_query import exhaustive
from recon.learners.paper.lbl_r import lbl_r
from recon.learners.paper.lbl_r_lean import lbl_r_lean
from recon.learners.paper.nt_r import nt_r
from recon.learners.paper.trace import Traced
from recon.learners.sieve import sieve
from recon.queries.allowed import AllowedQueries
from recon.queries.limits import EVERY_LIMIT
from recon.run.plan import Algorithm

_ALL_THREE = "distance", "weight", "component"
_WAYS_OUT = {
    "coordinates": "Pass --vertices, a table of id,lon,lat.",
    "origins": "Add from=N to the interface.",
    "any pair": "Leave `from` and `busiest` out of the interface.",
    "a cap": "Add cap=C to the interface.",
}
_TERMS = "max_weight", "resolution", "error"


def _of_the_paper(name: str, find_edges: Callable[[Task], Edges], needs: tuple[str, ...]) -> Algorithm:
    return Algorithm(name, partial(Traced, find_edges), needs, takes=("bounds", "constants"))


BY_INTERFACE = {
    "composite": [
        Algorithm("sieve", partial(Exact, sieve), _ALL_THREE, first_rows=1),
        _of_the_paper("lbl-r", lbl_r, _ALL_THREE),
        _of_the_paper("nt-r", nt_r, ("distance", "weight")),
        Algorithm("exhaustive", partial(Exact, exhaustive), ("weight",)),
        _of_the_paper("lbl-r-lean", lbl_r_lean, _ALL_THREE),
    ],
    "distances": [
        Algorithm("sieve", Backbone, ("distance",), takes=_TERMS, supported_limits=("round",), first_rows=FEWEST_ROWS)
    ],
    "paths": [Algorithm("sieve", FromPaths, ("path",), takes=_TERMS, supported_limits=("from", "busiest"))],
}


def built_in(interface: str, name: str) -> Algorithm | None:
    return next((each for each in BY_INTERFACE.get(interface, ()) if each.name == name), None)


def outsider(name: str, interface: AllowedQueries, *, has_positions: bool) -> Algorithm:
    """The one of that name, or for `guess` the first that fits."""
    choices = FOR_GUESS if name == GUESS else [OUTSIDERS[name]]
    for learner in choices:
        is_idle = name == GUESS and interface.kinds and interface.name not in learner.needs
        if not (is_idle or unmet_needs(learner, interface, has_positions=has_positions)):
            kinds = ("distance",) if "distances" in learner.needs else ()
            first_rows = int(bool(kinds) and "coordinates" not in learner.needs)
            return Algorithm(
                name, learner, kinds, takes=("resolution",), supported_limits=EVERY_LIMIT, first_rows=first_rows
            )
    lack = unmet_needs(choices[-1], interface, has_positions=has_positions)
    need = "distances" if name == GUESS and interface.kinds else lack[0]
    raise UnsupportedQuery(
        f"{name} needs {need}. {_WAYS_OUT.get(need, f'Pass --interface {need}.')}", lack=f"needs {need}"
    )


def takes_constants(algorithm: str) -> bool:
    """Whether it is one of the paper's."""
    return any(each.name == algorithm and "constants" in each.takes for each in BY_INTERFACE["composite"])


def usual_algorithms(interface: AllowedQueries) -> list[str]:
    """Those that run on it. A guess is among them only under a limit."""
    exact = [
        each.name
        for each in BY_INTERFACE.get(interface.name, ())
        if not interface.limits.other_than(each.supported_limits)
    ]
    is_guessed = not interface.kinds or (interface.name == "distances" and bool(interface.limits))
    return exact + [GUESS] * is_guessed
