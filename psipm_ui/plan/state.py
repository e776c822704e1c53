"""One visitor's state on the Plan page: its own solves, and their analyses."""

import threading
from dataclasses import replace

from psipm_core import Scenario, Settings
from psipm_ui.plan.analysis import Analysis
from psipm_ui.workspace.outcome import Outcome, same_problem, start_outcome
from psipm_ui.workspace.session import session_value
from psipm_ui.workspace.state import SOLVE_WAIT_SECONDS


class PlanSolver:
    """Solves with the default settings, whatever settings the other pages have chosen."""

    def __init__(self) -> None:
        self._outcome: Outcome | None = None
        self._lock = threading.Lock()

    def outcome(self, scenario: Scenario, other: "PlanSolver | None" = None) -> Outcome:
        """The outcome for `scenario`. An answer that `other` has for it is used again."""
        scenario = replace(scenario, settings=Settings())
        with self._lock:
            known, spare = self._outcome, other and other._outcome
            if known and same_problem(known.scenario, scenario):
                if known.scenario != scenario:  # only the baseline or a site's name has changed
                    self._outcome = replace(known, scenario=scenario)
            elif spare and spare.answer and same_problem(spare.scenario, scenario):
                self._outcome = replace(spare, scenario=scenario)
            else:
                self._outcome = known.followed_by(scenario) if known else start_outcome(scenario)
            started = self._outcome
        if started and started is not known and started.task:
            started.task.done(SOLVE_WAIT_SECONDS)
        with self._lock:
            self._outcome = (self._outcome or start_outcome(scenario)).wait(0)
            return self._outcome

    def solve_again(self) -> None:
        with self._lock:
            self._outcome = self._outcome and self._outcome.followed_by(self._outcome.scenario)


class PlanState:
    def __init__(self) -> None:
        self.tree = False  # whether the spanning-tree plan is chosen
        self.solver, self.baseline_solver = PlanSolver(), PlanSolver()
        self._analyses: list[Analysis] = []  # of the plan and the baseline, the latest last

    def analysis_of(self, outcome: Outcome | None) -> Analysis | None:
        if not (outcome and outcome.answer):
            return None
        known = (each for each in self._analyses if each.outcome is outcome)
        analysis = next(known, None) or Analysis(outcome, outcome.answer)
        self._analyses = [*(each for each in self._analyses if each is not analysis), analysis][-3:]
        return analysis.as_tree if self.tree else analysis

    def baseline_outcome(self, scenario: Scenario) -> Outcome | None:
        baseline = scenario.baseline
        return self.baseline_solver.outcome(baseline, self.solver) if baseline else None


def current_plan_state() -> PlanState:
    return session_value("plan state", PlanState)
