"""`export` and `diff` with all properties, beside a script that only reads: `python -m benchmarks.baselines`."""

import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks import processes
from benchmarks.output import require, table
from benchmarks.processes import Measured
from benchmarks.shop import SCRIPT, create_nodes, create_relationships, create_shop, empty
from recon.server.connection import Database, connect
from recon.server.local.pair import LocalPair, throw_away_pair

SHOP_SIZES = 50_000, 500_000
SHAPE_SIZE = 100_000
EDIT = "MATCH (a:Customer {id: 7}) SET a.score = -1.0"


def quicker_of_two(measure: Callable[[], Measured]) -> Measured:
    """The first run also warms the server."""
    return min(measure(), measure())


def shop_rows(pair: LocalPair, hidden: Database, size: int, file: Path) -> list[list[object]]:
    recon = partial(processes.recon, pair)
    empty(hidden)
    create_shop(hidden, size)
    script = quicker_of_two(partial(processes.python, pair, "-c", SCRIPT))
    measured = {"the script": script}
    measured["`export` to JSON"] = quicker_of_two(partial(recon, "export", "hidden", file))
    measured["`export` to a run"] = recon("export", "hidden", "recovered")
    require("are identical" in recon("diff").output, "The run is not the shop.")
    hidden.write(EDIT)
    measured["`diff` with the JSON"] = recon("diff", file, "hidden", status=1)
    measured["`diff` with the run"] = recon("diff", status=1)
    require(
        all(each.output.startswith("1 change ") for name, each in measured.items() if "diff" in name), "Not 1 edit."
    )
    return [
        [name, size, seconds, seconds / script.seconds, megabytes, megabytes / script.megabytes]
        for name, (seconds, megabytes, _) in measured.items()
    ]


def create_shape(database: Database, shape: str, *, named: bool, seed: int) -> None:
    """A chain, or a hub with its leaves. The seed shuffles the order in which the nodes are made."""
    empty(database)
    order = np.random.default_rng(seed).permutation(SHAPE_SIZE + 1)
    ids = create_nodes(database, ":Node", [{"id": number} if named else {} for number in order.tolist()])
    ids = ids[np.argsort(order)]
    create_relationships(database, "TO", ids[:-1] if shape == "chain" else ids[[0] * SHAPE_SIZE], ids[1:])


def shape_seconds(pair: LocalPair, hidden: Database, shape: str, file: Path, *, named: bool) -> list[float]:
    """The seconds of a `diff` with a shuffled copy: as it is, and less one relationship."""
    recon = partial(processes.recon, pair)
    create_shape(hidden, shape, named=named, seed=0)
    recon("export", "hidden", file)
    create_shape(hidden, shape, named=named, seed=1)
    same = quicker_of_two(partial(recon, "diff", file, "hidden"))
    hidden.write("MATCH ()-[r]->() WITH r SKIP $some LIMIT 1 DELETE r", some=SHAPE_SIZE // 2)
    cut = recon("diff", file, "hidden", status=1)
    require("are identical" in same.output and cut.output.startswith("1 change "), f"The {shape} is compared wrongly.")
    return [same.seconds, cut.seconds]


def main() -> None:
    with throw_away_pair() as pair, connect(pair.start()[0]) as hidden, tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "baseline.json")
        rows = []
        for shape in "chain", "hub":
            named, bare = (shape_seconds(pair, hidden, shape, file, named=each) for each in (True, False))
            for state, of_named, of_bare in zip(("a shuffled copy", "one relationship less"), named, bare, strict=True):
                rows.append([f"{shape}, {state}", of_named, of_bare, of_bare / of_named])
        table(["`diff` of 100,000 nodes", "seconds if named", "seconds if bare", "ratio"], rows)
        rows = [row for size in SHOP_SIZES for row in shop_rows(pair, hidden, size, file)]
        table(["the shop", "nodes", "seconds", "÷ script", "peak MB", "÷ script"], rows)


if __name__ == "__main__":
    main()
