"""Carries out a plan: the learner runs through the stack of wrappers, and its outcome becomes a `Result`."""

import logging
import time
from dataclasses import replace

from recon.base.errors import OracleError
from recon.diff.verdict import Diff
from recon.graph.arcs import Arcs
from recon.graph.graph import Graph
from recon.graph.numeric import compiler
from recon.graph.numeric.arrays import Ints
from recon.graph.read_options import ReadOptions
from recon.learners.core.learner import LearnerResult
from recon.oracles.base import Oracle
from recon.queries.wrappers.budget import BudgetReached
from recon.run import forecast, planning
from recon.run.call import spelled
from recon.run.defaults import with_defaults
from recon.run.driver import Driver
from recon.run.interfaces import interface_of
from recon.run.options import Options
from recon.run.plan import Plan
from recon.run.result import LayerCounts, Result
from recon.run.stack import Stack

log = logging.getLogger("recon")


class WrongGraph(OracleError):
    """A learner returned a graph that does not give the answers which it got."""

    def __init__(self, message: str, result: Result) -> None:
        super().__init__(message)
        self.result = result


def run(oracle: Oracle, options: Options, expected: Graph | None = None, reading: ReadOptions | None = None) -> Result:
    """Recover the graph, and with an `expected` one compare the two. `reading` is what the user said of both."""
    reading = reading or ReadOptions()
    oracle = oracle.ignoring(reading.ignore)
    options = with_defaults(oracle, options)
    oracle = planning.oriented(oracle, options, expected)
    with oracle.session():  # A database sums itself up once, for the plan and the run.
        return _carry_out(planning.plan(oracle, options, expected), expected, reading)


def _carry_out(plan: Plan, expected: Graph | None, reading: ReadOptions) -> Result:
    oracle = plan.oracle
    interface = interface_of(plan.allowed)
    forecast.warn_of_cost(plan)
    started = time.perf_counter() - compiler.seconds_spent()
    round_trips_before = oracle.round_trips
    lost_before = oracle.lost_answers
    with interface.stacked(plan) as stack:
        forecast.tell_progress_bar(plan)
        driver = Driver(plan, stack)
        try:
            learned, complete = driver.finish(), True
        except BudgetReached:
            learned, complete = LearnerResult(driver.so_far()), False
        if stack.journal and complete:
            stack.journal.finish()
    old_answers = stack.journal.old_answers() if stack.journal else None
    if old_answers:
        log.warning("%s", old_answers.sentence)
    paid = replace(stack.paid.counts(), own=tuple(stack.own.paid.items()))
    if lost := oracle.lost_answers - lost_before:
        (kind,) = plan.allowed.kinds  # Only a routing service loses answers, and it is asked one kind at a time.
        paid = replace(paid, **{kind: getattr(paid, kind) + lost})
    recovered, discoveries = _recovered(plan, stack, learned, complete)
    budget = plan.options.budget
    if stack.journal:  # A call without it must pay for the answers that it gave.
        budget = None if complete else len(stack.transcript)
    result = Result(
        algorithm=plan.algorithm.name,
        seed=int(plan.options.seed),
        complete=complete,
        queries=paid,
        asked=replace(stack.asked.counts(), own=tuple(stack.own.asked.items())),
        layers=_layers(stack),
        trace=driver.learner.trace() if driver.learner else [],
        round_trips=oracle.round_trips - round_trips_before,
        seconds=time.perf_counter() - compiler.seconds_spent() - started,
        recovered=recovered,
        discoveries=discoveries,
        answers=len(stack.transcript),
        claim=learned.guarantee,
        bounds=driver.learner.granted if driver.learner else None,
        is_yielded=driver.learner is not None and driver.learner.yielded is not None,
        allowed=plan.allowed,
        oracle=oracle,
        expected=expected,
        old_answers=old_answers,
        warnings=oracle.warnings(),
        partial_promise=interface.partial_promise(plan.allowed),
        call=spelled(replace(plan.options, budget=budget), reading, is_verify=expected is not None),
    )
    if learned.fault:
        raise WrongGraph(learned.fault, result)
    if expected is None or not complete:
        return result
    return replace(result, diff=_verdict(plan, stack, expected, recovered, reading))


def _verdict(plan: Plan, stack: Stack, expected: Graph, recovered: Graph, reading: ReadOptions) -> Diff:
    """The diff that `verify` returns.

    An oracle with blind spots, as a user's statements are, never shows that two graphs are identical.
    """
    blind_spots = set(plan.oracle.blind_spots)
    if stack.relationship_fetcher:
        blind_spots &= {"labels", "properties"}
    recovered = recovered.noting_left_out(blind_spots)
    found = interface_of(plan.allowed).verdict(plan, stack, expected, recovered, reading)
    notes = ["These statements show no direction, so a relationship may be gone beside an opposite one."]
    return replace(found, notes=notes if "direction" in blind_spots else ()).between(
        "the expected graph", "the hidden graph"
    )


def _layers(stack: Stack) -> list[LayerCounts]:
    lowest = stack.paid.lowest | stack.asked.lowest
    return [
        LayerCounts(lowest[octave], stack.paid.counts(octave), stack.asked.counts(octave)) for octave in sorted(lowest)
    ]


def _recovered(plan: Plan, stack: Stack, learned: LearnerResult, complete: bool) -> tuple[Graph, Ints]:
    """The recovered graph, and for each of its edges the number of answers after which it was known."""
    edges, claim, _ = learned
    graph = plan.oracle.blank_graph(by_pairs=not stack.relationship_fetcher).with_caveats(
        guarantee=claim if claim and claim.name != "exact" else None,
        guessed=plan.is_guess,
        partial=not complete,
    )
    if plan.oracle.has_edge_properties and not stack.interner.keeps_properties:
        graph = graph.noting_left_out(["properties"])
    if stack.relationship_fetcher:
        arcs, query_indexes = stack.relationship_fetcher.arcs()
        return graph.with_arcs(arcs), query_indexes
    query_indexes = interface_of(plan.allowed).discoveries(stack.transcript, edges)
    return graph.with_arcs(Arcs(edges)) if plan.allowed.directed else replace(graph, edges=edges), query_indexes
