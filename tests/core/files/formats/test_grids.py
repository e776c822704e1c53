import io

import numpy as np
import pytest
from PIL import Image

from psipm_core import InputError
from tests.core.files.helpers import cost_of, read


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


def test_two_number_grids_and_their_faults():
    assert cost_of(read("2 0\n0 0\n", onto="0,1\n0,1\n")) == 1.5
    for other, message in (
        ("1,1,1\n", "it is 3 × 1"),
        ("0,0\n0,0\n", "blank"),
        ("1,1\n1,-1\n", "line 2"),
    ):
        with pytest.raises(InputError, match=message):
            read("2 0\n0 0\n", onto=other)
