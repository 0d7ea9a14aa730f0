"""What NAME.guarantee holds."""

from typing import Literal, Self

from pydantic import model_validator

from recon.graph.records import GuaranteeRecord


class Mark(GuaranteeRecord):
    """Format 1 is for an undirected graph that was seen through plain distances, 2 for any directed one, and 3
    for any whose guarantee was learned from paths. Format 4 is for a guess, and for any graph that lacks a direction or
    a type which its source had."""

    FORMATS = (1, 2, 3, 4)
    format: Literal[1, 2, 3, 4]

    @model_validator(mode="after")
    def _says_what_its_format_does(self) -> Self:
        due = 4 if self.guess or self.ignored else 3 if self.paths else 1 + self.directed
        if self.format != due or (due == 1 and not self.through_distances()):
            raise ValueError("its fields do not fit its format")
        return self
