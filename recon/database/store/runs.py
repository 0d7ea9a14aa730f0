"""The store of runs, in format 1:

(:ReconRun {id, format: 1, complete, algorithm, seed, finished, selection, ...counts})
(:RecoveredVertex {run, key})-[:RECOVERED_EDGE {weight}]->(:RecoveredVertex {run, key})
"""

import json
import logging
from dataclasses import replace
from typing import Any

from recon.base.errors import DatabaseError, InputError
from recon.database.connection import Database, Refusal
from recon.database.statements import statement
from recon.database.store.draft import Draft
from recon.model.graph import Graph, sort_key, weight_fault
from recon.model.guarantee import Guarantee
from recon.model.selection import Selection
from recon.run.result import Result

FORMAT = 1
log = logging.getLogger("recon")


def store_run(database: Database, result: Result) -> str:
    """Returns the run's id."""
    figures = {name: value for name, value in result.as_dict().items() if not isinstance(value, dict | list)}
    figures |= {f"{kind}_queries": count for kind, count in result.queries.as_dict().items()}
    if selection := result.recovered.selection:
        figures["selection"] = json.dumps(selection.as_dict())
    draft = _draft(database)
    draft.write(
        result.recovered, lambda: draft.step(statement("store/publish_run"), figures=figures | {"format": FORMAT})
    )
    return draft.id


def check_can_store(database: Database) -> None:
    """Call this before the queries are paid for."""
    try:
        _draft(database).rehearse("store/publish_run", figures={"format": FORMAT})
    except Refusal as refusal:
        raise DatabaseError(
            f"A run could not be stored, so none was started. Choose another target, or pass --to FILE. {refusal}"
        ) from None


def _draft(database: Database) -> Draft:
    return Draft(database, "RecoveredVertex", "RECOVERED_EDGE")


def list_runs(database: Database) -> list[dict[str, Any]]:
    """Newest first."""
    return [
        run | {"finished": str(run.get("finished")), "selection": json.loads(run.get("selection", "null"))}
        for (run,) in database.read(statement("store/runs"))
    ]


def read_run(database: Database, id: str | None = None) -> tuple[Graph, bool]:
    """The graph of a run, by default the newest, as the database holds it now, and whether the run was complete."""
    run = next((run for run in list_runs(database) if id in (None, run.get("id"))), None)
    if run is None:
        way_out = f"no run {id!r}. `recon runs` lists them" if id else "no run yet. Make one with `recon run`"
        raise InputError(f"{database.title} holds {way_out}.")
    if run.get("format") != FORMAT:
        raise InputError(
            f"Run {run['id']} has format {run.get('format')}, and this recon reads {FORMAT}. Upgrade recon."
        )
    if not run["complete"]:
        log.warning("Run %s is partial: its budget ended it.", run["id"])
    rows = database.read(statement("store/read_run"), run=run["id"])
    triples = [(u, v, weight) for u, edges in rows for v, weight in edges]
    for u, v, weight in triples:
        if fault := "an end without a key" if v is None else weight_fault(weight):
            raise InputError(f"Run {run['id']} was altered: edge {u}–{v} has {fault}. Pass --run to choose another.")
    graph = Graph.from_triples(sorted({row[0] for row in rows}, key=sort_key), triples)
    selection, origin = run["selection"] and Selection.from_dict(run["selection"]), f"run {run['id']}"
    return replace(graph, selection=selection, guarantee=Guarantee.from_dict(run), origin=origin), run["complete"]
