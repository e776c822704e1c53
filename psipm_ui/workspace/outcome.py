"""The state of solving one scenario: finished, running, or not possible yet."""

import itertools
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from psipm_core import InputError, Iteration, Result
from psipm_core.arrays import Floats
from psipm_core.messages import Interface, worded
from psipm_core.scenario import Scenario
from psipm_ui.sliders.summary import RunSummary
from psipm_ui.workspace.tasks import Task, start_solving

_numbers = itertools.count(1)
CANCELLED_BEFORE_START = "The solve was cancelled before it began."


class EarlierRun(NamedTuple):
    scenario: Scenario
    summary: RunSummary
    history: tuple[Iteration, ...]


class EarlierPlan(NamedTuple):
    scenario: Scenario
    flow: Floats
    cost: float


@dataclass(frozen=True, eq=False)
class Outcome:
    """A scenario with its result, or a running task, or a prompt that says why it has neither."""

    scenario: Scenario
    result: Result | None = None
    task: Task[Result] | None = None
    prompt: str = ""
    previous: EarlierRun | None = None  # the run before this one, on the same graph
    before: EarlierPlan | None = None  # the last answer from before the graph or mass changed
    number: int = field(default_factory=lambda: next(_numbers))

    @property
    def answer(self) -> Result | None:
        """The result, if it has a cost and so is a plan."""
        return self.result if self.result and self.result.cost is not None else None

    def followed_by(self, scenario: Scenario, *, mid_drag: bool = False) -> "Outcome":
        """Cancel any running task, and start solving `scenario`. Keep this run for comparison.

        With `mid_drag`, keep the run from before the drag instead.
        """
        if self.task:
            self.task.cancel()
        old, previous, before = self.scenario, self.previous, self.before
        if scenario.first_graph is not old.first_graph:
            return start_outcome(scenario)
        if self.result and not mid_drag:
            previous = EarlierRun(old, RunSummary.of(self.result), self.result.history)
            if self.result.cost is not None and not same_problem(old, scenario):
                before = EarlierPlan(old, self.result.flow, self.result.cost)
        return start_outcome(scenario, previous, before)

    def wait(self, timeout: float) -> "Outcome":
        """Wait up to `timeout` seconds. Return the finished outcome, or else this one."""
        if not (self.task and self.task.done(timeout)):
            return self
        result = self.task.result()
        if result and self.task.timed_out:
            message = f"{result.message} A shared server allows each solve only so much time."
            result = replace(result, message=message)
        prompt = "" if result else CANCELLED_BEFORE_START
        return Outcome(self.scenario, result, None, prompt, self.previous, self.before)


def same_problem(one: Scenario, other: Scenario) -> bool:
    same_totals = (one.normalize, one.partial) == (other.normalize, other.partial)
    return one.graph is other.graph and one.mass == other.mass and same_totals


def start_outcome(
    scenario: Scenario, previous: EarlierRun | None = None, before: EarlierPlan | None = None
) -> Outcome:
    """Start solving `scenario` in the background, if it is a complete problem."""
    task, prompt = None, setup_prompt(scenario)
    if not prompt:
        try:
            task = start_solving(scenario.problem(), scenario.settings)
        except InputError as error:
            prompt = worded(error, Interface.APP)
    return Outcome(scenario, None, task, prompt, previous, before)


def setup_prompt(scenario: Scenario) -> str:
    """Tell the visitor what to add next. Empty if the scenario can be solved."""
    if not scenario.graph.nodes or (scenario.edits and not scenario.graph.edges):
        return "With the Draw tool, click to add a node, and drag from a node to add an edge."
    if side := scenario.missing_side:
        return f"With the {side.title()} tool, click a node to place a {side}, or drag to paint."
    return ""
