"""The values of the Tune page's widgets: which problems to solve, what to vary, what to show."""

from dataclasses import dataclass, field, replace
from typing import Any

from psipm_core import Problem, ProblemFamily, Settings, Trial, log_range
from psipm_core.settings import DECLARED
from psipm_core.tuning.strategies import STRATEGY, STRATEGY_SETTINGS, STRATEGY_TITLES
from psipm_core.tuning.sweeping import grid
from psipm_ui.workspace.session import session_value

DEFAULT_RANGES = {
    "rho": (1e-10, 0.01),
    "delta": (1e-8, 1.0),
    "c_t": (0.04, 400.0),
    "tau_1": (1e-6, 100.0),
    "drop_tol": (1e-5, 0.1),
}
CHOICES = {
    **{name: DECLARED[name].choices for name in ("method", "linear_solver", "step_rule")},
    STRATEGY: tuple(STRATEGY_TITLES),
}
VARIABLE = (*DEFAULT_RANGES, *CHOICES)


@dataclass
class ProblemOptions:
    """The problems of the Sweep and Recommend tabs."""

    source: str = "current"  # or "family", "files" or "saved"
    family: str = "erdos-renyi"
    sizes: list[int] = field(default_factory=lambda: [200, 500, 1000])
    seeds: int = 3
    costs: str = "unit"
    preset: str = "random-tenth"
    files: dict[str, Problem] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)  # on reading `files`, as Markdown
    saved: list[Trial] = field(default_factory=list)  # the runs of an opened sweep file
    saved_name: str = ""

    def problem_family(self) -> ProblemFamily:
        return ProblemFamily(self.family, sorted(self.sizes), self.seeds, self.costs, self.preset)


@dataclass
class SweepOptions:
    """The Sweep tab's choices. `across` and `down` name the settings to vary."""

    across: str = "rho"
    down: str = "delta"  # empty if only one setting is varied
    ranges: dict[str, tuple[float, float]] = field(default_factory=lambda: dict(DEFAULT_RANGES))
    points: int = 5
    view: str = "heat-map"  # or "trade-off" or "growth"
    metric: str = "iterations"
    size: int | None = None  # the size of a family that is shown; None for the largest
    pinning: bool = False  # whether a click on a cell pins its run, instead of opening it
    start_requested: bool = False

    @property
    def down_choices(self) -> list[str]:
        """The settings that can be varied together with `across`."""
        taken = {self.across, *(STRATEGY_SETTINGS if self.across == STRATEGY else ())}
        return [name for name in VARIABLE if name not in taken and name != STRATEGY]

    @property
    def axes(self) -> dict[str, list[Any]]:
        """The values of each varied setting: first that of the rows, if any, then the columns."""
        names = [self.down] * (self.down in self.down_choices) + [self.across]
        return {name: self._values(name) for name in names}

    def cells(self, settings: Settings) -> list[Settings]:
        if "drop_tol" in self.axes:
            settings = replace(settings, linear_solver="pcg-ichol")
        return grid(self.axes, settings)

    def _values(self, name: str) -> list[Any]:
        if name in CHOICES:
            return list(CHOICES[name])
        # A Cₜ of 0 keeps the full matrix, which the other values are compared with.
        return [0.0] * (name == "c_t") + log_range(*self.ranges[name], self.points)


def problem_options() -> ProblemOptions:
    return session_value("problem options", ProblemOptions)


def sweep_options() -> SweepOptions:
    return session_value("sweep options", SweepOptions)
