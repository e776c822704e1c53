"""Matrices for the tests of the linear solvers."""

import numpy as np

from psipm_core.linear.laplacian import Laplacian, Pattern
from psipm_core.linear.normal_matrix import NormalMatrix
from tests.reference import loaded


def pattern_of(family, size):
    problem = loaded(family, size)
    return Pattern(problem.tails, problem.heads, problem.nodes)


def laplacian(size=60, seed=0, spread=2):
    pattern, random = pattern_of("erdos-renyi", size), np.random.default_rng(seed)
    weights = 10 ** random.uniform(-spread, spread, pattern.edges)
    return Laplacian(pattern, weights * (random.random(pattern.edges) < 0.9), np.full(size, 1e-3))


def normal(threshold, size=80, seed=0, delta=1e-6):
    """A mesh whose arcs weigh from 0.001 to 1,000."""
    pattern, random = pattern_of("delaunay", size), np.random.default_rng(seed)
    weights = 10 ** random.uniform(-3, 3, len(pattern.edge_of_arc))
    return NormalMatrix.assemble(pattern, weights, delta, 1e-3, threshold)


def balanced(size):
    values = np.random.default_rng(1).normal(size=size)
    return values - values.mean()


def dense(operator, size):
    return np.column_stack([operator(column) for column in np.eye(size)])
