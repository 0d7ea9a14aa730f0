"""Plays every outsider that fits against each interface in turn."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from numbers import Integral

from recon.base import progress
from recon.base.choices import INTERFACES
from recon.base.errors import InputError, UnsupportedQuery, described
from recon.extras.exposure.attempts import Attempt, attempt
from recon.extras.exposure.distortion import distortion
from recon.extras.exposure.findings import Exposure
from recon.extras.exposure.interfaces import MUTUAL, NO_QUERY
from recon.extras.exposure.outsiders import OUTSIDERS
from recon.extras.exposure.rows import DEFAULT_ROWS, PERCENTS, InterfaceRow
from recon.oracles.base import Query
from recon.oracles.memory import GraphOracle
from recon.queries.allowed import AllowedQueries
from recon.queries.limits import Limits
from recon.run.interfaces import OWN, interface_of, parse_interface
from recon.run.options import LearnerFunction, Options, is_own, learner_name
from recon.run.planning import allowed_queries, plan

LEAST_PATIENCE = 200_000
PATIENCE = 2
PATIENCE_PER_VERTEX = 50
"""A limit can keep an outsider asking for hours. Unless a budget says otherwise, it gets the most of these: this many
queries, this many times those that plain distances took, this many for each vertex, and those of the period."""


class OutsiderFailed(InputError):
    """An outsider of the user's raised an error. `exposure` has the rows that were finished."""

    def __init__(self, message: str, exposure: Exposure) -> None:
        super().__init__(message)
        self.exposure = exposure


class Audit:
    """Whatever is wrong with its arguments is raised before the first outsider plays."""

    def __init__(
        self,
        found: Exposure,
        outsiders: Sequence[str | LearnerFunction],
        queries: Sequence[Query],
        seeds: int,
        budget: int | None,
    ) -> None:
        graph = found.graph
        if not graph.edge_count:
            raise InputError(
                f"There is no edge in {graph.provenance.name}, so nothing can be given away. Check the selection."
            )
        _check_seeds(seeds)
        if not all(is_own(each) for each in outsiders) or (OWN.queries.name in found.asked_for and not outsiders):
            raise InputError(
                "recon's outsiders always play, and ask no query of yours. Pass your own, as --algorithm mine:learn."
            )
        self._found = found
        self._oracle = GraphOracle(graph)
        self._outsiders = outsiders
        self._queries = queries
        self._seeds = seeds
        self._options = Options(directed=graph.directed, budget=budget)
        self._plain_costs = [0] * seeds
        self.interfaces = _interfaces(found.asked_for, has_positions=graph.coordinates is not None)
        for interface in self.interfaces:
            allowed_queries(self._oracle, Options(interface=interface.spec))
        for outsider in outsiders:
            plan(self._oracle, Options(outsider, queries=queries))

    def play(self, interface: AllowedQueries) -> InterfaceRow:
        """The next of the `interfaces`. Its row joins the findings."""
        found = self._found
        with progress.task(f"Playing outsiders on {interface.spec}"), progress.quiet():
            by_seed = [self._attempts(interface, seed) for seed in range(self._seeds)]
        if not all(by_seed):
            raise OutsiderFailed(f"None of your outsiders runs on {interface.spec}. Check what they ask.", found)
        if interface.spec == "distances":
            self._plain_costs = [int(attempts[0].spent[-1]) for attempts in by_seed]
        if found.rows and found.rows[0].interface == NO_QUERY.queries:  # What needs no query is out on every interface.
            by_seed = [own + free for own, free in zip(by_seed, found.rows[0].seeds, strict=True)]
        found.rows.append(InterfaceRow(interface, by_seed, distortion(found.graph, interface.limits)))
        for name, specs in found.passed_over.items():
            if len(specs) == len(self.interfaces):
                raise OutsiderFailed(f"{name} runs on no row. `recon run --algorithm {name}` tells why.", found)
        return found.rows[-1]

    def _attempts(self, interface: AllowedQueries, seed: int) -> list[Attempt]:
        """The exact learner's, if it runs there, comes first."""
        options = replace(self._options, interface=interface.spec, seed=seed, budget=self._budget(interface, seed))
        names = [interface_of(interface).algorithms[0].name] if interface.name in INTERFACES else []
        for name, outsider in OUTSIDERS.items():
            asks_nothing = outsider.needs == ("coordinates",)
            names += [name] * (interface == NO_QUERY.queries if asks_nothing else interface.name in outsider.needs)
        made = []
        for name in names:
            with suppress(UnsupportedQuery):
                made.append(self._attempt(replace(options, algorithm=name), interface))
        options = replace(options, queries=self._queries if interface == OWN.queries else ())
        for learner in self._outsiders:
            try:
                made.append(self._attempt(replace(options, algorithm=learner), interface))
            except UnsupportedQuery:
                specs = self._found.passed_over.setdefault(learner_name(learner), [])
                specs += [interface.spec] * (interface.spec not in specs)
            except (Exception, SystemExit) as error:
                message = f"The outsider {learner_name(learner)} failed on {interface.spec}: {described(error)}"
                raise OutsiderFailed(message, self._found) from error
        return made

    def _attempt(self, options: Options, interface: AllowedQueries) -> Attempt:
        found = self._found
        wanted = [*map(found.edges_for, PERCENTS), *filter(None, [found.too_many])]
        at = found.queries_in_period(interface.limits.accounts or 1)
        return attempt(plan(self._oracle, options), found.graph, wanted, at)

    def _budget(self, interface: AllowedQueries, seed: int) -> int | None:
        if self._options.budget is not None or (interface.name in INTERFACES and not interface.limits):
            return self._options.budget
        return max(
            LEAST_PATIENCE,
            PATIENCE * self._plain_costs[seed],
            PATIENCE_PER_VERTEX * len(self._found.graph),
            self._found.queries_in_period(interface.limits.accounts or 1),
        )


def _check_seeds(seeds: object) -> None:
    if not isinstance(seeds, Integral) or seeds < 1:
        raise InputError(f"seeds is {seeds!r}. It must be a whole number, 1 or more.")


def _interfaces(asked_for: Sequence[str], *, has_positions: bool) -> list[AllowedQueries]:
    """The default rows, and then the user's, each once. A service that caps hops from accounts is a social network,
    and so is likely to show mutual friends too."""
    chosen = [NO_QUERY.queries] * has_positions + [parse_interface(spec) for spec in DEFAULT_ROWS]
    for interface in map(parse_interface, asked_for):
        limits = interface.limits
        chosen.append(interface)
        if limits.cap and limits.accounts:
            chosen.append(replace(MUTUAL.queries, limits=Limits(origins=limits.origins, busiest=limits.busiest)))
    if NO_QUERY.queries in chosen and not has_positions:
        raise InputError("With no query, an outsider has only the coordinates. Pass --vertices, a table of id,lon,lat.")
    return list(dict.fromkeys(chosen))
