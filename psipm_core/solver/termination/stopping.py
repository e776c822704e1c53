"""The stopping test of Algorithm 1: a run ends when its status is proved, or when it stalls."""

from collections.abc import Sequence

import numpy as np

from psipm_core.formatting import format_number
from psipm_core.result import Iteration, Status
from psipm_core.solver.state.model import Model
from psipm_core.solver.termination.candidate import Candidate
from psipm_core.solver.termination.infeasibility import (
    SIGNIFICANT,
    may_have_narrow_cut,
    narrow_cut,
    unbalanced_component,
)
from psipm_core.solver.termination.optimality import NEAR_OPTIMAL, OptimalityTest
from psipm_core.solver.termination.unboundedness import may_be_unbounded, negative_cycle
from psipm_core.solver.termination.verdict import Verdict, inaccurate, optimal

STALL_ITERATIONS = 50  # without progress


class StoppingTest:
    def __init__(self, model: Model, optimality: OptimalityTest) -> None:
        self._model, self._optimality = model, optimality
        self._seek_cuts = may_have_narrow_cut(model)
        self._seek_cycles = may_be_unbounded(model.problem)

    def apply(self, current: Candidate, history: Sequence[Iteration]) -> Verdict | None:
        """The verdict, if the run ends at `current`."""
        return (
            self._infeasible(current, history)
            or self._unbounded(current)
            or self._optimality.apply(current, history)
            or self._stalled(current, history)
        )

    def give_up(self, status: Status, reason: str, current: Candidate) -> Verdict:
        """End a run that cannot go on, with the best answer that it reached."""
        best = self._optimality.best
        if best and best.certificate.holds:
            return optimal(best)
        if best and status == Status.STALLED and best.certificate.error <= NEAR_OPTIMAL:
            return inaccurate(reason, best)
        error = format_number(current.answer.certificate.error, 2)
        return Verdict(status, f"{reason}. The remaining error is {error}.", current.answer)

    def _infeasible(self, current: Candidate, history: Sequence[Iteration]) -> Verdict | None:
        cut = None
        if len(history) == 1:
            cut = unbalanced_component(self._model)
        elif self._seek_cuts and _mass_is_stuck(history):
            cut = narrow_cut(self._model, current.iterate.point.y)
        return Verdict(Status.INFEASIBLE, cut.describe(), current.answer, cut=cut) if cut else None

    def _unbounded(self, current: Candidate) -> Verdict | None:
        if self._seek_cycles and (cycle := negative_cycle(self._model.problem, current.potential)):
            return Verdict(Status.UNBOUNDED, cycle.describe(), current.answer, cycle=cycle)
        return None

    def _stalled(self, current: Candidate, history: Sequence[Iteration]) -> Verdict | None:
        """μ, the residuals and the gap have all stood still for a long time."""
        if len(history) <= STALL_ITERATIONS:
            return None
        recent = history[-STALL_ITERATIONS - 1 :]
        rows = np.array([(r.mu, r.primal_residual, r.dual_residual, r.gap) for r in recent])
        if not np.all(rows.min(axis=0) >= 0.99 * rows.max(axis=0)):
            return None
        reason = f"The last {STALL_ITERATIONS} iterations made no progress"
        return self.give_up(Status.STALLED, reason, current)


def _mass_is_stuck(history: Sequence[Iteration]) -> bool:
    """Looking for a cut costs as much as an iteration, so it waits until the residual stays."""
    return history[-1].primal_residual > max(0.8 * history[-2].primal_residual, SIGNIFICANT / 10)
