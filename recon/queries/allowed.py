"""Which queries may be asked. An oracle offers an `AllowedQueries`, and a run asks within one."""

from dataclasses import dataclass, field, replace

from recon.queries.limits import Limits


@dataclass(frozen=True)
class AllowedQueries:
    """The kinds of query that may be asked, and what is known of their answers."""

    kinds: tuple[str, ...]
    """The kinds of query, by the names under which they are counted."""
    thresholds: bool = False
    """Whether a query may be held to a layer."""
    directed: bool = False
    """Whether direction counts."""
    symmetric: bool = False
    """Whether an undirected distance is the same both ways by construction."""
    resolution: float | None = None
    """How far a distance may be from the truth, if that is known."""
    roughness: float = 0.0
    """How far distances may stray from a metric, or the two ways of a pair from each other, and still be used."""
    length_step: float = 0.0
    """The step in which the oracle gives its lengths, whatever the limits."""
    name: str = ""
    """The name by which users choose the interface."""
    limits: Limits = field(default_factory=Limits)
    origins: tuple[int, ...] = ()
    """Under `from` or `busiest`, the vertices at which a query may start."""
    is_whole: bool = False
    """Whether the oracle holds the graph itself. Then recon applies the limits, and otherwise the oracle does."""

    @property
    def spec(self) -> str:
        return f"{self.name}:{self.limits}" if self.limits else self.name

    @property
    def finds_pairs(self) -> bool:
        """Whether the queries ignore direction, so that a directed run asks each pair for its relationships."""
        return self.thresholds or "count" in self.kinds

    @property
    def follows_arcs(self) -> bool:
        """Whether an answer is from one vertex to the other. The paper's three queries and counts never are."""
        return self.directed and not self.finds_pairs

    def kinds_for(self, kinds: tuple[str, ...], *, directed: bool) -> tuple[str, ...]:
        """The kinds of query that the oracle gets, in a run on this interface whose learner asks these."""
        if not (directed and self.finds_pairs):
            return kinds
        if not self.thresholds:  # The relationships of a pair tell its weight too.
            kinds = tuple(kind for kind in kinds if kind != "weight")
        return *kinds, "relationship"

    def narrowed_to(self, chosen: "AllowedQueries") -> "AllowedQueries":
        """What is left of this offer when only the `chosen` queries are asked."""
        kinds = tuple(kind for kind in chosen.kinds_for(chosen.kinds, directed=self.directed) if kind in self.kinds)
        thresholds = self.thresholds and chosen.thresholds
        return replace(self, kinds=kinds, thresholds=thresholds, name=chosen.name, limits=chosen.limits)


EVERYTHING = AllowedQueries(
    ("distance", "weight", "component", "relationship", "path", "count"), thresholds=True, symmetric=True, is_whole=True
)
"""The queries that an oracle offers if it holds the graph itself."""
