"""Run one solve for tuning, and summarize it in a few figures."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property

from psipm_core.problem import Problem
from psipm_core.result import Iteration, Result, Status
from psipm_core.settings import Settings
from psipm_core.solver.run import solve
from psipm_core.tuning.instances import Instance, measured

Solver = Callable[[Problem, Settings, Callable[[Iteration], object] | None], Result]
_warmed_up: set[Hashable] = set()


@dataclass(frozen=True, kw_only=True)
class Trial:
    """The summary of one run in a sweep. Equality ignores `seconds` and `instance`.

    Attributes:
        settings: The settings of the run.
        status: How the run ended.
        message: A sentence that explains the status.
        cost: The total cost, or None unless the status is optimal or inaccurate.
        error: The relative difference between `cost` and the certified optimum, or None if
            either is missing.
        iterations: The number of Newton steps.
        cg_steps: The number of conjugate gradient steps in the whole run.
        factor_nonzeros: The mean number of entries in the run's factors, rounded.
        edges_kept: The number of edges in the last iteration's sparsified matrix.
        seconds: The time of the run, measured once.
        instance: Which problem was solved. Its fields are empty in a trial made by `Trial.of`.

    Example:
        >>> problem = Problem([0, 1, 0], [1, 2, 2], costs=[1, 1, 3], supply=[2, 0, -2])
        >>> trial = Trial.of(solve(problem), Settings(), optimum=4)
        >>> str(trial.status), round(trial.cost, 6), trial.error < 1e-9
        ('optimal', 4.0, True)
    """

    settings: Settings
    status: Status
    message: str
    cost: float | None
    error: float | None
    iterations: int
    cg_steps: int
    factor_nonzeros: int
    edges_kept: int
    seconds: float = field(compare=False)
    instance: Instance = field(default=Instance(), compare=False)

    @classmethod
    def of(cls, result: Result, settings: Settings, optimum: float | None) -> "Trial":
        """Summarize a result.

        Args:
            result: The result of `solve`.
            settings: The settings that `result` was solved with.
            optimum: The certified cost that `error` is measured against, or None.

        Returns:
            The trial, which holds no flow and no history.

        Examples:
            >>> from psipm_core import Problem, Settings, solve
            >>> result = solve(Problem(tails=[0], heads=[1], costs=[3], supply=[1, -1]))
            >>> round(Trial.of(result, Settings(), optimum=2).error, 6)
            0.5
        """
        history, error = result.history, None
        if result.cost is not None and optimum is not None:
            error = abs(result.cost - optimum) / (abs(optimum) or 1)
        return cls(
            settings=settings,
            status=result.status,
            message=result.message,
            cost=result.cost,
            error=error,
            iterations=result.iterations,
            cg_steps=sum(row.cg_steps for row in history),
            factor_nonzeros=round(
                sum(r.factor_nonzeros for r in history) / (len(history) - 1 or 1)
            ),
            edges_kept=history[-1].edges_kept,
            seconds=result.seconds,
        )


@dataclass(frozen=True, eq=False)
class TrialRunner:
    """Solves one problem with many settings. With the default `solver`, it can be pickled."""

    problem: Problem
    solver: Solver = solve
    label: Instance = field(default_factory=Instance)

    @cached_property
    def instance(self) -> Instance:
        """`label`, with the problem's counts and fingerprint."""
        return self.label if self.label.fingerprint else measured(self.label, self.problem)

    def optimum(self) -> float | None:
        """The cost with the default settings, or None if that run is not certified."""
        result = self.solver(self.problem, Settings(), None)
        return result.cost if result.status == Status.OPTIMAL else None

    def warm_up(self, settings: Settings) -> None:
        """Load the compiled code for these settings, so that loading adds to no measured time."""
        # The seeds of one family and size need the same code, so they share one warm-up.
        about = self.instance
        kind = (about.family, about.size) if about.family else about.fingerprint
        key = kind, settings.method, settings.linear_solver
        if key not in _warmed_up:
            self.solver(self.problem, replace(settings, max_iterations=1, time_limit=None), None)
            if len(_warmed_up) > 100:
                _warmed_up.clear()
            _warmed_up.add(key)

    def run(self, settings: Settings, limit: float = float("inf")) -> Result:
        """Solve, and cancel the run once it has taken `limit` seconds."""
        self.warm_up(settings)
        return self.solver(self.problem, settings, lambda row: row.seconds > limit)

    def trial(self, settings: Settings, optimum: float | None) -> Trial:
        return replace(Trial.of(self.run(settings), settings, optimum), instance=self.instance)

    def trial_and_optimum(self, settings: Settings | None) -> tuple[Trial | None, float | None]:
        """Take the optimum from a run with `settings`, or if that fails, from one more run."""
        if settings is None:
            return None, self.optimum()
        result = self.run(settings)
        optimum = result.cost if result.status == Status.OPTIMAL else self.optimum()
        return replace(Trial.of(result, settings, optimum), instance=self.instance), optimum
