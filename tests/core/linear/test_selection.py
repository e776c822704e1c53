import subprocess
import sys

import numpy as np
import pytest

from psipm_core import Settings
from psipm_core.linear.fill import predict_cholesky
from psipm_core.linear.laplacian import Pattern
from psipm_core.linear.selection import automatic_solver, by_fill, manual_solver, published_solver
from tests.core.linear.matrices import pattern_of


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
    assert by_fill(predict_cholesky(built)).startswith(expected)
    assert by_fill(predict_cholesky(renumbered(built))).startswith(expected)


def test_each_method_has_its_own_choice_where_fill_is_heavy():
    fill = predict_cholesky(pattern_of("degree-1-10", 12_000))
    names = [new(fill, Settings()).name for new in (published_solver, manual_solver)]
    assert names == ["incomplete Cholesky", "approximate Cholesky"]
    assert automatic_solver(fill, Settings()).name == "spanning forest"
    assert automatic_solver(fill, Settings(linear_solver="pcg-ichol")).name == names[0]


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
