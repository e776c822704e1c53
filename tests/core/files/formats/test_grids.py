import io

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from psipm_core import InputError
from tests.core.files.helpers import cost_of, read, saved


def dot(row, column, paper, ink, size=(4, 5)):
    pixels, stream = np.full((*size, 4), paper, np.uint8), io.BytesIO()
    pixels[row, column] = ink
    Image.fromarray(pixels).save(stream, "PNG")
    return stream.getvalue()


@pytest.mark.parametrize(
    ("paper", "ink"), [(255, (0, 0, 0, 255)), ((0, 0, 0, 255), 255), (0, (0, 0, 0, 255))]
)
def test_two_images_are_two_distributions_on_a_grid(paper, ink):
    assert cost_of(read(dot(0, 0, paper, ink), "a.png", onto=dot(2, 4, paper, ink))) == 6


def test_both_images_use_the_same_ink_and_a_doubt_is_warned_of():
    on_black, on_white = dot(0, 0, (0, 0, 0, 255), 255), dot(2, 4, 255, (0, 0, 0, 255))
    scenario = read(on_black, "a.png", onto=on_white)
    assert np.count_nonzero(scenario.mass.sink) == 19
    assert "ink='dark'" in scenario.warnings[0]


@pytest.mark.parametrize("index", [True, False])
@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize("labels", [None, [1, 2, 3, 4], list("abcd")])
@pytest.mark.parametrize("write", [pd.DataFrame.to_csv, pd.DataFrame.to_excel])
def test_a_header_row_and_an_index_column_are_not_mass(write, labels, header, index):
    grids = np.zeros((2, 4, 4))
    grids[0, 0, 1] = grids[1, 3, 3] = 5
    first, second = (
        saved(write, pd.DataFrame(grid, labels, labels), header=header, index=index)
        for grid in grids
    )
    scenario = read(first, onto=second)
    assert (scenario.graph.nodes, cost_of(scenario), scenario.warnings) == (16, 5, ())


@pytest.mark.parametrize("header", ["", "x,y\n", "Lat,Lon\n"])
def test_a_list_of_points_is_not_a_grid(header):
    points = header + "".join(f"{i / 7:.3f},{i / 3 + 1:.3f}\n" for i in range(9))
    with pytest.raises(InputError, match="list of points"):
        read(points, onto=points)
    assert read(points, onto=points, format="matrix").graph.nodes == 18


def test_two_number_grids_and_their_faults():
    assert cost_of(read("2 0\n0 0\n", onto="0,1\n0,1\n")) == 1.5
    for other, message in (
        ("1,1,1\n", "it is 3 × 1"),
        ("0,0\n0,0\n", "blank"),
        ("1,1\n1,-1\n", "line 2"),
    ):
        with pytest.raises(InputError, match=message):
            read("2 0\n0 0\n", onto=other)
