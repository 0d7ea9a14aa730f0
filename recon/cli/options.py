"""The options that commands share, in groups."""

import dataclasses
import functools
import inspect
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from recon.base.choices import INTERFACES, Engine, InvalidWeights, chosen_interface
from recon.graph.read_options import ReadOptions
from recon.learners.core.constants import Constants

if TYPE_CHECKING:
    from recon.places.opening import Places
    from recon.run.options import Options

_JSON = "Print one JSON object."
_SEED = "The same seed gives the same outcome."
_ENGINE = "How Neo4j answers. auto takes the cheaper way that the server has."
_WITHOUT = "Answer weight queries from distances."
_DIRECTED = (
    "By default a graph is taken as it is. --directed takes the rows of a bare list as arcs, and lets distances and "
    "paths follow arcs. --undirected keeps only the lightest edge of each pair."
)
_TUNING = "For scripts and studies"

JsonFlag = Annotated[bool, typer.Option("--json", help=_JSON)]
SeedOption = Annotated[int, typer.Option(min=0, help=_SEED)]
InterfaceSpec = Annotated[
    str | None,
    typer.Option(
        metavar="SPEC", help=f"What may be asked: {', '.join(INTERFACES)}. By default the first that it offers."
    ),
]
OwnQueriesOption = Annotated[
    list[str] | None,
    typer.Option(
        metavar="MODULE:NAME",
        help="A query for your own learner: a function, a method of your oracle, or a statement. May be repeated.",
        rich_help_panel=_TUNING,
    ),
]
RunName = Annotated[
    str | None, typer.Option(help="Store the run under this name, for recovered@NAME.", rich_help_panel=_TUNING)
]
LiveFlag = Annotated[bool, typer.Option("--live", help="Accept a read during which the database was written to.")]
FileKey = Annotated[list[str] | None, typer.Option("--key", help="The attribute that names a vertex.")]
ReportOption = Annotated[Path | None, typer.Option(metavar="FILE.html", help="Write a page that works offline.")]
EnvFileOption = Annotated[
    Path | None, typer.Option(help="Settings as NAME=value lines, such as Aura's credentials file.")
]
WithoutOption = Annotated[Literal["weight"] | None, typer.Option(help=_WITHOUT)]
EngineChoice = Annotated[Engine, typer.Option(help=_ENGINE)]
LogCypherOption = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Write each statement that is sent to Neo4j.", rich_help_panel=_TUNING),
]
HiddenPlaceArgument = Annotated[str, typer.Argument(metavar="[PLACE]", help="The hidden graph.")]


def _in(panel: str, help: str, *names: str, **more: Any) -> Any:
    return typer.Option(*names, help=help, rich_help_panel=panel, **more)


DistancesFlag = Annotated[bool, _in("Distances and paths", "The same as --interface distances.", "--distances-only")]
ResolutionOption = Annotated[float | None, _in("Distances and paths", "How far a distance may be from the truth.")]


@dataclass(frozen=True)
class ReadFlags:
    """The options that say how to read a file or a database's weights."""

    directed: Annotated[bool | None, typer.Option("--directed/--undirected", help=_DIRECTED, show_default=False)] = None
    weight: Annotated[
        list[str] | None, _in("Reading", "The column, attribute or property. For a database also TYPE.prop, repeated.")
    ] = None
    unweighted: Annotated[bool, _in("Reading", "Every edge weighs 1.", "--unweighted")] = False
    invalid_weights: Annotated[InvalidWeights, _in("Reading", "For zero, negative, missing or non-numeric.")] = "error"
    columns: Annotated[str | None, _in("Reading", "SOURCE,TARGET,WEIGHT,TYPE as names, or numbers from 1.")] = None
    delimiter: Annotated[str | None, _in("Reading", "One character, or tab, or space.")] = None
    decimal: Annotated[str | None, _in("Reading", "The decimal mark: a point or a comma.")] = None
    encoding: Annotated[str | None, _in("Reading", "The code page of a file that is not Unicode.")] = None
    sheet: Annotated[str | None, _in("Reading", "The sheet of a workbook.")] = None

    def options(self, **more: Any) -> ReadOptions:
        return ReadOptions.of(**vars(self), **more)


@dataclass(frozen=True)
class SelectionFlags:
    """The options that say which database, and which part of it."""

    env_file: EnvFileOption = None
    all: Annotated[bool, _in("Selection", "The whole database, even where a stored run took a part.", "--all")] = False
    label: Annotated[list[str] | None, _in("Selection", "Only nodes with this label. May be repeated.")] = None
    type: Annotated[list[str] | None, _in("Selection", "Only relationships of this type. May be repeated.")] = None
    key: Annotated[
        list[str] | None,
        _in("Selection", "What names a vertex: a file's attribute, or prop, Label.prop, a,b or elementId."),
    ] = None
    ignore: Annotated[
        list[str] | None,
        _in(
            "Selection",
            "Leave out a property: prop, Label.prop, TYPE.prop or a pattern. May be repeated.",
            metavar="NAME",
        ),
    ] = None

    def places(
        self, reading: ReadFlags, *read: str, points: bool = False, written: str | None = None, live: bool = False
    ) -> "Places":
        """The `Places` of a command that reads the places in `read`, with these options."""
        from recon.places.opening import Places

        chosen = {"label": self.label, "type": self.type, "key": self.key, "all": self.all, "ignore": self.ignore}
        options = reading.options(**chosen, live=live, for_comparison=len(read) > 1)
        places = Places(self.env_file, options)
        places.check(read, points=points, written=written)
        return places


