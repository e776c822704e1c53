"""One visitor's tuning: the sweep that is asked for, its finished cells, and the work in hand."""

from dataclasses import dataclass, field, replace

from psipm_core import InputError, Problem, Recommendation, Scenario, Settings, Trial, log_range
from psipm_core.tuning.strategies import CrossCheck
from psipm_core.tuning.sweeping import grid
from psipm_core.tuning.trial import Bench
from psipm_ui.workspace.outcome import Outcome, missing, same_problem
from psipm_ui.workspace.session import kept
from psipm_ui.workspace.tasks import Task

MOST_TRIALS = 2000
RANGES = {
    "rho": (1e-8, 1.0),
    "delta": (1e-8, 1.0),
    "c_t": (0.04, 400.0),
    "tau_1": (1e-6, 100.0),
    "drop_tol": (1e-5, 0.1),
}


@dataclass
class Request:
    """What the sweep's controls say."""

    across: str = "rho"
    down: str | None = "delta"
    ranges: dict[str, tuple[float, float]] = field(default_factory=lambda: dict(RANGES))
    points: int = 5
    figure: str = "iterations"
    pinning: bool = False  # whether a click on a cell pins its run, as against opening it

    @property
    def axes(self) -> dict[str, list[float]]:
        """The rows, if there are any, and then the columns."""
        names = dict.fromkeys(name for name in (self.down, self.across) if name)
        return {name: log_range(*self.ranges[name], self.points) for name in names}

    def cells(self, settings: Settings) -> list[Settings]:
        if "drop_tol" in self.axes:
            settings = replace(settings, linear_solver="pcg-ichol")
        return grid(self.axes, settings)


@dataclass(eq=False)
class Sitting:
    """The work on one problem. It outlasts a change of page, and ends when the problem changes."""

    scenario: Scenario
    problem: Problem
    trials: dict[Settings, Trial] = field(default_factory=dict)
    sweeping: Task[None] | None = None
    swept: list[Settings] = field(default_factory=list)  # the cells that `sweeping` was given
    searching: Task[Recommendation] | None = None
    comparing: Task[tuple[dict[str, Outcome], CrossCheck]] | None = None
    cross_check: CrossCheck | None = None
    _optimum: list[float | None] = field(default_factory=list)  # holds it once it is known

    def sweep(self, cells: list[Settings]) -> None:
        """Start on the cells that have not been run."""
        if self.sweeping:
            self.sweeping.cancel()
        if len(self.trials) > MOST_TRIALS:
            self.trials = {cell: self.trials[cell] for cell in cells if cell in self.trials}

        def work(task: Task[None]) -> None:
            bench = Bench(self.problem, task.tuning_solve)
            self._optimum = self._optimum or [bench.optimum()]
            for index, cell in enumerate(cells):
                task.share, task.caption = index / len(cells), f"Run {index + 1} of {len(cells)}"
                if cell not in self.trials:
                    self.trials[cell] = bench.trial(cell, self._optimum[0])

        self.swept, self.sweeping = cells, Task(work)

    def end(self) -> None:
        for task in (self.sweeping, self.searching, self.comparing):
            if task:
                task.cancel()


def current_sitting(scenario: Scenario) -> Sitting | str:
    """Or else what the scenario lacks."""
    held: list[Sitting] = kept("sitting", list)
    if held and not same_problem(held[0].scenario, scenario):
        held.pop().end()
    if prompt := missing(scenario):
        return prompt
    try:
        held[:] = held or [Sitting(scenario, scenario.problem())]
    except InputError as error:
        return str(error)
    return held[0]
