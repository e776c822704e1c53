import numpy as np
import pytest

from psipm_core import InputError
from psipm_core.connectivity import components
from psipm_core.graphs.generators import FAMILIES, GraphSpec


@pytest.mark.parametrize("size", [10, 12, 30, 100, 2000])
@pytest.mark.parametrize("family", FAMILIES)
def test_graphs_are_connected_simple_and_about_the_size_asked(family, size):
    for seed in range(8):
        graph = GraphSpec(family, size, seed=seed).build()
        assert not components(graph.tails, graph.heads, graph.nodes).any()
        pairs = {frozenset(ends) for ends in zip(graph.tails, graph.heads, strict=True)}
        assert [len(pair) for pair in pairs] == [2] * graph.edges
        assert 0.7 * size <= graph.nodes <= 1.25 * size


@pytest.mark.parametrize("family", FAMILIES)
def test_the_seed_decides_the_graph(family):
    first, again, other = (GraphSpec(family, 60, "random", seed).build() for seed in (1, 1, 2))
    assert np.array_equal([first.tails, first.costs], [again.tails, again.costs])
    assert not np.array_equal(first.costs, other.costs)


@pytest.mark.parametrize("family", ["delaunay", "small-world"])
def test_lengths_are_those_drawn(family):
    graph = GraphSpec(family, 60, "length").build()
    drawn = graph.positions[graph.tails] - graph.positions[graph.heads]
    assert graph.costs == pytest.approx(np.hypot(*drawn.T))


def test_degrees_run_from_1_to_10_and_average_5():
    graph = GraphSpec("degree-1-10", 5000).build()
    degrees = np.bincount(np.r_[graph.tails, graph.heads])
    assert (degrees.min(), degrees.max()) == (1, 10)
    assert degrees.mean() == pytest.approx(5, abs=0.15)


@pytest.mark.parametrize("bad", [{"family": "ring"}, {"size": 2}, {"costs": "x"}, {"seed": -1}])
def test_bad_recipes_are_refused(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        GraphSpec(**{"family": "grid"} | bad)
