"""Facts: the named values of a run that a lesson's text can quote and its options can test."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

from psipm_core import InputError, Problem, Result, Safeguard, Scenario, solve
from psipm_core.formatting import format_identifier
from psipm_core.settings import DECLARED
from psipm_core.solver.trace import StepDetails, trace
from psipm_ui.learn.dense_matrices import factor_pattern, spectrum_of
from psipm_ui.learn.expressions import Facts, evaluate
from psipm_ui.learn.lesson import Option, Step, edge_between, setting_value
from psipm_ui.learn.manual_routing import ManualRouting

MAX_DENSE_NODES = 400  # for the figures and facts that work on a dense matrix


@dataclass(frozen=True, eq=False)
class Run:
    """A scenario and its result, with the quantities that facts and figures are computed from."""

    scenario: Scenario
    result: Result

    @classmethod
    def of(cls, scenario: Scenario) -> "Run":
        """Solve `scenario` now, and keep its iterates for the player."""
        return cls(scenario, solve(scenario.problem(), scenario.settings, snapshots=True))

    @classmethod
    def warmed_up(cls, scenario: Scenario) -> "Run":
        """Like `of`, for a run whose time is shown: loading compiled code adds nothing to it."""
        solve(scenario.problem(), replace(scenario.settings, max_iterations=1, time_limit=None))
        return cls.of(scenario)

    @cached_property
    def problem(self) -> Problem:
        return self.scenario.problem()

    @cached_property
    def newton_systems(self) -> list[StepDetails]:
        if self.problem.nodes > MAX_DENSE_NODES:
            raise InputError(
                f"This figure or fact needs a graph of at most {MAX_DENSE_NODES} nodes."
            )
        return trace(self.problem, self.scenario.settings, self.result.iterations)

    def total(self, name: str) -> Any:
        return sum(getattr(row, name) for row in self.result.history)

    def flow(self, tail: str, head: str) -> float:
        graph, edge = self.scenario.graph, edge_between(self.scenario, tail, head)
        net = float(graph.net(self.result.flow)[edge])
        return round(net if graph.tails[edge] == graph.find(tail) else -net, 7) + 0

    def potential(self, node: str) -> float:
        return round(float(self.result.potential[self.scenario.graph.find(node)]), 7) + 0

    def edge_cost(self, tail: str, head: str) -> float:
        return float(self.scenario.graph.costs[edge_between(self.scenario, tail, head)])

    def conductance(self, tail: str, head: str) -> float:
        ends, matrix = map(self.scenario.graph.find, (tail, head)), self.newton_systems[-1].full
        low, high = sorted(ends)
        return float(
            matrix.weights[(matrix.pattern.low == low) & (matrix.pattern.high == high)].sum()
        )


def _releases(run: Run) -> int:
    acts = {Safeguard.RHO_RELEASED, Safeguard.DELTA_RELEASED}
    return sum(len(acts.intersection(row.safeguards)) for row in run.result.history)


def _mean_factor_nonzeros(run: Run) -> int:
    sizes = [row.factor_nonzeros for row in run.result.history[1:]]
    return round(sum(sizes) / max(len(sizes), 1))


FACTS: dict[str, Callable[..., Any]] = {
    "status": lambda run: format_identifier(run.result.status),
    "optimal": lambda run: run.result.status == "optimal",
    "answered": lambda run: run.result.cost is not None,
    "cost": lambda run: math.nan if run.result.cost is None else run.result.cost,
    "dual_objective": lambda run: run.result.history[-1].dual_objective,
    "error": lambda run: run.result.certificate.error,
    "iterations": lambda run: run.result.iterations,
    "proximal_steps": lambda run: run.result.history[-1].proximal_step + 1,
    "cg_steps": lambda run: run.total("cg_steps"),
    "releases": _releases,
    "nodes": lambda run: run.problem.nodes,
    "arcs": lambda run: run.result.history[0].arcs_kept,
    "edges": lambda run: run.result.history[0].edges_kept,
    "arcs_kept": lambda run: run.result.history[-1].arcs_kept,
    "edges_kept": lambda run: run.result.history[-1].edges_kept,
    "factor_nonzeros": lambda run: run.result.history[-1].factor_nonzeros,
    "mean_factor_nonzeros": _mean_factor_nonzeros,
    "last_rho": lambda run: run.result.history[-1].rho,
    "least_centrality": lambda run: min(row.centrality_min for row in run.result.history),
    "fill": lambda run: factor_pattern(run.newton_systems[-1].sparse).fill_count,
    "least_eigenvalue": lambda run: float(spectrum_of(run.newton_systems[-1].full)[0]),
    "greatest_eigenvalue": lambda run: float(spectrum_of(run.newton_systems[-1].full)[-1]),
    "flow": Run.flow,
    "potential": Run.potential,
    "edge_cost": Run.edge_cost,
    "conductance": Run.conductance,
}


@lru_cache(maxsize=64)
def first_run(step: Step) -> Run:
    """The run before any control is changed. It is the same for every visitor, so it is cached."""
    return Run(step.start, solve(step.start.problem(), step.start.settings))


def facts_of(step: Step, run: Run, routing: ManualRouting | None = None) -> Facts:
    """Return a function that looks up facts. The prefix `before.` selects the step's first run."""

    def fact(parts: list[str]) -> Any:
        chosen_run, (name, *nodes) = (
            (first_run(step), parts[1:] or [""]) if parts[0] == "before" else (run, parts)
        )
        if name == "by_hand" and routing:
            return routing.cost
        if name in DECLARED:
            return setting_value(chosen_run.scenario.settings, name)
        if name not in FACTS:
            raise InputError(f"There is no fact {name!r}; there are {', '.join(FACTS)}.")
        return FACTS[name](chosen_run, *nodes)

    return fact


def true_options(step: Step, facts: Facts) -> list[Option]:
    """The options whose `when` expression is true for these facts."""
    return [option for option in step.options if evaluate(option.when, facts)]
