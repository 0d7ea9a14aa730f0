"""Infers what weighs the relationships of each type."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from recon.base.errors import Ambiguous, InputError
from recon.base.wording import choose_among
from recon.files.names import named_as_weights
from recon.graph.ignoring import is_ignored
from recon.graph.read_options import ReadOptions
from recon.graph.selection import LOADED_LABEL, SelectedType
from recon.graph.weights import HEAVIEST, LIGHTEST
from recon.oracles.neo4j.expressions import any_type
from recon.oracles.neo4j.labels_and_types import LabelsAndTypes
from recon.server.connection import Database
from recon.server.statements import Cypher, statement


class _WeightCandidate(NamedTuple):
    """A property that could be a type's weight."""

    name: str
    is_number: bool
    """Whether any relationship of the type holds a number in it."""
    usable: int
    """The number of relationships that hold a positive number in it, a duration, or such a number written as text."""


def infer_weights(
    database: Database,
    selected: LabelsAndTypes,
    options: ReadOptions,
    earlier: Sequence[SelectedType],
    *,
    by_rule: bool,
) -> list[SelectedType]:
    """The weights that the user gave, or else those of an `earlier` run. `by_rule`, the other types get their own."""
    properties = _properties(database, selected)
    is_for_a_file = options.for_comparison and selected.labels == [LOADED_LABEL]
    given = () if is_for_a_file else options.weights

    def may_weigh(type_: str, name: str | None) -> bool:
        return name is None or not is_ignored(options.ignore, [type_], name, is_key_or_weight=True)

    def inferred(type_: str) -> str | None:
        candidates = [each for each in properties[type_] if may_weigh(type_, each.name)]
        stored = next((each for each in earlier if each.type == type_), None)
        if stored and not may_weigh(type_, stored.weight):
            return None
        if not (by_rule or options.weights):
            return _as_before(candidates, stored, earlier)
        try:
            return _by_rule(database, type_, 1 if options.skip_invalid else selected.types[type_], candidates, stored)
        except Ambiguous:
            if options.weights_optional:
                return None
            raise

    weights: Mapping[str, str | None]
    if options.unweighted:
        weights = {}
    elif given:
        weights = _given(database, properties, given) if any(selected.types.values()) else {}
    else:
        weights = {type_: inferred(type_) for type_ in selected.types}

    def unused(type_: str) -> list[str]:
        numeric = (each.name for each in properties[type_] if each.is_number or each.usable)
        return [
            name for name in numeric if name != weights.get(type_) and not is_ignored(options.ignore, [type_], name)
        ]

    return [SelectedType(type=type_, weight=weights.get(type_), unused=unused(type_)) for type_ in selected.types]


def _properties(database: Database, selected: LabelsAndTypes) -> dict[str, list[_WeightCandidate]]:
    weight = statement("selection/weight", value=Cypher("value"))
    text = statement("schema/edge_properties", labels=selected.nodes, types=any_type(selected.types), weight=weight)
    properties = defaultdict(list)
    for type_, *fields in database.read(text, lightest=LIGHTEST, heaviest=HEAVIEST):
        properties[type_].append(_WeightCandidate(*fields))
    return properties


def _by_rule(
    database: Database, type_: str, needed: int, properties: list[_WeightCandidate], stored: SelectedType | None
) -> str | None:
    """A property with a usual name, or else the only numeric one if it has the `needed` number of usable values.

    What weighed the type in a stored run still does, and what that run passed over is passed over again.
    """
    if stored and stored.weight:
        return stored.weight
    properties = [each for each in properties if not (stored and each.name in stored.unused)]
    names = [each.name for each in properties]
    usual = [properties[at] for at in named_as_weights(names, [each.usable > 0 for each in properties])]
    if len(usual) > 1:
        raise Ambiguous(
            f"More than one weight fits the {type_!r} relationships in {database.title}.",
            [f"Pass --weight with one of: {', '.join(repr(each.name) for each in usual)}."],
            [*(["--weight", each.name] for each in usual), ["--unweighted"]],
        )
    if usual:
        return usual[0].name
    numeric = [each for each in properties if each.is_number] or [each for each in properties if each.usable]
    return numeric[0].name if len(numeric) == 1 and numeric[0].usable >= needed else None


def _as_before(
    properties: list[_WeightCandidate], stored: SelectedType | None, earlier: Sequence[SelectedType]
) -> str | None:
    """A type's weight as in the earlier run. A new type takes a property that the user chose for another, if it has
    one."""
    if stored:
        return stored.weight
    chosen = {each.weight for each in earlier}
    return next((each.name for each in properties if each.name in chosen), None)


def _given(database: Database, properties: dict[str, list[_WeightCandidate]], texts: tuple[str, ...]) -> dict[str, str]:
    """Each type's weight by `--weight`. `TYPE.prop` wins over a bare `prop`, and otherwise the later of two."""
    held = [(type_, each.name) for type_ in properties for each in properties[type_]]
    bare: dict[str, str] = {}
    qualified: dict[str, str] = {}
    for text in texts:
        fits = {type_: name for type_, name in held if name == text}
        own = {type_: name for type_, name in held if f"{type_}.{name}" == text}
        if not (fits or own):
            names = dict.fromkeys(f"{type_}.{name}" if "." in text else name for type_, name in held)
            way_out = choose_among("--weight", text, names) if names else "They have none: pass --unweighted."
            raise InputError(f"No selected relationship in {database.title} has a property {text!r}. {way_out}")
        bare |= fits
        qualified |= {} if fits else own
    return bare | qualified
