"""Every rule about which oracle, interface, algorithm and options go together. All commands and the API come here."""

from dataclasses import replace

import numpy as np

from recon.base.choices import ALGORITHMS, GUESS, is_outsider
from recon.base.errors import InputError, UnsupportedQuery, warn_unused_option
from recon.base.extras import load_extra
from recon.graph.graph import Graph
from recon.oracles.base import Oracle
from recon.queries.allowed import AllowedQueries
from recon.queries.limits import Limits
from recon.queries.protocol import KINDS
from recon.run.defaults import default_queries, with_defaults
from recon.run.interfaces import OWN, defaults, interface_of, parse_interface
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
"""The error for each option that a learner does not take, and that would mislead if it were passed over."""


def plan(oracle: Oracle, options: Options, expected: Graph | None = None) -> Plan:
    """What is to be run, or else an `InputError`. No query is asked. An option that has no effect gets a notice."""
    options = with_defaults(oracle, options)
    oracle = oriented(oracle, options, expected)
    allowed = allowed_queries(oracle, options)
    is_exact = options.algorithm in ALGORITHMS and interface_of(allowed).algorithms
    coordinates = None if is_exact else oracle.positions()
    algorithm = _algorithm(oracle, allowed, options, has_positions=coordinates is not None)
    if expected is not None and is_outsider(algorithm.name):
        raise UnsupportedQuery(
            f"Only a guess runs on {allowed.spec}, and a guess verifies nothing. Choose another --interface."
        )
    options = _without_unused(options, allowed, algorithm)
    _require_kinds(oracle, allowed, algorithm, options)
    allowed = algorithm.narrow(allowed, oracle.offers)
    bounds = grant_bounds(algorithm.name, oracle, options.bounds) if "constants" in algorithm.takes else None
    expected_edges = None if expected is None else expected.edges_among(oracle.vertices, allowed.follows_arcs)

    own_queries = {name: oracle.own_query(name, query) for name, query in options.named_queries().items()}
    own_queries |= interface_of(allowed).unbatched_queries(oracle, allowed)
    if own_queries and options.journal:
        raise InputError(f"A journal cannot record the query {min(own_queries)}. Leave --journal out.")
    return Plan(oracle, allowed, algorithm, options, bounds, expected_edges, own_queries, coordinates)


def oriented(oracle: Oracle, options: Options, expected: Graph | None = None) -> Oracle:
    """The oracle for a directed run or an undirected one, as the interface takes this one."""
    return interface_of(allowed_queries(oracle, options)).oriented(oracle, options, expected)


def allowed_queries(oracle: Oracle, options: Options) -> AllowedQueries:
    """The part of the oracle's offer that the user chose, or else its default."""
    offers = oracle.offers
    if options.queries and options.interface is None and is_own(options.algorithm):
        return offers.narrowed_to(OWN.queries)
    chosen = default_queries(offers) if options.interface is None else parse_interface(options.interface)
    if chosen.thresholds and not offers.thresholds:
        others = " or ".join(each.name for each in defaults() if set(each.kinds) <= set(offers.kinds))
        raise InputError(f"{oracle.origin} does not answer {chosen.name} queries. Pass --interface {others}.")
    limits = chosen.limits
    resolution = options.resolution
    if limits.round:
        resolution = max(resolution or 0.0, limits.round / 2)
    origins = _origins(oracle, limits, int(options.seed)) if limits.accounts else ()
    return replace(offers.narrowed_to(chosen), resolution=resolution, origins=origins)


def _origins(oracle: Oracle, limits: Limits, seed: int) -> tuple[int, ...]:
    """The vertices at which a query may start, under the limit `from` or `busiest`."""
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


def _algorithm(oracle: Oracle, allowed: AllowedQueries, options: Options, *, has_positions: bool) -> Algorithm:
    if is_own(options.algorithm):
        return own_algorithm(oracle, allowed, options)
    exact = interface_of(allowed).algorithms
    name = GUESS if options.algorithm == "sieve" and not exact else str(options.algorithm)
    if is_outsider(name):
        outsider: Algorithm = load_extra("outsider algorithm")(name, allowed, has_positions=has_positions)
        return outsider
    algorithm = next((each for each in exact if each.name == name), None)
    if algorithm is None and (own := _interface_with(name)) and not own.thresholds:
        raise UnsupportedQuery(
            f"{name} needs --interface {own.name}. Leave out --algorithm, or else --interface {allowed.name}.",
            lack=f"needs {own.name}",
        )
    if algorithm is None:
        raise UnsupportedQuery(
            f"{options.algorithm} needs more than {allowed.name}. Leave out --algorithm, or use an oracle with all "
            "three queries and no --interface or --distances-only.",
            lack=f"needs more than {allowed.name}",
        )
    if unsupported := allowed.limits.other_than(algorithm.supported_limits):
        raise UnsupportedQuery(
            f"No guarantee holds on {allowed.spec}, so no exact learner runs on it. `recon run --algorithm {GUESS}` "
            "returns the likeliest edges.",
            lack=f"does not support {unsupported[0]}",
        )
    return algorithm


def _interface_with(algorithm: str) -> AllowedQueries | None:
    """The queries of the first interface that has this algorithm."""
    return next((each for each in defaults() if algorithm in (a.name for a in interface_of(each).algorithms)), None)


def _without_unused(options: Options, allowed: AllowedQueries, algorithm: Algorithm) -> Options:
    """The options less those that have no effect on this run. One that would mislead is an error."""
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
    if options.without and not allowed.thresholds:
        warn_unused_option("--without weight", "a run with thresholds")
        options = replace(options, without=())
    return options


def _require_kinds(oracle: Oracle, allowed: AllowedQueries, algorithm: Algorithm, options: Options) -> None:
    """Raise unless the oracle answers each kind of query that the run will ask."""
    needs = tuple("distance" if kind in options.without else kind for kind in algorithm.needs)
    for kind in allowed.kinds_for(needs, directed=allowed.directed):
        if kind not in allowed.kinds:
            method = KINDS[kind].method
            raise UnsupportedQuery(oracle.lacking(method), lack=f"needs `{method}`")
