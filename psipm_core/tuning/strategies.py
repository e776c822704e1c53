"""The paper's three linear solver strategies, the automatic method, and a check by HiGHS."""

import time
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from psipm_core.arrays import typical_size
from psipm_core.errors import InputError
from psipm_core.linear.incidence import incidence
from psipm_core.problem import Problem
from psipm_core.settings import Settings

# A strategy can be varied like a setting. It stands for the values of `STRATEGY_SETTINGS`.
STRATEGY = "strategy"
STRATEGY_SETTINGS = ("method", "linear_solver", "c_t")
STRATEGY_TITLES = {
    "full-cholesky": "Paper: full Cholesky",
    "sparsified-cholesky": "Paper: sparsified Cholesky",
    "sparsified-cg": "Paper: sparsified CG",
    "automatic": "Ours: automatic",
}


def strategies(settings: Settings) -> dict[str, Settings]:
    """The paper's three strategies, with the published method, and then the automatic method.

    All take their other values from `settings`. A ρ or δ at its default is the paper's value in
    the first three, and is left to the automatic method in the last.
    """
    published = replace(settings, method="published", c_t=settings.c_t or Settings.c_t)
    in_order = (
        replace(published, linear_solver="cholesky", c_t=0),
        replace(published, linear_solver="cholesky"),
        replace(published, linear_solver="pcg-ichol"),
        replace(settings, method="automatic", linear_solver="auto"),
    )
    return dict(zip(STRATEGY_TITLES.values(), in_order, strict=True))


def with_strategy(settings: Settings, name: str) -> Settings:
    if not isinstance(name, str) or name not in STRATEGY_TITLES:
        raise InputError(f"strategy must be one of {', '.join(STRATEGY_TITLES)}; got {name!r}.")
    return strategies(settings)[STRATEGY_TITLES[name]]


def strategy_of(settings: Settings) -> str | None:
    """The name of the strategy that these settings are, if any."""
    return next((n for n in STRATEGY_TITLES if with_strategy(settings, n) == settings), None)


class CrossCheck(NamedTuple):
    status: str
    cost: float | None
    seconds: float


def highs_check(problem: Problem, limit: float) -> CrossCheck:
    """Solve with HiGHS for at most `limit` seconds, as a check. It is never used as an answer."""
    from scipy.optimize import linprog  # slow to import, and seldom needed

    began = time.perf_counter()
    if not problem.arcs:
        return CrossCheck("no arcs", None, 0.0)
    # Its tolerances are absolute, so the data are scaled to about 1.
    mass, cost = typical_size(problem.supply) or 1.0, typical_size(problem.costs) or 1.0
    # The stubs of linprog leave out the sparse matrices that it accepts.
    matrix: Any = incidence(problem.tails, problem.heads, problem.nodes).T
    matrix.sum_duplicates()  # a self-loop's two entries
    bounds: Any = np.column_stack([problem.lower, problem.capacity]) / mass
    answer = linprog(
        problem.costs / cost,
        A_eq=matrix,
        b_eq=-problem.supply / mass,
        bounds=bounds,
        options={"time_limit": limit},
    )
    status = ("solved", "out of time", "infeasible", "unbounded", "failed")[answer.status]
    value = float(answer.fun or 0) * mass * cost if status == "solved" else None
    return CrossCheck(status, value, time.perf_counter() - began)
