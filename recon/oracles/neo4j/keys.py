"""Infers what names the nodes of each label."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property

from recon.base.errors import InputError
from recon.base.wording import choose_among
from recon.graph.ignoring import is_ignored
from recon.graph.read_options import ReadOptions
from recon.graph.selection import ELEMENT_ID, LOADED_KEY, LOADED_LABEL, SelectedLabel
from recon.oracles.neo4j.expressions import any_label, is_named_by
from recon.oracles.neo4j.labels_and_types import LabelsAndTypes
from recon.server.connection import Database, StatementRefused
from recon.server.statements import Cypher, statement

Key = tuple[str, ...]
_LONGEST = 256
"""The longest text that may be a key. Longer text is content, not a name."""
_USUAL = re.compile(r"(?i:^(key|id|uuid|name|title|code)$)|(?i:_id$)|[a-z]I[Dd]$")


def infer_keys(
    database: Database, selected: LabelsAndTypes, options: ReadOptions, earlier: Sequence[SelectedLabel]
) -> list[SelectedLabel]:
    """Each label with its key: as the user spelled it, as in an `earlier` run, or else as inferred."""
    labels = [_KeyCandidates(database, label, selected.everything, options.ignore) for label in selected.labels]
    by_name = {label.name: label for label in labels}
    known = {each.label: each for each in earlier if each.label in by_name and by_name[each.label].may_have(each.key)}
    known |= {
        name: SelectedLabel(label=name, key=list(key), declared=True)
        for name, key in _given(labels, options.keys).items()
    }
    constraints = _constraints(database) if known.keys() != set(selected.labels) else {}
    nodes: list[SelectedLabel] = []
    for label in labels:
        if label.name not in known:
            after = selected.labels[len(nodes) + 1 :]
            constrained = list(filter(label.may_have, constraints.get(label.name or "", [])))
            key = _infer(label, constrained, nodes, after)
            is_declared = key in constrained or (label.name, key) == (LOADED_LABEL, (LOADED_KEY,))
            known[label.name] = SelectedLabel(label=label.name, key=list(key), declared=is_declared)
        nodes.append(known[label.name].replace(count=0))
    return nodes


class _KeyCandidates:
    """The properties that could name the nodes of one label."""

    def __init__(self, database: Database, name: str | None, not_our_own: bool, ignore: Sequence[str]) -> None:
        self.database, self.name = database, name
        self._labels = any_label([name], not_our_own=not_our_own)
        self._ignore = ignore

    def may_have(self, key: Sequence[str]) -> bool:
        """Whether `--ignore` leaves these properties to be its key."""
        owners = [self.name] if self.name else []
        return not any(is_ignored(self._ignore, owners, name, is_key_or_weight=True) for name in key)

    @cached_property
    def properties(self) -> list[str]:
        return sorted(self.database.one(statement("schema/node_properties", labels=self._labels))["names"])

    def candidates(self) -> list[str]:
        """The properties that could be the key.

        A key is on every node, so one node shows all that could be. Usual names come first, then short values.
        """
        rows = self.database.read(statement("schema/candidate_keys", labels=self._labels))
        return [name for name, _ in sorted(rows, key=lambda row: (not _USUAL.search(row[0]), row[1], row[0]))]

    def key(self, text: str) -> Key | None:
        """`text` as a key of this label. A property's own name comes before any other reading."""
        if text in self.properties:
            return (text,)
        parts = tuple(part.strip() for part in text.split(","))
        return () if text == ELEMENT_ID else parts if set(parts) <= set(self.properties) else None

    def is_told_apart(self, key: Key, is_named: Cypher, *, floats: bool, alone: bool) -> bool:
        """Whether this key tells all nodes of the label apart.

        A label that is `alone` keeps its keys' types, and any length. Otherwise a name is text.
        """
        seen: set[tuple[object, ...]] = set()
        count, least = 0, []
        text = statement("schema/key_samples", labels=self._labels, is_named=is_named)
        for (page,) in self.database.pages(text, key=key, longest=_LONGEST + 1):
            values = [value for row in page for value in row]
            if any(value is None or value != value for value in values):
                return False
            if not alone and any(isinstance(value, str) and len(value) > _LONGEST for value in values):
                return False
            seen.update(tuple(row if alone and len(key) == 1 else map(str, row)) for row in page)
            if len(seen) < (count := count + len(page)):
                return False
            least += [min(values, key=_text_first)] if values else []
        return floats or not isinstance(min(least, key=_text_first, default=0), float)


def _text_first(value: object) -> tuple[bool, object]:
    return not isinstance(value, str), value


def _given(labels: list[_KeyCandidates], texts: Sequence[str]) -> dict[str | None, Key]:
    """Each label's key by `--key`. `Label.prop` wins over a bare `prop`, and otherwise the later of two."""
    bare: dict[str | None, Key] = {}
    qualified: dict[str | None, Key] = {}
    for text in texts:
        fits = {label.name: key for label in labels if (key := label.key(text)) is not None}
        owners = [label for label in labels if label.name and text.startswith(f"{label.name}.")]
        own = {
            label.name: key for label in owners if (key := label.key(text.removeprefix(f"{label.name}."))) is not None
        }
        if not (fits or own):
            whose = f"{owners[0].name!r} node" if owners else "selected node"
            names = {
                f"{label.name}.{name}" if owners or ("." in text and label.name) else name
                for label in owners or labels
                for name in label.properties
            }
            way_out = choose_among("--key", text, [*sorted(names), ELEMENT_ID])
            raise InputError(f"No {whose} in {labels[0].database.title} has the key {text!r}. {way_out}")
        bare |= fits
        qualified |= {} if fits else own
    return bare | qualified


def _infer(label: _KeyCandidates, constrained: list[Key], before: list[SelectedLabel], after: list[str | None]) -> Key:
    """A key that all of its nodes have. Failing that, one that is lacking only where a label `after` it steps in."""
    if label.name is None:
        return ()  # Nothing says that such nodes are of one kind.
    candidates = [(name,) for name in label.candidates() if label.may_have([name])]
    if label.name == LOADED_LABEL and (LOADED_KEY,) in candidates:
        return (LOADED_KEY,)
    # Fractions mostly measure things, and do not name them.
    may_hold_fractions = constrained + (candidates if len(candidates) == 1 == len(label.properties) else [])
    for others in [[], after] if after else [[]]:
        for key in dict.fromkeys(constrained + candidates):
            is_named = is_named_by(SelectedLabel(label=label.name, key=list(key)), before, others)
            if label.is_told_apart(key, is_named, floats=key in may_hold_fractions, alone=not (before or after)):
                return key
    return ()


def _constraints(database: Database) -> dict[str, list[Key]]:
    found: dict[str, list[Key]] = {}
    with suppress(StatementRefused):  # A user may lack the right to list them.
        for label, properties in database.read(statement("schema/constraints")):
            found.setdefault(label, []).append(tuple(properties))
    return {label: sorted(keys, key=lambda key: (len(key), key)) for label, keys in found.items()}
