"""The outsiders as algorithms that a run can take, by their `--algorithm`."""

from dataclasses import replace
from functools import partial

from recon.base.choices import GUESS
from recon.base.errors import UnsupportedQuery
from recon.extras.exposure.interfaces import NO_QUERY
from recon.extras.exposure.outsiders import FOR_GUESS, OUTSIDERS, unmet_needs
from recon.extras.exposure.outsiders.likeness.sharpening import NOTHING
from recon.queries.allowed import AllowedQueries
from recon.queries.limits import EVERY_LIMIT
from recon.run.plan import Algorithm

_WAYS_OUT = {
    "coordinates": "Pass --vertices, a table of id,lon,lat.",
    "origins": "Add from=N to the interface.",
    "any pair": "Leave `from` and `busiest` out of the interface.",
    "a cap": "Add cap=C to the interface.",
}


def outsider_algorithm(name: str, allowed: AllowedQueries, *, has_positions: bool) -> Algorithm:
    """The outsider of that name, or for `guess` the first that fits."""
    choices = FOR_GUESS if name == GUESS else [OUTSIDERS[name]]
    for learner in choices:
        leaves_queries_unused = name == GUESS and allowed.kinds and allowed.name not in learner.needs
        if not (leaves_queries_unused or unmet_needs(learner, allowed, has_positions=has_positions)):
            asks_distances = "distances" in learner.needs
            return Algorithm(
                name,
                learner,
                needs=("distance",) if asks_distances else (),
                takes=("resolution",),
                supported_limits=EVERY_LIMIT,
                first_rows=int(asks_distances and "coordinates" not in learner.needs),
                narrow=partial(_narrowed, asks_distances),
            )
    lacking = unmet_needs(choices[-1], allowed, has_positions=has_positions)
    need = "distances" if name == GUESS and allowed.kinds else lacking[0]
    way_out = _WAYS_OUT.get(need, f"Pass --interface {need}.")
    raise UnsupportedQuery(f"{name} needs {need}. {way_out}", lack=f"needs {need}")


def _narrowed(asks_distances: bool, allowed: AllowedQueries, offered: AllowedQueries) -> AllowedQueries:
    """An outsider that asks nothing runs on no query. Any takes an answer of 0 for a short distance."""
    if allowed.kinds and not asks_distances:
        allowed = offered.narrowed_to(NO_QUERY.queries)
    return allowed if allowed.resolution else replace(allowed, resolution=NOTHING)
