"""What the Explore page remembers for one visitor, besides the workspace."""

from dataclasses import dataclass, field

from psipm_core import Result, Scenario
from psipm_ui.explore.curve_file import CurveFile
from psipm_ui.explore.curve_runs import CurveRuns
from psipm_ui.explore.demonstrations import Demonstration
from psipm_ui.sliders.mechanism import MAX_ARCS, Mechanism, mechanism_of
from psipm_ui.workspace.outcome import Outcome
from psipm_ui.workspace.queues import INTERACTIVE_QUEUE, LONG_QUEUE, MAX_QUICK_ARCS, StoppedError
from psipm_ui.workspace.session import session_value
from psipm_ui.workspace.state import SOLVE_WAIT_SECONDS, Workspace
from psipm_ui.workspace.tasks import Task


@dataclass
class ExploreState:
    curve_file: CurveFile = field(default_factory=CurveFile)
    curves: CurveRuns = field(init=False)
    wants_mechanism: bool = False  # whether the player shows a view or charts that need it
    demonstration: Demonstration | None = None  # the last one that was opened
    demonstrations_opened: int = 0
    _traced: tuple[Result, Task[Mechanism | None]] | None = None

    def __post_init__(self) -> None:
        self.curves = CurveRuns(self.curve_file.write)

    def handle_request(self, what: str) -> None:
        """Act on a request from the player, as `web/data/run-source.js` makes them."""
        if what == "curves":
            self.curves.ask()
        else:
            self.wants_mechanism = what == "mechanism"

    def demonstrate(self, workspace: Workspace, demonstration: Demonstration) -> None:
        workspace.open_compared(demonstration.scenario, demonstration.baseline)
        self.demonstration = demonstration
        self.demonstrations_opened += 1

    def mechanism_task(self, outcome: Outcome) -> Task[Mechanism | None] | None:
        """The task that traces the run, if that is wanted. Wait briefly for a new one."""
        result = outcome.result
        if self._traced and self._traced[0] is not result:
            self._traced[1].cancel()
            self._traced = None
        if not (self.wants_mechanism and result and can_trace(outcome)):
            return None
        if (traced := self._traced) is None:
            traced = self._traced = result, _start_tracing(outcome.scenario, result)
            traced[1].done(SOLVE_WAIT_SECONDS)
        return traced[1]


def can_trace(outcome: Outcome) -> bool:
    result = outcome.result
    return bool(result and result.iterations and len(result.flow) <= MAX_ARCS)


def _start_tracing(scenario: Scenario, result: Result) -> Task[Mechanism | None]:
    queue = INTERACTIVE_QUEUE if len(result.flow) <= MAX_QUICK_ARCS else LONG_QUEUE

    def work(task: Task[Mechanism | None]) -> Mechanism | None:
        task.caption = "Repeating the run to record its matrices"
        if not queue.acquire(task.stopped):
            raise StoppedError
        try:
            return mechanism_of(scenario, result.iterations, task.stopped)
        finally:
            queue.release()

    return Task(work)


def current_explore_state() -> ExploreState:
    return session_value("explore", ExploreState)
