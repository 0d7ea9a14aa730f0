"""What was not proved of a graph."""

from dataclasses import dataclass

from recon.base.choices import ASPECTS, Aspect
from recon.graph.guarantee import Guarantee


@dataclass(frozen=True)
class Caveats:
    """The ways in which a graph may differ from the one that it was made from. An exact copy has none."""

    guarantee: Guarantee | None = None
    """The guarantee, if the graph was seen through distances or paths and so lacks the edges that they cannot show."""
    left_out: frozenset[Aspect] = frozenset()
    """What the original had and this graph has not, such as direction or loops."""
    partial: bool = False
    """Whether the graph was stored by a run that its budget ended."""
    guessed: bool = False
    """Whether nothing checked the graph's edges, so that they may be false."""
    moving: bool = False
    """Whether the graph's database was written to during the read, so that it may never have been in this state."""

    @property
    def ignored(self) -> list[Aspect]:
        """The aspects in `left_out`, in a fixed order."""
        return [aspect for aspect in ASPECTS if aspect in self.left_out]