@dataclass(frozen=True)
class OracleFlags:
    """The options that name an oracle other than a graph."""

    oracle: Annotated[
        str | None, _in("Other sources", "Your own oracle, or a function that returns one.", metavar="MODULE:NAME")
    ] = None
    vertices: Annotated[Path | None, _in("Other sources", "A table of id,lon,lat: for osrm://, or a guess.")] = None
    rate: Annotated[float | None, _in("Other sources", "At most this many requests or calls a second.")] = None
    statements: Annotated[
        Path | None, _in("Other sources", "Send Neo4j nothing but the Cypher in this folder.", metavar="FOLDER")
    ] = None


@dataclass(frozen=True)
class QueryFlags:
    """The options that all commands which ask queries share."""

    interface: InterfaceSpec = None
    budget: Annotated[int | None, typer.Option(min=0, help="Ask at most this many queries.")] = None
    journal: Annotated[Path | None, typer.Option(help="Record answers here, and resume from those recorded.")] = None
    report: ReportOption = None
    seed: Annotated[int, _in(_TUNING, _SEED, min=0)] = 0
    engine: Annotated[Engine, _in(_TUNING, _ENGINE)] = "auto"
    without: Annotated[Literal["weight"] | None, _in(_TUNING, _WITHOUT)] = None
    as_json: Annotated[bool, _in(_TUNING, _JSON, "--json")] = False
    distances_only: DistancesFlag = False
    max_weight: Annotated[
        float | None, _in("Distances and paths", "No edge is heavier. This lets recon prove that it is done.")
    ] = None
    resolution: ResolutionOption = None
    error: Annotated[
        float | None,
        _in("Distances and paths", "Without a proof, the share of wrong distances to rule out. By default 0.01."),
    ] = None

    def options(self, **more: Any) -> "Options":
        from recon.run.interfaces import parse_interface
        from recon.run.options import Options

        if self.interface is not None:  # A mistake in it is told before any server is started.
            parse_interface(self.interface)
        return Options(
            interface=chosen_interface(self.interface, self.distances_only),
            seed=self.seed,
            budget=self.budget,
            journal=self.journal,
            without=[self.without] if self.without else [],
            max_weight=self.max_weight,
            resolution=self.resolution,
            error=self.error,
            **more,
        )


@dataclass(frozen=True)
class PaperConstants:
    """The options that set the constants of the paper's algorithms."""

    s: Annotated[
        str | None, _in("The paper's constants", "Centers sampled in a round: a number, paper, or as 0.125sqrt.", "--s")
    ] = None
    k: Annotated[float, _in("The paper's constants", "The factor K in the samples that estimate a cell.", "--k")] = 1.0
    q: Annotated[float, _in("The paper's constants", "The factor in the query limit Q.", "--q")] = 1.0
    small: Annotated[float | None, _in("The paper's constants", "Search components up to this size whole.")] = None

    def constants(self) -> Constants:
        s: float | str | None = self.s
        with suppress(ValueError):
            s = float(self.s or "")
        return Constants(s, self.k, self.q, self.small)


def _protect_settings(given: dict[str, Any]) -> None:
    """Refuse an output that would replace the file of credentials, or one of the user's statements."""
    statements = given["statements"].glob("*.cypher") if given.get("statements") else ()
    if settings := [file for file in (given.get("env_file"), *statements) if file]:
        from recon.places.outputs import refuse_overwrites

        for output in "to", "report", "journal", "csv", "plot":
            refuse_overwrites(settings, [given.get(output)])


def grouped(command: Callable[..., None]) -> Callable[..., None]:
    """Show typer the fields of each dataclass parameter as options, and hand the command the dataclass.

    Every command also gets --log-cypher.
    """
    parameters = inspect.signature(command).parameters
    groups: dict[str, Any] = {
        name: each.annotation for name, each in parameters.items() if dataclasses.is_dataclass(each.annotation)
    }
    flat = [each for name, each in parameters.items() if name not in groups]
    for group in groups.values():
        flat += [each.replace(kind=each.KEYWORD_ONLY) for each in inspect.signature(group).parameters.values()]

    flat.append(
        inspect.Parameter("log_cypher", inspect.Parameter.KEYWORD_ONLY, default=None, annotation=LogCypherOption)
    )

    @functools.wraps(command)
    def regrouped(log_cypher: Path | None = None, **given: Any) -> None:
        _protect_settings(given)
        if log_cypher:
            from recon.server.cypher_log import start_log

            start_log(log_cypher, other_paths=[each for each in given.values() if isinstance(each, str | Path)])
        for name, group in groups.items():
            given[name] = group(**{field: given.pop(field) for field in inspect.signature(group).parameters})
        command(**given)

    regrouped.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    regrouped.__annotations__ = {each.name: each.annotation for each in flat}
    return regrouped
