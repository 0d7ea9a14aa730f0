"""The constants of the paper's algorithms."""

import math
from contextlib import suppress
from dataclasses import dataclass

from recon.base.errors import InputError


@dataclass(frozen=True)
class Constants:
    """The constants of the paper's algorithms, which affect cost only. The defaults are the paper's values, with 1 for
    each factor that it leaves open.

    >>> import recon
    >>> oracle = recon.GraphOracle(recon.generate("streets", 50))
    >>> recon.reconstruct(oracle, "lbl-r-lean", constants=Constants(s=4)).guarantee
    'exact'
    """

    s: float | str | None = None
    """Centers sampled in a round: a number, "paper" for the paper's formula, or a factor of √n such as "0.125sqrt".
    By default each algorithm has a formula in the component's size n."""
    k: float = 1.0
    """The factor K in the number of samples that estimate one cell."""
    q: float = 1.0
    """The factor in the limit Q on the queries of one attempt."""
    small: float | None = None
    """Components up to this size are searched exhaustively. By default n^(1/4)."""

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            number = _factor(value) if name == "s" and isinstance(value, str) else value
            if number is not None and not 0 < number < math.inf:
                others = ", paper, or a factor of √n such as 0.125sqrt" if name == "s" else ""
                raise InputError(f"The constant {name} is {value}. It must be a positive number{others}.")

    def s_for(self, size: int, papers: float, default: float | None = None) -> float:
        """The paper's s for a component of this size. It is never more than the size.

        >>> [Constants(s).s_for(400, 80.0, 6.0) for s in (None, "paper", "0.5sqrt", 1000)]
        [6.0, 80.0, 10.0, 400]
        """
        if isinstance(self.s, str):
            return min(papers if self.s == "paper" else _factor(self.s) * math.sqrt(size), size)
        return min(self.s or default or papers, size)


def _factor(formula: str) -> float:
    """The factor of √n in a formula for s, or NaN if the text is no such formula."""
    if formula in ("paper", "sqrt"):
        return 1.0
    with suppress(ValueError):
        return float(formula.removesuffix("sqrt")) if formula.endswith("sqrt") else math.nan
    return math.nan


def log_log(size: int) -> float:
    """log log n, held at 1 for the sizes where it would be less."""
    return max(1.0, math.log(max(1.0, math.log(size))))
