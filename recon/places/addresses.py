"""The kinds of place, and the address of a stored run: a place, then @ and an id or a name."""

import re
from pathlib import Path

NAMES = ("hidden", "recovered")
_NAMED_RUN = re.compile(r"(recovered|hidden)@(.*)")
_RUN_AT_URI = re.compile(r"((?:bolt|neo4j)[+\w]*://(?:[\w.-]+|\[[\w:]+\])(?::\d+)?(?:/[^@]*)?)@(?!localhost$)([\w~-]+)")
"""What follows a user's name or a password is a host, which mostly has a dot or a port. A run has neither."""


def split(place: str) -> tuple[str, str | None]:
    """The place without its run, and the run's id or name if it has one.

    >>> split("recovered@nightly~1"), split("bolt://host:7687@ab12"), split("me@home.csv")
    (('recovered', 'nightly~1'), ('bolt://host:7687', 'ab12'), ('me@home.csv', None))
    """
    found = _NAMED_RUN.fullmatch(place) or _RUN_AT_URI.fullmatch(place)
    return (found[1], found[2]) if found and not Path(place).is_file() else (place, None)


def without_run(place: str) -> str:
    return split(place)[0]


def names_a_run(place: str) -> bool:
    return place == "recovered" or split(place)[1] is not None


def is_file(place: str) -> bool:
    return without_run(place) not in NAMES and "://" not in place


def is_service(place: str) -> bool:
    return place.lower().startswith(("osrm:", "osrm+"))


def is_database(place: str) -> bool:
    return not (is_file(place) or is_service(place))


def called(place: str) -> str:
    """What a sentence calls the graph there."""
    if place in NAMES:
        return f"the {place} graph"
    return place if names_a_run(place) else re.sub(r"://[^/]*@", "://", place)
