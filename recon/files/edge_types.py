"""One rule, for tables and attributes alike, for which of an edge's values is its type and which its direction."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from recon.files.names import TypeName, is_two_way, type_name
from recon.files.numbers import is_number


class Roles(NamedTuple):
    """The names of the attributes or columns that hold an edge's type and its direction."""

    type: str | None = None
    direction: str | None = None


def roles_among(values: Mapping[str, Collection[object]], chosen: str | None, *, may_be_direction: bool) -> Roles:
    """Which of these attributes hold the type and the direction.

    `values` has some or all that each name holds. `chosen` is the user's word for the type.

    Gephi calls an edge's direction its Type. A file that states its direction elsewhere does not.

    >>> roles_among({"Type": ["Directed"], "Kind": ["calls"], "Label": ["x"]}, None, may_be_direction=True)
    Roles(type='Kind', direction='Type')
    """

    def holds_directions(name: str) -> bool:
        return name.lower() == "type" and bool(values[name]) and None not in map(is_two_way, values[name])

    def sureness(name: str) -> TypeName:
        if name == chosen:
            return TypeName.CHOSEN
        is_text = bool(values[name]) and not all(map(is_number, values[name]))
        return type_name(name) if is_text or type_name(name) >= TypeName.TYPE else TypeName.NO

    direction = next((name for name in values if may_be_direction and name != chosen and holds_directions(name)), None)
    candidates = [name for name in values if name != direction and sureness(name)]
    return Roles(max(candidates, key=sureness, default=None), direction)
