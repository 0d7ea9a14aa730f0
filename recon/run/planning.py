"""Every rule about which source, interface, algorithm and options go together. All commands and the API come here."""

from dataclasses import replace

import numpy as np

from recon.base.choices import ALGORITHMS, GUESS, is_outsider
from recon.base.errors import InputError, UnsupportedQuery, warn_unused_option
from recon.extras.exposure.interfaces import mutual_query
from recon.extras.exposure.outsiders.likeness.sharpening import NOTHING
from recon.graph.graph import Graph
from recon.oracles.base import Oracle
from recon.queries.allowed import MUTUAL, NAMED, NO_QUERY, OWN, AllowedQueries, named
from recon.queries.limits import Limits
from recon.queries.protocol import KINDS
from recon.run.algorithms import BY_INTERFACE, built_in, outsider, takes_constants
from recon.run.options import Options, is_own
from recon.run.own_learner import own_algorithm
from recon.run.plan import Algorithm, Plan, grant_bounds

_FOR_DISTANCES = "is for the default learner with --distances-only or --interface paths. Choose that, or leave it out"
_REFUSED = {
    "max_weight": f"--max-weight {_FOR_DISTANCES}.",
    "error": f"--error {_FOR_DISTANCES}.",
    "resolution": "--resolution is for a run with --distances-only or --interface paths. Add that, or leave it out.",
    "constants": "The paper's constants mean nothing to {}. Choose lbl-r-lean, lbl-r or nt-r, or leave them out.",
}
"""What is said of an option that the learner does not take, and that would mislead if it were passed over."""


def plan(oracle: Oracle, options: Options, expected: Graph | None = None) -> Plan:
    """What is to be run, or else an `InputError`. No query is asked. An option that serves nothing gets a notice."""
    oracle = oriented(oracle, options, expected)
    interface = interface_of(oracle, options)
    is_exact = options.algorithm in ALGORITHMS and interface.name in BY_INTERFACE
    coordinates = None if is_exact else oracle.positions()
    algorithm = _algorithm(oracle, interface, options, has_positions=coordinates is not None)
    if expected is not None and is_outsider(algorithm.name):
        raise UnsupportedQuery(
            f"Only a guess runs on {interface.spec}, and a guess verifies nothing. Choose another --interface."
        )
    options = _serving(options, interface, algorithm)
    _require_kinds(oracle, interface, algorithm, options)
    if is_outsider(algorithm.name) and not algorithm.needs and interface.kinds:
        interface = oracle.offers.narrowed_to(NO_QUERY)
    if is_outsider(algorithm.name) and not interface.resolution:
        interface = replace(interface, resolution=NOTHING)
    bounds = grant_bounds(algorithm.name, oracle, options.bounds) if takes_constants(algorithm.name) else None
    edges = None if expected is None else expected.edges_among(oracle.vertices, interface.follows_arcs)
    own_queries = {name: oracle.own_query(name, query) for name, query in options.named_queries().items()}
    if interface.name == MUTUAL.name:
        own_queries[MUTUAL.name] = mutual_query(oracle, interface)
    if own_queries and options.journal:
        raise InputError(f"A journal cannot record the query {min(own_queries)}. Leave --journal out.")
    return Plan(oracle, interface, algorithm, options, bounds, edges, own_queries, coordinates)


def oriented(oracle: Oracle, options: Options, expected: Graph | None = None) -> Oracle:
    """The source as this run takes it. Unless the user chose, the three queries take a graph as it is.

    Whether distances or paths follow the arcs is a matter of the interface. They do if the user says so, or if recon
    recorded the expected graph as directed.
    """
    interface = interface_of(oracle, options)
    if interface.name == MUTUAL.name:  # Its answers tell no direction.
        return oracle.oriented(False)
    if options.directed is not None:
        return oracle.oriented(options.directed)
    if interface.thresholds or interface.name == OWN.name:
        is_flattened = expected is not None and not expected.directed and "direction" in expected.left_out
        return oracle.oriented(oracle.has_arcs and not is_flattened)
    arcs = expected.arcs if expected else None
    return oracle.oriented(expected is not None and arcs is not None and (expected.recorded or arcs.from_distances))


