"""Tells the user what a band is likely to cost. It sways no query."""

import logging

from recon.base import progress
from recon.learners.core.band import Band
from recon.learners.core.knowledge import Knowledge

log = logging.getLogger("recon")


def announce(known: Knowledge, band: Band) -> None:
    """Plans close some of the pairs that rows leave, but none of those between the leaves of a hub."""
    progress.foresee((left := band.costs.sum()) / 2)
    if not known.threshold and left > max(2e6, 50 * known.size):
        log.warning(
            "Distances tell about %s pairs apart poorly, as happens among the neighbors of a hub. "
            "Expect %s to %s more queries. --budget sets a limit, and with --journal a run can go on later.",
            *(f"{float(f'{count:.2g}'):,.0f}" for count in (left, left / 5, left)),
        )
