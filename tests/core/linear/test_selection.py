import subprocess
import sys

import numpy as np
import pytest

from benchmarks.applications import APPLICATIONS
from psipm_core import Problem, Settings, solve
from psipm_core.linear import selection
from psipm_core.linear.direct import memory
from psipm_core.linear.laplacian import Pattern
from psipm_core.linear.selection import automatic_solver, manual_solver, published_solver
from psipm_core.solver.state.model import Model
from tests.core.linear.matrices import pattern_of
from tests.reference import loaded

PRECONDITIONERS = ["approximate Cholesky", "spanning forest"]


def lattice(*sides):
    at = np.arange(np.prod(sides)).reshape(sides)
    ends = [
        np.concatenate([np.delete(at, end, axis).ravel() for axis in range(len(sides))])
        for end in (0, -1)
    ]
    return Pattern(*ends, at.size)


def renumbered(pattern):
    number = np.random.default_rng(0).permutation(pattern.nodes)
    return Pattern(number[pattern.low], number[pattern.high], pattern.nodes)


def as_solved(pattern):
    """The pattern as the solver arranges it."""
    costs, supply = np.ones(pattern.edges), np.zeros(pattern.nodes)
    return Model(Problem(pattern.low, pattern.high, costs, supply)).pattern


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        (lambda: lattice(25_000, 8), "cholesky"),
        (lambda: lattice(200_000), "cholesky"),
        (lambda: pattern_of("maze", 60_000), "cholesky"),
        (lambda: Pattern(np.zeros(99_999, int), np.arange(1, 100_000), 100_000), "cholesky"),
        (lambda: lattice(9, 9, 9, 9), "pcg"),
        (lambda: pattern_of("degree-1-10", 4000), "pcg"),
    ],
    ids=["corridor", "path", "maze", "star", "small 4-D grid", "small expander"],
)
def test_auto_judges_by_fill_and_not_by_size(pattern, expected):
    """The graphs with little fill are the large ones here, and those with much are the small."""
    built = pattern()
    assert built.large == (expected == "cholesky")
    for given in (built, renumbered(built)):
        name = automatic_solver(as_solved(given), Settings()).name
        assert name in (["compiled Cholesky"] if expected == "cholesky" else PRECONDITIONERS)


def test_each_method_has_its_own_choice_where_fill_is_heavy():
    pattern = as_solved(pattern_of("degree-1-10", 14_000))
    names = [new(pattern, Settings()).name for new in (published_solver, manual_solver)]
    assert names == ["incomplete Cholesky", "approximate Cholesky"]
    assert automatic_solver(pattern, Settings()).name == "spanning forest"
    assert automatic_solver(pattern, Settings(linear_solver="pcg-ichol")).name == names[0]


def test_a_mesh_with_a_hub_is_not_taken_for_an_expander():
    mesh = lattice(30, 30, 30)
    rim = np.arange(0, mesh.nodes, 3)
    ends = np.r_[mesh.low, rim], np.r_[mesh.high, np.full(len(rim), mesh.nodes)]
    pattern = as_solved(Pattern(*ends, mesh.nodes + 1))
    assert automatic_solver(pattern, Settings()).name == "approximate Cholesky"


def test_slow_cg_gives_way_to_cholesky_where_the_exact_fill_is_small(monkeypatch):
    monkeypatch.setattr(selection, "SLOW_STEPS", 10)
    problem = APPLICATIONS["supply_chain"](np.random.default_rng(1), 20_000).problem()
    result = solve(problem)
    assert result.status == "optimal"
    assert result.history[1].linear_solver == "spanning forest"
    assert result.history[-1].linear_solver == "compiled Cholesky"


@pytest.fixture
def free_megabytes(monkeypatch):
    monkeypatch.setattr(memory, "NEGLIGIBLE", 0)
    return lambda size: monkeypatch.setattr(memory, "free_memory", lambda: size * 1e6)


@pytest.mark.parametrize("method", ["published", "manual", "automatic"])
def test_a_factor_that_would_not_fit_ends_the_run_with_the_reason(free_megabytes, method):
    free_megabytes(1)
    result = solve(loaded("degree-1-10", 3000), Settings(method=method, linear_solver="cholesky"))
    assert (result.status, result.iterations) == ("stalled", 0)
    assert "0.001 GB of memory are free" in result.message


def test_a_sparsified_factor_is_made_where_only_the_full_one_would_not_fit(free_megabytes):
    free_megabytes(3)
    problem = loaded("degree-1-10", 3000)
    sparse, full = (
        solve(problem, Settings(method="manual", linear_solver="cholesky", c_t=c, max_iterations=3))
        for c in (1000, 0)
    )
    assert (sparse.iterations, full.iterations) == (3, 0)


def test_auto_takes_cg_where_cholesky_would_not_fit(free_megabytes):
    pattern = as_solved(lattice(5000, 8))
    free_megabytes(1)
    for new in (automatic_solver, manual_solver):
        assert new(pattern, Settings()).name == "approximate Cholesky"


def test_without_scikit_sparse_the_samples_need_neither_it_nor_numba():
    script = """
import sys
sys.modules["sksparse"] = sys.modules["numba"] = None
from psipm_core import Settings, generate, load_sample, solve
from psipm_core.files.samples import DEFAULT_SAMPLE
for scenario in (load_sample(DEFAULT_SAMPLE), generate("grid", 2000)):
    for method in ("automatic", "manual"):
        result = solve(scenario.problem(), Settings(method=method))
        print(result.status, result.history[-1].linear_solver)
"""
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert printed == "optimal SuperLU\n" * 4
