"""A rate limit, the days for which an outsider keeps asking, and the share of the graph that may be out by then."""

import math
from typing import NamedTuple

from recon.base.errors import InputError

_SECONDS = {"second": 1, "minute": 60, "hour": 3600, "day": 86_400, "year": 365.25 * 86_400}


class Rate(NamedTuple):
    """The queries that one account may ask in a unit of time."""

    queries: float
    unit: str

    @classmethod
    def parse(cls, text: str) -> "Rate":
        count, _, unit = text.partition("/")
        try:
            queries = float(count)
        except ValueError:
            queries = math.nan
        if unit not in list(_SECONDS)[:-1] or not 0 < queries < math.inf:
            raise InputError(
                f"--rate is {text!r}. It must be a number above 0 with /second, /minute, /hour or /day, as in 1000/day."
            )
        return cls(queries, unit)

    def __str__(self) -> str:
        return f"{self.queries:,.15g} queries {'an' if self.unit == 'hour' else 'a'} {self.unit}"

    def time_for(self, queries: float) -> str:
        """The time that these queries take at this rate, in words.

        >>> Rate.parse("1000/day").time_for(26), Rate.parse("1000/day").time_for(1195), Rate(1, "hour").time_for(1)
        ('37 minutes', '1.2 days', '1 hour')
        """
        seconds = queries / self.queries * _SECONDS[self.unit]
        unit = next((unit for unit, length in reversed(_SECONDS.items()) if seconds >= length), "second")
        amount = seconds / _SECONDS[unit]
        figure = f"{amount:,.0f}" if amount >= 10 else f"{amount:.2g}"
        return f"{figure} {unit}{'s' * (figure != '1')}"


class Period(NamedTuple):
    """A number of days at a rate, and the share of the edges that may be lost in them."""

    rate: Rate
    days: float
    allowance: float | None
    """A share of the true edges."""

    @classmethod
    def of(cls, rate: Rate | None, days: float | None, allow: str | float | None) -> "Period | None":
        if days is None and allow is None:
            return None
        if rate is None or days is None:
            option = "--days" if allow is None else "--allow"
            raise InputError(f"{option} needs a rate and a period. Pass both, as in --rate 1000/day --days 30.")
        if not 0 < days < math.inf:
            raise InputError(f"--days is {days!r}. It must be a number above 0.")
        return cls(rate, days, None if allow is None else _share(allow))

    @property
    def units(self) -> float:
        """The period's length, in the unit of the rate."""
        return self.days * _SECONDS["day"] / _SECONDS[self.rate.unit]

    def queries(self, accounts: int) -> int:
        """The rate is for each account."""
        return math.floor(round(self.rate.queries * self.units * accounts, 6))

    def __str__(self) -> str:
        return f"{self.days:,.15g} day{'s' * (self.days != 1)}"


def _share(allow: str | float) -> float:
    """The share that `--allow` names.

    >>> _share("10%"), _share("0.1")
    (0.1, 0.1)
    """
    text = str(allow).strip()
    try:
        share = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except ValueError:
        share = math.nan
    if not 0 <= share < 1:
        raise InputError(f"--allow is {allow!r}. It must be a share of the edges below 100%, as in 10% or 0.1.")
    return share
