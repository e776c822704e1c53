import numpy as np
import pytest

from psipm_core import Settings, parallel
from psipm_core.linear.cg import conjugate_gradients
from psipm_core.linear.direct import compiled
from psipm_core.linear.fill import predict_cholesky
from psipm_core.linear.interface import BreakdownError
from psipm_core.linear.kernels import elimination_order
from psipm_core.linear.laplacian import Laplacian, Pattern
from psipm_core.linear.preconditioners import approximate_cholesky
from psipm_core.linear.preconditioners.approximate_cholesky import ApproximateCholesky
from psipm_core.linear.preconditioners.incomplete_cholesky import IncompleteCholesky
from psipm_core.linear.selection import cholesky_backend, factorization
from tests.core.linear.matrices import dense, laplacian, pattern_of


@pytest.mark.parametrize("name", ["cholesky", "pcg-ichol", "pcg-approx"])
def test_every_back_end_solves_as_the_pattern_changes(name, cholesky):
    backend = factorization(name, predict_cholesky(laplacian(300).pattern), Settings())
    rhs = np.random.default_rng(0).normal(size=300)
    for seed in (0, 0, 1):
        matrix = laplacian(300, seed)
        assert backend.update(matrix) >= 300
        solution = conjugate_gradients(matrix, backend.solve, rhs, 0 * rhs, 1e-7, 200)
        assert solution.vector == pytest.approx(
            np.linalg.solve(dense(matrix.__matmul__, 300), rhs), abs=1e-4
        )
        assert solution.steps == 1 if backend.exact else 1 < solution.steps < 60


def test_cholesky_reports_a_matrix_that_is_not_positive_definite(cholesky):
    pattern = Pattern(np.array([0]), np.array([1]), 2)
    with pytest.raises(BreakdownError):
        cholesky_backend().update(Laplacian(pattern, np.ones(1), np.full(2, -0.5)))


@pytest.mark.parametrize("drop_tol", [0, 1e-3, 0.05])
def test_incomplete_cholesky_is_the_textbook_threshold_factorization(drop_tol):
    matrix = laplacian()
    full, lower = dense(matrix.__matmul__, 60), np.zeros((60, 60))
    for j in range(60):
        column = full[j:, j] - lower[j:, :j] @ lower[j, :j]
        column[1:][np.abs(column[1:]) < drop_tol * np.abs(full[j:, j]).sum()] = 0
        lower[j:, j] = column / np.sqrt(column[0])
    backend = IncompleteCholesky(drop_tol)
    assert backend.update(matrix) == np.count_nonzero(lower)
    assert dense(backend.solve, 60) @ lower @ lower.T == pytest.approx(np.eye(60), abs=1e-7)


@pytest.mark.parametrize("split", [False, True])
def test_approximate_cholesky_is_right_on_average(split, monkeypatch):
    if split:
        monkeypatch.setattr(parallel, "SHARED", 2)
        monkeypatch.setattr(elimination_order, "NARROW", 1)
    matrix, backend = laplacian(15, spread=0.3), ApproximateCholesky(drop_share=0)
    samples = []
    for _ in range(1500):
        backend.update(matrix)
        samples.append(np.linalg.inv(dense(backend.solve, 15)))
    exact = dense(matrix.__matmul__, 15)
    assert hasattr(backend.factor, "halves") == split
    assert np.abs(samples[0] - exact).max() > 0.2
    assert np.mean(samples, axis=0) == pytest.approx(exact, abs=0.06)


def test_a_mesh_in_two_halves_is_preconditioned_as_well_as_whole(monkeypatch):
    monkeypatch.setattr(parallel, "SHARED", 2)
    monkeypatch.setattr(
        approximate_cholesky, "ENTRIES_PER_EDGE", 0
    )  # so that it runs out of room, too
    pattern, random = pattern_of("grid", 2500), np.random.default_rng(0)
    shift = np.full(pattern.nodes, 1e-6)
    matrix = Laplacian(pattern, 10 ** random.uniform(-3, 3, pattern.edges), shift)
    rhs, steps = random.normal(size=pattern.nodes), []
    for split in (False, True):
        backend = ApproximateCholesky(split=split)
        backend.update(matrix)
        assert hasattr(backend.factor, "halves") == split
        solution = conjugate_gradients(matrix, backend.solve, rhs, 0 * rhs, 1e-4, 200)
        assert np.linalg.norm(matrix @ solution.vector - rhs) < 2e-4
        steps.append(solution.steps)
    assert steps[1] <= 1.2 * steps[0]


def test_cholesky_solves_a_graph_with_hubs_and_eliminates_them_last(cholesky):
    rim = np.arange(2, 400)
    tails, heads = np.r_[0 * rim, 0 * rim + 1, rim[:-1]], np.r_[rim, rim, rim[1:]]
    pattern, backend = Pattern(tails, heads, 400), cholesky_backend()
    matrix = Laplacian(pattern, np.linspace(1, 2, pattern.edges), np.ones(400))
    rhs = np.random.default_rng(0).normal(size=400)
    assert np.flatnonzero(pattern.hubs).tolist() == [0, 1]
    assert backend.update(matrix) < 5 * 400
    assert matrix @ backend.solve(rhs) == pytest.approx(rhs)


@pytest.mark.parametrize("seed", range(4))
def test_compiled_cholesky_is_exact_and_counts_its_work(seed, cholesky):
    matrix = laplacian(80, seed)
    full = dense(matrix.__matmul__, 80)
    backend = compiled.cholesky_if_cheap(np.inf, matrix.pattern, cholesky_backend())
    nonzeros = backend.update(matrix)
    assert dense(backend.solve, 80) @ full == pytest.approx(np.eye(80), abs=1e-8)

    unit = Laplacian(matrix.pattern, np.ones(matrix.pattern.edges), np.ones(80))
    order = cholesky_backend().order(unit)
    factor = np.linalg.cholesky(dense(unit.__matmul__, 80)[order][:, order])
    counts = np.count_nonzero(factor, axis=0)
    work = ((counts - 1) ** 2).sum()
    assert nonzeros == counts.sum()
    assert compiled.cholesky_if_cheap(work, matrix.pattern, cholesky_backend())
    assert not compiled.cholesky_if_cheap(work - 1, matrix.pattern, cholesky_backend())


def test_compiled_cholesky_keeps_a_shift_that_is_lost_beside_the_weights():
    pattern = pattern_of("grid", 100)
    backend = compiled.cholesky_if_cheap(np.inf, pattern, cholesky_backend())
    backend.update(Laplacian(pattern, np.full(pattern.edges, 1e12), np.full(pattern.nodes, 1e-12)))
    assert backend.solve(np.ones(pattern.nodes)) == pytest.approx(1e12, rel=1e-12)


def test_cholesky_is_right_when_one_edge_goes_and_comes_back(cholesky):
    pattern, backend = pattern_of("grid", 900), cholesky_backend()
    rhs = np.random.default_rng(0).normal(size=pattern.nodes)
    for gone in (3, 3, 70, 3):
        weights = 1.0 * (np.arange(pattern.edges) != gone)
        matrix = Laplacian(pattern, weights, np.ones(pattern.nodes))
        backend.update(matrix)
        assert matrix @ backend.solve(rhs) == pytest.approx(rhs)
