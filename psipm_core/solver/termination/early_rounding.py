"""Round as soon as every arc has shown which way it is going, which saves about three iterations.

Near the end, one of xᵢ and sᵢ falls as fast as μ does, and the other settles. Comparing their
rates, after Tapia, needs no units. It tells them apart long before their sizes do.
"""

from collections.abc import Sequence

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.loops import Span, entries, least, loop, range_of
from psipm_core.result import Iteration
from psipm_core.solver.termination.candidate import Candidate
from psipm_core.solver.termination.optimality import CertificateTest, error_of
from psipm_core.solver.termination.rounding import rounded
from psipm_core.solver.termination.verdict import Verdict, optimal

NEAR = 1e-4  # the error from which rounding may succeed
CLEAR = 1.5  # the least ratio of the two rates, over all the arcs, for rounding to be tried


class EarlyCertificateTest(CertificateTest):
    """The same certificate, tried sooner. The history then ends above the tolerance."""

    def apply(self, current: Candidate, history: Sequence[Iteration]) -> Verdict | None:
        if self._checker.tol < error_of(history[-1]) <= NEAR:
            point, before = current.iterate.point, current.iterate.subproblem.anchor
            given, pressure = (point.x, point.s, before.x, before.s), np.empty(len(point.x))
            if range_of(len(pressure)).run(_compare_rates, *given, pressure)[0] >= CLEAR:
                answer = self._check(*rounded(current.iterate, current.potential, pressure))
                if answer.certificate.holds:
                    return optimal(answer)
        return super().apply(current, history)


@loop(min)
def _compare_rates(
    span: Span, x: Floats, s: Floats, x_before: Floats, s_before: Floats, pressure: Floats
) -> tuple[float]:
    closest = np.inf
    for i in entries(span):
        pressure[i] = ratio = (s[i] * x_before[i]) / (x[i] * s_before[i])
        closest = least(closest, np.maximum(ratio, 1 / ratio))
    return (closest,)
