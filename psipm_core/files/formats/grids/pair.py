"""Build the grid graph on which one image, or grid of numbers, is moved onto another."""

from psipm_core.files.formats.grids.images import is_image, read_images
from psipm_core.files.formats.grids.number_grids import read_number_grids
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.table import Table
from psipm_core.graphs.families import lattice


def read_grid_pair(first: InputFile, second: InputFile, choices: Choices) -> Contents:
    """`first` gives the source mass and `second` the sink mass."""
    images = [file for file in (first, second) if is_image(file)]
    others = [file for file in (first, second) if not is_image(file)]
    read = [*read_images(images, choices.ink), *read_number_grids(others, choices)]
    by_file = dict(zip([*images, *others], read, strict=True))
    grids = by_file[first], by_file[second]
    (rows, columns), other = grids[0].shape, grids[1].shape
    if other != (rows, columns):
        raise second.error(f"it is {other[1]} × {other[0]}, but {first.name} is {columns} × {rows}")
    for file, grid in zip((first, second), grids, strict=True):
        if not grid.any():
            raise file.error("it is blank, so it holds no mass")
    first.require_size(2 * rows * columns)
    _, ends, points = lattice(columns, rows)
    assert points is not None
    nodes = {
        "id": [f"r{row + 1}c{column + 1}" for row in range(rows) for column in range(columns)],
        "x": points[:, 0],
        "y": -points[:, 1],
        "source_mass": grids[0].ravel(),
        "sink_mass": grids[1].ravel(),
    }
    return Contents(
        format="two grids",
        edges=Table.of_arrays(first, "edge", {"from": ends[:, 0], "to": ends[:, 1]}),
        nodes=Table.of_arrays(first, "cell", nodes),
        ends=("from", "to"),
        directed=False,
        geographic=False,
        normalize=True,
    )
