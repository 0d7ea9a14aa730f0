"""What people call the ends and the weight of an edge."""

import functools
import re
from collections.abc import Sequence
from enum import IntEnum

_SURE_ENDS = [
    *(("source", other) for other in ("target", "destination", "dest")),
    *(("src", other) for other in ("dst", "dest", "tgt", "trg")),
    *(("origin", other) for other in ("destination", "dest")),
    ("from", "to"),
]
_ENDS = [*_SURE_ENDS, ("start", "end"), ("start", "stop"), ("init", "term"), ("tail", "head"), ("u", "v")]
"""The later ones could be the names of vertices too."""
_ROLES = [
    *(("parent", "child"), ("follower", "followee"), ("follower", "followed"), ("caller", "callee")),
    *(("sender", "receiver"), ("sender", "recipient"), ("citing", "cited"), ("subject", "object"), ("ego", "alter")),
]
_RELATIONS = {"kind", "relation", "relationship", "predicate", "interaction", "rel"}
_RELATIONS |= {f"{word} type" for word in ("edge", "relation", "relationship", "rel")}
_ABOUT_AN_END = {"date", "year", "day", "lat", "lon", "lng", "latitude", "longitude", "x", "y", "z", "port", "type"}
_WEIGHTS = {
    "weight",
    "weights",
    "w",
    "length",
    "len",
    "cost",
    "distance",
    "dist",
    "time",
    "duration",
    "latency",
    "value",
}
_UNITS = {"km", "kilometers", "kilometres", "meters", "metres", "miles", "minutes", "seconds", "hours", "ms"}
_COORDINATES = {"lng": "lon", "long": "lon", "longitude": "lon", "latitude": "lat"}
_NEVER_WEIGHTS = {"id", "key", "label", "type", "index", "osmid", "suid", "selected", "unnamed", "networkx"}


def words(name: str) -> list[str]:
    """A name without its case, punctuation, type or unit.

    >>> words(":START_ID(Stop)"), words("~from"), words("travelTime:Double"), words("Length (m)"), words("node1")
    (['start', 'id'], ['from'], ['travel', 'time'], ['length'], ['node', '1'])
    """
    bare = re.sub(r"(?<=.):\w+\W*$|[(\[].*", "", re.sub(r"\([\w -]*\)(\{.*\})?$", "", name.strip()))
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|ID)", " ", bare).lower())


def is_weight_name(name: str) -> bool:
    parts = words(name)
    if parts[1:] == ["value"] and len(parts[0]) == 1:  # A p-value is a statistic about the weight.
        return False
    return bool(parts) and (parts[0] in _WEIGHTS or parts[-1] in _WEIGHTS) and parts[-1] not in _NEVER_WEIGHTS


class TypeName(IntEnum):
    """How surely a column or an attribute holds an edge's type. Of several, the surest is taken."""

    NO = 0
    LABEL = 1
    USUAL = 2
    """A usual word for a type, such as kind. Like a label, it is taken for the type only if its values are text."""
    TYPE = 3
    OF_THE_FORMAT = 4
    CHOSEN = 5


@functools.cache
def type_name(name: str) -> TypeName:
    """How surely a column or an attribute of this name holds the type.

    >>> [type_name(name).name for name in ("predicate:TYPE", "~label", "Type", "Kind", "road type")]
    ['OF_THE_FORMAT', 'OF_THE_FORMAT', 'TYPE', 'USUAL', 'NO']
    """
    if name.strip().endswith(":TYPE") or name.strip() in ("~label", "labelE", "_label"):
        return TypeName.OF_THE_FORMAT
    called = " ".join(words(name))
    if called in _RELATIONS:
        return TypeName.USUAL
    return {"type": TypeName.TYPE, "label": TypeName.LABEL}.get(called, TypeName.NO)


def is_type_name(name: str) -> bool:
    """Whether a column or an attribute of this name holds the type, whatever its values are."""
    return type_name(name) >= TypeName.TYPE


def says_two_way(name: str, value: object) -> bool | None:
    """What an edge's own attribute says of its direction. None if it is about something else.

    >>> says_two_way("directed", "0"), says_two_way("undirected", True), says_two_way("weight", 1)
    (True, True, None)
    """
    if name not in ("directed", "undirected"):
        return None
    holds = {"true": True, "1": True, "false": False, "0": False}.get(str(value).lower())
    return None if holds is None else holds == (name == "undirected")


def is_two_way(word: object) -> bool | None:
    """Whether a word of Gephi's calls an edge undirected. None for any other word."""
    return {"directed": False, "undirected": True, "mutual": True}.get(word.lower()) if isinstance(word, str) else None


