"""Turn a step into a row of the history, or a snapshot."""

from collections.abc import Sequence

import numpy as np

from psipm_core.arrays import norm
from psipm_core.result import Iteration, Safeguard, Snapshot
from psipm_core.solver.recording.progress import Progress
from psipm_core.solver.step import Step
from psipm_core.solver.termination.candidate import Candidate


def history_row(
    step: Step, progress: Progress, earlier: Sequence[Iteration], seconds: float
) -> Iteration:
    iterate, stats = step.iterate, step.stats
    point, subproblem = iterate.point, iterate.subproblem
    least = greatest = 1.0
    if point.mu > 0:
        least = point.extent.least_product / point.mu
        greatest = point.extent.greatest_product / point.mu
    return Iteration(
        iteration=len(earlier),
        proximal_step=subproblem.k,
        mu=point.mu,
        **progress._asdict(),
        rho=subproblem.rho,
        delta=subproblem.delta,
        subproblem_primal_residual=norm(iterate.xi_p),
        subproblem_dual_residual=iterate.norms.xi_d,
        natural_residual=iterate.norms.natural_residual,
        primal_step=step.primal_length,
        dual_step=step.dual_length,
        centrality_min=least,
        centrality_max=greatest,
        newton_error=stats.error,
        arcs_kept=int(np.count_nonzero(step.kept)),
        edges_kept=stats.edges_kept,
        factor_nonzeros=stats.factor_nonzeros,
        cg_steps=stats.cg_steps,
        linear_solver=stats.linear_solver,
        safeguards=_safeguards(step, earlier),
        seconds=seconds,
    )


def _safeguards(step: Step, earlier: Sequence[Iteration]) -> tuple[Safeguard, ...]:
    subproblem, acted = step.iterate.subproblem, set(step.safeguards | step.stats.safeguards)
    if not earlier and subproblem.model.scaled:
        acted.add(Safeguard.SCALED)
    if earlier and subproblem.rho < earlier[-1].rho:
        acted.add(Safeguard.RHO_RELEASED)
    if earlier and subproblem.rho > earlier[-1].rho:
        acted.add(Safeguard.RHO_RAISED)
    if earlier and subproblem.delta < earlier[-1].delta:
        acted.add(Safeguard.DELTA_RELEASED)
    return tuple(safeguard for safeguard in Safeguard if safeguard in acted)


class SnapshotBuffer:
    """Snapshots within a budget. When it is spent, every second one goes, but never the last."""

    def __init__(self, budget: int | None) -> None:
        self.snapshots: list[Snapshot] = []
        self._budget, self._stride = budget, 1

    def add(self, step: Step, answer: Candidate, index: int) -> None:
        new = _snapshot(step, answer, index)
        size = new.flow.nbytes + new.potential.nbytes + new.kept.nbytes
        while True:
            kept = [each for each in self.snapshots if each.iteration % self._stride == 0]
            if self._budget is None or len(kept) <= 1 or (len(kept) + 1) * size <= self._budget:
                break
            self._stride *= 2
        self.snapshots = [*kept, new]


def _snapshot(step: Step, answer: Candidate, index: int) -> Snapshot:
    model = step.iterate.subproblem.model
    kept = np.zeros(model.problem.arcs, bool)
    kept[model.free] = step.kept
    largest = np.finfo(np.float32).max
    flow, potential = (
        np.clip(values, -largest, largest).astype(np.float32)
        for values in (answer.flow, answer.potential)
    )
    return Snapshot(index, flow, potential, kept)
