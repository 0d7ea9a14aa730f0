"""Color refinement by Hopcroft's method, whose splits can be undone."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator

from recon.diff.pairing.state import Neighbors, Sides


class Partition:
    """Nodes of two graphs in cells. It is stable once the nodes of each cell have like relationships into each cell.

    A cell is looked at again only when it has halved, so a long chain costs no more than a short one for each node.
    """

    def __init__(self, colored: Iterable[tuple[int, Hashable]], neighbors: Neighbors, boundary: int) -> None:
        """The nodes of each color start in one cell. Those below `boundary` are of the first graph."""
        self._neighbors = neighbors
        self._boundary = boundary
        self.cells: list[Sides] = []
        self.cell_of: dict[int, int] = {}
        self._steps = 0
        self._positions: dict[int, int] = {}
        self._parents: list[int] = []
        """For each cell, the one from which it was split."""
        numbers: dict[Hashable, int] = {}
        for node, color in colored:
            if color not in numbers:
                numbers[color] = self._new_cell(parent=-1)
            self._add(node, numbers[color])

    def size(self, cell: int) -> int:
        firsts, seconds = self.cells[cell]
        return len(firsts) + len(seconds)

    def take_steps(self) -> int:
        """The work since the last call, in nodes and relationships that were looked at."""
        steps, self._steps = self._steps, 0
        return steps

    def stabilize(self) -> None:
        for _ in self._splits(range(len(self.cells))):
            pass

    def single_out(self, first: int, second: int) -> bool:
        """Give two nodes of a cell a cell of their own, and stabilize.

        Returns False as soon as a cell has more nodes of one graph, since no isomorphism then pairs the two.
        """
        cell = self._split_off([first, second])
        return all(len(firsts) == len(seconds) for firsts, seconds in self._splits([cell]))

    def undo(self, cell_count: int) -> None:
        """Go back to when there were this many cells."""
        while len(self.cells) > cell_count:
            firsts, seconds = self.cells.pop()
            parent = self._parents.pop()
            for node in firsts + seconds:
                self._add(node, parent)

    def _splits(self, splitters: Iterable[int]) -> Iterator[Sides]:
        """Split the cells by their relationships into these cells, and so on. Yields each new cell."""
        waiting = dict.fromkeys(splitters)
        while waiting:
            splitter, _ = waiting.popitem()
            for cell, groups in self._touched_by(splitter).items():
                if sum(map(len, groups)) == self.size(cell):
                    groups.remove(max(groups, key=len))
                if not groups:
                    continue
                new_cells = [self._split_off(group) for group in groups]
                yield from (self.cells[each] for each in new_cells)
                parts = [cell, *new_cells]
                if cell not in waiting:  # The relationships into the largest part follow from those into the others.
                    parts.remove(max(parts, key=self.size))
                waiting.update(dict.fromkeys(parts))

    def _touched_by(self, splitter: int) -> dict[int, list[list[int]]]:
        """For each cell, its nodes that have relationships into the splitter, grouped by the kinds of those."""
        kinds_at = defaultdict(list)
        firsts, seconds = self.cells[splitter]
        for node in firsts + seconds:
            for kind, neighbor in self._neighbors.get(node, ()):
                kinds_at[neighbor].append(kind)
        self._steps += len(kinds_at)
        groups = defaultdict(list)
        for node, kinds in kinds_at.items():
            groups[self.cell_of[node], *sorted(kinds)].append(node)
        by_cell = defaultdict(list)
        for cell_and_kinds, group in groups.items():
            by_cell[cell_and_kinds[0]].append(group)
        return by_cell

    def _split_off(self, nodes: list[int]) -> int:
        """Move some nodes of one cell into a new cell, and return its number."""
        parent = self.cell_of[nodes[0]]
        cell = self._new_cell(parent)
        for node in nodes:
            members = self.cells[parent][node >= self._boundary]
            last = members.pop()
            if last != node:  # The last takes the node's place, so that no others move.
                self._positions[last] = self._positions[node]
                members[self._positions[last]] = last
            self._add(node, cell)
        return cell

    def _new_cell(self, parent: int) -> int:
        self.cells.append(([], []))
        self._parents.append(parent)
        return len(self.cells) - 1

    def _add(self, node: int, cell: int) -> None:
        members = self.cells[cell][node >= self._boundary]
        self.cell_of[node] = cell
        self._positions[node] = len(members)
        self._steps += 1
        members.append(node)
