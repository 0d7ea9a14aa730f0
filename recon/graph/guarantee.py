"""What a run claims, and the terms of a run that has plain distances only."""

import math
from dataclasses import dataclass
from datetime import datetime
from numbers import Real
from typing import Any, Literal, NamedTuple

from recon.base.errors import InputError
from recon.base.wording import counted

DEFAULT_ERROR = 0.01
Assumption = Literal["max_weight", "min_weight", "symmetric", "shortest"]
GuaranteeName = Literal["exact", "backbone", "sampled", "seen"]


@dataclass(frozen=True)
class DistanceTerms:
    """What the user vouches for, and asks for, in a run by distances or paths."""

    max_weight: float | None = None
    """The user's word that no edge is heavier."""
    resolution: float | None = None
    """How far an answer may be from the truth."""
    error: float = DEFAULT_ERROR
    """The share of wrong distances that the closing sample must rule out."""

    def __post_init__(self) -> None:
        for option, value, holds, rule in (
            ("--max-weight", self.max_weight, lambda x: 0 < x < math.inf, "above 0, and finite"),
            ("--resolution", self.resolution, lambda x: 0 <= x < math.inf, "0 or more, and finite"),
            ("--error", self.error, lambda x: 0 < x < 1, "a share between 0 and 1, such as 0.01"),
        ):
            if value is not None and not (isinstance(value, Real) and holds(value)):
                raise InputError(f"{option} is {value!r}. It must be {rule}.")


@dataclass(frozen=True)
class Guarantee:
    """What a run has proved of its graph, and what that rests on."""

    name: GuaranteeName
    resolution: float = 0.0
    sample: int = 0
    """The fresh random pairs that all agreed with the recovered graph. None were left to draw if this is 0."""
    error: float = 0.0
    tolerance: float = 0.0
    """With rounded answers, how far the graph's distances may be from the true ones."""
    max_weight: float | None = None
    """The user's word that no edge is heavier, if the proof rests on it."""
    min_weight: float | None = None
    """The weight below which the run took on trust that there is no edge, as the paper's algorithms do."""
    symmetric: bool = False
    """Whether the guarantee rests on each distance being the same both ways."""
    paths: bool = False
    """Whether the graph was learned from paths, so that each edge is real whatever else holds."""

    @property
    def assumes(self) -> list[Assumption]:
        trusted: dict[Assumption, object] = {
            "max_weight": self.max_weight,
            "min_weight": self.min_weight,
            "symmetric": self.symmetric,
            "shortest": self.paths and self.name != "seen",
        }
        return [name for name, value in trusted.items() if value]

    @property
    def sentence(self) -> str:
        """The guarantee in words.

        >>> Guarantee("exact", max_weight=1, symmetric=True).sentence.rpartition(", ")[2]
        'provided that no edge is heavier than 1 and distances are the same both ways.'
        """
        if self.name == "seen":
            return "Each edge lay on a path that the oracle gave. Edges may be missing, and nothing bounds how many."
        answer = "path's whole length" if self.paths else "answer"
        trusted = [
            *([f"no edge is heavier than {self.max_weight:.15g}"] if self.max_weight else []),
            *([f"none is lighter than {self.min_weight:.15g}"] if self.min_weight else []),
            *([f"each {answer} is within {self.resolution:g} of the truth"] if self.resolution else []),
            *(["distances are the same both ways"] if self.symmetric else []),
            *(["each path is a shortest one"] if self.paths else []),
        ]
        claim = self._claim + (f", provided that {' and '.join(trusted)}." if trusted else ".")
        if self.name != "sampled":
            return claim
        is_blurred = self.resolution and not self.paths
        return f"{claim} Edges may be missing." + f" {blur_warning(self.resolution)}" * bool(is_blurred)

    @property
    def _claim(self) -> str:
        if self.name == "exact":
            return "Every edge is found, with its weight bit for bit, and every other pair is proved to be no edge"
        if self.name == "backbone" and self.paths:
            return (
                "Each edge lay on a path that the oracle gave, and it is proved that they include every edge that is "
                "the only shortest path between its ends, by more than the rounding of a sum"
            )
        if self.name == "backbone":
            return (
                "It is proved that these are all the edges that are the only shortest path between their ends, by more "
                "than the rounding of a sum"
            )
        checked = "Each edge found was checked" + (f" to within {self.resolution:g}" if self.resolution else "")
        if self.paths:
            checked = "Each edge lay on a path that the oracle gave"
        margin = f"{self.tolerance:g}" if self.tolerance else "the rounding along their paths"
        if not self.sample:
            agreed = f" to within {margin}" if self.resolution else ""
            return f"{checked}, and the distance of every pair agreed with the graph{agreed}"
        wrong = f"off by more than {margin}" if self.resolution else "wrong"
        return (
            f"{checked}, and {self.sample:,} fresh random pairs show, at 95% confidence, that fewer than "
            f"{100 * self.error:g}% of the graph's distances are {wrong}"
        )

    def as_dict(self) -> dict[str, Any]:
        """The guarantee as flat fields, as stored runs and sidecars hold it."""
        fields: dict[str, Any] = {"guarantee": self.name, "assumes": self.assumes}
        if self.name == "sampled":
            fields |= {name: float(getattr(self, name)) for name in ("resolution", "error", "tolerance")}
            fields["sample"] = self.sample
        if self.name == "seen":
            fields["resolution"] = float(self.resolution)
        if self.paths:
            fields["paths"] = True
        return fields | {name: float(getattr(self, name)) for name in self.assumes if name.endswith("_weight")}


def blur_warning(resolution: float) -> str:
    return (
        f"As the answers are blurred, edges may be false, and a weight may be off by {resolution:g} from the distance "
        "between its ends."
    )


SEEN = Guarantee("seen", paths=True)


class JournalledAnswers(NamedTuple):
    """What a run took from a journal, of a graph that may have changed since."""

    answers: int
    since: datetime

    @property
    def sentence(self) -> str:
        return (
            f"{counted(self.answers, 'answer')} came from the journal, and date from {self.since:%Y-%m-%d %H:%M} UTC. "
            "A change since then may not show."
        )
