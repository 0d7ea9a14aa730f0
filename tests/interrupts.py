"""Ctrl-C at seeded moments of `recon run`. The tests try a few; `python tests/interrupts.py 200` tries many."""

import random
import signal
import sys
import time
from contextlib import suppress
from subprocess import TimeoutExpired

from support import contents, start_command, streets

from recon.graph.networkx import as_graph
from recon.server.connection import connect
from recon.server.local.pair import throw_away_pair
from recon.server.settings import HIDDEN, TARGET
from recon.store.load import load
from recon.store.runs import list_runs, read_run

GRAPH = streets(1500)


def interrupt_runs(hidden, target, env, count):
    """Every other one comes while the result is being stored. Returns the statuses, and the longest wait for an end."""
    load(hidden, as_graph(GRAPH), replace=True)
    started = time.monotonic()
    assert start_command("run", env=env).wait() == 0
    whole, statuses, longest = time.monotonic() - started, [], 0
    for seed in range(count):
        rng, process, started = random.Random(seed), start_command("run", env=env), time.monotonic()
        while seed % 2 and process.poll() is None and not target.read("MATCH (draft:ReconDraft) RETURN draft"):
            time.sleep(0.005)
        with suppress(TimeoutExpired):
            process.wait(rng.uniform(0, 0.15) if seed % 2 else rng.uniform(0.1, whole))
            whole = whole if seed % 2 else time.monotonic() - started
        process.send_signal(signal.SIGINT)
        started, errors = time.monotonic(), process.communicate()[1]
        longest = max(longest, time.monotonic() - started)
        statuses.append(process.returncode)
        assert process.returncode in (0, 130, -signal.SIGINT), (seed, process.returncode, errors)
        assert "Traceback" not in errors, (seed, errors)
        assert "Error" not in errors, (seed, errors)
        assert not target.read("MATCH (draft:ReconDraft) RETURN draft"), seed
        assert target.one("MATCH (a:RecoveredVertex) RETURN count(a)")[0] == len(GRAPH) * len(list_runs(target)), seed
        assert contents(read_run(target)) == contents(GRAPH), seed
    return statuses, longest


if __name__ == "__main__":
    with throw_away_pair() as pair:
        first, second = pair.start()
        variables = dict(line.split("=", 1) for line in [*first.as_lines(HIDDEN), *second.as_lines(TARGET)])
        with connect(first) as one, connect(second) as other:
            ends, seconds = interrupt_runs(one, other, variables, int(sys.argv[1]))
    print(f"{sum(map(bool, ends))} of {len(ends)} runs were cut short, each cleanly and within {seconds:.1f} s.")
