"""Where a graph came from."""

from dataclasses import dataclass

from recon.graph.parse_report import ParseReport
from recon.graph.records import OriginDocument
from recon.graph.selection import Selection


@dataclass(frozen=True)
class Provenance:
    """The database, file or stored run from which a graph was read, and how it was read."""

    name: str = "a graph in memory"
    """What messages call the graph."""
    selection: Selection | None = None
    """The part of a database that the graph is."""
    parse_report: ParseReport | None = None
    """How the graph's file was understood."""
    is_edge_list: bool = False
    """Whether the graph comes from a list of edges, which cannot hold an isolated vertex."""
    is_stored_run: bool = False
    """Whether the graph is a stored run. Its selection then describes the database as it was at the time."""
    is_recorded: bool = False
    """Whether recon itself recorded if the graph is directed, as it does in a stored run and in a file's sidecar."""
    finished: str = ""
    """When a stored run was made, in ISO 8601."""
    stated_unit: str | None = None
    """The unit of the weights, if the oracle states one."""
    integer_weight_types: list[str] | None = None
    """For a run that kept no properties of relationships: the types whose weights are integers."""

    @property
    def unit(self) -> str | None:
        """What the weights measure: the stated unit, or else the name of their property or column."""
        names = {each.weight for each in self.selection.relationships} if self.selection else set()
        names |= {self.parse_report.weight} if self.parse_report else set()
        informative = [name for name in names if name and name != "weight" and not name.startswith(("column ", "the "))]
        return self.stated_unit or ", ".join(sorted(informative)) or None

    def run_name_or(self, otherwise: str) -> str:
        """The name of a stored run, whichever address led to it, and `otherwise` for any other graph."""
        return self.name if self.is_stored_run else otherwise

    def document(self) -> OriginDocument:
        """The part of the provenance that `--json` prints."""
        return OriginDocument(selection=self.selection, reading=self.parse_report)