def end_columns(header: Sequence[str]) -> list[tuple[int, int]]:
    """The pairs of columns whose names differ only as source does from target, or failing that as 1 from 2.

    >>> end_columns(["from_lat", "to_lat", "from", "to"]), end_columns(["source_id", "target_id", "from", "to"])
    ([(2, 3)], [(0, 1), (2, 3)])
    """
    names = [words(name) if not is_weight_name(name) else [] for name in header]

    def pairs(ends: list[tuple[str, str]]) -> list[tuple[int, int]]:
        return [
            (place, names.index(twin))
            for place, name in enumerate(names)
            for first, second in ends
            if first in name
            and not _ABOUT_AN_END.intersection(name)
            and (twin := [second if word == first else word for word in name]) in names
        ]

    # An arc goes from its tail to its head, but a triple from its head, by a relation, to its tail.
    is_triple = any(type_name(name) == TypeName.USUAL for name in header)
    usual = [("head", "tail") if is_triple and ends == ("tail", "head") else ends for ends in _ENDS]
    found = pairs(usual) or [(a, b) for a, b in pairs([("1", "2"), ("a", "b")]) if len(names[a]) == 2] or pairs(_ROLES)
    bare = [names[a][0] for a, _ in found if len(names[a]) == 1]
    if bare[:1] == ["source"]:  # As in Gephi's tables, where start and end are times.
        return [(a, b) for a, b in found if names[a] == ["source"]]
    # Beside from and to, from_name and to_name only describe the ends. But source_id and target_id are rivals.
    return [
        (a, b)
        for a, b in found
        if not bare or len(names[a]) == 1 or ("id" in names[a] and not set(bare) & set(names[a]))
    ]


def surely_ends(first: str, second: str) -> bool:
    return any(a in words(first) and b in words(second) for a, b in _SURE_ENDS)


def are_only_alike(first: str) -> bool:
    """Whether a pair of columns with this first name is told apart by 1 and 2 or a and b, as anything might be."""
    return not any(end in words(first) for end, _ in (*_ENDS, *_ROLES))


def may_be_no_ends(name: str) -> bool:
    """Whether a pair of columns with this first name could as well hold a period or a range."""
    return "id" not in words(name) and bool({"from", "start", "1", "a"} & set(words(name)))


def id_space(name: str) -> str:
    """The ID space in a header of `neo4j-admin import`, or the empty text.

    >>> id_space(":START_ID(Person)"), id_space("from (km)")
    ('Person', '')
    """
    return found[1] if (found := re.search(r"(?i):(?:START|END)_ID\((.+?)\)", name)) else ""


def lacks_an_end(names: Sequence[str]) -> bool:
    """Whether two columns, taken for the ends, are named as if one of them were something else."""
    end_words = {word for pair in _ENDS for word in pair}
    is_any_a_length = any(is_weight_name(name) or is_unit(name) for name in names)
    return is_any_a_length or sum(bool(end_words & set(words(name))) for name in names) == 1


def named_as_weights(names: Sequence[str], is_preferred: Sequence[bool] = ()) -> list[int]:
    """The positions of the names that say weight, or else of the usual names for one, the preferred before the rest.

    Tables, the attributes of graph files and the properties in a database all go by this rule.

    >>> named_as_weights(["cost", "Weight"]), named_as_weights(["cost", "name", "length"], [False, False, True])
    ([1], [2])
    """
    exact = [at for at, name in enumerate(names) if words(name) == ["weight"]]
    usual = [at for at, name in enumerate(names) if is_weight_name(name)]
    return exact or [at for at in usual if is_preferred and is_preferred[at]] or usual


def weight_candidates(names: Sequence[str], is_numeric: Sequence[bool]) -> list[int]:
    """The positions of the columns that are `named_as_weights`, or else of those that hold numbers and are no ids."""
    numeric = [
        at for at, name in enumerate(names) if is_numeric[at] and not _NEVER_WEIGHTS & set(words(name) or ["id"])
    ]
    return named_as_weights(names) or numeric


def is_unit(name: str) -> bool:
    return bool(_UNITS.intersection(words(name)))


def coordinate_columns(header: Sequence[str]) -> list[tuple[int, int]]:
    """The pairs of columns whose names differ only as longitude does from latitude, or failing that as x from y.

    >>> coordinate_columns(["stop_id", "stop_lat", "stop_lon", "x", "y"]), coordinate_columns(["osmid", "y", "x"])
    ([(2, 1)], [(2, 1)])
    """
    names = [[_COORDINATES.get(word, word) for word in words(name)] for name in header]

    def pairs(first: str, second: str) -> list[tuple[int, int]]:
        twins = (
            (at, [second if word == first else word for word in name]) for at, name in enumerate(names) if first in name
        )
        return [(at, names.index(twin)) for at, twin in twins if twin in names]

    return pairs("lon", "lat") or pairs("x", "y")
