"""The commands that move and compare whole graphs: load, diff, export and generate."""

from pathlib import Path
from typing import Annotated

import typer

from recon.base.errors import InputError, warn_unused_option
from recon.cli.options import (
    DistancesFlag,
    EnvFileOption,
    FileKey,
    JsonFlag,
    LiveFlag,
    ReadFlags,
    ReportOption,
    ResolutionOption,
    RunName,
    SeedOption,
    SelectionFlags,
)
from recon.cli.output import complain, say_diff, say_json, say_written, status_of, typed_command
from recon.graph.guarantee import DistanceTerms, Guarantee
from recon.places.addresses import called, is_file

OutputArgument = Annotated[
    Path, typer.Argument(help="A .csv, .graphml, .gexf, .json or .geojson file, perhaps with .gz.")
]


def load(
    file: Annotated[Path, typer.Argument(help="A graph in any format that recon reads.")],
    *,
    to: Annotated[str, typer.Option(metavar="PLACE", help="The database.")] = "hidden",
    replace: Annotated[bool, typer.Option("--replace", help="Replace the graph that was loaded before.")] = False,
    env_file: EnvFileOption = None,
    as_json: JsonFlag = False,
    key: FileKey = None,
    reading: ReadFlags,
) -> None:
    """Put a graph into Neo4j, as Vertex nodes. Its relationships have their own types, or else the type EDGE."""
    from recon.files.formats import read_file
    from recon.graph.inventory import without_properties
    from recon.store.load import load as load_graph

    graph = read_file(file, reading.options(key=key))
    if not len(graph):
        raise InputError(f"{file} has no vertices, so there is nothing to load. Check that it is the right file.")
    with SelectionFlags(env_file).places(reading) as places:
        database = places.database(to)
        load_graph(database, graph, replace=replace)
    say_written(graph, database.title, as_json)
    if graph.labels or "properties" in without_properties(graph).caveats.left_out:
        complain("Each node has the label Vertex and its key. The file's labels and properties were not loaded.")


def diff(
    first: Annotated[str, typer.Argument(metavar="[PLACE]", help="The graph as it should be.")] = "hidden",
    second: Annotated[str, typer.Argument(metavar="[PLACE]", help="The graph to compare with it.")] = "recovered",
    *,
    as_json: JsonFlag = False,
    distances_only: DistancesFlag = False,
    resolution: ResolutionOption = None,
    report: ReportOption = None,
    live: LiveFlag = False,
    access: SelectionFlags,
    reading: ReadFlags,
) -> None:
    """List the changes between two graphs: nodes, labels, relationships, types, weights and properties."""
    from recon.diff.comparison import compare
    from recon.places.outputs import check_outputs

    check_outputs([first, second], [report])
    with access.places(reading, first, second, live=live) as places:
        before, after = places.graphs_to_compare(first, second)
    if distances_only or resolution is not None:  # A stored run, or a file that recon wrote, says so by itself.
        seen = Guarantee("sampled", DistanceTerms(resolution=resolution).resolution or 0.0)
        after = after.through_distances(seen)
    after = after.spelled_as(before.keys) if is_file(first) or is_file(second) else after
    found = compare(before, after, places.options).between(
        before.provenance.run_name_or(called(first)), after.provenance.run_name_or(called(second))
    )
    if as_json:
        say_json(
            found.as_dict()
            | {
                "readings": [
                    each.provenance.parse_report.as_dict() for each in (before, after) if each.provenance.parse_report
                ]
            }
        )
    else:
        say_diff(found)
    if report:
        from recon.report import write_comparison

        write_comparison(report, before, after, found, typed_command())
    raise typer.Exit(status_of(found))


def export(
    place: Annotated[str, typer.Argument(help="Where the graph is.")],
    to: Annotated[
        str, typer.Argument(help="A .json, .csv, .graphml, .gexf or .geojson file, perhaps with .gz; or recovered.")
    ],
    *,
    name: RunName = None,
    live: LiveFlag = False,
    as_json: JsonFlag = False,
    access: SelectionFlags,
    reading: ReadFlags,
) -> None:
    """Write a graph as a file, or store it as a run, with no query. A run and a .json file hold all properties.

    A baseline for a later `recon diff`:

        recon export hidden recovered --name nightly
    """
    from recon.files.formats import holds_properties, writer
    from recon.graph.inventory import without_properties
    from recon.places.destinations import export_as_run
    from recon.places.outputs import refuse_overwrites
    from recon.places.saving import write_or_set_beside

    if name is not None:
        from recon.store.record import check_name

        check_name(name, is_stored=not is_file(to))
    if not is_file(to):
        with access.places(reading, place, written=to, live=live) as places:
            graph, database, run = export_as_run(places, place, to, name)
        say_written(graph, database.title, as_json, run)
        return
    refuse_overwrites([place], [to])
    writer(Path(to))
    with access.places(reading, place, live=live) as places:
        if holds_properties(Path(to)):
            places.allow_unusable_weights()
        graph = places.still_graph(place)
    say_written(graph, str(write_or_set_beside(graph, Path(to))), as_json)
    if (
        not (graph.data_selection and holds_properties(Path(to)))
        and "properties" in without_properties(graph).caveats.left_out
    ):
        complain("The file has no properties but the weights. A .json file holds all those of a database.")


def generate(
    family: Annotated[str, typer.Argument(help="One of: streets, grid, regular, tree, gnp, preferential.")],
    file: OutputArgument,
    *,
    vertices: Annotated[int, typer.Option("--vertices", "-n", help="The number of vertices.")] = 400,
    seed: SeedOption = 0,
    alpha: Annotated[float, typer.Option(help="The share of weights above w is w^-alpha.")] = 2.0,
    degree: Annotated[int, typer.Option(help="The mean degree of regular, gnp and preferential.")] = 4,
    as_json: JsonFlag = False,
) -> None:
    """Write a seeded random graph with Pareto weights."""
    from recon.files.formats import write_file, writer
    from recon.graph.generate import DEGREE, WITH_DEGREE
    from recon.graph.generate import generate as generate_graph

    writer(file)
    if degree != DEGREE and family not in WITH_DEGREE:
        warn_unused_option("--degree", f"the families {', '.join(WITH_DEGREE)}")
    graph = generate_graph(family, vertices, seed=seed, alpha=alpha, degree=degree)
    write_file(graph, file)
    say_written(graph, str(file), as_json)
