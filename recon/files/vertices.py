"""The vertices that a reader finds, and what they are to be called."""

import re
from collections import Counter
from collections.abc import Hashable, Mapping

import numpy as np

from recon.base.errors import InputError
from recon.base.wording import choose_among, nfc_text
from recon.graph.coordinates import NAMES, among_attributes
from recon.graph.inventory import COORDINATES
from recon.graph.labels import read_labels
from recon.graph.numeric.arrays import Floats, Ints
from recon.graph.read_options import ReadOptions

_USUAL_NAMES = "name", "label", "Name", "Label", "title"
_LABELS = "labels", "_labels"
"""The attributes that hold a node's labels, as recon and APOC write them."""
_COORDINATES = {name for pair in NAMES for name in pair}


class Vertices:
    """The vertices of a file, numbered in the order in which they are found."""

    def __init__(self, options: ReadOptions, *, whole: bool) -> None:
        """Unless the vertices are wanted `whole`, only the attributes that might name or place them are kept."""
        self._options = options
        self._kept = None if whole else {options.key, *_USUAL_NAMES, *_LABELS}
        self.numbers: dict[Hashable, int] = {}
        """The number of each vertex, by its key. Where there are two kinds of vertex, a key is a pair of a kind and an
        id."""
        self.labels: dict[Hashable, Hashable] = {}
        """Names for vertices that the file only numbers."""
        self.attributes: dict[str, dict[Hashable, object]] = {}
        self._valued: set[str] = set()
        """The attributes that hold more than a vertex's id."""
        self._declared_accented: set[str] = set()

    def add(self, key: Hashable, attributes: Mapping[str, object] | None = None) -> None:
        self.numbers.setdefault(key, len(self.numbers))
        if isinstance(key, str) and not key.isascii():
            self._declared_accented.add(key)
        for name, value in attributes.items() if attributes else ():
            values = self.attributes.setdefault(name, {})
            if name not in self._valued and value not in (None, "", key):
                self._valued.add(name)
            is_wanted = self._kept is None or name == self._options.key or name.lower() in _COORDINATES
            if is_wanted or (name in (self._kept or ()) and value != key):
                values[key] = value

    def merge_spellings(self) -> Ints:
        """The new number of each vertex, after equal names are merged.

        A name that is there in two Unicode forms becomes one vertex, unless the file declares both as vertices.

        Returns the new number for each old one.
        """
        keys = list(self.numbers)
        ends = {key for key in keys if isinstance(key, str) and not key.isascii()} - self._declared_accented
        preferred = {key: key for key in ends} | {nfc_text(key): key for key in sorted(self._declared_accented)}
        twins: dict[Hashable, str] = {key: twin for key in ends if (twin := preferred.get(nfc_text(key), key)) != key}
        if not twins:
            return np.arange(len(keys))
        self.numbers.clear()
        return np.array([self.numbers.setdefault(twins.get(key, key), len(self.numbers)) for key in keys])

    def names(self, where: str, notes: list[str]) -> list[Hashable]:
        """The vertices' names, in the order of their numbers. What the user should know is added to `notes`."""
        wanted = self._options.key
        if wanted and (wanted in self.attributes or not (self._options.for_comparison or wanted == "id")):
            return self._by_attribute(wanted, where)
        keys = self._as_in_the_file(notes)
        if not self.labels and (better := next(filter(self._names_all, _USUAL_NAMES), None)):
            notes.append(f"Vertices go by their ids. To name them by the attribute {better!r}, pass --key {better}.")
        if twins := _twins(keys):
            notes.append(
                f"{twins[0]!r} and {twins[1]!r} are taken for two vertices. If they are one, spell them alike."
            )
        return keys

    def records(self) -> list[dict[str, object]]:
        """Each vertex's attributes, and its id."""
        attributes = self.attributes.items()
        return [{name: values.get(key) for name, values in attributes} | {"id": key} for key in self.numbers]

    def node_labels(self) -> list[list[str]] | None:
        values = next((self.attributes[name] for name in _LABELS if name in self.attributes), None)
        return read_labels([values.get(key) for key in self.numbers]) if values else None

    def label_attribute(self) -> list[str]:
        """The attribute that holds the labels, if one does."""
        return [name for name in _LABELS if name in self.attributes][:1] if self.node_labels() else []

    def other_attributes(self, *, are_placed: bool) -> set[str]:
        """The attributes that neither name nor label the vertices, nor hold the coordinates of vertices that
        `are_placed`."""
        naming = {self._options.key, "id", *(["label"] if self.labels else [])}
        others = self._valued - naming - set(self.label_attribute())
        return others - COORDINATES if are_placed else others

    def coordinates(self) -> Floats | None:
        return among_attributes(self.attributes, lambda name: map(self.attributes[name].get, self.numbers))

    def _as_in_the_file(self, notes: list[str]) -> list[Hashable]:
        if isinstance(next(iter(self.numbers), None), tuple):
            pairs = [key for key in self.numbers if isinstance(key, tuple)]
            if len({id for _, id in pairs}) == len(pairs):
                return [id for _, id in pairs]
            notes.append("Two kinds of vertex share ids, as in a two-mode network, so each is named Kind:id.")
            return [f"{kind}:{id}" for kind, id in pairs]
        if not self.labels or self._options.key == "id":
            return list(self.numbers)
        if len(set(keys := [self.labels.get(key, key) for key in self.numbers])) < len(keys):
            notes.append("Some vertices share a name, so their numbers are the keys.")
            return list(self.numbers)
        return keys

    def _names_all(self, name: str) -> bool:
        values = self.attributes.get(name, {})
        return len({value for value in values.values() if _can_name(value)}) == len(self.numbers) > 0

    def _by_attribute(self, name: str, where: str) -> list[Hashable]:
        if name not in self.attributes:
            raise InputError(
                f"{where}: no vertex has the attribute {name!r}. {choose_among('--key', name, self.attributes)}"
            )
        values = self.attributes[name]
        way_out = "Correct that, or pass --key with another attribute."
        if lacking := [key for key in self.numbers if not _can_name(values.get(key))]:
            raise InputError(f"{where}: vertex {lacking[0]!r} has no text or number as its {name!r}. {way_out}")
        keys: list[Hashable] = [values[key] for key in self.numbers]
        if len(set(keys)) < len(keys):
            raise InputError(
                f"{where}: two vertices have the {name!r} {Counter(keys).most_common(1)[0][0]!r}. {way_out}"
            )
        return keys


def _can_name(value: object) -> bool:
    if isinstance(value, str):
        return bool(value) and (value.isascii() or not any("\ud800" <= letter <= "\udfff" for letter in value))
    return (type(value) is int and abs(value) < 1 << 63) or (type(value) is float and value == value)


def _twins(keys: list[Hashable]) -> tuple[Hashable, Hashable] | None:
    """Two keys that may be one vertex: 2 and "2", "2" and a spreadsheet's "2.0", or R's "1e+05"."""
    odd = [key for key in keys if not isinstance(key, str) or key.endswith(".0") or "e+" in key.lower()]
    texts = {key for key in keys if isinstance(key, str)} if odd else set()
    return next(((plain, key) for key in odd if (plain := _plainly(str(key))) != key and plain in texts), None)


def _plainly(key: str) -> str:
    return f"{float(key):.0f}" if re.fullmatch(r"\d(\.\d+)?[eE]\+\d\d", key) else key.removesuffix(".0")
