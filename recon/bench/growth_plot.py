"""The runs of `bench` as a figure: queries against the number of vertices, with a panel for each family."""

import math
from collections.abc import Sequence
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from recon.bench.measure import Row
from recon.bench.plotting import DASHED, log_x, plot_band, power_law, save

_MOST_COLUMNS = 3


def draw_growth(rows: Sequence[Row], seeds: int, path: Path) -> None:
    """Rows of files are passed over, since they are no series."""
    families = list(dict.fromkeys(row["family"] for row in rows if row["family"]))
    columns = min(len(families), _MOST_COLUMNS)
    lines = math.ceil(len(families) / columns)
    figure = Figure(figsize=(1 + 4.5 * columns, 3.8 * lines), layout="constrained")
    for number, family in enumerate(families):
        first = figure.axes[0] if figure.axes else None
        panel = figure.add_subplot(lines, columns, number + 1, sharey=first)
        _draw_family(panel, [row for row in rows if row["family"] == family])
        if not number % columns:
            panel.set_ylabel("distinct queries")
    spread = "One graph of each size." if seeds == 1 else f"The mean and the range of {seeds} graphs of each size."
    figure.supxlabel(spread, fontsize=9, color="dimgray")
    save(figure, path, dpi=150)


def _draw_family(panel: Axes, rows: Sequence[Row]) -> None:
    all_pairs = {row["vertices"]: row["all_pairs"] for row in rows}
    panel.plot(list(all_pairs), list(all_pairs.values()), **DASHED)
    labels = ["all pairs"]
    for number, algorithm in enumerate(dict.fromkeys(row["algorithm"] for row in rows)):
        runs = [
            (row["vertices"], run)
            for row in rows
            if row["algorithm"] == algorithm
            for run in row.get("runs", ())
            # A run that failed, or that was stopped, tells nothing about the cost of a whole one.
            if "error" not in run and run["queries"]["total"]
        ]
        if not runs:
            continue
        sizes, means = plot_band(panel, [(size, run["queries"]["total"]) for size, run in runs], color=f"C{number}")
        growth = f": $n^{{{power_law(sizes, means)[0]:.2f}}}$" if len(sizes) > 1 else ""
        caveat = "" if all(run["exact"] for _, run in runs) else " (not exact)"
        labels.append(f"{algorithm.lstrip('_')}{growth}{caveat}")  # A leading underscore would hide it.
    panel.legend(panel.lines, labels, fontsize=9)
    panel.set(title=rows[0]["family"], yscale="log")
    panel.grid(alpha=0.25)
    log_x(panel, all_pairs, "vertices, $n$")
