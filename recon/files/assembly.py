"""Makes a graph of what a reader collected, by the rules that all formats share."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from recon.base.choices import Aspect
from recon.base.wording import counted
from recon.files.builder import GraphBuilder
from recon.files.edge_types import roles_among
from recon.files.edge_weights import with_weights
from recon.files.names import is_two_way, is_type_name, is_weight_name
from recon.files.weight_attributes import Types
from recon.graph.arcs import Arcs
from recon.graph.caveats import Caveats
from recon.graph.coordinates import in_degrees
from recon.graph.data import Properties
from recon.graph.graph import Graph
from recon.graph.numeric.arrays import Bools, Floats
from recon.graph.numeric.edges import Edges
from recon.graph.parse_report import ParseReport
from recon.graph.properties import NO_PROPERTIES, PropertyMap, map_array
from recon.graph.provenance import Provenance


def assemble(builder: GraphBuilder) -> Graph:
    """The file's graph. It is directed if the file says so or has types, unless the options say otherwise."""
    builder.check_size(None, len(builder.vertices.numbers), len(builder))
    merged = builder.vertices.merge_spellings()
    keys = builder.vertices.names(str(builder.path), builder.notes)
    types = _edge_types(builder)
    directed = builder.options.directed
    if directed is None:
        directed = _says_directed(builder) or any(types)

    sources = merged[np.array(builder.sources, np.int64)]
    targets = merged[np.array(builder.targets, np.int64)]
    edges = Edges(sources, targets, np.ones(len(builder)), directed=True)
    edges, is_usable = with_weights(builder, edges, keys, types, keeps_loops=directed)
    properties, edge_properties = _properties(builder, keys, types)
    arcs = Arcs(edges, types, None if edge_properties is None else map_array(edge_properties))

    left_out: set[Aspect] = set()
    if directed:
        graph = Graph.from_arcs(keys, _with_reverse_arcs(builder, arcs, is_usable))
    else:
        graph = Graph(keys, edges[is_usable].undirected().simple())
        left_out = _lost_in_pairs(builder, arcs[is_usable | (sources == targets)])
        properties = properties and replace(properties, edges=arcs[is_usable])

    labels = builder.vertices.node_labels()
    coordinates = _coordinates(builder)
    if properties is None and (builder.unused or builder.vertices.other_attributes(are_placed=coordinates is not None)):
        left_out.add("properties")
    return replace(
        graph,
        labels=labels or ([[]] * len(keys) if builder.database_export else None),
        properties=properties,
        coordinates=coordinates,
        provenance=Provenance(
            name=str(builder.path), parse_report=_parse_report(builder, graph), is_edge_list=builder.is_edge_list
        ),
        caveats=Caveats(left_out=frozenset(left_out)),
    )


def _edge_types(builder: GraphBuilder) -> Types:
    """Each edge's type. The format's own wins over any attribute but the one that the user chose.

    An attribute called type may turn out to hold directions, as in Gephi's files. Those go to the builder.
    """
    candidates = builder.type_candidates
    chosen = builder.options.type_column if builder.header_line is None else None
    if chosen and chosen not in candidates and not builder.options.for_comparison:
        raise builder.error(None, f"no edge has {chosen!r}, which --columns names for the type. Name another.")
    values = {name: by_edge.values() for name, by_edge in candidates.items()}
    roles = roles_among(values, chosen, may_be_direction=not builder.format_states_direction)
    if roles.direction:
        builder.direction_attributes.add(roles.direction)
        builder.two_way_by_edge |= {edge: is_two_way(word) for edge, word in candidates[roles.direction].items()}
    if roles.type and (roles.type == chosen or not builder.types):
        builder.types = {}
        for edge, value in candidates[roles.type].items():
            builder.set_edge_type(value, edge)
        builder.weight_attributes.forget(roles.type)
        builder.note_type_attribute(roles.type)

    defaults = (str(value) for name, value in builder.attribute_defaults.items() if is_type_name(name) and value)
    types = np.full(len(builder), None)
    types[:] = next(defaults, None)
    types[list(builder.types)] = list(builder.types.values())
    return types


