"""One experiment's measurements and figure."""

import csv
import io
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from recon.extras.bench.plotting import DASHED, plot_band, save
from recon.files.atomic import replacing
from recon.graph.numeric.arrays import Floats

T = TypeVar("T")


class ExperimentData:
    """Rows of (series, x, seed, value). A prediction is a series without a seed."""

    def __init__(self, quick: bool, seed: int) -> None:
        self._quick = quick
        self.seeds = range(seed, seed + (3 if quick else 5))
        self._rows: list[tuple[str, float, int | None, float]] = []
        self._figure = Figure(layout="constrained")

    def either(self, quick: T, full: T) -> T:
        return quick if self._quick else full

    def record(self, series: str, x: float, seed: int, value: float) -> None:
        self._rows.append((series, x, seed, value))

    def panels(self, *titles: str) -> list[Axes]:
        self._figure.set_size_inches(2.5 + 4.5 * len(titles), 4.2)
        panels: list[Axes] = list(self._figure.subplots(1, len(titles), squeeze=False)[0])
        for panel, title in zip(panels, titles, strict=True):
            panel.set_title(title, fontsize=11)
            panel.grid(alpha=0.25)
        return panels

    def plot(self, panel: Axes, series: str, label: str | None = None, **style: Any) -> tuple[Floats, Floats]:
        """Draw the mean over the seeds, in a band from the least to the most. Returns the xs and the means."""
        points = [(x, value) for name, x, _, value in self._rows if name == series]
        return plot_band(panel, points, label=label or series, **style)

    def predict(self, panel: Axes, series: str, xs: Iterable[float], values: Iterable[float], **style: Any) -> None:
        points = np.array(list(zip(xs, values, strict=True)), np.float64)
        self._rows += [(series, x, None, value) for x, value in points.tolist()]
        labelled: dict[str, Any] = DASHED | {"label": series}
        panel.plot(*points.T, **(labelled | style))

    def save(self, stem: Path) -> None:
        for panel in self._figure.axes:
            panel.xaxis.set_minor_formatter(NullFormatter())
            if panel.get_legend_handles_labels()[0]:
                panel.legend(fontsize=8)
        save(self._figure, stem.with_suffix(".png"), dpi=90)
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows([("series", "x", "seed", "value"), *self._rows])
        with replacing(stem.with_suffix(".csv")) as file:
            file.write(text.getvalue().encode())


Experiment = Callable[[ExperimentData], list[str]]
"""Fills a sheet, and says what it found."""
