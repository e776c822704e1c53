"""The two tests for having reached an optimum: the paper's, and the certificate."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.result import Iteration, Safeguard
from psipm_core.solver.state.model import Model
from psipm_core.solver.termination.candidate import Candidate
from psipm_core.solver.termination.certificate import Answer, CertificateChecker
from psipm_core.solver.termination.rounding import rounded, without_free_cycles
from psipm_core.solver.termination.verdict import Verdict, inaccurate, optimal

NEAR_OPTIMAL = 1e-6  # an answer with so small an error is reported as inaccurate, with its cost
EXTRA_STEPS = 2  # iterations to wait for rounding to succeed


def error_of(row: Iteration) -> float:
    return max(row.primal_residual, row.dual_residual, row.gap)


class OptimalityTest:
    """`best` is the answer with the least error that the test has checked."""

    def __init__(self, model: Model, checker: CertificateChecker) -> None:
        self._model, self._checker = model, checker
        self.best: Answer | None = None

    def apply(self, current: Candidate, history: Sequence[Iteration]) -> Verdict | None:
        """The verdict, if the run ends at `current`."""
        raise NotImplementedError

    def _check(self, flow: Floats, potential: Floats) -> Answer:
        answer = self._checker.check(flow, potential)
        if self.best is None or answer.certificate.error < self.best.certificate.error:
            self.best = answer
        return answer


class PaperTest(OptimalityTest):
    """Stop on the paper's test, and then see whether the certificate holds too."""

    @cached_property
    def _scale(self) -> float:
        model = self._model
        degree = model.A.totals(np.ones(model.arcs)).max()
        return float(max(degree, np.abs(model.b).sum(), np.abs(model.c).sum()))

    def apply(self, current: Candidate, history: Sequence[Iteration]) -> Verdict | None:
        iterate, tol = current.iterate, self._checker.tol
        x, s = iterate.point.x, iterate.point.s
        passes = (
            iterate.dual_size.largest <= self._scale * tol
            and iterate.primal_size.total <= self._scale * tol
            and np.minimum(x * s, np.minimum(x, s)).max(initial=0) <= tol
        )
        if not passes:
            return None
        answer = self._check(without_free_cycles(iterate), current.potential)
        if answer.certificate.holds:
            return optimal(answer)
        return inaccurate("The paper's stopping test passed", answer)


class CertificateTest(OptimalityTest):
    """Stop on a certificate, once the iterate has converged or can get no closer."""

    _failed_roundings = 0

    def apply(self, current: Candidate, history: Sequence[Iteration]) -> Verdict | None:
        errors = [error_of(row) for row in history[-3:]]
        converged = errors[-1] <= self._checker.tol or not self._model.arcs
        stuck = history[-1].mu < NEAR_OPTIMAL * history[0].mu and errors[-1] > 0.5 * errors[0]
        stuck &= Safeguard.TRIMMED not in history[-1].safeguards  # which adds to the errors
        if not (converged or stuck):
            return None
        if (answer := self._check(*rounded(current.iterate, current.potential))).certificate.holds:
            return optimal(answer)
        # Rounding fails while a small flow still looks like none, which a step or two more
        # usually settles. Failing that, the iterate itself is the answer.
        self._failed_roundings += 1
        answer = self._check(without_free_cycles(current.iterate), current.potential)
        settled = answer.certificate.holds and self._failed_roundings > EXTRA_STEPS
        return optimal(answer) if settled else None
