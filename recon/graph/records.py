"""Where a graph came from and what is claimed of it, as that is stored and as `--json` prints it."""

from typing import Annotated

from pydantic import Field
from pydantic.json_schema import SkipJsonSchema

from recon.base.choices import Aspect
from recon.base.records import Amount, Count, Record
from recon.graph.guarantee import Assumption, Guarantee, GuaranteeName
from recon.graph.parse_report import ParseReport
from recon.graph.selection import Selection


class OriginDocument(Record):
    """Where a graph came from: a database or a file."""

    selection: Selection | None
    reading: ParseReport | None


class GuaranteeRecord(Record):
    """What is claimed of a graph, in fields that stand flat among others.

    Only a directed graph has `directed`, and only the guarantee `sampled` has the numbers. `ignored` is what the
    original had and it lacks. `guess` is there if nothing checked its edges, so that they may be false. `moving` is
    there if its database was written to while it was read.
    """

    directed: bool = False
    distances_only: Annotated[SkipJsonSchema[bool], Field(exclude=True)] = False
    paths: Annotated[SkipJsonSchema[bool], Field(exclude=True)] = False
    guarantee: GuaranteeName | None = None
    resolution: Amount = 0.0
    sample: Count = 0
    error: Annotated[float, Field(ge=0, lt=1)] = 0.0
    tolerance: Amount = 0.0
    assumes: list[Assumption] | None = None
    max_weight: Amount | None = None
    min_weight: Amount | None = None
    ignored: list[Aspect] = Field(default_factory=list)
    guess: bool = False
    moving: bool = False

    def through_distances(self) -> Guarantee | None:
        """The guarantee of a graph that was seen through distances or paths, and None for any other."""
        if self.guarantee is None or self.guarantee == "exact":
            return None
        numbers = self.resolution, self.sample, self.error, self.tolerance, self.max_weight
        return Guarantee(
            self.guarantee, *numbers, symmetric=not self.directed and self.guarantee != "seen", paths=self.paths
        )