def interface_of(oracle: Oracle, options: Options) -> AllowedQueries:
    """The part of the source's offer that the user chose, or else the first that it has."""
    offers = oracle.offers
    if options.queries and options.interface is None and is_own(options.algorithm):
        return offers.narrowed_to(OWN)
    chosen = _default(offers) if options.interface is None else named(options.interface)
    if chosen.thresholds and not offers.thresholds:
        others = " or ".join(name for name, each in NAMED.items() if set(each.kinds) <= set(offers.kinds))
        raise InputError(f"{oracle.origin} does not answer {chosen.name} queries. Pass --interface {others}.")
    limits = chosen.limits
    resolution = options.resolution
    if limits.round:
        resolution = max(resolution or 0.0, limits.round / 2)
    origins = _origins(oracle, limits, int(options.seed)) if limits.accounts else ()
    return replace(offers.narrowed_to(chosen), resolution=resolution, origins=origins)


def _origins(oracle: Oracle, limits: Limits, seed: int) -> tuple[int, ...]:
    size = len(oracle.vertices)
    if limits.accounts > size > 0:
        name = "busiest" if limits.busiest else "from"
        raise InputError(
            f"{name}={limits.accounts} is more than the {size:,} vertices. Pass fewer, as in {name}={1 + size // 20}."
        )
    if limits.busiest:
        order = np.argsort(-oracle.degrees(), kind="stable")
    else:
        order = np.random.default_rng([seed, 2]).permutation(size)
    return tuple(order[: limits.accounts].tolist())


def _default(offers: AllowedQueries) -> AllowedQueries:
    """The first whose main query is offered. For a user's oracle with none, the errors name what is missing."""
    fitting = (
        each for each in NAMED.values() if each.kinds[0] in offers.kinds and each.thresholds <= offers.thresholds
    )
    return next(fitting, NAMED["composite"])


def _algorithm(oracle: Oracle, interface: AllowedQueries, options: Options, *, has_positions: bool) -> Algorithm:
    if is_own(options.algorithm):
        return own_algorithm(oracle, interface, options)
    name = GUESS if options.algorithm == "sieve" and interface.name not in BY_INTERFACE else str(options.algorithm)
    if is_outsider(name):
        return outsider(name, interface, has_positions=has_positions)
    algorithm = built_in(interface.name, name)
    if algorithm is None:
        raise UnsupportedQuery(
            f"{options.algorithm} needs more than {interface.name}. Leave out --algorithm, or use a source with all "
            "three queries and no --interface or --distances-only.",
            lack=f"needs more than {interface.name}",
        )
    if unborne := interface.limits.other_than(algorithm.supported_limits):
        raise UnsupportedQuery(
            f"No guarantee holds on {interface.spec}, so no exact learner runs on it. `recon run --algorithm {GUESS}` "
            "returns the likeliest edges.",
            lack=f"cannot bear {unborne[0]}",
        )
    return algorithm


def _serving(options: Options, interface: AllowedQueries, algorithm: Algorithm) -> Options:
    for name, refusal in _REFUSED.items():
        if options.is_given(name) and name not in algorithm.takes:
            raise InputError(refusal.format(algorithm.name))
    if options.queries and not is_own(options.algorithm):
        raise InputError(
            f"{algorithm.name} asks no query of yours. Pass your own learner, as in --algorithm mine:learn."
        )
    if options.bounds and "bounds" not in algorithm.takes:
        warn_unused_option("bounds=", "the paper's algorithms and your own learner")
        options = replace(options, bounds=None)
    if options.without and not interface.thresholds:
        warn_unused_option("--without weight", "a run with thresholds")
        options = replace(options, without=())
    return options


def _require_kinds(oracle: Oracle, interface: AllowedQueries, algorithm: Algorithm, options: Options) -> None:
    needs = [("distance" if kind in options.without else kind) for kind in algorithm.needs]
    if interface.directed and interface.thresholds:
        needs.append("relationship")
    for kind in needs:
        if kind not in interface.kinds:
            raise UnsupportedQuery(oracle.lacking(KINDS[kind].method), lack=f"needs `{KINDS[kind].method}`")
