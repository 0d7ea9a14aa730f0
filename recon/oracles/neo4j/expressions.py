"""A selection as Cypher. No other module spells one."""

from collections.abc import Iterable, Sequence

from recon.graph.selection import SelectedLabel, SelectedType, Selection
from recon.server.statements import Cypher, escape, statement

OWN_LABELS = ("ReconRun", "ReconDraft", "ReconLoading", "ReconRestoring", "RecoveredVertex")
NOT_OUR_OWN = Cypher("(" + "&".join(f"!{label}" for label in OWN_LABELS) + ")")
ANY_TYPE = Cypher("")
PatternArrows = tuple[Cypher, Cypher]
"""What stands left and right of a relationship in a pattern."""
EITHER_WAY = (Cypher("-"), Cypher("-"))
FORWARD = (Cypher("-"), Cypher("->"))
BACKWARD = (Cypher("<-"), Cypher("-"))


def gaps(selection: Selection, *, absent_is_one: bool, unusable_is_one: bool) -> dict[str, Cypher]:
    """What fills a statement about the graph. It calls a relationship `r`, and one beside that `twin`.

    With `absent_is_one`, a relationship that lacks the property of its type's weight weighs 1. With `unusable_is_one`,
    so does one whose value cannot be a weight.
    """

    def weight(variable: str) -> Cypher:
        usable = _weight(variable, selection.relationships, absent_is_one)
        return Cypher(f"coalesce({usable}, 1.0)") if unusable_is_one else usable

    return {
        "labels": NOT_OUR_OWN if selection.all else any_label(each.label for each in selection.nodes),
        "types": ANY_TYPE if selection.all else any_type(each.type for each in selection.relationships),
        "type": statement("selection/type"),
        "value": _value("r", selection.relationships, absent_is_one),
        "usable_weight": _weight("r", selection.relationships, absent_is_one and not unusable_is_one),
        "weight": weight("r"),
        "twin_weight": weight("twin"),
        "is_edge": Cypher(f"{weight('r')} IS NOT NULL" if selection.invalid_weights == "skip" else "true"),
    }


def any_label(labels: Iterable[str | None], *, not_our_own: bool = False) -> Cypher:
    """A label expression that matches any of these. None stands for having no label.

    >>> print(any_label(["Bus stop", None]))
    (`Bus stop`|!%)
    """
    either = "(" + "|".join("!%" if label is None else escape(label) for label in labels) + ")"
    return Cypher(f"({either}&{NOT_OUR_OWN})" if not_our_own else either)


def any_type(types: Iterable[str]) -> Cypher:
    return Cypher(":" + ("|".join(map(escape, types)) or "EDGE"))


def is_named_by(nodes: SelectedLabel, before: Sequence[SelectedLabel], after: Sequence[str | None]) -> Cypher:
    """Whether these `nodes` name node `a`, which has their label. A node goes by the first of its labels whose key it
    has, and otherwise by the last.

    >>> print(is_named_by(SelectedLabel(label="B", key=["y"]), [SelectedLabel(label="A", key=["x"])], ["C"]))
    NOT (a:(`A`) AND a.`x` IS NOT NULL) AND (a.`y` IS NOT NULL OR NOT a:(`C`))
    """

    def has_key(each: SelectedLabel) -> str:
        return " AND ".join(f"a.{escape(name)} IS NOT NULL" for name in each.key) or "true"

    conditions = [f"NOT (a:{any_label([each.label])} AND {has_key(each)})" for each in before]
    if after:
        conditions.append(f"({has_key(nodes)} OR NOT a:{any_label(after)})")
    return Cypher(" AND ".join(conditions) or "true")


def _value(variable: str, relationships: Sequence[SelectedType], absent_is_one: bool) -> Cypher:
    """What a relationship holds for a weight, usable or not."""

    def held(name: str) -> str:
        return f"coalesce({variable}.{escape(name)}, 1.0)" if absent_is_one else f"{variable}.{escape(name)}"

    values = {each.type: held(each.weight) if each.weight else "1.0" for each in relationships}
    if len(set(values.values())) <= 1:
        return Cypher(next(iter(values.values()), "1.0"))
    cases = " ".join(
        f"WHEN {variable}:{escape(type_)} THEN {value}" for type_, value in values.items() if value != "1.0"
    )
    return Cypher(f"CASE {cases} ELSE 1.0 END")


def _weight(variable: str, relationships: Sequence[SelectedType], absent_is_one: bool) -> Cypher:
    if not any(each.weight for each in relationships):
        return Cypher("1.0")
    return statement("selection/weight", value=_value(variable, relationships, absent_is_one))
