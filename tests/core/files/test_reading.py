import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp

from psipm_core import InputError, from_networkx, from_scipy, read_graph, solve
from tests.core.files.helpers import edges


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


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match=r"absent\.csv: cannot be read"):
        read_graph(tmp_path / "absent.csv")
