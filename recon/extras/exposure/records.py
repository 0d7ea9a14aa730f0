"""The figures of an audit, as `--json` prints them."""

from recon.base.records import Amount, Count, Record
from recon.graph.records import OriginDocument

OUT_OF_BUDGET = "it reached its budget, which --budget sets"


class ExposureRowDocument(Record):
    """One row of the table. Each list has an entry for each seed, from 0 on.

    `queries` has a list under each of "10", "50", "90" and "99" percent, with null where the share was not reached.
    `outsider` has the same shape, and names the algorithm that reached each figure, or null for the default.
    `stopped` tells why an outsider did not finish. `types` has, for each type of arc, the share held in the end.
    `bend` has the share of an honest user's answers that are `changed`, and their relative errors.
    `holder` names the algorithm of `found` and `false`. `held` comes with --days, and `exceeds` and `highest_rate` with
    --allow. That rate is for each account, and is null if no rate let an outsider exceed the allowance.
    """

    interface: str
    found: list[Amount]
    false: list[Count]
    holder: list[str | None]
    queries: dict[str, list[Count | None]]
    outsider: dict[str, list[str | None]]
    stopped: list[str | None]
    types: dict[str, list[Amount]]
    bend: dict[str, Amount]
    held: list[Amount] | None = None
    exceeds: bool | None = None
    highest_rate: Amount | None = None


class ExposureDocument(OriginDocument):
    """What `recon exposure` prints.

    `edges` counts the true ones, or the arcs of a directed graph. `rows` is the table.

    `coordinates` tells whether the outsiders knew them. With --allow, `exceeds` is true just when the exit status is
    1, and `undecided` just when it is 4.
    """

    vertices: Count
    edges: Count
    all_pairs: Count
    coordinates: bool
    rows: list[ExposureRowDocument]
    exceeds: bool | None = None
    undecided: bool | None = None
