"""The options that commands share, in groups."""

import dataclasses
import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from recon.base.choices import Engine, InvalidWeights
from recon.base.errors import InputError
from recon.files.options import ReadOptions
from recon.learners.paper.constants import Constants
from recon.model.selection import Wanted, as_names

if TYPE_CHECKING:
    from recon.access.places import Places

Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Seed = Annotated[int, typer.Option(min=0, help="The same seed gives the same outcome.")]
Run = Annotated[str | None, typer.Option(metavar="ID", help="A stored run other than the newest.")]
FileKey = Annotated[list[str] | None, typer.Option("--key", help="The attribute that names a vertex.")]
Report = Annotated[Path | None, typer.Option(metavar="FILE.html", help="Write a page that works offline.")]
EnvFile = Annotated[Path | None, typer.Option(help="Settings as NAME=value lines, such as Aura's credentials file.")]
Without = Annotated[Literal["weight"] | None, typer.Option(help="Answer weight queries from distances.")]
EngineChoice = Annotated[
    Engine, typer.Option(help="How Neo4j answers. auto takes the cheaper way that the server has.")
]
Hidden = Annotated[str, typer.Argument(metavar="[PLACE]", help="The hidden graph.")]


def _in(panel: str, help: str, *names: str, **more: Any) -> Any:
    return typer.Option(*names, help=help, rich_help_panel=panel, **more)


DistancesFlag = Annotated[bool, _in("Distances only", "Plain distances are all there is.", "--distances-only")]
Resolution = Annotated[float | None, _in("Distances only", "How far a distance may be from the truth.")]


@dataclass(frozen=True)
class ReadFlags:
    directed: Annotated[
        bool, typer.Option("--directed", help="Keep directions, types, parallel relationships and loops.")
    ] = False
    weight: Annotated[
        list[str] | None, _in("Reading", "The column, attribute or property. For a database also TYPE.prop, repeated.")
    ] = None
    unweighted: Annotated[bool, _in("Reading", "Every edge weighs 1.", "--unweighted")] = False
    invalid_weights: Annotated[InvalidWeights, _in("Reading", "For zero, negative, missing or non-numeric.")] = "error"
    columns: Annotated[str | None, _in("Reading", "SOURCE,TARGET,WEIGHT as names, or as numbers from 1.")] = None
    delimiter: Annotated[str | None, _in("Reading", "One character, or tab, or space.")] = None
    decimal: Annotated[str | None, _in("Reading", "The decimal mark: a point or a comma.")] = None
    encoding: Annotated[str | None, _in("Reading", "The code page of a file that is not Unicode.")] = None
    sheet: Annotated[str | None, _in("Reading", "The sheet of a workbook.")] = None

    def options(self, shared: bool = False, keys: list[str] | None = None) -> ReadOptions:
        """A file has one weight and one key, so of several the last counts."""
        given: dict[str, Any] = vars(self) | {"weight": self.weight[-1] if self.weight else None}
        return ReadOptions(**given, key=keys[-1] if keys else None, shared=shared)

    def require_idle(self, key: list[str] | None) -> None:
        """For a command that was given no file, and makes up its graphs."""
        given = vars(self) | {"key": key}
        for name, default in (vars(ReadFlags(directed=self.directed)) | {"key": None}).items():
            if (given[name] or None) != (default or None):
                raise InputError(f"--{name.replace('_', '-')} is for a file, and none is read here. Leave it out.")


def check_run(run: str | None, place: str) -> None:
    from recon.access.places import is_file

    if run and (is_file(place) or place == "hidden"):
        raise InputError(f"--run chooses a stored run, and {place} holds none. Name recovered, or leave --run out.")


def refuse_without(without: str | None, distances_only: bool) -> None:
    if without and distances_only:
        raise InputError("--without weight is for a run with thresholds, and plain distances have none. Leave it out.")


