"""Bounded turns at the solver, so that one visitor's long work cannot stall another's short."""

import threading
import time
from collections import deque
from collections.abc import Callable

from psipm_core import Iteration, Problem, Result, Settings, solve
from psipm_ui.workspace.limits import ROOM, allowance

QUICK_ARCS = 20_000
QUICK_SECONDS = 1.0  # past this, a solve moves over to the long lane
LULL = 0.5  # seconds without an edit, after which long work goes at full speed
COURTESY = 6  # until then it rests for up to this many times as long as it works


class StoppedError(Exception):
    """The work was given up before it had a result."""


class Lane:
    """So many at a time, in order of arrival. A pool's threads would hold up the exit."""

    def __init__(self, width: int) -> None:
        self._free, self._queue = width, deque[object]()
        self._change = threading.Condition()
        self._last_used = float("-inf")

    def enter(self, stopped: Callable[[], bool]) -> bool:
        """Wait for a turn. If `stopped` comes true first, leave the queue and return False."""
        ticket = object()
        with self._change:
            self._queue.append(ticket)
            while not (admitted := self._free > 0 and self._queue[0] is ticket) and not stopped():
                self._change.wait(0.2)
            self._queue.remove(ticket)
            self._free -= admitted
            self._change.notify_all()
        return admitted

    def leave(self) -> None:
        with self._change:
            self._free, self._last_used = self._free + 1, time.monotonic()
            self._change.notify_all()

    def give_way(self, worked: float, stopped: Callable[[], bool]) -> None:
        """Rest while this lane is in use. Threads share one interpreter, so turns fall short."""
        until = time.monotonic() + COURTESY * worked
        while time.monotonic() < min(until, self._last_used + LULL) and not stopped():
            time.sleep(0.02)


EDITS, TUNING, LONG = Lane(2), Lane(1), Lane(2)


def solve_in_turn(
    lane: Lane,
    stopped: Callable[[], bool],
    problem: Problem,
    settings: Settings,
    on_iteration: Callable[[Iteration], object] | None = None,
    *,
    snapshots: bool = False,
) -> Result:
    """Solve in `lane`, or in the long lane once the problem is seen to be large or slow."""
    held: Lane | None = lane if problem.arcs <= QUICK_ARCS else LONG
    if stopped() or not (held and held.enter(stopped)):
        raise StoppedError
    rested = time.monotonic()

    def watch(row: Iteration) -> bool:
        nonlocal held, rested
        if held is lane and row.seconds > QUICK_SECONDS:
            lane.leave()
            held = LONG if LONG.enter(stopped) else None
            rested = time.monotonic()
        elif held is LONG and allowance() is ROOM:
            EDITS.give_way(time.monotonic() - rested, stopped)
            rested = time.monotonic()
        return bool(on_iteration and on_iteration(row)) or held is None or stopped()

    try:
        return solve(
            problem, settings, watch, snapshots=snapshots, snapshot_bytes=allowance().snapshot_bytes
        )
    finally:
        if held is TUNING and allowance() is ROOM:  # between runs, so that their times stay true
            EDITS.give_way(time.monotonic() - rested, stopped)
        if held:
            held.leave()
