import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp

from psipm_core import InputError, from_networkx, from_scipy, load_sample, read_graph, solve
from psipm_core.files.samples import FOLDER, SAMPLES
from tests.core.files.helpers import cost_of, edges


def test_from_networkx_keeps_parallel_edges_positions_and_demands():
    graph = nx.MultiDiGraph(
        [((0, 0), "b", {"weight": 5}), ((0, 0), "b", {"weight": np.float32(2), "capacity": 1})]
    )
    nx.set_node_attributes(graph, {(0, 0): -3, "b": 3}, "demand")
    nx.set_node_attributes(graph, {(0, 0): np.array([0, 0]), "b": (3, 4)}, "pos")
    assert from_networkx(graph).graph.coordinates.tolist() == [[0, 0], [3, 4]]
    assert solve(from_networkx(graph).problem()).cost == pytest.approx(6)
    assert solve(from_networkx(graph, capacity="capacity").problem()).cost == pytest.approx(12)


@pytest.mark.parametrize("kind", [np.array, sp.csr_array, sp.coo_matrix])
def test_from_scipy(kind):
    assert edges(from_scipy(kind([[0, 2], [0, 0]]))) == [("0", "->", "1", 2)]
    with pytest.raises(InputError, match="must be square"):
        from_scipy(kind([[0, 2, 1], [0, 0, 1]]))


def test_from_networkx_follows_its_conventions():
    graph = nx.Graph([(1, "1", {"weight": 4}), ("1", 1.5), (1.5, " x", {"weight": np.inf})])
    scenario = from_networkx(graph)
    assert edges(scenario) == [("1 (int)", "--", "1", 4), ("1", "--", "1.5", 1)]
    assert cost_of(scenario.with_mass({np.int64(1): 1}, {1.5: 1})) == 5
    assert cost_of(scenario.with_mass({"1": 1}, {1.5: 1})) == 1


@pytest.mark.parametrize(
    ("matrix", "expected"),
    [
        (np.array([[np.nan, 2], [np.inf, 0]]), [("0", "->", "1", 2)]),
        (np.ma.array([[7, 0], [3, 7]], mask=[[1, 0], [1, 1]]), [("0", "->", "1", 0)]),
        (sp.coo_array(([2, 3], ([0, 0], [1, 1])), (2, 2)), [("0", "->", "1", 5)]),
        (sp.csr_array(([0], ([0], [1])), (2, 2)), [("0", "->", "1", 0)]),
    ],
)
def test_from_scipy_follows_its_conventions_and_leaves_the_matrix_alone(matrix, expected):
    before = repr(matrix)
    assert (edges(from_scipy(matrix)), from_scipy(matrix).warnings) == (expected, ())
    assert repr(matrix) == before


@pytest.mark.parametrize("name", [name for name in SAMPLES if not SAMPLES[name].sites])
def test_a_samples_file_reads_as_the_app_opens_it(name):
    from_file, sample = read_graph(FOLDER / f"{name}.json"), load_sample(name)
    assert (from_file.mass, from_file.warnings) == (sample.mass, ())
    assert (from_file.normalize, from_file.graph.bounded) == (
        name != "bottleneck",
        name == "bottleneck",
    )
    assert np.array_equal(from_file.problem().supply, sample.problem().supply)


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match=r"absent\.csv: cannot be read"):
        read_graph(tmp_path / "absent.csv")
