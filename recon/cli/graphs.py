"""The commands that move and compare whole graphs: load, diff, export and generate."""

from pathlib import Path
from typing import Annotated

import typer

from recon.base.errors import InputError
from recon.cli.options import (
    Access,
    DistancesFlag,
    EnvFile,
    FileKey,
    Json,
    ReadFlags,
    Report,
    Resolution,
    Run,
    Seed,
    check_run,
)
from recon.cli.output import DIFFERENT, say_diff, say_json, say_written, typed_command
from recon.model.guarantee import DistanceTerms, Guarantee

Output = Annotated[Path, typer.Argument(help="A .csv, .graphml, .gexf, .json or .geojson file, perhaps with .gz.")]


def load(
    file: Annotated[Path, typer.Argument(help="A graph in any format that recon reads.")],
    *,
    to: Annotated[str, typer.Option(metavar="PLACE", help="The database.")] = "hidden",
    replace: Annotated[bool, typer.Option("--replace", help="Replace the graph that was loaded before.")] = False,
    env_file: EnvFile = None,
    as_json: Json = False,
    key: FileKey = None,
    reading: ReadFlags,
) -> None:
    """Put a graph into Neo4j, as Vertex nodes and EDGE relationships, or with --directed in its own types."""
    from recon.database.store.load import load as load_graph
    from recon.files.formats import read_file

    graph = read_file(file, reading.options(keys=key))
    if not len(graph):
        raise InputError(f"{file} has no vertices, so there is nothing to load. Check that it is the right file.")
    with Access(env_file).places(reading) as places:
        database = places.database(to)
        load_graph(database, graph, replace=replace)
    say_written(graph, database.title, as_json)


def diff(
    first: Annotated[str, typer.Argument(metavar="[PLACE]", help="The graph as it should be.")] = "hidden",
    second: Annotated[str, typer.Argument(metavar="[PLACE]", help="The graph to compare with it.")] = "recovered",
    *,
    run: Run = None,
    as_json: Json = False,
    distances_only: DistancesFlag = False,
    resolution: Resolution = None,
    report: Report = None,
    access: Access,
    reading: ReadFlags,
) -> None:
    """List the edges and vertices that the second graph lacks, adds or weighs differently."""
    from recon.access.places import called, is_file, refuse_overwrites
    from recon.files.atomic import check_writable
    from recon.model.comparison import diff as compare

    if report:
        refuse_overwrites([first, second], [report])
        check_writable(report)
    run_is_first = first == "recovered" != second or is_file(second) or second == "hidden"
    check_run(run, first if run_is_first else second)
    with access.places(reading, first, second) as places:
        before, after = places.pair(first, second, (run, None) if run_is_first else (None, run))
    if distances_only or resolution is not None:  # A stored run, or a file that recon wrote, says so by itself.
        seen = Guarantee("sampled", DistanceTerms(resolution=resolution).resolution or 0.0)
        after = after.through_distances(seen)
    after = after.spelled_as(before.keys) if is_file(first) or is_file(second) else after
    found = compare(before, after, directed=places.directed).between(called(first), called(second))
    if as_json:
        from recon.cli.documents import Compared
        from recon.model.records import ReadingRecord

        say_json(
            Compared.of(found, readings=[ReadingRecord.of(each.reading) for each in (before, after) if each.reading])
        )
    else:
        say_diff(found)
    if report:
        from recon.report import write_comparison

        write_comparison(report, before, after, found, typed_command())
    raise typer.Exit(0 if found.identical else DIFFERENT)


def export(
    place: Annotated[str, typer.Argument(help="Where the graph is.")],
    file: Output,
    *,
    run: Run = None,
    as_json: Json = False,
    access: Access,
    reading: ReadFlags,
) -> None:
    """Write a graph as a file."""
    from recon.access.keeping import write_or_set_beside
    from recon.access.places import refuse_overwrites
    from recon.files.formats import writer

    check_run(run, place)
    refuse_overwrites([place], [file])
    writer(file)
    with access.places(reading, place) as places:
        places.follow(place, run)
        graph, complete = places.graph(place, run)
    say_written(graph, str(write_or_set_beside(graph, file, complete)), as_json)


def generate(
    family: Annotated[str, typer.Argument(help="One of: streets, grid, regular, tree.")],
    file: Output,
    *,
    vertices: Annotated[int, typer.Option("--vertices", "-n", help="The number of vertices.")] = 400,
    seed: Seed = 0,
    alpha: Annotated[float, typer.Option(help="The share of weights above w is w^-alpha.")] = 2.0,
    degree: Annotated[int, typer.Option(help="The degree of a regular graph.")] = 4,
    as_json: Json = False,
) -> None:
    """Write a seeded random graph with Pareto weights."""
    from recon.files.formats import write_file, writer
    from recon.studies.generate import generate as generate_graph

    writer(file)
    if degree != 4 and family != "regular":
        raise InputError(f"--degree is for the family regular, and this is {family}. Leave it out.")
    graph = generate_graph(family, vertices, seed=seed, alpha=alpha, degree=degree)
    write_file(graph, file)
    say_written(graph, str(file), as_json)
