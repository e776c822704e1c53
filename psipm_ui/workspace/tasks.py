"""Run solves and other long work on background threads, with progress and cancellation."""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import partial
from typing import Generic, TypeVar

from psipm_core import Iteration, Problem, Result, Settings, Status
from psipm_core.compiling import LARGE
from psipm_ui.workspace.limits import INHERITED_LIMITS, current_limits
from psipm_ui.workspace.queues import INTERACTIVE_QUEUE, TUNING_QUEUE, StoppedError, solve_queued

DISCONNECT_TIMEOUT = 5.0  # seconds that a tab has to reconnect before its work is stopped
_Value = TypeVar("_Value")


class Task(Generic[_Value]):
    """Runs `work` on its own thread, until it ends, is cancelled, times out or loses its tab."""

    def __init__(self, work: Callable[["Task[_Value]"], _Value]) -> None:
        self.started_at = self._last_seen = time.monotonic()
        self.cancelled = self.timed_out = False
        self.progress, self.caption = 0.0, "Preparing"  # for a progress bar; the work updates them
        self._connected, self._limits = _connection_test(), current_limits()
        self._future: Future[_Value | None] = Future()
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    def done(self, timeout: float = 0) -> bool:
        return bool(wait([self._future], timeout).done)

    def result(self, timeout: float = 0) -> _Value | None:
        """The work's result. None while it is running, and if it was stopped without one."""
        return self._future.result() if self.done(timeout) else None

    def cancel(self) -> None:
        self.cancelled = True

    def stopped(self) -> bool:
        """Whether the work should stop now. The work must call this regularly."""
        now = time.monotonic()
        if self._connected():
            self._last_seen = now
        self.timed_out = now - self.started_at > self._limits.seconds
        self.cancelled |= self.timed_out or now - self._last_seen > DISCONNECT_TIMEOUT
        return self.cancelled

    def tuning_solve(
        self,
        problem: Problem,
        settings: Settings,
        on_iteration: Callable[[Iteration], object] | None = None,
        *,
        snapshots: bool = False,
    ) -> Result:
        """Solve one run of a series. Raises `StoppedError` if the task is stopped first."""
        result = solve_queued(
            TUNING_QUEUE, self.stopped, problem, settings, on_iteration, snapshots=snapshots
        )
        if self.cancelled and result.status == Status.CANCELLED:
            raise StoppedError
        return result

    def _run(self, work: Callable[["Task[_Value]"], _Value]) -> None:
        INHERITED_LIMITS.set(self._limits)
        try:
            self._future.set_result(work(self))
        except StoppedError:
            self._future.set_result(None)
        except Exception as error:  # shown on the page, which would otherwise wait for ever
            self._future.set_exception(error)


def start_solving(problem: Problem, settings: Settings) -> Task[Result]:
    may_compile = problem.arcs >= LARGE

    def work(task: Task[Result]) -> Result:
        def report(row: Iteration) -> None:
            """Measure progress as the share of the tolerance's digits that has been reached."""
            error = min(max(row.primal_residual, row.dual_residual, row.gap, settings.tol), 1)
            task.progress = max(task.progress, abs(math.log(error) / math.log(settings.tol)))
            if row.iteration or not may_compile:  # the first step compiles code too
                task.caption = f"Iteration {row.iteration} · μ = {row.mu:.1e}"

        if may_compile:
            task.caption = "Preparing. The first large solve also compiles its code"
        return solve_queued(
            INTERACTIVE_QUEUE, task.stopped, problem, settings, report, snapshots=True
        )

    return Task(work)


def _connection_test() -> Callable[[], bool]:
    """Return a function that tells whether the current visitor's tab is still connected."""
    from streamlit import runtime
    from streamlit.runtime.scriptrunner import get_script_run_ctx

    context = get_script_run_ctx(suppress_warning=True)
    if context is None or not runtime.exists():
        return lambda: True
    return partial(runtime.get_instance().is_active_session, context.session_id)
