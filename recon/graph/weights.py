"""What may be the weight of an edge, and what is said of one that may not."""

import logging
import math
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

from recon.base.errors import InputError
from recon.base.wording import counted

LIGHTEST, HEAVIEST = 1e-290, 1e290
"""The range of usable weights. Within it no path's length overflows, and no tolerance underflows."""
LARGEST_EXACT = 2**53
"""The number up to which a float holds every whole number."""
log = logging.getLogger("recon")


def weight_fault(value: object) -> str | None:
    """Why `value` cannot be a weight, worded to follow "has"; None if it can."""
    if value is None:
        return "no weight"
    if isinstance(value, bool) or not isinstance(value, Real | Decimal) or value != value:
        return f"weight {value!r}, which is not a number"
    number: Any = value
    if number == 0:
        return "weight 0, which a weight query cannot tell from no edge"
    if number < 0:
        return f"weight {number}, which is negative"
    if number == math.inf or not LIGHTEST <= number <= HEAVIEST:
        return f"weight {number}, which is outside {LIGHTEST:g} to {HEAVIEST:g}"
    if isinstance(number, Integral) and int(float(number)) != number:
        return f"weight {number}, which no float holds exactly"
    return None


def refuse_or_skip(first_fault: str, count: int, out_of: int, skip: bool) -> None:
    """Deal with the edges whose weight cannot be used, given the place and the fault of one."""
    edges = f"{counted(count, 'edge')} with an invalid weight"
    if count == out_of:
        raise InputError(
            f"{first_fault} ({edges}). That is every edge, so --invalid-weights skip would leave none. "
            "Pass --weight to name the right weights, or --unweighted."
        )
    if not skip:
        raise InputError(f"{first_fault} ({edges}). Pass --invalid-weights skip to leave them out.")
    log.warning("Skipped %s. One is at %s.", edges, first_fault)
