"""The monitor of a run keeps its history, and decides when it ends."""

import time
from collections.abc import Callable
from typing import Protocol

import numpy as np

from psipm_core.formatting import counted
from psipm_core.result import Iteration, Status
from psipm_core.settings import Settings
from psipm_core.solver.method import Method
from psipm_core.solver.recording.history import SnapshotBuffer, history_row
from psipm_core.solver.recording.progress import ProgressMeter
from psipm_core.solver.step import Step
from psipm_core.solver.termination.candidate import Candidate
from psipm_core.solver.termination.certificate import CertificateChecker
from psipm_core.solver.termination.stopping import StoppingTest
from psipm_core.solver.termination.verdict import Verdict


class Monitor(Protocol):
    """All that the two loops know of the outside."""

    @property
    def run_has_ended(self) -> bool: ...

    def record(self, step: Step) -> None: ...


class RunMonitor:
    """The monitor of `solve`."""

    _current: Candidate  # the last iterate

    def __init__(
        self,
        method: Method,
        settings: Settings,
        began: float,
        on_iteration: Callable[[Iteration], object] | None,
        snapshots: SnapshotBuffer | None,
    ) -> None:
        self.history: list[Iteration] = []
        self.verdict: Verdict | None = None
        self._settings, self._began = settings, began
        self._on_iteration, self._snapshots = on_iteration, snapshots
        self._checker = CertificateChecker(method.model.problem, settings.tol)
        self._meter = ProgressMeter(method.model, self._checker)
        optimality = method.optimality_test(method.model, self._checker)
        self._stopping_test = StoppingTest(method.model, optimality)

    @property
    def run_has_ended(self) -> bool:
        return self.verdict is not None

    def record(self, step: Step) -> None:
        self._current = Candidate(step.iterate, self._checker)
        seconds = time.perf_counter() - self._began
        row = history_row(step, self._meter.measure(step.iterate), self.history, seconds)
        self.history.append(row)
        if self._snapshots:
            self._snapshots.add(step, self._current, row.iteration)
        self.verdict = (
            self._cancelled(row)
            or self._stopping_test.apply(self._current, self.history)
            or self._limit_reached(row)
        )

    def give_up(self, status: Status, reason: str) -> Verdict:
        return self._stopping_test.give_up(status, reason, self._current)

    def _cancelled(self, row: Iteration) -> Verdict | None:
        if self._on_iteration and says_stop(self._on_iteration(row)):
            message = f"Cancelled at iteration {row.iteration}."
            return Verdict(Status.CANCELLED, message, self._current.answer)
        return None

    def _limit_reached(self, row: Iteration) -> Verdict | None:
        if row.iteration == self._settings.max_iterations:
            reason = f"The run stopped at its limit of {counted(row.iteration, 'iteration')}"
            return self.give_up(Status.ITERATION_LIMIT, reason)
        if (limit := self._settings.time_limit) is not None and row.seconds > limit:
            reason = f"The run stopped at its time limit of {limit:g} s"
            return self.give_up(Status.TIME_LIMIT, reason)
        return None


def says_stop(reply: object) -> bool:
    """Only True cancels: a callback such as `file.write` returns a count, and means nothing."""
    return isinstance(reply, bool | np.bool_) and bool(reply)
