"""Infers which labels and types make up the graph."""

from dataclasses import dataclass

from recon.base.errors import Ambiguous, InputError
from recon.base.wording import choose_among, listed
from recon.database.hidden.census import Census
from recon.database.hidden.expressions import any_label, any_type
from recon.model.selection import Wanted

AS_LOADED = "Vertex", "EDGE"
_MOST_SUGGESTED = 6


@dataclass(frozen=True)
class Extent:
    labels: list[str | None]
    types: list[str]
    single: bool = False
    """One label and one type, chosen by no more than one --label and one --type."""
    typed_load: bool = False
    """A graph that `load --directed` wrote, in which each relationship has its own type."""

    @property
    def as_loaded(self) -> bool:
        return self.typed_load or (*self.labels, *self.types) == AS_LOADED


def infer_extent(census: Census, wanted: Wanted) -> Extent:
    if wanted.directed and (loaded := _typed_load(census, wanted)):
        return loaded
    if wanted.everything:
        _require_nodes(census)
        return Extent([*census.labels, *([None] if census.count(None) else [])], list(census.types))
    for label in wanted.labels:
        if not census.count(label):
            way_out = choose_among("--label", label, census.labels)
            raise InputError(f"{census.database.title} has no node labelled {label!r}. {way_out}")
    if len(wanted.labels) <= 1 and len(wanted.types) <= 1 and (single := _single(census, wanted)):
        return Extent([single[0]], [single[1]], single=True)
    if not wanted.types and (loaded := _typed_load(census, wanted)):
        return loaded
    if wanted.labels:
        labels: list[str | None] = list(wanted.labels)
        joining = census.types_among(any_label(labels))
        if len(labels) == 1 and not wanted.types:
            raise _ambiguous(census, "type", [["--label", *wanted.labels, *_each("--type", list(joining))]], labels)
    elif wanted.types:
        labels = census.labels_at_ends(wanted.types)
        joining = census.types_among(any_label(labels), any_type(wanted.types)) if labels else {}
    else:
        _require_nodes(census)
        raise _ambiguous(census, "label and type", [], None)
    for type_ in wanted.types:
        if type_ not in joining:
            way_out = choose_among("--type", type_, joining if wanted.labels else census.types)
            if type_ in census.types:
                way_out = "Leave --label out to take the labels at its ends."
            raise InputError(
                f"{census.database.title} has no relationship of type {type_!r} between the selected nodes. {way_out}"
            )
    return Extent(labels, list(wanted.types or joining))


def _typed_load(census: Census, wanted: Wanted) -> Extent | None:
    whole = list(census.labels) == ["Vertex"] and not census.count(None) if wanted.everything else True
    if not (whole and wanted.labels in ((), ("Vertex",)) and (types := census.loaded_types)):
        return None
    return Extent(["Vertex"], list(wanted.types or types), typed_load=True) if set(wanted.types) <= set(types) else None


def _single(census: Census, wanted: Wanted) -> tuple[str, str] | None:
    """The graph that `load` wrote, or else the only label and type that fit."""
    label, type_ = (*wanted.labels, AS_LOADED[0])[0], (*wanted.types, AS_LOADED[1])[0]
    if ((wanted.labels and wanted.types) or (label, type_) == AS_LOADED) and census.joins(label, type_):
        return label, type_
    labels = wanted.labels or list(census.labels)
    fitting = [
        (label, type_)
        for label in labels
        for type_ in census.types_among(any_label([label]))
        if type_ in wanted.types or not wanted.types
    ]
    if not fitting and len(labels) == 1 and not wanted.types:
        return labels[0], AS_LOADED[1]
    return fitting[0] if len(fitting) == 1 else None


def _require_nodes(census: Census) -> None:
    if not census.totals[0]:
        raise InputError(f"{census.database.title} is empty. Put a graph there with `recon load`.")


def _ambiguous(census: Census, what: str, first: list[list[str]], labels: list[str | None] | None) -> Ambiguous:
    def counts(things: dict[str, int]) -> str:
        commonest = sorted(things, key=lambda name: -things[name])
        return listed([f"{name} ({things[name]:,})" for name in commonest], 30) or "none"

    types = census.types_among(any_label(labels)) if labels else census.types
    given = ["--label", str(labels[0])] if labels else []
    singly = [[*given, "--type", type_] for type_ in sorted(types, key=lambda name: -types[name])[:_MOST_SUGGESTED]]
    return Ambiguous(
        f"No single {what} makes up the graph in {census.database.title}.",
        [f"Labels: {counts(census.labels)}.", f"Types: {counts(census.types)}."],
        [["--all"], *first, *singly],
        replaces=("--label", "--type"),
    )


def _each(option: str, names: list[str]) -> list[str]:
    return [word for name in names for word in (option, name)]
