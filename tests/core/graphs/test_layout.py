import numpy as np
import pytest
from scipy.spatial.distance import pdist

from psipm_core.graphs.families import lattice
from psipm_core.graphs.layout import Projection, lay_out


@pytest.mark.parametrize("side", [8, 40])
def test_a_grid_is_unfolded(side):
    nodes, ends, truth = lattice(side, side)
    assert np.corrcoef(pdist(lay_out(*ends.T, nodes)), pdist(truth))[0, 1] > 0.97


def test_leaves_pieces_loops_and_lone_nodes_all_get_their_own_place():
    ends = np.array([(0, leaf) for leaf in range(1, 40)] + [(40, 41), (42, 43), (43, 44), (45, 45)])
    assert pdist(lay_out(*ends.T, 50)).min() > 0.2


def test_one_node():
    assert np.isfinite(lay_out(np.zeros(0, int), np.zeros(0, int), 1)).all()


@pytest.mark.parametrize("west", [10, 179])
def test_a_degree_of_longitude_is_half_as_long_at_sixty_north(west):
    east = (west + 2 + 180) % 360 - 180
    degrees = np.array([[west, 59.0], [east, 61.0]])
    wide, high = np.ptp(Projection.of(degrees).project(degrees), axis=0)
    assert wide / high == pytest.approx(0.5)
