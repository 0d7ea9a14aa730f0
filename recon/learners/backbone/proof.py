"""Find every edge of the backbone up to a given weight, by the sieve's rule."""

import numpy as np

from recon.learners.backbone.chart import Chart
from recon.learners.core.band import plan_band
from recon.learners.core.closing import close
from recon.learners.core.guess import first_edges
from recon.learners.core.notice import announce
from recon.learners.core.open_pairs import list_open_pairs
from recon.learners.core.tuning import SMALL


def equal_weight(chart: Chart) -> float | None:
    """The weight of which every distance so far is a whole multiple, if the first row suggests one."""
    distances = chart.asked.weights
    if chart.resolution or not len(distances):
        return None
    with np.errstate(over="ignore", invalid="ignore"):
        hops = distances / distances.min()
        whole = np.abs(hops - np.round(hops)) <= 4 * chart.tolerance * hops
    # Whole weights are multiples of 1 too, but they leave gaps, or go on for far more steps than a path has edges.
    gapless = len(np.unique(np.round(hops))) >= 0.9 * hops.max()
    return float(distances.min()) if whole.all() and gapless else None


def find_all_up_to(chart: Chart, weight: float, *, guess: bool) -> None:
    """Afterwards each pair is asked, or is shown to be no edge lighter than both `weight` and its known path."""
    with chart.seeking_up_to(weight):
        chart.link(chart.asked)
        chart.confirmed = len(chart.edges) > len(chart.vertices) / (2 if guess else 1)
        if guess:
            first_edges(chart, chart.sizes() > SMALL)
        announce(chart, plan_band(chart))
        for pairs in list_open_pairs(chart, chart.ceiling):
            limits = pairs.limits(chart.ceiling)
            if not guess:
                limits = np.minimum(limits, chart.known(pairs.us, pairs.vs) - chart.slack)
            close(chart, pairs[pairs.floors < limits], limits[pairs.floors < limits])
        # A pair that was asked on the way may have closed by its own answer.
        chart.link(chart.asked)