@dataclass(frozen=True)
class Access:
    env_file: EnvFile = None
    all: Annotated[bool, _in("Selection", "Every node and relationship.", "--all")] = False
    label: Annotated[list[str] | None, _in("Selection", "Nodes with this label. May be repeated.")] = None
    type: Annotated[list[str] | None, _in("Selection", "Relationships of this type. May be repeated.")] = None
    key: Annotated[
        list[str] | None,
        _in("Selection", "What names a vertex: a file's attribute, or prop, Label.prop, a,b or elementId."),
    ] = None

    def places(self, reading: ReadFlags, *read: str, points: bool = False, written: str | None = None) -> "Places":
        """`read` are the places that the options are to serve."""
        from recon.access.places import Places

        shared = len(read) > 1
        wanted = Wanted(
            *(as_names(self.label), as_names(self.type), as_names(self.key), as_names(reading.weight)),
            everything=self.all,
            unweighted=reading.unweighted,
            skip_invalid=reading.invalid_weights == "skip",
            directed=reading.directed,
            shared=shared,
        )
        places = Places(self.env_file, wanted, reading.options(shared, self.key))
        places.check(read, points=points, written=written)
        return places


@dataclass(frozen=True)
class Sources:
    oracle: Annotated[
        str | None, _in("Other sources", "Your own oracle, or a function that returns one.", metavar="MODULE:NAME")
    ] = None
    vertices: Annotated[Path | None, _in("Other sources", "A table of id,lon,lat: the points for osrm://.")] = None
    rate: Annotated[float | None, _in("Other sources", "At most this many requests a second.")] = None


@dataclass(frozen=True)
class Querying(Sources):
    seed: Seed = 0
    budget: Annotated[int | None, typer.Option(min=0, help="Ask at most this many queries.")] = None
    journal: Annotated[Path | None, typer.Option(help="Record answers here, and resume from those recorded.")] = None
    without: Without = None
    engine: EngineChoice = "auto"
    report: Report = None
    distances_only: DistancesFlag = False
    max_weight: Annotated[
        float | None, _in("Distances only", "No edge is heavier. This lets recon prove that it is done.")
    ] = None
    resolution: Resolution = None
    error: Annotated[
        float | None,
        _in("Distances only", "Without a proof, the share of wrong distances to rule out. By default 0.01."),
    ] = None

    def __post_init__(self) -> None:
        refuse_without(self.without, self.distances_only)

    def terms(self) -> dict[str, Any]:
        without = [self.without] if self.without else []
        names = "seed", "budget", "journal", "distances_only", "max_weight", "resolution", "error"
        return {name: getattr(self, name) for name in names} | {"without": without}


@dataclass(frozen=True)
class PaperConstants:
    s: Annotated[float | None, _in("lbl-r and nt-r", "Centers sampled in a round.", "--s")] = None
    k: Annotated[float, _in("lbl-r and nt-r", "The factor K in the samples that estimate a cell.", "--k")] = 1.0
    q: Annotated[float, _in("lbl-r and nt-r", "The factor in the query limit Q.", "--q")] = 1.0
    small: Annotated[float | None, _in("lbl-r and nt-r", "Search components up to this size exhaustively.")] = None

    def constants(self) -> Constants:
        return Constants(**vars(self))


def grouped(command: Callable[..., None]) -> Callable[..., None]:
    """Show typer the fields of each dataclass parameter as options, and hand the command the dataclass."""
    parameters = inspect.signature(command).parameters
    groups: dict[str, Any] = {
        name: each.annotation for name, each in parameters.items() if dataclasses.is_dataclass(each.annotation)
    }
    flat = [each for name, each in parameters.items() if name not in groups]
    for group in groups.values():
        flat += [each.replace(kind=each.KEYWORD_ONLY) for each in inspect.signature(group).parameters.values()]

    @functools.wraps(command)
    def regrouped(**given: Any) -> None:
        for name, group in groups.items():
            given[name] = group(**{field: given.pop(field) for field in inspect.signature(group).parameters})
        command(**given)

    regrouped.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    regrouped.__annotations__ = {each.name: each.annotation for each in flat}
    return regrouped
