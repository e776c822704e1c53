"""Each departure from the paper that concerns the normal equations, alone."""

from dataclasses import replace

import numpy as np
import pytest
import scipy.linalg

from psipm_core import connectivity
from psipm_core.linear.interface import BreakdownError
from psipm_core.linear.kernels.spanning_forest import SpanningForest
from psipm_core.linear.safeguards.diagonal_lift import DiagonalLift
from psipm_core.linear.safeguards.reconnection import reconnect
from psipm_core.linear.safeguards.repair import DISTURBANCE, Repair
from psipm_core.linear.safeguards.stabilization import stabilize
from psipm_core.linear.selection import cholesky_backend
from tests.core.linear.matrices import balanced, dense, normal, pattern_of

MATRIX = normal(threshold=200)
PATTERN = MATRIX.full.pattern


def pieces(laplacian):
    return connectivity.components(*laplacian.present()[:2], PATTERN.nodes).max() + 1


def test_reconnection_puts_back_the_heaviest_edges_that_join_the_pieces():
    joined = reconnect(MATRIX)
    added = np.flatnonzero((joined.weights > 0) & (MATRIX.sparsified.weights == 0))
    assert pieces(joined) == 1
    assert len(added) == pieces(MATRIX.sparsified) - 1 > 10
    weights = np.where(MATRIX.sparsified.weights > 0, 1e9, MATRIX.full.weights)
    assert set(added) <= set(connectivity.heaviest_forest(PATTERN.low, PATTERN.high, weights, 80))


def test_the_stabilized_matrix_is_sparse_and_at_least_half_of_the_full_one():
    stable = stabilize(MATRIX)
    assert np.count_nonzero(stable.weights) < PATTERN.edges / 2
    assert stable.diagonal == pytest.approx(MATRIX.full.diagonal)
    full, ours, papers = (dense(m.__matmul__, 80) for m in (MATRIX.full, stable, MATRIX.sparsified))
    assert scipy.linalg.eigvalsh(full, ours).max() <= 2
    assert scipy.linalg.eigvalsh(full, papers).max() > 1e6


@pytest.mark.parametrize("lost", [0, 1e-12])
def test_the_lift_is_raised_until_every_pivot_is_positive(lost, cholesky):
    """A negative shift stands for what rounding takes from the pivot of a hub."""
    full = normal(threshold=0).full
    matrix = replace(full, shift=-(1e-15 + lost) * full.diagonal)
    with pytest.raises(BreakdownError):
        cholesky_backend().update(matrix)
    lifted = DiagonalLift(cholesky_backend())
    lifted.update(matrix)
    assert full @ lifted.solve(balanced(80)) == pytest.approx(balanced(80), abs=1e-4)


def test_the_lift_does_not_hide_an_indefinite_matrix():
    with pytest.raises(BreakdownError):
        DiagonalLift(cholesky_backend()).update(replace(MATRIX.full, shift=np.full(80, -1.0)))


@pytest.mark.parametrize(("size", "removed"), [(1e-5, True), (1.0, False)])
def test_repair_moves_an_error_only_as_far_as_the_edges_can_absorb_it(size, removed):
    error, weights = size * balanced(80), MATRIX.full.weights
    differences, left = Repair(MATRIX).remove(error)
    flow = weights * differences
    assert error + PATTERN.incidence.inflows(flow) == pytest.approx(left, abs=1e-12)
    assert np.all(np.abs(flow) <= 1.000001 * DISTURBANCE * np.sqrt(weights * MATRIX.mu))
    assert (np.abs(left).max() < 1e-9 * size) == removed


def test_the_spanning_forest_is_the_heaviest():
    pattern = pattern_of("erdos-renyi", 80)
    weights = 2.0 ** np.random.default_rng(0).permutation(pattern.edges)
    heaviest = connectivity.heaviest_forest(pattern.low, pattern.high, weights, 80)
    assert sorted(SpanningForest(pattern.incidence.ends, weights, 80).edges) == sorted(heaviest)
