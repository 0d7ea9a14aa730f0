"""The runs of `bench` as a figure: queries against the vertices, or with one size against the degree or α."""

import math
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from recon.extras.bench.measure import Figures
from recon.extras.bench.plotting import DASHED, log_x, plot_band, power_law, save

_MOST_COLUMNS = 3
_AXES = {"vertices": ("vertices", "n"), "degree": ("degree", "D"), "alpha": ("the weights' exponent", "α")}
"""What may vary, with its name and its symbol."""


def draw_growth(
    rows: Sequence[Figures], seeds: int, path: Path, count: str = "distinct", s: float | str | None = None
) -> None:
    """Plot the queries against the size, the degree or α.

    Each panel has one family, and one value of all but the axis. Files are no series, and are passed over.
    """
    rows = [row for row in rows if row["family"]]
    axis = next((name for name in _AXES if len({row[name] for row in rows} - {None}) > 1), "vertices")
    panels = defaultdict(list)
    for row in (row for row in rows if row[axis]):
        fixed = (f"{symbol} = {row[name]:,g}" for name, (_, symbol) in _AXES.items() if name != axis and row[name])
        panels[", ".join([row["family"], *fixed])].append(row)
    columns = min(len(panels), 2 if len(panels) == 4 else _MOST_COLUMNS)
    lines = math.ceil(len(panels) / columns)
    figure = Figure(figsize=(1 + 4.5 * columns, 3.8 * lines), layout="constrained")
    for number, (title, its_rows) in enumerate(panels.items()):
        first = figure.axes[0] if figure.axes else None
        panel = figure.add_subplot(lines, columns, number + 1, sharey=first, title=title)
        _draw_panel(panel, its_rows, axis, "queries" if count == "distinct" else "asked")
        if not number % columns:
            panel.set_ylabel(f"{count} queries")
    spread = "One graph for each point." if seeds == 1 else f"The mean and the range of {seeds} graphs for each point."
    which_s = "Any s is the default." if s is None else "s is the paper's." if s == "paper" else f"s = {s}."
    figure.supxlabel(f"{spread} {which_s}", fontsize=9, color="dimgray")
    save(figure, path, dpi=150)


def _draw_panel(panel: Axes, rows: Sequence[Figures], axis: str, key: str) -> None:
    name, symbol = _AXES[axis]
    all_pairs = {row[axis]: row["all_pairs"] for row in rows}
    panel.plot(list(all_pairs), list(all_pairs.values()), **DASHED)
    labels = ["all pairs"]
    for number, algorithm in enumerate(dict.fromkeys(row["algorithm"] for row in rows)):
        runs = [
            (row[axis], run)
            for row in rows
            if row["algorithm"] == algorithm
            for run in row.get("runs", ())
            # A run that failed, or that was stopped, tells nothing about the cost of a whole one.
            if "error" not in run and run[key]["total"]
        ]
        if not runs:
            continue
        xs, means = plot_band(panel, [(x, run[key]["total"]) for x, run in runs], color=f"C{number}")
        growth = f": ${symbol}^{{{power_law(xs, means)[0]:.2f}}}$" if len(xs) > 1 else ""
        caveat = "" if all(run["exact"] for _, run in runs) else " (not exact)"
        labels.append(f"{algorithm.lstrip('_')}{growth}{caveat}")  # A leading underscore would hide it.
    panel.legend(panel.lines, labels, fontsize=9)
    panel.set(yscale="log")
    panel.grid(alpha=0.25)
    log_x(panel, all_pairs, f"{name}, ${symbol}$")
