"""What a database holds, apart from recon's own runs and drafts."""

from collections.abc import Iterable
from functools import cached_property

from recon.oracles.neo4j.expressions import ANY_TYPE, NOT_OUR_OWN, OWN_LABELS, any_label, any_type
from recon.server.connection import Database
from recon.server.statements import Cypher, statement

LabelSets = dict[tuple[str, ...], int]
"""For each set of labels, the number of nodes that have just those."""


class SchemaStats:
    """The labels and types of a database, with their counts."""

    def __init__(self, database: Database) -> None:
        self.database = database

    @cached_property
    def labels(self) -> list[str]:
        names = sorted(set(self.database.one(statement("schema/labels"))["labels"]) - set(OWN_LABELS))
        return [name for name in names if self.count(name)]

    @cached_property
    def totals(self) -> tuple[int, int]:
        """The nodes and the relationships. The server keeps these counts, so they cost no scan."""
        nodes, relationships = self.database.one(statement("schema/totals"))
        return nodes, relationships

    def count(self, label: str) -> int:
        return int(self.database.one(statement("schema/count", labels=label))["nodes"])

    def label_sets(self, labels: Cypher = NOT_OUR_OWN) -> LabelSets:
        return {tuple(each): count for each, count in self.database.read(statement("schema/label_sets", labels=labels))}

    def types_among(self, labels: Cypher = NOT_OUR_OWN, types: Cypher = ANY_TYPE) -> dict[str, int]:
        """The number of relationships of each type that have both ends among `labels`."""
        return dict(map(tuple, self.database.read(statement("schema/types", labels=labels, types=types))))

    def labels_at_ends(self, types: Iterable[str], earlier: Iterable[str | None] = ()) -> list[str | None]:
        """Enough labels to hold every end, beginning with the `earlier` ones.

        A second label, such as HighValue, would draw in nodes of other kinds. So an end that no label so far holds adds
        only its narrowest: the one that comes in the fewest combinations.
        """
        rows = self.database.read(statement("schema/ends", labels=NOT_OUR_OWN, types=any_type(types)))
        found = set(earlier)
        for labels in sorted((sorted(labels) for (labels,) in rows), key=lambda labels: (len(labels), labels)):
            if len(labels) <= 1:
                found.update(labels or [None])
            elif found.isdisjoint(labels):
                found.add(min(labels, key=self._breadth))
        return sorted(found, key=lambda label: (label is None, label))

    def _breadth(self, label: str) -> tuple[int, int]:
        sets = self.label_sets(any_label([label]))
        return len(sets), sum(sets.values())
