"""The store of runs, in format 1:

(:ReconRun {id, format: 1, complete, algorithm, seed, finished, selection, ...counts})
(:RecoveredVertex {run, key})-[:RECOVERED_EDGE {weight}]->(:RecoveredVertex {run, key})

A directed run has format 2. Each relationship is then one arc, and has its `type` as a property. A vertex from a
database has an `identity`: JSON of the position of its label in the selection, and of the values of its key. In any
format, a vertex may have its `labels`.

A run by paths has format 3, and is otherwise stored as one by distances is.

Format 4 is that of any run with a database's properties, which stand beside recon's own. The run has `node_properties`,
and `edge_properties` if its relationships have theirs too. No vertex has an `identity`.
A run has the lowest format that holds it, so one of just what `load` wrote has those two flags in an earlier format.
"""

import logging
from typing import Any

from recon.base.errors import DatabaseError, InputError
from recon.base.memory import collector_paused
from recon.base.wording import counted
from recon.graph.graph import Graph
from recon.graph.inventory import Inventory, without_properties
from recon.run.result import Result
from recon.server.connection import Database, StatementRefused
from recon.server.statements import statement
from recon.store.contents import stored_graph
from recon.store.draft import Draft, remove_draft
from recon.store.record import EXPORT, StoredRun, is_guess
from recon.store.swap import recover

log = logging.getLogger("recon")


def store_run(database: Database, result: Result, name: str | None = None) -> str:
    """Store a result as a run, and return its id."""
    figures = {
        key: value
        for key, value in result.as_dict().items()
        if key in ("assumes", "ignored") or not isinstance(value, dict | list)
    }
    figures |= {f"{kind}_queries": count for kind, count in result.by_kind(result.queries).items()}
    figures |= result.claim.as_dict() if result.claim else {}
    return _store(database, result.recovered, name, figures, by_paths="path" in result.allowed.kinds)


def store_export(database: Database, graph: Graph, name: str | None = None) -> str:
    """Store a graph that was read outright as a run without queries. Returns its id."""
    figures = {
        "algorithm": EXPORT,
        "complete": not graph.caveats.partial,
        "total_queries": 0,
        "guess": graph.caveats.guessed or None,
    }
    figures |= graph.caveats.guarantee.as_dict() if graph.caveats.guarantee else {}
    return _store(
        database, graph, name, figures, by_paths=bool(graph.caveats.guarantee and graph.caveats.guarantee.paths)
    )


def _store(database: Database, graph: Graph, name: str | None, figures: dict[str, Any], *, by_paths: bool) -> str:
    record = graph.database_record
    graph = graph if record else without_properties(graph)
    figures = (
        figures
        | graph.orientation
        | {"vertices": len(graph), "edges": graph.edge_count, "ignored": graph.caveats.ignored}
    )
    figures |= {
        "name": name,
        "source": graph.provenance.name,
        "whole_types": graph.provenance.integer_weight_types,
        "moving": graph.caveats.moving or None,
    }
    needs_format_4 = graph.caveats.moving or _has_own_properties(graph)
    if selection := graph.data_selection or graph.provenance.selection:
        figures["selection"] = (selection if needs_format_4 else selection.replace(format=1)).model_dump_json()
    if record:
        figures |= {"node_properties": True, "edge_properties": record.edge_properties}
    figures["format"] = 4 if needs_format_4 else 3 if by_paths else 1 + graph.directed
    recover(database)
    draft = _draft(database)
    draft.prepare()
    with draft.opened():
        draft.add(graph)
        draft.step(statement("store/publish_run"), figures=figures)
    return draft.id


def _has_own_properties(graph: Graph) -> bool:
    """Whether the graph is of a database that holds more than the keys and weights that `load` writes."""
    selection = graph.data_selection
    return bool(selection and (not selection.is_loaded or selection.ignore or Inventory(graph).other_properties))


def check_can_store(database: Database) -> None:
    """Raise unless a run can be stored here. Call this before the queries are paid for."""
    try:
        _draft(database).rehearse("store/publish_run", figures={"format": 1})
    except StatementRefused as refusal:
        raise DatabaseError(
            f"A run could not be stored, so none was started. Choose another target, or pass --to FILE. {refusal}"
        ) from None


def _draft(database: Database) -> Draft:
    return Draft(database, "RecoveredVertex", "RECOVERED_EDGE")


def list_runs(database: Database) -> list[dict[str, Any]]:
    """The records of all runs, newest first. They are not validated yet, so that a damaged one hides no other."""
    return [run | {"finished": str(run.get("finished"))} for (run,) in database.read(statement("store/runs"))]


def find_run(database: Database, which: str | None = None) -> dict[str, Any]:
    """A run's record, by default the newest. `which` is an id, or a name for its newest complete run, or name~k for k
    before that.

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


def newest_complete(database: Database) -> str:
    """The id of the newest run that its budget did not end, and that is no guess."""
    runs = list_runs(database)
    if runs and not (runs := [run for run in runs if run.get("complete") and not is_guess(run)]):
        raise InputError(f"{database.title} holds no complete run. To take another, name it, as in recovered@ID.")
    return str((runs[0] if runs else find_run(database)).get("id"))


def delete_run(database: Database, id: str) -> None:
    """Delete a run.

    One small transaction makes it vanish. If what follows is cut off, the next write removes the rest.
    """
    run = find_run(database, id)
    id = run["id"]
    StoredRun.require_known_format(run, f"Run {id}")
    database.write(statement("store/withdraw_run"), run=id)
    remove_draft(database, id)


def read_run(database: Database, id: str | None = None) -> Graph:
    """The graph of a run, by default the newest, as the database holds it now."""
    if not (run := StoredRun.of(find_run(database, id))).complete:
        log.warning("Run %s is partial: its budget ended it.", run.id)
    with collector_paused():
        rows = list(database.chunks(statement("store/read_run"), run=run.id))
        if not any(each.get("id") == run.id for each in list_runs(database)):  # Its vertices go only after it has.
            raise InputError(f"Run {run.id} was deleted while it was being read. `recon runs` lists the others.")
        return stored_graph(run, [vertex for row in rows for vertex in zip(*row, strict=True)])
