"""Solve the runs of the response curves in the background, without delaying any visitor."""

import hashlib
import threading
import time
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from psipm_core import Iteration, Problem, Settings, Status, solve
from psipm_ui.sliders.response import response_curves, runs_needed
from psipm_ui.sliders.summary import RunSummary
from psipm_ui.workspace.activity import ACTIVITY
from psipm_ui.workspace.limits import ROOM_LIMITS, current_limits
from psipm_ui.workspace.outcome import Outcome
from psipm_ui.workspace.queues import MAX_PAUSE_RATIO, SolveQueue
from psipm_ui.workspace.state import Workspace
from psipm_ui.workspace.tasks import Task

MAX_UNASKED_ARCS = 8000  # on a larger graph, the curves wait to be asked for
MAX_STORED_RUNS = 20_000
_QUEUE = SolveQueue(1)
_NOTHING_TO_TUNE = (Status.INFEASIBLE, Status.UNBOUNDED, Status.CANCELLED)
Curves = dict[str, Any]  # as `web/data/sliders.js` documents them, with the id of the run


class SummaryStore:
    """The latest runs of all visitors, so that a class solves the opening example's curves once."""

    def __init__(self) -> None:
        self._summaries = OrderedDict[tuple[bytes, Settings], RunSummary]()
        self._lock = threading.Lock()

    def get(self, problem_key: bytes, settings: Settings) -> RunSummary | None:
        return self._summaries.get((problem_key, settings))

    def add(self, problem_key: bytes, settings: Settings, summary: RunSummary) -> None:
        with self._lock:
            self._summaries[problem_key, settings] = summary
            if len(self._summaries) > MAX_STORED_RUNS:
                self._summaries.popitem(last=False)


_STORE = SummaryStore()


class CurveRuns:
    """One visitor's response curves. `publish` is given them whenever they change."""

    def __init__(self, publish: Callable[[Curves], None], store: SummaryStore = _STORE) -> None:
        self._publish, self._store = publish, store
        self._outcome: Outcome | None = None
        self._problem_key = self._asked_for = b""
        self._task: Task[None] | None = None
        self._lock = threading.RLock()

    def ask(self) -> None:
        """Fill in the curves of the current problem, even if it is large or the room is busy."""
        with self._lock:
            self._asked_for = self._problem_key
            self._stop()

    def update(self, workspace: Workspace, outcome: Outcome) -> Curves:
        """Start the runs that the curves around `outcome` lack. Return the curves so far."""
        with self._lock:
            if outcome is not self._outcome:
                self._stop()
                self._outcome = outcome
                self._problem_key = self._store_own_run(outcome)
            if not self._problem_key:
                state = "solving" if outcome.task else "none"
                return {"run": outcome.number, "state": state, "points": {}}
            asked = self._asked_for == self._problem_key
            large = len(outcome.scenario.graph.edge_of_arc) > MAX_UNASKED_ARCS
            if not asked and (large or ACTIVITY.room_is_busy):
                self._stop()
            elif self._missing(outcome) and (self._task is None or self._task.stopped()):
                self._task = Task(partial(self._fill, workspace, outcome, asked))
            return self._report(outcome)

    def _store_own_run(self, outcome: Outcome) -> bytes:
        """Return the problem's key. It is empty if there are no curves to draw."""
        if outcome.result is None or outcome.result.status in _NOTHING_TO_TUNE:
            return b""
        key = _key_of(outcome.scenario.problem())
        if outcome.result.status != Status.TIME_LIMIT:
            self._store.add(key, _untimed(outcome), RunSummary.of(outcome.result))
        return key

    def _missing(self, outcome: Outcome) -> list[Settings]:
        needed = runs_needed(_untimed(outcome))
        return [each for each in needed if not self._store.get(self._problem_key, each)]

    def _report(self, outcome: Outcome) -> Curves:
        state = "complete" if not self._missing(outcome) else "filling" if self._task else "waiting"
        points = response_curves(_untimed(outcome), partial(self._store.get, self._problem_key))
        curves = {"run": outcome.number, "state": state, "points": points}
        if self._task or state == "waiting":
            self._publish(curves)
        return curves

    def _fill(self, workspace: Workspace, outcome: Outcome, asked: bool, task: Task[None]) -> None:
        with self._lock:
            key, missing, scenario = self._problem_key, self._missing(outcome), workspace.scenario

        def stopped() -> bool:
            task.cancelled |= workspace.scenario is not scenario
            return task.stopped()

        try:
            problem = outcome.scenario.problem()
            for settings in missing:
                _pause(stopped, asked, worked=0.05)
                if stopped() or not _QUEUE.acquire(stopped):
                    return
                try:
                    summary = self._store.get(key, settings)  # another visitor may have solved it
                    summary = summary or _solve_politely(problem, settings, stopped, asked)
                finally:
                    _QUEUE.release()
                with self._lock:
                    if summary.status != Status.CANCELLED and task is self._task:
                        self._store.add(key, settings, summary)
                        self._report(outcome)
        finally:
            with self._lock:  # after a room's time limit or an error, offer to go on
                if task is self._task:
                    self._task = None
                    if workspace.scenario is scenario:
                        self._report(outcome)

    def _stop(self) -> None:
        if self._task:
            self._task.cancel()
        self._task = None


def _untimed(outcome: Outcome) -> Settings:
    """The settings without a time limit, which a run that pauses would reach too soon."""
    return replace(outcome.scenario.settings, time_limit=None)


def _pause(stopped: Callable[[], bool], asked: bool, worked: float) -> None:
    """Wait while visitors are active. A room may never be quiet, so asked work waits less."""
    must_advance = asked and current_limits() is ROOM_LIMITS
    ACTIVITY.wait_for_quiet(stopped, MAX_PAUSE_RATIO * worked if must_advance else float("inf"))


def _solve_politely(
    problem: Problem, settings: Settings, stopped: Callable[[], bool], asked: bool
) -> RunSummary:
    resumed_at = time.monotonic()

    def pause(_: Iteration) -> bool:
        nonlocal resumed_at
        _pause(stopped, asked, time.monotonic() - resumed_at)
        resumed_at = time.monotonic()
        return stopped()

    return RunSummary.of(solve(problem, settings, pause))


def _key_of(problem: Problem) -> bytes:
    digest = hashlib.sha256(f"{problem.nodes} {problem.arcs}".encode())
    for name in ("tails", "heads", "costs", "supply", "lower", "capacity"):
        digest.update(getattr(problem, name).tobytes())
    return digest.digest()
