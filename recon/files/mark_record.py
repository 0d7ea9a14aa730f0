"""What NAME.guarantee holds."""

from typing import Literal

from recon.model.records import GuaranteeRecord


class Mark(GuaranteeRecord):
    FORMATS = (1,)
    format: Literal[1]
    guarantee: Literal["backbone", "sampled"]
