"""One solve, boiled down to the figures that tuning looks at."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

from psipm_core.problem import Problem
from psipm_core.result import Iteration, Result, Status
from psipm_core.settings import Settings
from psipm_core.solver.run import solve

Solver = Callable[[Problem, Settings, Callable[[Iteration], object] | None], Result]
_warmed: set[tuple[str, str, bool]] = set()


@dataclass(frozen=True, kw_only=True)
class Trial:
    """What one run gave and what it took."""

    settings: Settings
    status: Status
    message: str
    cost: float | None
    error: float | None  # of the cost, relative to the certified optimum; None without either
    iterations: int
    cg_steps: int  # over the whole run
    factor_nonzeros: int  # the mean over the run's factors, rounded
    edges_kept: int  # in the last iteration
    seconds: float = field(compare=False)

    @classmethod
    def of(cls, result: Result, settings: Settings, optimum: float | None) -> "Trial":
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
    """A problem to try settings on. With the plain `solve`, it can be sent to another process."""

    problem: Problem
    solver: Solver = solve

    @cached_property
    def fingerprint(self) -> str:
        """The same for the same data, on any machine."""
        problem, digest = self.problem, hashlib.sha256()
        for name in ("tails", "heads", "costs", "supply", "lower", "capacity"):
            digest.update((getattr(problem, name) + 0.0).astype("<f8").tobytes() + b"|")
        return f"p{digest.hexdigest()[:16]}"  # the letter keeps a spreadsheet from seeing a number

    def optimum(self) -> float | None:
        """The certified cost, by the default settings."""
        result = self.solver(self.problem, Settings(), None)
        return result.cost if result.status == Status.OPTIMAL else None

    def warm_up(self, settings: Settings) -> None:
        """Load the kernels that these settings need, so that no timed run pays for that."""
        key = self.fingerprint, settings.linear_solver, settings.safeguards
        if key not in _warmed:
            self.solver(self.problem, replace(settings, max_iterations=1), None)
            if len(_warmed) > 100:
                _warmed.clear()
            _warmed.add(key)

    def run(self, settings: Settings, limit: float = float("inf")) -> Result:
        """Solve, and cancel the run once it has taken `limit` seconds."""
        self.warm_up(settings)
        return self.solver(self.problem, settings, lambda row: row.seconds > limit)

    def trial(self, settings: Settings, optimum: float | None) -> Trial:
        return Trial.of(self.run(settings), settings, optimum)
