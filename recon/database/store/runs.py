"""The store of runs, in format 1:

(:ReconRun {id, format: 1, complete, algorithm, seed, finished, selection, ...counts})
(:RecoveredVertex {run, key})-[:RECOVERED_EDGE {weight}]->(:RecoveredVertex {run, key})
"""

import logging
from dataclasses import replace
from typing import Any

from recon.base.errors import DatabaseError, InputError
from recon.database.connection import Database, Refusal
from recon.database.statements import statement
from recon.database.store.draft import Draft
from recon.database.store.record import StoredRun
from recon.model.graph import Graph, sort_key, weight_fault
from recon.model.records import SelectionRecord
from recon.run.result import Result

FORMAT = 1
log = logging.getLogger("recon")


def store_run(database: Database, result: Result) -> str:
    """Returns the run's id."""
    figures = {name: value for name, value in result.as_dict().items() if not isinstance(value, dict | list)}
    figures |= {f"{kind}_queries": count for kind, count in result.queries.as_dict().items()}
    if selection := SelectionRecord.of(result.recovered.selection):
        figures["selection"] = selection.model_dump_json()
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
    """Newest first, and not yet validated: one that is damaged must not hide the others."""
    return [run | {"finished": str(run.get("finished"))} for (run,) in database.read(statement("store/runs"))]


def read_run(database: Database, id: str | None = None) -> tuple[Graph, bool]:
    """The graph of a run, by default the newest, as the database holds it now, and whether the run was complete."""
    found = next((run for run in list_runs(database) if id in (None, run.get("id"))), None)
    if found is None:
        way_out = f"no run {id!r}. `recon runs` lists them" if id else "no run yet. Make one with `recon run`"
        raise InputError(f"{database.title} holds {way_out}.")
    if not (run := StoredRun.of(found)).complete:
        log.warning("Run %s is partial: its budget ended it.", run.id)
    rows = database.read(statement("store/read_run"), run=run.id)
    triples = [(u, v, weight) for u, edges in rows for v, weight in edges]
    for u, v, weight in triples:
        if fault := "an end without a key" if v is None else weight_fault(weight):
            raise InputError(f"Run {run.id} was altered: edge {u}–{v} has {fault}. Pass --run to choose another.")
    graph = Graph.from_triples(sorted({row[0] for row in rows}, key=sort_key), triples)
    selection = run.selection.selection() if run.selection else None
    return replace(graph, selection=selection, guarantee=run.through_distances(), origin=f"run {run.id}"), run.complete
