"""The ways in which a run by distances fails."""

import math
from collections.abc import Hashable, Sequence

from recon.base.errors import InputError, OracleError


class TooHeavy(InputError):
    """An edge is heavier than the maximum weight that the user gave."""

    def __init__(self, most: float) -> None:
        super().__init__(
            f"The distances need an edge heavier than {most:g}, which was given as the maximum weight. "
            "Raise --max-weight, or leave it out. A journal's answers stay good."
        )


class EdgeLostInRounding(OracleError):
    """An edge is so light beside another that no distance can show it."""

    def __init__(self, light: float, heavy: float) -> None:
        super().__init__(
            f"An edge of {light:.3g} lies beside one of {heavy:.3g}, and adds nothing to it in a sum. So distances "
            "cannot tell which of its ends the heavy one joins. Run with all three queries, or merge those vertices."
        )


class HiddenCap(OracleError):
    """The oracle seems to cap its distances without saying so."""

    def __init__(self, cap: float) -> None:
        super().__init__(
            f"The answers pile up at {cap:.10g}, and none is longer. It seems that the oracle caps them there, so each "
            f"far pair would pass for an edge. {_guess_under(cap)} If many edges really weigh that much, pass "
            f"--max-weight {cap:.17g}."
        )


def _guess_under(cap: float) -> str:
    return f"Pass --interface distances:cap={cap:.10g} --algorithm guess for the likeliest edges."


class NoMetric(Exception):
    """Distances that no graph has. Vertices go by number, until someone who knows their names explains."""

    def __init__(self, distances: Sequence[tuple[int, int, float]], excess: float) -> None:
        self.distances, self.excess = distances, excess

    def blamed_on_cap(self, names: Sequence[Hashable], cap: float, beyond: float) -> OracleError:
        return OracleError(
            f"No graph has these distances: {self._evidence(names)}. No answer lies between {cap:.10g} and "
            f"{beyond:.10g}, as if the oracle gave no distance beyond a cap. {_guess_under(cap)}"
        )

    def _evidence(self, names: Sequence[Hashable]) -> str:
        return ", ".join(f"{names[u]} to {names[v]} is {length:.10g}" for u, v, length in self.distances)

    def explained(self, names: Sequence[Hashable], directed: bool, other_cause: str = "") -> OracleError:
        evidence = self._evidence(names)
        longest = max((length for _, _, length in self.distances if length < math.inf), default=0)
        rounded = f"If they are only rounded or noisy, pass --resolution {float(f'{self.excess / 2:.2g}'):g} or more."
        sentences = [
            f"The distances are no metric, so no {'' if directed else 'undirected '}graph has them: {evidence}.",
            rounded if self.excess < longest / 4 else "",
            "" if directed else "If some streets are one-way, pass --directed.",
            "A car profile is never one, as it has turn costs and measures the fastest route. Pass --interface paths "
            "to learn from the routes themselves, or use a service that measures shortest paths, such as OSRM with "
            "distance.lua or oneway.lua from recon's manual.",
            other_cause,
        ]
        return OracleError(" ".join(filter(None, sentences)))
