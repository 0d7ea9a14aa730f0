"""Which properties of a database are read, and whether they fit in memory."""

import logging
import shlex
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

from recon.base.errors import InputError
from recon.graph.ignoring import is_ignored
from recon.graph.properties import NO_PROPERTIES, PropertyMap, long_bytes
from recon.graph.selection import Selection
from recon.oracles.neo4j.schema_stats import SchemaStats
from recon.server.connection import Database
from recon.server.statements import Cypher, statement

MOST_BYTES = 2 * 10**9
"""The most memory that the texts and lists of one graph may take. A comparison holds two graphs."""
SAMPLE = 1000
"""The number of nodes, and of relationships, from which that memory is estimated."""
_ANY_OWNER = ""
_PLAIN_TYPES = frozenset([str, int, float, bool])
_STAND_INS = "BrokenHydrationObject", "UnsupportedType"
log = logging.getLogger("recon")


class PropertyFilter:
    """Turns the patterns of `--ignore` into names, so that the server does not send those properties."""

    def __init__(self, database: Database, selection: Selection) -> None:
        self._selection = selection
        self._names: list[str] = []
        self._labels: list[str] = []
        self.of_node = Cypher("properties(a)")
        """The expression for the properties of the node `a`."""
        self.of_relationship = Cypher("properties(r)")
        """The expression for the properties of the relationship `r`."""
        if selection.ignore:
            self._names = database.one(statement("schema/property_names"))["names"]
            self._labels = SchemaStats(database).labels
            self.of_node = statement("selection/properties", element="a", owners=Cypher("labels(a)"))
            self.of_relationship = statement("selection/properties", element="r", owners=Cypher("[type(r)]"))
        self.ignored_of_relationships = {
            each.type: self._ignored([each.type], spared=[each.weight]) for each in selection.relationships
        }
        """The parameter `$ignored` for relationships."""

    def ignored_of_nodes(self, key: Sequence[str]) -> dict[str, list[str]]:
        """The parameter `$ignored` for the nodes that have this key."""
        of_any = self._ignored([], spared=key)
        of_labels = {label: sorted(set(self._ignored([label], spared=key)) - set(of_any)) for label in self._labels}
        return of_labels | {_ANY_OWNER: of_any}

    def warn_unused_patterns(self, patterns: Sequence[str]) -> None:
        """Warn of a pattern that names nothing, since a misspelled one would let a secret be copied."""
        owners = [*self._labels, *(each.type for each in self._selection.relationships)]
        for pattern in patterns:
            if self._names and not any(is_ignored([pattern], owners, name) for name in self._names):
                log.warning("--ignore %s names no property of this database.", shlex.quote(pattern))

    def _ignored(self, owners: list[str], spared: Sequence[str | None]) -> list[str]:
        return [name for name in self._names if name not in spared and is_ignored(self._selection.ignore, owners, name)]


def property_maps(sent: Iterable[Any]) -> list[PropertyMap]:
    """The properties as maps. The server sends each as a map or, if it left some out, as a list of pairs."""
    maps = [(each if type(each) is dict else dict(each)) or NO_PROPERTIES for each in sent]
    if not _PLAIN_TYPES.issuperset(map(type, chain.from_iterable(map(dict.values, maps)))):
        for name, value in chain.from_iterable(map(dict.items, maps)):
            _require_readable(name, value)
    return maps


def _require_readable(name: str, value: object) -> None:
    """Refuse a value that the driver cannot read, for which it puts a stand-in. All entries of a list are of one
    type."""
    if isinstance(value, list):
        for entry in value if value and type(value[0]) not in _PLAIN_TYPES else ():
            _require_readable(name, entry)
    elif type(value).__name__ in _STAND_INS:
        raise InputError(
            f"The property {name!r} has a value that the driver cannot read, such as a date beyond the years 1 to "
            f"9999. Pass --ignore {shlex.quote(name)}."
        )


def estimated_bytes(sample: Iterable[Sequence[Any]], share: float) -> Counter[str]:
    """The memory for each property, as `--ignore` would name it, from a sample of owners and properties."""
    estimated: Counter[str] = Counter()
    for owners, properties in sample:
        for name, value in dict(properties).items():
            estimated[".".join([*owners[:1], name])] += round(long_bytes(value) / share)
    return estimated


def require_room(estimated: Counter[str], title: str) -> None:
    """Refuse properties that would not fit, and name the fewest without which the rest would."""
    excess = estimated.total() - MOST_BYTES
    options = []
    for name, size in estimated.most_common():
        if excess > 0:
            options += ["--ignore", name]
            excess -= size
    if options:
        raise InputError(
            f"The texts and lists in {title} would take about {estimated.total() / 1e9:.1f} GB of memory, and recon "
            f"holds at most {MOST_BYTES / 1e9:g} GB. Pass {shlex.join(options)}, or choose a part with --label."
        )
