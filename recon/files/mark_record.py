"""What NAME.guarantee holds."""

from typing import Literal, Self

from pydantic import model_validator

from recon.model.records import GuaranteeRecord


class Mark(GuaranteeRecord):
    """Format 1 is for an undirected graph that was seen through plain distances, and 2 for any directed one."""

    FORMATS = (1, 2)
    format: Literal[1, 2]

    @model_validator(mode="after")
    def _says_what_its_format_does(self) -> Self:
        if self.directed != (self.format == 2) or not (self.directed or self.through_distances()):
            raise ValueError("its fields do not fit its format")
        return self
