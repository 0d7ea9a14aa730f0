"""How cost, time and memory grow with the graph and with the file: `python -m benchmarks.scale DATA PLOT.png`."""

import multiprocessing
import sys
import tempfile
import time
from pathlib import Path

from matplotlib.figure import Figure

from benchmarks.goals import Goals, table
from recon.files.formats import read_file, write_file
from recon.studies.bench import Setup, bench, peak_memory
from recon.studies.generate import generate

SIZES = {
    "grid": [1000, 10_000, 100_000, 1_000_000],
    "streets": [1000, 10_000, 100_000],
    "regular": [1000, 10_000, 30_000],
    "tree": [1000, 10_000, 100_000],
}


def sieving(goals: Goals, data: Path, plot: Path) -> None:
    plan, rows = Setup(["sieve"], seeds=1, max_queries=10**9), {}
    list(bench({family: generate(family, 1000) for family in SIZES}, plan))  # Compiling would slow the first ones.
    for family, sizes in SIZES.items():
        for size in sizes:
            (rows[family, size],) = bench({family: generate(family, size)}, plan)
    wordnet = read_file(data / "large" / "words_wordnet.csv")
    (words,) = (rows["words_wordnet", len(wordnet)],) = bench({"words": wordnet}, plan)
    internet = read_file(data / "large" / "net_internet.csv")
    (net,) = (rows["net_internet", len(internet)],) = bench({"net": internet}, plan)
    cells = [[*case, row["queries_an_edge"], row["seconds"], row["peak_bytes"] // 10**6] for case, row in rows.items()]
    table(["family", "vertices", "queries an edge", "seconds", "peak MB"], cells)

    figure = Figure(figsize=(10, 3.8), layout="constrained")
    for panel, measure in zip(figure.subplots(1, 2), ("queries_an_edge", "seconds"), strict=True):
        for family, sizes in SIZES.items():
            panel.plot(sizes, [rows[family, size][measure] for size in sizes], marker="o", label=family)
        panel.set(xscale="log", xlabel="vertices", ylabel=measure.replace("_", " "))
        panel.set(**({"yscale": "log"} if measure == "seconds" else {"ylim": 0}))
        panel.grid(alpha=0.25)
        panel.legend()
    figure.savefig(plot, dpi=90, metadata={"Software": None})

    small, large = rows["grid", 10_000], rows["grid", 100_000]
    goals.at_most("grid of 100,000 ÷ 10,000: queries an edge", large["queries_an_edge"] / small["queries_an_edge"], 1.2)
    goals.at_most("grid of 100,000 ÷ 10,000: time", large["seconds"] / small["seconds"], 15)
    goals.at_most("grid of 1,000,000: GB", rows["grid", 1_000_000]["peak_bytes"] / 1e9, 4)
    goals.at_most("WordNet ÷ grid of 1,000,000: time", words["seconds"] / rows["grid", 1_000_000]["seconds"], 5)
    goals.at_most("WordNet: GB", words["peak_bytes"] / 1e9, 3)
    goals.at_most("Internet: queries an edge", net["queries_an_edge"], 650)
    goals.at_most("Internet ÷ grid of 1,000,000: time", net["seconds"] / rows["grid", 1_000_000]["seconds"], 3)
    goals.at_most("Internet: GB", net["peak_bytes"] / 1e9, 3)
    goals.at_most("runs that were not exact", sum(not row["exact"] for row in rows.values()), 0)


def read_once(path: Path) -> tuple[float, int]:
    started = time.perf_counter()
    with peak_memory() as peak:
        before = peak[0]
        read_file(path)
    return time.perf_counter() - started, peak[0] - before


def reading(goals: Goals) -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool,
    ):
        for suffix in "csv", "graphml", "json":
            path, measured = Path(folder, f"grid.{suffix}"), []
            for size in 50_000, 500_000:
                write_file(generate("grid", size), path)
                measured.append(min(pool.apply(read_once, (path,)) for _ in range(3)))
            for measure, small, large in zip(("time", "memory"), *measured, strict=True):
                goals.at_most(f"reading {suffix}, a million edges ÷ 100,000: {measure}", large / small, 15)


if __name__ == "__main__":
    goals = Goals()
    sieving(goals, *map(Path, sys.argv[1:]))
    reading(goals)
    goals.finish()
