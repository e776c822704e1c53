"""One visitor's state on the Tune page: the sweep's options, finished trials and running tasks."""

from dataclasses import dataclass, field, replace

from psipm_core import InputError, Problem, Recommendation, Scenario, Settings, Trial, log_range
from psipm_core.tuning.strategies import CrossCheck
from psipm_core.tuning.sweeping import grid
from psipm_core.tuning.trial import TrialRunner
from psipm_ui.workspace.outcome import Outcome, same_problem, setup_prompt
from psipm_ui.workspace.session import session_value
from psipm_ui.workspace.tasks import Task

MAX_TRIALS = 2000
DEFAULT_RANGES = {
    "rho": (1e-8, 1.0),
    "delta": (1e-8, 1.0),
    "c_t": (0.04, 400.0),
    "tau_1": (1e-6, 100.0),
    "drop_tol": (1e-5, 0.1),
}


@dataclass
class SweepOptions:
    """The values of the Sweep tab's widgets. `across` and `down` name the settings to vary."""

    across: str = "rho"
    down: str | None = "delta"
    ranges: dict[str, tuple[float, float]] = field(default_factory=lambda: dict(DEFAULT_RANGES))
    points: int = 5
    metric: str = "iterations"
    pinning: bool = False  # whether a click on a cell pins its run, instead of opening it

    @property
    def axes(self) -> dict[str, list[float]]:
        """The values of each varied setting: first that of the rows, if any, then the columns."""
        names = dict.fromkeys(name for name in (self.down, self.across) if name)
        return {name: log_range(*self.ranges[name], self.points) for name in names}

    def cells(self, settings: Settings) -> list[Settings]:
        if "drop_tol" in self.axes:
            settings = replace(settings, linear_solver="pcg-ichol")
        return grid(self.axes, settings)


@dataclass(eq=False)
class TuneState:
    """The tuning work on one problem. It survives a change of page, but not of the problem."""

    scenario: Scenario
    problem: Problem
    trials: dict[Settings, Trial] = field(default_factory=dict)
    sweep_task: Task[None] | None = None
    sweep_cells: list[Settings] = field(default_factory=list)  # those given to `sweep_task`
    search_task: Task[Recommendation] | None = None
    comparison_task: Task[tuple[dict[str, Outcome], CrossCheck]] | None = None
    cross_check: CrossCheck | None = None
    _optimum: list[float | None] = field(default_factory=list)  # empty until it is computed

    def sweep(self, cells: list[Settings]) -> None:
        """Start a background task that solves the cells that have no trial yet."""
        if self.sweep_task:
            self.sweep_task.cancel()
        if len(self.trials) > MAX_TRIALS:
            self.trials = {cell: self.trials[cell] for cell in cells if cell in self.trials}

        def work(task: Task[None]) -> None:
            runner = TrialRunner(self.problem, task.tuning_solve)
            self._optimum = self._optimum or [runner.optimum()]
            for index, cell in enumerate(cells):
                task.progress, task.caption = index / len(cells), f"Run {index + 1} of {len(cells)}"
                if cell not in self.trials:
                    self.trials[cell] = runner.trial(cell, self._optimum[0])

        self.sweep_cells, self.sweep_task = cells, Task(work)

    def cancel_tasks(self) -> None:
        for task in (self.sweep_task, self.search_task, self.comparison_task):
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
