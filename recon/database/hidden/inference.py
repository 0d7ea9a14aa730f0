"""From what the user said to a whole selection."""

from dataclasses import replace

from recon.database.connection import Database
from recon.database.hidden.census import Census
from recon.database.hidden.expressions import any_label
from recon.database.hidden.extent import Extent, infer_extent
from recon.database.hidden.keys import infer_keys
from recon.database.hidden.weights import infer_weights, weighed_alike
from recon.model.selection import Relationships, Selection, Wanted


def infer(database: Database, wanted: Wanted) -> Selection:
    """Its counts are left at 0, for `Subgraph` to fill in."""
    if wanted.stored and not (wanted.labels or wanted.types or (wanted.everything and not wanted.stored.everything)):
        return _as_stored(database, wanted, wanted.stored)
    extent = infer_extent(Census(database), wanted)
    earlier = wanted.stored.nodes if wanted.stored and not wanted.keys else ()
    same_names = {each.label for each in earlier} == set(extent.labels)
    nodes, keys_inferred = (list(earlier), False) if same_names else infer_keys(database, extent, wanted)
    inferred = {
        "labels": not (wanted.labels or wanted.everything),
        "types": not (wanted.types or wanted.everything),
        "keys": keys_inferred,
        "weights": not (wanted.weights or wanted.unweighted),
    }
    return Selection(
        nodes=tuple(nodes),
        relationships=tuple(infer_weights(database, extent, wanted)),
        everything=wanted.everything,
        prefixed=len(nodes) > 1,
        skip_invalid=wanted.skip_invalid,
        inferred=tuple(name for name, holds in inferred.items() if holds),
    )


def _as_stored(database: Database, wanted: Wanted, stored: Selection) -> Selection:
    """The same names and weights as then. A selection of everything takes in the labels and types that came since."""
    nodes, relationships = list(stored.nodes), list(stored.relationships)
    wanted = replace(wanted, everything=stored.everything)
    if stored.everything:
        now = infer_extent(Census(database), wanted)
        labels, types = {each.label for each in nodes}, {each.type for each in relationships}
        new = Extent([label for label in now.labels if label not in labels], [])
        nodes += infer_keys(database, new, replace(wanted, keys=()))[0]
        relationships += [Relationships(type_, None) for type_ in now.types if type_ not in types]
    elif wanted.directed and "types" in stored.inferred:  # A relationship may have been given a type that is new.
        now_types = Census(database).types_among(any_label(each.label for each in nodes))
        relationships += [
            Relationships(name, None) for name in now_types if name not in {r.type for r in relationships}
        ]
    if wanted.directed:
        relationships = weighed_alike(database, nodes, relationships, len(stored.relationships))
    extent = Extent([each.label for each in nodes], [each.type for each in relationships])
    if wanted.keys:
        nodes = infer_keys(database, extent, wanted)[0]
    if wanted.weights or wanted.unweighted:
        relationships = infer_weights(database, extent, wanted)
    return replace(
        stored,
        nodes=tuple(nodes),
        relationships=tuple(relationships),
        skip_invalid=stored.skip_invalid or wanted.skip_invalid,
        inferred=("types",) if wanted.directed and "types" in stored.inferred else (),
    )
