"""The figures of an audit, as `--json` prints them."""

from recon.audit.outsiders import PERCENTS, edges_for
from recon.audit.rows import Row
from recon.base.records import Amount, Count, Record
from recon.graph.graph import Graph
from recon.graph.records import Origin
from recon.queries.limits import Limits

OUT_OF_BUDGET = "it reached its budget, which --budget sets"
_OLD_NAMES = {"composite": "three queries", "distances": "distances"}


class Figures(Record):
    """Each list has an entry for each seed, from 0 on.

    `queries` has a list under each of "10", "50", "90" and "99" percent, with null where the share was not reached.
    `stopped` tells why an outsider did not finish.
    """

    found: list[Amount]
    false: list[Count]
    queries: dict[str, list[Count | None]]
    stopped: list[str | None]


class ExposedInterface(Figures):
    name: str
    round: Amount | None


class BendRecord(Record):
    """Of an honest user's answers: the share that are changed, and their relative errors."""

    changed: Amount
    median: Amount
    worst_tenth: Amount


class ExposedRow(Figures):
    """`outsider` has the shape of `queries`, and names the algorithm that reached each figure, or null for the default.

    `types` has, for each type of arc, the share held in the end.
    """

    interface: str
    outsider: dict[str, list[str | None]]
    types: dict[str, list[Amount]]
    bend: BendRecord


class Exposed(Origin):
    """`edges` counts the true ones, or the arcs of a directed graph.

    `rows` is the table. `interfaces` repeats the three queries, plain distances and those that are only rounded.
    """

    vertices: Count
    edges: Count
    all_pairs: Count
    interfaces: list[ExposedInterface]
    rows: list[ExposedRow]


def exposure_record(graph: Graph, rows: list[Row], all_pairs: int) -> Exposed:
    by_spec = {row.interface.spec: row for row in rows}
    interfaces = [
        ExposedInterface(name=name, round=None, **dict(_figures(graph, by_spec[spec])))
        for spec, name in _OLD_NAMES.items()
        if spec in by_spec
    ]
    for row in rows:
        step = row.interface.limits.round
        if step and row.interface.limits == Limits(round=step):
            name = f"distances rounded to {step:.15g}"
            interfaces.append(ExposedInterface(name=name, round=step, **dict(_figures(graph, row))))
    return Exposed(
        vertices=len(graph),
        edges=graph.edge_count,
        all_pairs=all_pairs,
        interfaces=interfaces,
        rows=[_row_record(graph, row) for row in rows],
        **dict(Origin.of_graph(graph)),
    )


def _row_record(graph: Graph, row: Row) -> ExposedRow:
    holders = row.holders()
    return ExposedRow(
        interface=row.interface.spec,
        outsider={str(each): [cell.outsider for cell in row.cells(edges_for(each, graph))] for each in PERCENTS},
        types={name: [holder.by_type[name] for holder in holders] for name in holders[0].by_type},
        bend=BendRecord(**row.bend._asdict()),
        **dict(_figures(graph, row)),
    )


def _figures(graph: Graph, row: Row) -> Figures:
    return Figures(
        found=[holder.end.true / graph.edge_count for holder in row.holders()],
        false=[holder.end.false for holder in row.holders()],
        queries={str(each): [cell.queries for cell in row.cells(edges_for(each, graph))] for each in PERCENTS},
        stopped=[None if all(each.finished for each in attempts) else OUT_OF_BUDGET for attempts in row.seeds],
    )
