"""The properties of a `ReconRun` node."""

from typing import Any, Literal, Self

from pydantic import ConfigDict

from recon.base.records import Amount, Count
from recon.model.records import GuaranteeRecord, SelectionRecord


class StoredRun(GuaranteeRecord):
    """A run in the store. Only what is needed to open it is required."""

    model_config = ConfigDict(extra="allow")
    FORMATS = (1,)
    id: str
    format: Literal[1]
    complete: bool
    finished: str
    selection: SelectionRecord | None
    algorithm: str | None = None
    seed: Count | None = None
    vertices: Count | None = None
    edges: Count | None = None
    all_pairs: Count | None = None
    round_trips: Count | None = None
    seconds: Amount | None = None
    distance_queries: Count | None = None
    weight_queries: Count | None = None
    component_queries: Count | None = None
    total_queries: Count | None = None

    @classmethod
    def of(cls, properties: dict[str, Any]) -> Self:
        name, way_out = f"Run {properties.get('id')}", "Pass --run to choose another."
        run = cls.parse(properties | {"selection": None}, name, way_out)
        if "selection" not in properties:
            return run
        selection = SelectionRecord.parse(properties["selection"], f"The selection of run {run.id}", way_out)
        return run.model_copy(update={"selection": selection})
