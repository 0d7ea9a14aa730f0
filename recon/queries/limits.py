"""What a service does to hold back its graph, as written after the colon of an interface."""

import math
import sys
from collections.abc import Callable, Collection
from dataclasses import dataclass

from recon.base.errors import InputError

EXAMPLE = "distances:round=500,from=20"
_SMALLEST = math.sqrt(sys.float_info.min)
"""The smallest value of a limit. A distance divided by less could overflow."""
_RULES: dict[str, tuple[Callable[[float], bool], str, str]] = {
    "round": (lambda step: _SMALLEST < step < 1 / _SMALLEST, "a step above 0, in the unit of the weights", "round=500"),
    "noise": (lambda share: 0 < share < 1, "a share between 0 and 1", "noise=0.05"),
    "cap": (lambda most: _SMALLEST < most < 1 / _SMALLEST, "a distance above 0", "cap=3"),
    "from": (lambda count: count >= 1 and count.is_integer(), "a whole number of vertices, 1 or more", "from=20"),
    "busiest": (lambda count: count >= 1 and count.is_integer(), "a whole number of vertices, 1 or more", "busiest=20"),
}


@dataclass(frozen=True)
class Limits:
    """What a service does to its answers, and where it lets queries start."""

    round: float | None = None
    """The step to which distances are rounded."""
    noise: float | None = None
    """The share by which each distance may be off, before it is rounded."""
    cap: float | None = None
    """The greatest distance that is told. Anything above it is answered as this."""
    origins: int | None = None
    """The number of vertices at which a query may start. Users write it as `from`."""
    busiest: int | None = None
    """The number of origins, where those are the vertices of highest degree."""

    def __bool__(self) -> bool:
        return any(vars(self).values())

    def __str__(self) -> str:
        """The limits as users write them.

        >>> print(Limits.parse("from=20, round=0.50", "distances"))
        round=0.5,from=20
        """
        return ",".join(
            f"{name}={value:.15g}" for name, value in zip(_RULES, vars(self).values(), strict=True) if value
        )

    @property
    def blur(self) -> bool:
        """Whether they change any distance."""
        return bool(self.round or self.noise or self.cap)

    @property
    def accounts(self) -> int:
        """The number of origins, or 0 if a query may start anywhere."""
        return self.origins or self.busiest or 0

    def other_than(self, names: Collection[str]) -> list[str]:
        """The limits that are set and are none of these, by the names that users write."""
        return [name for name, value in zip(_RULES, vars(self).values(), strict=True) if value and name not in names]

    @classmethod
    def parse(cls, text: str, interface: str) -> "Limits":
        given: dict[str, float] = {}
        for part in text.split(","):
            name, _, value = (each.strip() for each in part.partition("="))
            if name not in _RULES or name in given:
                fault = f"{name} is given twice" if name in given else f"{part.strip()!r} is no limit"
                raise InputError(
                    f"In {interface}:{text}, {fault}. The limits are {', '.join(_RULES)}, as in {EXAMPLE}."
                )
            given[name] = checked_limit(name, value, f"In {interface}:{text}, {name}")
        origins, busiest = (int(given.pop(name, 0)) or None for name in ("from", "busiest"))
        if origins and busiest:
            raise InputError(f"In {interface}:{text}, `from` and `busiest` both choose the origins. Leave one out.")
        return cls(origins=origins, busiest=busiest, **given)


EVERY_LIMIT = tuple(_RULES)


def checked_limit(name: str, value: str | float, called: str) -> float:
    holds, rule, example = _RULES[name]
    try:
        number = float(value)
    except ValueError:
        number = math.nan
    if not holds(number):
        raise InputError(f"{called} is {value!r}. It must be {rule}, as in distances:{example}.")
    return number
