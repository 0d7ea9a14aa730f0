"""Finds an interface by the name that a user gives, as in `--interface distances:round=500`."""

from collections.abc import Iterator
from dataclasses import replace

from recon.base.choices import GUESS, INTERFACES
from recon.base.errors import InputError
from recon.base.extras import load_interface
from recon.queries.allowed import AllowedQueries
from recon.queries.limits import EXAMPLE, Limits
from recon.run.composite import COMPOSITE
from recon.run.counts import COUNTS
from recon.run.interface import Interface


class OwnInterface(Interface):
    """The interface on which nothing is answered but the user's own queries."""

    queries = AllowedQueries((), name="own")
    description = "only your own queries"

    def usual_algorithms(self, allowed: AllowedQueries) -> list[str]:
        return [GUESS]


OWN = OwnInterface()
_OF_THE_MAIN_JOB = {each.queries.name: each for each in (COMPOSITE, COUNTS, OWN)}


def interface_of(allowed: AllowedQueries) -> Interface:
    """The interface to which these queries belong."""
    interface = _find(allowed.name)
    assert interface is not None
    return interface


def parse_interface(spec: str) -> AllowedQueries:
    """The queries that an interface's name allows, with any limits that follow it.

    >>> parse_interface("distances").kinds, parse_interface("paths:from=3").limits.origins
    (('distance',), 3)
    """
    name, colon, text = spec.partition(":") if isinstance(spec, str) else ("", "", "")
    if (interface := _find(name)) is None:
        raise InputError(
            f"There is no interface {spec!r}. Choose one of: {', '.join(INTERFACES)}, mutual. Limits may follow, as in "
            f"{EXAMPLE}."
        )
    limits = Limits.parse(text, name) if colon else Limits()
    if limits.other_than(interface.supported_limits):
        raise InputError(
            f"{spec} has a limit that is not for {name}. All are for distances, as in {EXAMPLE}, and only `from` and "
            "`busiest` are for paths and mutual too."
        )
    return replace(interface.queries, limits=limits)


def defaults() -> Iterator[AllowedQueries]:
    """The queries of each interface that may be an oracle's default, in order. Each is loaded only on need."""
    return map(parse_interface, INTERFACES)


def _find(name: str) -> Interface | None:
    return _OF_THE_MAIN_JOB.get(name) or load_interface(name)
