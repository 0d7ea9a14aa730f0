"""The store of runs, in format 1:

(:ReconRun {id, format: 1, complete, algorithm, seed, finished, selection, ...counts})
(:RecoveredVertex {run, key})-[:RECOVERED_EDGE {weight}]->(:RecoveredVertex {run, key})

A directed run has format 2. Each relationship is then one arc, and has its `type` as a property. A vertex from a
database has an `identity`: JSON of the position of its label in the selection, and of the values of its key. In any
format, a vertex may have its `labels`.

A run by paths has format 3, and is otherwise stored as one by distances is.
"""

import logging
from dataclasses import replace
from typing import Any

from recon.base.errors import DatabaseError, InputError
from recon.base.wording import counted
from recon.graph.arcs import Arcs
from recon.graph.graph import Graph, sort_key
from recon.graph.weights import weight_fault
from recon.run.result import Result
from recon.server.connection import Database, Refusal
from recon.server.statements import statement
from recon.store.draft import Draft, remove_draft
from recon.store.record import StoredRun, is_guess
from recon.store.swap import recover

log = logging.getLogger("recon")


def store_run(database: Database, result: Result, name: str | None = None) -> str:
    """Returns the run's id."""
    figures = {
        key: value
        for key, value in result.as_dict().items()
        if key in ("assumes", "ignored") or not isinstance(value, dict | list)
    }
    whole_types = result.recovered.whole_types
    figures |= {"name": name, "source": result.recovered.origin, "whole_types": whole_types}
    figures |= {f"{kind}_queries": count for kind, count in result.by_kind(result.queries).items()}
    figures |= result.recovered.orientation | (result.claim.as_dict() if result.claim else {})
    if selection := result.recovered.selection:
        figures["selection"] = selection.model_dump_json()
    figures["format"] = 3 if "path" in result.interface.kinds else 1 + result.recovered.directed
    recover(database)
    draft = _draft(database)
    draft.prepare()
    with draft.opened():
        draft.add(result.recovered)
        draft.step(statement("store/publish_run"), figures=figures)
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


def find_run(database: Database, which: str | None = None) -> dict[str, Any]:
    """By default the newest. `which` is an id, or a name for its newest complete run, or name~k for k before that.

    A guess is never found by its name.
    """
    runs = list_runs(database)
    found = [run for run in runs if which in (None, run.get("id"))]
    if found:
        return found[0]
    if which is None:
        raise InputError(f"{database.title} holds no run yet. Make one with `recon run`.")
    name, tilde, back = which.partition("~")
    named = [run for run in runs if run.get("name") == name]
    complete = [run for run in named if run.get("complete") and not is_guess(run)]
    steps = int(back) if back.isdecimal() else len(runs) if tilde else 0
    if steps < len(complete):
        return complete[steps]
    has = f" It has {counted(len(complete), 'complete run')} of that name, guesses apart." if named else ""
    raise InputError(f"{database.title} holds no run {which!r}.{has} `recon runs` lists them.")


def delete_run(database: Database, id: str) -> None:
    """One small transaction makes it vanish. If what follows is cut off, the next write removes the rest."""
    run = find_run(database, id)
    id = run["id"]
    StoredRun.require_known_format(run, f"Run {id}")
    database.write(statement("store/withdraw_run"), run=id)
    remove_draft(database, id)


def read_run(database: Database, id: str | None = None) -> Graph:
    """The graph of a run, by default the newest, as the database holds it now."""
    if not (run := StoredRun.of(find_run(database, id))).complete:
        log.warning("Run %s is partial: its budget ended it.", run.id)
    rows = database.read(statement("store/read_run"), run=run.id)
    if not any(each.get("id") == run.id for each in list_runs(database)):  # Its vertices go only after it has.
        raise InputError(f"Run {run.id} was deleted while it was being read. `recon runs` lists the others.")
    for u, _, edges, _ in rows:
        for v, name, weight in edges:
            odd = None if isinstance(name, str | None) else "a type that is not text"
            if fault := "an end without a key" if v is None else odd or weight_fault(weight):
                raise InputError(f"Run {run.id} was altered: edge {u}–{v} has {fault}. Name another run.")
    keys = sorted({row[0] for row in rows}, key=sort_key)
    if run.directed:
        number = {key: index for index, key in enumerate(keys)}
        arcs = Arcs.of((number[u], number[v], name, weight) for u, _, edges, _ in rows for v, name, weight in edges)
        graph = replace(Graph.from_arcs(keys, arcs), identities=run.identities(keys, {row[0]: row[1] for row in rows}))
    else:
        graph = Graph.from_triples(keys, ((u, v, weight) for u, _, edges, _ in rows for v, _, weight in edges))
    labels = {row["key"]: row["labels"] for row in rows}
    if labels and all(isinstance(each, list) for each in labels.values()):
        graph = replace(graph, labels=[sorted(map(str, labels[key])) for key in keys], whole_types=run.whole_types)
    graph = replace(
        graph,
        selection=run.selection,
        unused=run.selection.unused if run.selection else (),
        origin=run.title,
        stored=True,
        finished=run.finished,
        partial=not run.complete,
    )
    return graph.as_recorded(run)
