"""The figures of an audit, as `--json` prints them."""

from recon.audit.outsiders import PERCENTS, edges_for
from recon.audit.rows import Row
from recon.base.records import Amount, Count, Record
from recon.graph.graph import Graph
from recon.graph.records import Origin

OUT_OF_BUDGET = "it reached its budget, which --budget sets"


class ExposedRow(Record):
    """Each list has an entry for each seed, from 0 on.

    `queries` has a list under each of "10", "50", "90" and "99" percent, with null where the share was not reached.
    `outsider` has the same shape, and names the algorithm that reached each figure, or null for the default.
    `stopped` tells why an outsider did not finish. `types` has, for each type of arc, the share held in the end.
    `bend` has the share of an honest user's answers that are `changed`, and their relative errors.
    """

    interface: str
    found: list[Amount]
    false: list[Count]
    queries: dict[str, list[Count | None]]
    outsider: dict[str, list[str | None]]
    stopped: list[str | None]
    types: dict[str, list[Amount]]
    bend: dict[str, Amount]


class Exposed(Origin):
    """`edges` counts the true ones, or the arcs of a directed graph. `rows` is the table."""

    vertices: Count
    edges: Count
    all_pairs: Count
    rows: list[ExposedRow]


def exposure_record(graph: Graph, rows: list[Row], all_pairs: int) -> Exposed:
    return Exposed(
        vertices=len(graph),
        edges=graph.edge_count,
        all_pairs=all_pairs,
        rows=[_row_record(graph, row) for row in rows],
        selection=graph.selection,
        reading=graph.reading,
    )


def _row_record(graph: Graph, row: Row) -> ExposedRow:
    holders = row.holders()
    cells = {str(percent): row.cells(edges_for(percent, graph)) for percent in PERCENTS}
    return ExposedRow(
        interface=row.interface.spec,
        found=[holder.end.true / graph.edge_count for holder in holders],
        false=[holder.end.false for holder in holders],
        queries={percent: [cell.queries for cell in each] for percent, each in cells.items()},
        outsider={percent: [cell.outsider for cell in each] for percent, each in cells.items()},
        stopped=[None if all(each.finished for each in attempts) else OUT_OF_BUDGET for attempts in row.seeds],
        types={name: [holder.by_type[name] for holder in holders] for name in holders[0].by_type},
        bend=row.bend._asdict(),
    )
