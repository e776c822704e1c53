import numpy as np
import pytest

from benchmarks.applications import APPLICATIONS
from psipm_core import Settings, solve
from tests.reference import assert_optimal


@pytest.mark.parametrize("name", APPLICATIONS)
def test_each_kind_of_application_is_solved_in_few_iterations(name):
    problem = APPLICATIONS[name](np.random.default_rng(1), 2000).problem()
    result = solve(problem)
    assert_optimal(problem, result, result.cost)  # which proves it by duality
    assert result.iterations <= 30


def test_a_hub_with_thousands_of_edges_does_not_break_cholesky(cholesky):
    problem = APPLICATIONS["supply_chain"](np.random.default_rng(1), 20_000).problem()
    result = solve(problem, Settings(linear_solver="cholesky"))
    assert (result.status, result.history[-1].linear_solver) == ("optimal", cholesky)
