"""One visitor's state on the Plan page."""

from dataclasses import dataclass, field

from psipm_ui.plan.analysis import Analysis
from psipm_ui.workspace.outcome import Outcome
from psipm_ui.workspace.session import session_value


@dataclass
class PlanState:
    """Whether the spanning-tree plan is chosen, and the cached analysis of the latest outcome."""

    tree: bool = False
    cached: list[Analysis] = field(default_factory=list)

    def analysis_of(self, outcome: Outcome) -> Analysis | None:
        if not outcome.answer:
            return None
        if not self.cached or self.cached[0].outcome is not outcome:
            self.cached = [Analysis(outcome, outcome.answer)]
        return self.cached[0].as_tree if self.tree else self.cached[0]


def current_plan_state() -> PlanState:
    return session_value("plan state", PlanState)
