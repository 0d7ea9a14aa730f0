"""What a run claims, and the terms of a run that has plain distances only."""

import math
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal

from recon.base.errors import InputError

DEFAULT_ERROR = 0.01
GuaranteeName = Literal["exact", "backbone", "sampled"]


@dataclass(frozen=True)
class DistanceTerms:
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
    name: GuaranteeName
    resolution: float = 0.0
    sample: int = 0
    """The fresh random pairs that all agreed with the recovered graph. None were left to draw if this is 0."""
    error: float = 0.0

    @property
    def sentence(self) -> str:
        """
        >>> Guarantee("sampled", 0.1, 368, 0.01).sentence.split(", ")[1]
        'and 368 fresh random pairs all agreed with the graph'
        """
        if self.name == "exact":
            return "Every edge is found, with its weight bit for bit, and every other pair is proved to be no edge."
        if self.name == "backbone":
            return "It is proved that these are all the edges that are the only shortest path between their ends."
        within = f" to within {self.resolution:g}" if self.resolution else ""
        if not self.sample:
            return f"Each edge found was checked{within}, and the distance of every pair agreed with the graph."
        return (
            f"Each edge found was checked{within}, and {self.sample:,} fresh random pairs all agreed with the graph, "
            f"so at 95% confidence fewer than {100 * self.error:g}% of its distances are wrong."
        )

    def as_dict(self) -> dict[str, Any]:
        """Flat, as `--json` and stored runs hold it."""
        sampled = {"resolution": float(self.resolution), "sample": self.sample, "error": float(self.error)}
        return {"guarantee": self.name, **(sampled if self.name == "sampled" else {})}
