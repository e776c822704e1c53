"""When to stop, and what may then be claimed."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.formatting import short
from psipm_core.result import Cut, Cycle, Iteration, Safeguard, Status
from psipm_core.settings import Settings
from psipm_core.solver.iterate import Iterate
from psipm_core.solver.model import Model
from psipm_core.solver.termination.certificate import Answer, CertificateChecker
from psipm_core.solver.termination.infeasibility import (
    may_be_blocked,
    may_be_unbounded,
    narrow_cut,
    paying_cycle,
    unbalanced_component,
)
from psipm_core.solver.termination.rounding import rounded, tidied

NEARLY = 1e-6  # an answer this close is reported as inaccurate, with its cost
EXTRA_STEPS = 2
PATIENCE = 50  # iterations without progress before a run has stalled


@dataclass(frozen=True)
class Verdict:
    status: Status
    message: str
    answer: Answer
    cut: Cut | None = None
    cycle: Cycle | None = None


class StoppingTest:
    """Watches one run."""

    def __init__(self, model: Model, checker: CertificateChecker, settings: Settings) -> None:
        self._model, self._checker, self._settings = model, checker, settings
        self._best: Answer | None = None
        self._attempts = 0
        self._cuts, self._cycles = may_be_blocked(model), may_be_unbounded(model.problem)

    @cached_property
    def _paper_scale(self) -> float:
        model = self._model
        degree = model.A.totals(np.ones(model.arcs)).max()
        return float(max(degree, np.abs(model.b).sum(), np.abs(model.c).sum()))

    def judge(self, iterate: Iterate, raw: Answer, history: Sequence[Iteration]) -> Verdict | None:
        """The verdict, if the run ends at this iterate."""
        verdict = self._obstacle(iterate, raw, history)
        if verdict is None:
            test = self._certified if self._settings.safeguards else self._published
            verdict = test(iterate, raw, history)
        if verdict is None and _stagnant(history):
            reason = f"The last {PATIENCE} iterations made no progress"
            return self.give_up(Status.STALLED, reason, raw)
        return verdict

    def give_up(self, status: Status, reason: str, raw: Answer) -> Verdict:
        """End a run that cannot go on, with the best that it reached."""
        best = self._best
        if best and best.certificate.holds:
            return self._optimal(best)
        if best and status == Status.STALLED and best.certificate.error <= NEARLY:
            return self._inaccurate(f"{reason},", best)
        return Verdict(
            status, f"{reason}, with an error of {short(raw.certificate.error, 2)} left.", raw
        )

    def _obstacle(
        self, iterate: Iterate, raw: Answer, history: Sequence[Iteration]
    ) -> Verdict | None:
        cut = None
        if len(history) == 1:
            cut = unbalanced_component(self._model)
        elif self._cuts and history[-1].primal_residual > 0.5 * history[-2].primal_residual:
            cut = narrow_cut(self._model, iterate.point.y)
        if cut:
            return Verdict(Status.INFEASIBLE, cut.describe(), raw, cut=cut)
        if self._cycles and (cycle := paying_cycle(self._model.problem, raw.potential)):
            return Verdict(Status.UNBOUNDED, cycle.describe(), raw, cycle=cycle)
        return None

    def _certified(
        self, iterate: Iterate, raw: Answer, history: Sequence[Iteration]
    ) -> Verdict | None:
        """Stop on a certificate, once the iterate has converged or can get no closer."""
        errors = [max(row.primal_residual, row.dual_residual, row.gap) for row in history[-3:]]
        converged = errors[-1] <= self._settings.tol or not self._model.arcs
        stuck = history[-1].mu < NEARLY * history[0].mu and errors[-1] > 0.5 * errors[0]
        stuck &= Safeguard.TRIMMED not in history[-1].safeguards  # which adds to the errors
        if not (converged or stuck):
            return None
        if (answer := self._consider(*rounded(iterate, raw.potential))).certificate.holds:
            return self._optimal(answer)
        # Rounding fails while a small flow still looks like none, which a step or two more
        # usually settles. Failing that, the iterate itself is the answer.
        self._attempts += 1
        answer = self._consider(*tidied(iterate, raw.potential))
        settled = answer.certificate.holds and self._attempts > EXTRA_STEPS
        return self._optimal(answer) if settled else None

    def _consider(self, flow: Floats, potential: Floats) -> Answer:
        answer = self._checker.check(flow, potential)
        if self._best is None or answer.certificate.error < self._best.certificate.error:
            self._best = answer
        return answer

    def _published(self, iterate: Iterate, raw: Answer, _: Sequence[Iteration]) -> Verdict | None:
        """Stop on the paper's test, and then see whether the certificate holds too."""
        x, s, tol = iterate.point.x, iterate.point.s, self._settings.tol
        passes = (
            np.abs(iterate.true_dual).max(initial=0) <= self._paper_scale * tol
            and np.abs(iterate.true_primal).sum() <= self._paper_scale * tol
            and np.minimum(x * s, np.minimum(x, s)).max(initial=0) <= tol
        )
        if not passes:
            return None
        answer = self._checker.check(*tidied(iterate, raw.potential))
        if answer.certificate.holds:
            return self._optimal(answer)
        return self._inaccurate("The paper's stopping test passed,", answer)

    def _optimal(self, answer: Answer) -> Verdict:
        message = f"The flow is optimal: its certificate holds within {short(self._settings.tol)}."
        return Verdict(Status.OPTIMAL, message, answer)

    def _inaccurate(self, opening: str, answer: Answer) -> Verdict:
        message = (
            f"{opening} but the certificate's error of {short(answer.certificate.error, 2)} "
            f"is above the tolerance of {short(self._settings.tol)}."
        )
        return Verdict(Status.INACCURATE, message, answer)


def _stagnant(history: Sequence[Iteration]) -> bool:
    """Whether μ, the residuals and the gap have all stood still for a long time."""
    if len(history) <= PATIENCE:
        return False
    recent = history[-PATIENCE - 1 :]
    rows = np.array([(r.mu, r.primal_residual, r.dual_residual, r.gap) for r in recent])
    return bool(np.all(rows.min(axis=0) >= 0.99 * rows.max(axis=0)))
