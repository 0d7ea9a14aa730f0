"""Chooses the interface and the algorithm, where the user named only one of them or neither."""

import logging
from dataclasses import replace
from pathlib import Path

from recon.base.choices import AUTO, GUESS
from recon.oracles.base import Oracle
from recon.queries.allowed import AllowedQueries
from recon.queries.protocol import CountQueries
from recon.queries.wrappers.journal_file import stored_format
from recon.run.composite import COMPOSITE
from recon.run.counts import COUNTS
from recon.run.interfaces import defaults, interface_of, parse_interface
from recon.run.options import Options

_ONLY_FOR_OTHER_INTERFACES = "without", "bounds", "constants", "max_weight", "resolution", "error"

log = logging.getLogger("recon")


def with_defaults(oracle: Oracle, options: Options) -> Options:
    """The options with an algorithm in place of `auto`, and with the interface `counts` if the run is to count."""
    if options.interface is None and _should_count(oracle, options):
        options = replace(options, interface=COUNTS.queries.name)
    if options.algorithm != AUTO:
        return options
    queries = default_queries(oracle.offers) if options.interface is None else parse_interface(options.interface)
    exact = interface_of(queries).algorithms
    return replace(options, algorithm=exact[0].name if exact else GUESS)


def default_queries(offers: AllowedQueries) -> AllowedQueries:
    """The first interface whose main query is offered. If none is, later errors name the methods that are missing."""
    fitting = (each for each in defaults() if each.kinds[0] in offers.kinds and each.thresholds <= offers.thresholds)
    return next(fitting, COMPOSITE.queries)


def _should_count(oracle: Oracle, options: Options) -> bool:
    """Whether the algorithm counts, or else a journal did, or else the graph does not suit the paper's queries."""
    if options.algorithm != AUTO:
        return any(options.algorithm == each.name for each in COUNTS.algorithms)
    if any(map(options.is_given, _ONLY_FOR_OTHER_INTERFACES)):
        return False
    if options.journal and (format_ := stored_format(Path(options.journal))):
        return format_ == CountQueries.journal_format
    if reason := oracle.reason_to_count():
        log.info("%s, so recon counts neighbors. --algorithm sieve asks the paper's queries instead.", reason)
    return bool(reason)
