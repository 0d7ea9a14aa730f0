"""Runs a user's own learner under the same counter as the others, and holds its graph to the answers."""

from functools import partial
from typing import Any

import numpy as np

from recon.base.errors import InputError
from recon.graph.arcs import Arcs
from recon.graph.graph import Graph
from recon.graph.numeric.arrays import Floats, find
from recon.graph.numeric.edges import Edges
from recon.graph.numeric.paths import distances_between
from recon.queries.limits import EVERY_LIMIT
from recon.queries.protocol import TOLERANCE
from recon.queries.wrappers.budget import BudgetReached
from recon.run.by_paths import are_shortest, path_resolution
from recon.run.facade import Facade
from recon.run.options import Function
from recon.run.plan import Learner, Outcome, Plan, grant_bounds
from recon.run.stack import Stack
from recon.sources.memory import GraphOracle
from recon.sources.plugin import load_learner
from recon.sources.source import Source


def own_learner(given: str | Function, takes: tuple[str, ...]) -> Learner:
    if isinstance(given, str):
        return Learner(given, partial(_run, load_learner(given)), takes=takes, bears=EVERY_LIMIT)
    name = getattr(given, "__name__", type(given).__name__)
    return Learner(f"{getattr(given, '__module__', '')}:{name}", partial(_run, given), takes=takes, bears=EVERY_LIMIT)


def _run(function: Function, plan: Plan, stack: Stack, _: np.random.Generator) -> Outcome:
    grant = partial(grant_bounds, plan.learner.name, plan.source, plan.options.bounds)
    facade = Facade(stack, plan.source.vertices, plan.interface, grant)
    try:
        outcome = _whole_run(function, plan, stack, facade)
    except BudgetReached:
        outcome = _so_far(plan, stack)
    return outcome._replace(granted=facade.granted)


def _whole_run(function: Function, plan: Plan, stack: Stack, facade: Facade) -> Outcome:
    source = plan.source
    by_distances = plan.interface.name == "distances"
    is_checked = by_distances and not plan.interface.limits  # Under limits, a learner can only guess.
    resolution = source.inspector.resolution(stack.uncached, plan.interface.resolution) if is_checked else 0.0
    edges = _edges_of(_call(function, plan, facade), plan)
    source.check_unchanged()
    if by_distances:
        answers = stack.transcript.distances(edges.directed)
        fault = _contradiction(edges, answers, source, resolution) if is_checked else None
        moments = stack.transcript.moments(edges)
    elif plan.interface.name == "paths":
        seen, moments = stack.transcript.discoveries(edges.directed)
        fault = _contradiction_of_paths(edges, seen, plan, stack)
    else:
        fault = stack.transcript.contradiction(GraphOracle(Graph(source.vertices, edges)), source.vertices)
        _, moments = stack.transcript.discoveries()
    if fault:
        excuse = "" if source.infallible else ", unless the graph changed or the oracle is inconsistent"
        fault = f"The learner {plan.learner.name} is wrong{excuse}. {fault}"
    if stack.describer:
        stack.describer.finish(edges[:0] if fault else edges)
        return Outcome(*stack.describer.arcs(), None, complete=True, fault=fault)
    moments = stack.transcript.one_for_each(edges, moments)
    return Outcome(Arcs(edges) if edges.directed else edges, moments, None, complete=True, fault=fault)


def _call(function: Function, plan: Plan, facade: Facade) -> Any:
    try:
        returned = function(facade.for_learner(), int(plan.options.seed))
    except (Exception, SystemExit) as error:
        if facade.interruption:
            raise facade.interruption from None
        error.add_note(f"It was raised by the learner {plan.learner.name}.")
        raise
    if facade.interruption:
        raise facade.interruption
    return returned


def _edges_of(returned: Any, plan: Plan) -> Edges:
    learner = f"The learner {plan.learner.name}"
    vertices = plan.source.vertices
    if not hasattr(returned, "is_multigraph"):
        raise InputError(f"{learner} returned {returned!r:.80}. It must return a networkx graph.")
    try:
        graph = Graph.of(returned, directed=plan.interface.follows_arcs)
    except InputError as error:
        raise InputError(f"{learner} returned a graph that cannot be used. {error}") from None
    if strays := set(graph.keys) - set(vertices):
        raise InputError(f"{learner} returned {strays.pop()!r}, which is not in `vertices`.")
    return graph.edges_among(vertices, plan.interface.follows_arcs)


def _so_far(plan: Plan, stack: Stack) -> Outcome:
    """The edges that single answers gave away. Plain distances give none."""
    if stack.describer:
        return Outcome(*stack.describer.arcs(), None, complete=False)
    edges, moments = stack.transcript.discoveries(plan.interface.directed)
    found = Arcs(edges) if edges.directed else edges
    return Outcome(found, moments, None, complete=False)


def _contradiction_of_paths(edges: Edges, seen: Edges, plan: Plan, stack: Stack) -> str | None:
    """The graph must hold each edge that was `seen`. If the paths seem to be shortest, it may hold no shorter ones."""
    resolution = path_resolution(plan)
    weights = np.append(edges.weights, np.inf)[find(seen.pairs, edges.pairs)]
    wrong = np.abs(weights - seen.weights) > resolution
    if wrong.any():
        at = wrong.argmax()
        u, v = plan.source.vertices[seen.us[at]], plan.source.vertices[seen.vs[at]]
        has = f"gives it {weights[at]}" if weights[at] < np.inf else "lacks it"
        return f"A path had the edge {u!r}–{v!r} with the weight {seen.weights[at]}, but its graph {has}."
    if are_shortest(plan, stack, seen) and not are_shortest(plan, stack, edges):
        return "Its graph has a shorter path between two vertices than the oracle gave."
    return None


def _contradiction(edges: Edges, answers: Edges, source: Source, resolution: float) -> str | None:
    """Each weight and each answer may be off by the resolution."""

    def lengths(shift: float) -> Floats:
        shifted = edges.weighing(np.maximum(edges.weights + shift, np.finfo(float).tiny))
        return distances_between(shifted, len(source.vertices), answers.us, answers.vs) + shift

    too_short = answers.weights < lengths(-resolution) * (1 - TOLERANCE)
    too_long = answers.weights > lengths(resolution) * (1 + TOLERANCE)
    wrong = too_short | too_long
    if not wrong.any():
        return None
    at = wrong.argmax()
    u, v = source.vertices[answers.us[at]], source.vertices[answers.vs[at]]
    return (
        f"The oracle answered {answers.weights[at]} to distance({u!r}, {v!r}, 0.0), but the edges recovered from "
        f"its answers give {lengths(0.0)[at]}."
    )
