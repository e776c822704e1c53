"""One visitor's work on the Tune page: finished runs, and running tasks."""

from dataclasses import dataclass, field
from functools import cached_property

from psipm_core import AdviceCheck, InputError, Problem, Recommendation, Scenario, Settings, Trial
from psipm_core.tuning.instances import Member, members
from psipm_core.tuning.scheduling import RunKey, missing_trials, run_key
from psipm_core.tuning.strategies import CrossCheck
from psipm_ui.workspace.outcome import Outcome, same_problem, setup_prompt
from psipm_ui.workspace.session import session_value
from psipm_ui.workspace.tasks import Task

MAX_TRIALS = 5000  # above this, runs of earlier sweeps are forgotten


@dataclass(frozen=True, eq=False)
class SweepRequest:
    problems: list[Member]
    cells: list[Settings]

    @cached_property
    def keys(self) -> list[RunKey]:
        cells = dict.fromkeys(self.cells)
        return [run_key(member.instance, cell) for member in self.problems for cell in cells]

    @property
    def sizes(self) -> list[int]:
        return sorted({member.instance.size for member in self.problems if member.instance.size})


@dataclass(eq=False)
class SweepRuns:
    """The runs of every sweep so far. They survive a change of page, and of the problem."""

    trials: dict[RunKey, Trial] = field(default_factory=dict)
    task: Task[None] | None = None
    _request: SweepRequest | None = None  # that of `task`

    def is_for(self, request: SweepRequest) -> bool:
        return self._request is not None and self._request.keys == request.keys

    def trials_of(self, request: SweepRequest) -> list[Trial]:
        return [self.trials[key] for key in request.keys if key in self.trials]

    def start(self, request: SweepRequest) -> Task[None]:
        """Start a background task that makes the runs that are missing."""
        self.cancel()
        done = {key: self.trials[key] for key in request.keys if key in self.trials}
        if len(self.trials) > MAX_TRIALS:
            self.trials = dict(done)

        def work(task: Task[None]) -> None:
            total = len(request.keys)
            trials = missing_trials(request.problems, request.cells, done, None, task.tuning_solve)
            for count, trial in enumerate(trials, len(done) + 1):
                self.trials[run_key(trial.instance, trial.settings)] = trial
                task.progress, task.caption = count / total, f"Run {count} of {total}"

        self._request, self.task = request, Task(work)
        return self.task

    def cancel(self) -> None:
        self._request = None
        if self.task:
            self.task.cancel()


def sweep_runs() -> SweepRuns:
    return session_value("sweep runs", SweepRuns)


@dataclass(eq=False)
class TuneState:
    """The tuning work on one problem. It survives a change of page, but not of the problem."""

    scenario: Scenario
    problem: Problem
    search_task: Task[Recommendation] | None = None
    searched: object = None  # the problems and the defaults of `search_task`
    comparison_task: Task[tuple[dict[str, Outcome], CrossCheck]] | None = None
    cross_check: CrossCheck | None = None
    check_task: Task[list[AdviceCheck]] | None = None
    checked: int | None = None  # the number of the outcome whose advice `check_task` tries

    @cached_property
    def members(self) -> list[Member]:
        return members({self.scenario.graph.name: self.problem})

    def cancel_tasks(self) -> None:
        for task in (self.search_task, self.comparison_task, self.check_task):
            if task:
                task.cancel()


def current_tune_state(scenario: Scenario) -> TuneState | str:
    """The visitor's state for `scenario`, or a message that says why it cannot be solved."""
    stored: list[TuneState] = session_value("tune state", list)
    if stored and not same_problem(stored[0].scenario, scenario):
        stored.pop().cancel_tasks()
    if prompt := setup_prompt(scenario):
        return prompt
    try:
        stored[:] = stored or [TuneState(scenario, scenario.problem())]
    except InputError as error:
        return str(error)
    return stored[0]
