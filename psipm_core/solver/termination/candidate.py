"""An iterate in the caller's terms. Each part is worked out only if it is asked for."""

from dataclasses import dataclass
from functools import cached_property

from psipm_core.arrays import Floats
from psipm_core.solver.state.iterate import Iterate
from psipm_core.solver.termination.certificate import Answer, CertificateChecker


@dataclass(frozen=True, eq=False)
class Candidate:
    iterate: Iterate
    checker: CertificateChecker

    @cached_property
    def flow(self) -> Floats:
        return self.iterate.subproblem.model.flow(self.iterate.point.x)

    @cached_property
    def potential(self) -> Floats:
        potential = self.iterate.subproblem.model.potential(self.iterate.point.y)
        return potential - potential[self.checker.origin]

    @cached_property
    def answer(self) -> Answer:
        return self.checker.check(self.flow, self.potential)
