"""How cost, time and memory grow with the graph and with the file: `python -m benchmarks.scale DATA PLOT.png`."""

import multiprocessing
import sys
import tempfile
import time
from pathlib import Path

from matplotlib.figure import Figure

from benchmarks.output import Headlines, require, table
from recon.extras.bench.measure import Setup, peak_memory
from recon.extras.bench.subjects import fixed
from recon.extras.bench.table import bench
from recon.files.formats import read_file, write_file
from recon.graph.generate import generate
from recon.run.options import Options

SIZES = {
    "grid": [1000, 10_000, 100_000, 1_000_000],
    "streets": [1000, 10_000, 100_000],
    "regular": [1000, 10_000, 30_000],
    "tree": [1000, 10_000, 100_000],
}


def sieving(headlines: Headlines, data: Path, plot: Path) -> None:
    plan, rows = Setup({"sieve": Options()}, seeds=1, max_queries=10**9), {}
    for family, sizes in SIZES.items():
        for size in sizes:
            (rows[family, size],) = bench([fixed(family, generate(family, size))], plan)
    wordnet = read_file(data / "large" / "words_wordnet.csv")
    (words,) = (rows["words_wordnet", len(wordnet)],) = bench([fixed("words", wordnet)], plan)
    internet = read_file(data / "large" / "net_internet.csv")
    (net,) = (rows["net_internet", len(internet)],) = bench([fixed("net", internet)], plan)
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
    headlines.note("grid of 100,000 ÷ 10,000: queries an edge", large["queries_an_edge"] / small["queries_an_edge"])
    headlines.note("grid of 100,000 ÷ 10,000: time", large["seconds"] / small["seconds"])
    headlines.note("grid of 1,000,000: GB", rows["grid", 1_000_000]["peak_bytes"] / 1e9)
    headlines.note("WordNet ÷ grid of 1,000,000: time", words["seconds"] / rows["grid", 1_000_000]["seconds"])
    headlines.note("WordNet: GB", words["peak_bytes"] / 1e9)
    headlines.note("Internet: queries an edge", net["queries_an_edge"])
    headlines.note("Internet ÷ grid of 1,000,000: time", net["seconds"] / rows["grid", 1_000_000]["seconds"])
    headlines.note("Internet: GB", net["peak_bytes"] / 1e9)
    require(all(row["exact"] for row in rows.values()), "A run was not exact.")


def read_once(path: Path) -> tuple[float, int]:
    started = time.perf_counter()
    with peak_memory() as peak:
        before = peak[0]
        read_file(path)
    return time.perf_counter() - started, peak[0] - before


def reading(headlines: Headlines) -> None:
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
                headlines.note(f"reading {suffix}, a million edges ÷ 100,000: {measure}", large / small)


if __name__ == "__main__":
    headlines = Headlines()
    sieving(headlines, *map(Path, sys.argv[1:]))
    reading(headlines)
    headlines.show()
