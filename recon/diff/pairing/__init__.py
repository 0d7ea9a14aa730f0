"""Which node of one graph is which node of the other.

Any pairing gives a true list of changes. But where two graphs are identical, only an isomorphism shows that, and where
they differ, a good pairing gives a short list. So the steps that cannot miss an isomorphism come first.
"""

from collections.abc import Sequence

import numpy as np

from recon.diff.pairing.edits import EditedNodes, without_equal
from recon.diff.pairing.isomorphism import pair_equal_parts
from recon.diff.pairing.neighbors import pair_by_neighbors
from recon.diff.pairing.state import Pairing
from recon.diff.pairing.swaps import improve_by_swaps, mismatches
from recon.graph.selection import SelectedLabel


def pair_by_content(pairing: Pairing, keys: Sequence[SelectedLabel], *, edges_are_exact: bool) -> set[int]:
    """Pair the nodes of two databases, which have no ids. `keys` are the declared ones.

    Returns the nodes that look alike, and for which recon neither found an isomorphism nor showed that there is none.
    Unless `edges_are_exact`, a graph may lack edges, so that no isomorphism can be expected.
    """
    _pair_unique_contents(pairing)
    if pairing.is_exhausted():
        return set()
    edited = EditedNodes(pairing, keys)
    edited.pair_by_keys()
    if changed := without_equal(pairing):
        edited.pair_by_identifiers(changed)
        edited.pair_by_relationships(without_equal(pairing))
    unsettled = pair_equal_parts(pairing) if edges_are_exact else _pair_same_names(pairing)
    if not pairing.is_exhausted():
        _pair_the_rest(pairing, edited)
    return unsettled


def _pair_the_rest(pairing: Pairing, edited: EditedNodes) -> None:
    """Pair by neighbors. If the names, which may be elementIds, leave no more relationships changed, take those."""
    incidences = pairing.incidences()
    by_names = pairing.copy()
    _pair_same_names(by_names)
    pair_by_neighbors(pairing)
    is_as_complete = len(by_names.unpaired()) <= len(pairing.unpaired())
    if is_as_complete and len(mismatches(by_names.partners, incidences)) <= len(
        mismatches(pairing.partners, incidences)
    ):
        pairing.partners[:] = by_names.partners
    improve_by_swaps(pairing, incidences)
    if not pairing.is_exhausted():
        edited.pair_by_relationships(pairing.unpaired())


def _pair_unique_contents(pairing: Pairing) -> None:
    """Pair the nodes whose labels and properties no other node of either graph has."""
    contents, boundary = pairing.graphs.contents, pairing.graphs.boundary
    first, second = np.split(contents, [boundary])
    is_unique = (np.bincount(first, minlength=len(contents)) == 1) & (np.bincount(second, minlength=len(contents)) == 1)
    holders = np.zeros_like(contents)
    holders[second] = np.arange(boundary, len(contents))
    firsts = np.flatnonzero(is_unique[first])
    pairing.pair(firsts, holders[first[firsts]])


def _pair_same_names(pairing: Pairing) -> set[int]:
    """Pair the nodes of equal content by their names. Returns those that look alike and stay unpaired."""
    names, contents = pairing.graphs.names, pairing.graphs.contents.tolist()
    pairing.pair_unique(((node, (contents[node], names[node])) for node in pairing.unpaired()), lambda *_: True)
    alike = pairing.classes((node, contents[node]) for node in pairing.unpaired())
    return {node for firsts, seconds in alike for node in firsts + seconds}
