"""Queues that limit how many solves run at once, so that long work cannot delay short work.

There are three: for solves that follow an edit, for tuning, and for large or slow solves.
"""

import threading
import time
from collections import deque
from collections.abc import Callable
from dataclasses import replace

from psipm_core import Iteration, Problem, Result, Settings, solve
from psipm_ui.workspace.limits import ROOM_LIMITS, current_limits

MAX_QUICK_ARCS = 20_000
MAX_QUICK_SECONDS = 1.0  # after this, a solve moves to the long queue
IDLE_SECONDS = 0.5  # after this long without an edit, long work runs at full speed
MAX_PAUSE_RATIO = 6  # until then, it pauses for up to this multiple of the time that it worked


class StoppedError(Exception):
    """The work was stopped before it had a result."""


class SolveQueue:
    """A first-in, first-out semaphore with `slots` places.

    A thread pool is not used, because its threads would delay the exit of the process.
    """

    def __init__(self, slots: int) -> None:
        self._slots = self._free_slots = slots
        self._waiting = deque[object]()
        self._condition = threading.Condition()
        self._last_used = float("-inf")

    @property
    def in_use(self) -> bool:
        return self._free_slots < self._slots

    def acquire(self, stopped: Callable[[], bool]) -> bool:
        """Wait for a slot. If `stopped()` becomes true first, leave the queue and return False."""
        ticket = object()
        with self._condition:
            self._waiting.append(ticket)
            while (
                not (admitted := self._free_slots > 0 and self._waiting[0] is ticket)
                and not stopped()
            ):
                self._condition.wait(0.2)
            self._waiting.remove(ticket)
            self._free_slots -= admitted
            self._condition.notify_all()
        return admitted

    def release(self) -> None:
        with self._condition:
            self._free_slots, self._last_used = self._free_slots + 1, time.monotonic()
            self._condition.notify_all()

    def pause_while_busy(self, worked: float, stopped: Callable[[], bool]) -> None:
        """Sleep while this queue is in use. The caller has just worked for `worked` seconds.

        Separate queues are not enough, because all threads share one interpreter lock.
        """
        until = time.monotonic() + MAX_PAUSE_RATIO * worked
        while time.monotonic() < min(until, self._last_used + IDLE_SECONDS) and not stopped():
            time.sleep(0.02)


INTERACTIVE_QUEUE, TUNING_QUEUE, LONG_QUEUE = SolveQueue(2), SolveQueue(1), SolveQueue(2)


def solve_queued(
    queue: SolveQueue,
    stopped: Callable[[], bool],
    problem: Problem,
    settings: Settings,
    on_iteration: Callable[[Iteration], object] | None = None,
    *,
    snapshots: bool = False,
) -> Result:
    """Solve in `queue`. A large or slow problem moves to `LONG_QUEUE`.

    The times in the result and its history leave out waiting and pausing for other work.
    """
    current: SolveQueue | None = queue if problem.arcs <= MAX_QUICK_ARCS else LONG_QUEUE
    if stopped() or not (current and current.acquire(stopped)):
        raise StoppedError
    resumed_at = time.monotonic()
    waited = [0.0]  # the seconds of waiting before each row, and then in all

    def after_iteration(row: Iteration) -> bool:
        nonlocal current, resumed_at
        row, began = replace(row, seconds=row.seconds - waited[-1]), time.perf_counter()
        if current is queue and row.seconds > MAX_QUICK_SECONDS:
            queue.release()
            current = LONG_QUEUE if LONG_QUEUE.acquire(stopped) else None
            resumed_at = time.monotonic()
        elif current is LONG_QUEUE and current_limits() is ROOM_LIMITS:
            INTERACTIVE_QUEUE.pause_while_busy(time.monotonic() - resumed_at, stopped)
            resumed_at = time.monotonic()
        waited.append(waited[-1] + time.perf_counter() - began)
        return bool(on_iteration and on_iteration(row)) or current is None or stopped()

    try:
        result = solve(
            problem,
            settings,
            after_iteration,
            snapshots=snapshots,
            snapshot_bytes=current_limits().snapshot_bytes,
        )
    finally:
        # Tuning pauses between runs and not during them, so that the measured times are right.
        if current is TUNING_QUEUE and current_limits() is ROOM_LIMITS:
            INTERACTIVE_QUEUE.pause_while_busy(time.monotonic() - resumed_at, stopped)
        if current:
            current.release()
    rows = zip(result.history, waited, strict=False)
    history = tuple(replace(row, seconds=row.seconds - before) for row, before in rows)
    return replace(result, history=history, seconds=result.seconds - waited[-1])
