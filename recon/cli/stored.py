"""The commands for stored runs: runs and restore."""

from typing import Annotated, Any

import typer

from recon.base.errors import InputError
from recon.base.wording import listed
from recon.cli.options import EnvFileOption, JsonFlag, ReadFlags, SelectionFlags
from recon.cli.output import complain, say, say_json, say_table, say_written
from recon.places.addresses import split


def runs(
    place: Annotated[str, typer.Argument(help="The database.")] = "recovered",
    *,
    delete: Annotated[str | None, typer.Option(metavar="ID", help="Remove this run, and list the others.")] = None,
    env_file: EnvFileOption = None,
    as_json: JsonFlag = False,
) -> None:
    """List the stored runs, newest first."""
    from recon.store.record import StoredRun
    from recon.store.runs import delete_run, list_runs

    def validated(run: dict[str, Any]) -> dict[str, Any]:
        try:
            return StoredRun.of(run).as_dict()
        except InputError as error:
            complain(str(error))
            return run

    with SelectionFlags(env_file).places(ReadFlags()) as places:
        database = places.database(place, as_target=True)
        if delete is not None:
            delete_run(database, delete)
            complain(f"Removed run {delete}.")
        stored = [validated(run) for run in list_runs(database)]
    if as_json:
        say_json({"runs": stored})
    elif stored:
        names = ["interface", "algorithm", "seed", "vertices", "edges", "total_queries", "complete", "guarantee"]
        names += ["directed"] if any(run.get("directed") for run in stored) else []
        header = ["run", "name", "finished (UTC)", "source", *(name.removeprefix("total_") for name in names)]
        rows = [
            [run.get("id"), run.get("name"), run["finished"][:19], run.get("source"), *map(run.get, names)]
            for run in stored
        ]
        say_table([header, *rows], left=5)
    else:
        say("There are no runs yet. Make one with `recon run`.")


def restore(
    place: Annotated[
        str,
        typer.Argument(help="The database that holds the run, and perhaps @ID. By default its newest complete run."),
    ] = "recovered",
    *,
    to: Annotated[str, typer.Option(metavar="URI", help="An empty database.")],
    env_file: EnvFileOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Write a stored run into an empty database, with its owner's labels, types and properties."""
    from recon.store.restore import restore as restore_graph
    from recon.store.runs import newest_complete, read_run

    with SelectionFlags(env_file).places(ReadFlags()) as places:
        server, run = split(place)
        store = places.database(server, as_target=True)
        graph = read_run(store, newest_complete(store) if run is None else run)
        database = places.database(to, as_target=True)
        restore_graph(database, graph)
    say_written(graph, database.title, as_json)
    selection = graph.data_selection
    if not (selection and selection.has_properties):
        complain("The run kept no properties but the keys and the weights, so nothing else was restored.")
    elif selection.ignore:
        complain(f"The run ignored the properties {listed(selection.ignore)}, so those were not restored.")
    elif "properties" in graph.caveats.left_out:
        complain("The run kept no properties of relationships but the weights, so nothing else was restored.")
