"""`wasserstein` against SciPy's distance on a line."""

import networkx as nx
import numpy as np
import pytest
from scipy.stats import wasserstein_distance

from psipm_core import InputError, Settings, solve, wasserstein
from psipm_core.interop import wasserstein as module


def test_every_form_of_input_gives_the_distance_on_a_line():
    places, a, b = np.random.default_rng(0).random((3, 12))
    places.sort()
    graph = nx.Graph()
    for node, length in enumerate(np.diff(places)):
        graph.add_edge(f"n{node}", f"n{node + 1}", weight=length, capacity=0)
    expected = pytest.approx(wasserstein_distance(places, places, a, b), rel=1e-8)
    matrix = nx.to_scipy_sparse_array(graph)
    assert wasserstein(graph, a, dict(zip(graph, b, strict=True))) == expected
    assert wasserstein(matrix, dict(enumerate(a)), b) == expected
    assert wasserstein(matrix.toarray(), list(a), 7 * b) == expected
    assert wasserstein(graph, {"n0": 2}, {"n11": 1}, weight=None) == pytest.approx(11)
    assert wasserstein(graph, a, 3 * a) == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize(
    ("a", "message"),
    [
        ({2: 1}, "cannot be moved onto b"),
        ({9: 1}, "names the node 9"),
        ([1, 0], "2 entries for 3 nodes"),
        ([2, -1, 0], "no negative amount"),
        ({}, "a positive amount"),
    ],
)
def test_bad_input_is_refused(a, message):
    with pytest.raises(InputError, match=message):
        wasserstein(nx.path_graph(3, nx.DiGraph), a, {1: 1})


def test_an_answer_that_is_not_certified_raises(monkeypatch):
    monkeypatch.setattr(module, "solve", lambda problem: solve(problem, Settings(max_iterations=1)))
    with pytest.raises(RuntimeError, match="no certified answer"):
        wasserstein(nx.grid_2d_graph(9, 9), {(0, 0): 1}, np.arange(81))
