"""Every rule about which source, interface, algorithm and options go together. All commands and the API come here."""

from dataclasses import replace

import numpy as np

from recon.base.choices import GUESS
from recon.base.errors import InputError, note_idle
from recon.graph.graph import Graph
from recon.learners.outsiders.sharpening import NOTHING
from recon.queries.interface import NAMED, OWN, Interface, named
from recon.queries.protocol import KINDS
from recon.run.algorithms import built_in
from recon.run.options import Options, is_own
from recon.run.own_learner import own_algorithm
from recon.run.plan import Algorithm, Plan, Unfit, grant_bounds
from recon.sources.source import Source

_FOR_DISTANCES = "is for the default learner with --distances-only or --interface paths. Choose that, or leave it out"
_REFUSED = {
    "max_weight": f"--max-weight {_FOR_DISTANCES}.",
    "error": f"--error {_FOR_DISTANCES}.",
    "resolution": "--resolution is for a run with --distances-only or --interface paths. Add that, or leave it out.",
    "constants": "The paper's constants mean nothing to {}. Choose lbl-r-lean, lbl-r or nt-r, or leave them out.",
}
"""What is said of an option that the learner does not take, and that would mislead if it were passed over."""


def plan(source: Source, options: Options, expected: Graph | None = None) -> Plan:
    """What is to be run, or else an `InputError`. No query is asked. An option that serves nothing gets a notice."""
    source = oriented(source, options, expected)
    interface = interface_of(source, options)
    algorithm = _algorithm(source, interface, options)
    options = _serving(options, interface, algorithm)
    _require_kinds(source, interface, algorithm, options)
    if algorithm.name == GUESS and not interface.resolution:
        interface = replace(interface, resolution=NOTHING)
    bounds = grant_bounds(algorithm.name, source, options.bounds) if algorithm.needs_bounds else None
    edges = None if expected is None else expected.edges_among(source.vertices, interface.follows_arcs)
    own_queries = {name: source.own_query(name, query) for name, query in options.named_queries().items()}
    return Plan(source, interface, algorithm, options, bounds, edges, own_queries)


def oriented(source: Source, options: Options, expected: Graph | None = None) -> Source:
    """The source as this run takes it. Unless the user chose, the three queries take a graph as it is.

    Whether distances or paths follow the arcs is a matter of the interface. They do if the user says so, or if recon
    recorded the expected graph as directed.
    """
    if options.directed is not None:
        return source.oriented(options.directed)
    interface = interface_of(source, options)
    if interface.thresholds or interface.name == OWN.name:
        is_flattened = expected is not None and not expected.directed and "direction" in expected.left_out
        return source.oriented(source.has_arcs and not is_flattened)
    arcs = expected.arcs if expected else None
    return source.oriented(expected is not None and arcs is not None and (expected.recorded or arcs.from_distances))


def interface_of(source: Source, options: Options) -> Interface:
    """The part of the source's offer that the user chose, or else the first that it has."""
    offers = source.offers
    if options.queries and options.interface is None and is_own(options.algorithm):
        return offers.narrowed_to(OWN)
    chosen = _default(offers) if options.interface is None else named(options.interface)
    if chosen.thresholds and not offers.thresholds:
        others = " or ".join(name for name, each in NAMED.items() if set(each.kinds) <= set(offers.kinds))
        raise InputError(f"{source.origin} does not answer {chosen.name} queries. Pass --interface {others}.")
    limits = chosen.limits
    resolution = options.resolution
    if limits.round:
        resolution = max(resolution or 0.0, limits.round / 2)
    origins = _drawn_origins(limits.origins, len(source.vertices), int(options.seed)) if limits.origins else ()
    return replace(offers.narrowed_to(chosen), resolution=resolution, origins=origins)


def _drawn_origins(count: int, size: int, seed: int) -> tuple[int, ...]:
    if count > size > 0:
        raise InputError(f"from={count} is more than the {size:,} vertices. Pass fewer, as in from={1 + size // 20}.")
    return tuple(np.random.default_rng([seed, 2]).permutation(size)[:count].tolist())


def _default(offers: Interface) -> Interface:
    """The first whose main query is offered. For a user's oracle with none, the errors name what is missing."""
    fitting = (
        each for each in NAMED.values() if each.kinds[0] in offers.kinds and each.thresholds <= offers.thresholds
    )
    return next(fitting, NAMED["composite"])


def _algorithm(source: Source, interface: Interface, options: Options) -> Algorithm:
    if is_own(options.algorithm):
        return own_algorithm(source, interface, options)
    algorithm = built_in(interface.name, str(options.algorithm))
    if algorithm is None and options.algorithm == GUESS:
        raise Unfit(f"{GUESS} is for plain distances. Pass --interface distances.", lack="needs distances")
    if algorithm is None:
        raise Unfit(
            f"{options.algorithm} needs more than {interface.name}. Leave out --algorithm, or use a source with all "
            "three queries and no --interface or --distances-only.",
            lack=f"needs more than {interface.name}",
        )
    if unborne := interface.limits.other_than(algorithm.bears):
        raise Unfit(
            f"No guarantee holds on {interface.spec}, so no exact learner runs on it. `recon run --algorithm {GUESS}` "
            "returns the likeliest edges.",
            lack=f"cannot bear {unborne[0]}",
        )
    return algorithm


def _serving(options: Options, interface: Interface, algorithm: Algorithm) -> Options:
    for name, refusal in _REFUSED.items():
        if options.is_given(name) and name not in algorithm.takes:
            raise InputError(refusal.format(algorithm.name))
    if options.queries and not is_own(options.algorithm):
        raise InputError(
            f"{algorithm.name} asks no query of yours. Pass your own learner, as in --algorithm mine:learn."
        )
    if options.queries and options.journal:
        raise InputError("A journal cannot record a query of your own. Leave --journal out.")
    if options.bounds and "bounds" not in algorithm.takes:
        note_idle("bounds=", "the paper's algorithms and your own learner")
        options = replace(options, bounds=None)
    if options.without and not interface.thresholds:
        note_idle("--without weight", "a run with thresholds")
        options = replace(options, without=())
    return options


def _require_kinds(source: Source, interface: Interface, algorithm: Algorithm, options: Options) -> None:
    needs = [("distance" if kind in options.without else kind) for kind in algorithm.needs]
    if interface.directed and interface.thresholds:
        needs.append("relationship")
    for kind in needs:
        if kind not in interface.kinds:
            raise Unfit(source.lacking(KINDS[kind].method), lack=f"needs `{KINDS[kind].method}`")
