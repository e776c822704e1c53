"""When visitors last did something, so that work which nobody asked for can keep out of the way."""

import threading
import time
from collections.abc import Callable

from psipm_ui.workspace.limits import ROOM_LIMITS, current_limits
from psipm_ui.workspace.queues import INTERACTIVE_QUEUE, LONG_QUEUE, TUNING_QUEUE

QUIET_SECONDS = 0.4  # after this long with no page run, the server counts as quiet
RECENT_SECONDS = 60.0
BUSY_VISITORS = 3  # a room is busy when so many visitors have done something recently


class Activity:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._times: dict[int, float] = {}  # of each recent visitor's latest action
        self._latest = float("-inf")

    def note(self, visitor: object) -> None:
        """Record that a visitor has just done something."""
        with self._lock:
            self._latest = time.monotonic()
            self._times = self._recent() | {id(visitor): self._latest}

    @property
    def room_is_busy(self) -> bool:
        return current_limits() is ROOM_LIMITS and len(self._recent()) >= BUSY_VISITORS

    def wait_for_quiet(self, stopped: Callable[[], bool], at_most: float = float("inf")) -> None:
        """Sleep while a visitor may be waiting for an answer. Threads share one interpreter."""
        until = time.monotonic() + at_most
        while time.monotonic() < until and not stopped():
            solving = any(queue.in_use for queue in (INTERACTIVE_QUEUE, TUNING_QUEUE, LONG_QUEUE))
            if time.monotonic() - self._latest > QUIET_SECONDS and not solving:
                return
            time.sleep(0.05)

    def _recent(self) -> dict[int, float]:
        since = time.monotonic() - RECENT_SECONDS
        return {visitor: at for visitor, at in self._times.items() if at > since}


ACTIVITY = Activity()
