"""The store of runs, in format 1:

(:ReconRun {id, format: 1, complete, algorithm, seed, finished, selection, ...counts})
(:RecoveredVertex {run, key})-[:RECOVERED_EDGE {weight}]->(:RecoveredVertex {run, key})

A directed run has format 2. Each relationship is then one arc, and has its `type` as a property. A vertex from a
database has an `identity`: JSON of the position of its label in the selection, and of the values of its key.
"""

import logging
from dataclasses import replace
from typing import Any

from recon.base.errors import DatabaseError, InputError
from recon.database.connection import Database, Refusal
from recon.database.statements import statement
from recon.database.store.draft import Draft, remove_draft
from recon.database.store.record import StoredRun
from recon.model.arcs import Arcs
from recon.model.graph import Graph, sort_key, weight_fault
from recon.model.records import SelectionRecord
from recon.run.result import Result

log = logging.getLogger("recon")


def store_run(database: Database, result: Result) -> str:
    """Returns the run's id."""
    figures = {
        name: value
        for name, value in result.as_dict().items()
        if name == "assumes" or not isinstance(value, dict | list)
    }
    figures |= {f"{kind}_queries": count for kind, count in result.queries.as_dict(result.recovered.directed).items()}
    if selection := SelectionRecord.of(result.recovered.selection):
        figures["selection"] = selection.model_dump_json()
    draft, figures["format"] = _draft(database), 2 if result.recovered.directed else 1
    draft.write(result.recovered, lambda: draft.step(statement("store/publish_run"), figures=figures))
    return draft.id


def check_can_store(database: Database) -> None:
    """Call this before the queries are paid for."""
    try:
        _draft(database).rehearse("store/publish_run", figures={"format": 1})
    except Refusal as refusal:
        raise DatabaseError(
            f"A run could not be stored, so none was started. Choose another target, or pass --to FILE. {refusal}"
        ) from None


def _draft(database: Database) -> Draft:
    return Draft(database, "RecoveredVertex", "RECOVERED_EDGE")


def list_runs(database: Database) -> list[dict[str, Any]]:
    """Newest first, and not yet validated: one that is damaged must not hide the others."""
    return [run | {"finished": str(run.get("finished"))} for (run,) in database.read(statement("store/runs"))]


def find_run(database: Database, id: str | None = None) -> dict[str, Any]:
    """By default the newest."""
    found = next((run for run in list_runs(database) if id in (None, run.get("id"))), None)
    if found is None:
        way_out = "no run yet. Make one with `recon run`" if id is None else f"no run {id!r}. `recon runs` lists them"
        raise InputError(f"{database.title} holds {way_out}.")
    return found


def delete_run(database: Database, id: str) -> None:
    """One small transaction makes it vanish. If what follows is cut off, the next write removes the rest."""
    StoredRun.require_known_format(find_run(database, id), f"Run {id}")
    database.write(statement("store/withdraw_run"), run=id)
    remove_draft(database, id)


def read_run(database: Database, id: str | None = None) -> tuple[Graph, bool]:
    """The graph of a run, by default the newest, as the database holds it now, and whether the run was complete."""
    if not (run := StoredRun.of(find_run(database, id))).complete:
        log.warning("Run %s is partial: its budget ended it.", run.id)
    rows = database.read(statement("store/read_run"), run=run.id)
    for u, _, edges in rows:
        for v, name, weight in edges:
            odd = None if isinstance(name, str | None) else "a type that is not text"
            if fault := "an end without a key" if v is None else odd or weight_fault(weight):
                raise InputError(f"Run {run.id} was altered: edge {u}–{v} has {fault}. Pass --run to choose another.")
    keys = sorted({row[0] for row in rows}, key=sort_key)
    if run.directed:
        number = {key: index for index, key in enumerate(keys)}
        arcs = Arcs.of((number[u], number[v], name, weight) for u, _, edges in rows for v, name, weight in edges)
        graph = replace(Graph.from_arcs(keys, arcs), identities=run.identities(keys, {row[0]: row[1] for row in rows}))
    else:
        graph = Graph.from_triples(keys, ((u, v, weight) for u, _, edges in rows for v, _, weight in edges))
    selection = run.selection.selection() if run.selection else None
    graph = replace(graph, selection=selection, origin=f"run {run.id}", stored=True, flattened=not run.directed)
    return run.restored(graph), run.complete