def _says_directed(builder: GraphBuilder) -> bool:
    """Whether the file calls any edge directed, by itself or by default."""
    is_default_used = len(builder.two_way_by_edge) < len(builder) or not len(builder)
    return False in builder.two_way_by_edge.values() or (builder.two_way_by_default is False and is_default_used)


def _with_reverse_arcs(builder: GraphBuilder, arcs: Arcs, is_usable: Bools) -> Arcs:
    """The usable arcs, and the reverse of each one that the file calls undirected."""
    is_two_way = np.full(len(builder), bool(builder.two_way_by_default))
    is_two_way[list(builder.two_way_by_edge)] = [bool(each) for each in builder.two_way_by_edge.values()]
    edges = arcs.edges
    has_reverse = is_two_way & is_usable & (edges.us != edges.vs)
    if count := int(has_reverse.sum()):
        builder.notes.append(f"It calls {counted(count, 'edge')} undirected, so each is an arc each way.")
    both = arcs[np.r_[np.flatnonzero(is_usable), np.flatnonzero(has_reverse)]]
    return replace(both, edges=Edges.join([edges[is_usable], edges[has_reverse].turned()]))


def _lost_in_pairs(builder: GraphBuilder, arcs: Arcs) -> set[Aspect]:
    """The aspects that are lost when only joined pairs are kept. An edge that is listed from each end is one edge."""
    lost = set(arcs.beyond_pairs(ordered=False))
    if not _says_directed(builder) and not arcs.type_names:
        lost.discard("direction")
        if "parallels" in lost and all(u == v for u, v, _ in arcs.surplus()):
            lost.discard("parallels")
    if lost & {"loops", "parallels"} and builder.options.directed is None:
        builder.notes.append("Loops are dropped, and of parallel edges the lightest counts. --directed keeps all.")
    return lost


def _properties(
    builder: GraphBuilder, keys: list[Hashable], types: Types
) -> tuple[Properties | None, list[PropertyMap] | None]:
    """The properties of the vertices and those of the edges, as far as they are kept. A table's columns never are."""
    if export := builder.database_export:
        of_nodes = [export.of_nodes.get(id, NO_PROPERTIES) for id in builder.vertices.numbers]
        of_edges = export.of_edges if export.record.edge_properties else None
        return Properties(of_nodes, export.record.selection), of_edges
    attributes = builder.attributes
    if builder.header_line is not None or not attributes.are_wanted:
        return None, None
    of_nodes = attributes.of_vertices(builder.vertices.numbers, keys, used=builder.vertices.label_attribute())
    dropped_weights = filter(is_weight_name, builder.unused) if builder.options.unweighted else ()
    of_edges = attributes.of_edges(types.tolist(), used={*builder.direction_attributes, *dropped_weights})
    return Properties(of_nodes, weight_attributes=builder.weight_attributes.weight_names), of_edges


def _coordinates(builder: GraphBuilder) -> Floats | None:
    """The coordinates of the vertices, if every one has them."""
    if builder.coordinates:
        return in_degrees(map(builder.coordinates.get, builder.vertices.numbers))
    return builder.vertices.coordinates()


def _parse_report(builder: GraphBuilder, graph: Graph) -> ParseReport:
    source, target = builder.ends or (None, None)
    has_header = start = None
    if builder.header_line is not None:
        has_header = bool(builder.header_line)
        start = f"{builder.position_unit} {builder.header_line or min(builder.positions, default=1)}"
    return ParseReport(
        file=str(builder.path),
        format=builder.format,
        vertices=len(graph),
        edges=graph.edge_count,
        weight=builder.weight_name,
        source=source,
        target=target,
        header=has_header,
        start=start,
        unused=tuple(builder.unused),
        notes=tuple(builder.notes),
        types=None if graph.arcs is None else len(graph.arcs.type_names),
    )
