"""The constants of the paper's algorithms."""

import math
from dataclasses import dataclass, fields

from recon.base.errors import InputError


@dataclass(frozen=True)
class Constants:
    """The defaults are the paper's values, with 1 for each factor that it leaves open. They affect cost only.

    >>> import recon
    >>> oracle = recon.GraphOracle(recon.generate("streets", 50))
    >>> recon.reconstruct(oracle, "lbl-r-lean", constants=Constants(s=4)).guarantee
    'exact'
    """

    s: float | None = None
    """Centers sampled in a round. By default each algorithm has a formula in the component's size."""
    k: float = 1.0
    """The factor K in the number of samples that estimate one cell."""
    q: float = 1.0
    """The factor in the limit Q on the queries of one attempt."""
    small: float | None = None
    """Components up to this size are searched exhaustively. By default n^(1/4)."""

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if value is not None and not 0 < value < math.inf:
                raise InputError(f"The constant {field.name} is {value}. It must be a positive number.")


def log_log(size: int) -> float:
    """log log n, held at 1 for the sizes where it would be less."""
    return max(1.0, math.log(max(1.0, math.log(size))))
