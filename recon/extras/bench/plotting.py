"""What the plots of `bench` and of the experiments share."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from recon.base.errors import InputError
from recon.files.atomic import check_writable, replacing
from recon.graph.numeric.arrays import Floats

_UNDATED: dict[str, dict[str, None]] = {
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None},
    "png": {"Software": None},
}
"""For each format, the metadata to leave out so that the same figures give the same file."""
DASHED: dict[str, Any] = {"linestyle": "--", "color": "black", "linewidth": 1}


def check_plot(path: Path) -> None:
    if _format(path) not in _UNDATED:
        raise InputError(f"Cannot tell in which format to draw {path}. End its name with .svg, .pdf or .png.")
    check_writable(path)


def save(figure: Figure, path: Path, dpi: int) -> None:
    with replacing(path) as file, matplotlib.rc_context({"svg.hashsalt": "recon"}):
        figure.savefig(file, format=_format(path), dpi=dpi, metadata=_UNDATED[_format(path)])


def plot_band(panel: Axes, points: Sequence[tuple[float, float]], **style: Any) -> tuple[Floats, Floats]:
    """Draw the mean of the values at each x, in a band from the least to the most. Returns the xs and the means."""
    table = np.array(points, np.float64)
    xs = np.unique(table[:, 0])
    values = [table[table[:, 0] == x, 1] for x in xs]
    means = np.array([each.mean() for each in values])
    (line,) = panel.plot(xs, means, marker="o", markersize=4, **style)
    panel.fill_between(xs, list(map(np.min, values)), list(map(np.max, values)), color=line.get_color(), alpha=0.2)
    return xs, means


def power_law(xs: Floats, ys: Floats) -> tuple[float, float]:
    """The exponent and the factor of the best fit in logarithms.

    >>> [round(value, 6) for value in power_law(np.array([1.0, 4.0]), np.array([3.0, 24.0]))]
    [1.5, 3.0]
    """
    exponent, intercept = np.polyfit(np.log(xs), np.log(ys), 1)
    return float(exponent), float(np.exp(intercept))


def log_x(panel: Axes, xs: Iterable[float], label: str) -> None:
    panel.set(xscale="log", xlabel=label)
    panel.set_xticks(list(xs), [f"{x:,.7g}" for x in xs])
    panel.xaxis.set_minor_formatter(NullFormatter())


def _format(path: Path) -> str:
    return path.suffix.lower().removeprefix(".")
