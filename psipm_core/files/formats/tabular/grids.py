"""Read two images, or two grids of numbers, as two distributions on a grid graph."""

import io
import warnings
from dataclasses import replace

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.errors import InputError
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.cells import finite, matches
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.delimited import read_rows, without_comments
from psipm_core.files.tables.sheets import read_sheets
from psipm_core.files.tables.table import MAX_COLUMNS, Table
from psipm_core.formatting import counted
from psipm_core.graphs.families import lattice

IMAGE_SIGNATURES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*", b"RIFF")
MAX_PIXELS = 25_000_000
MAX_SIDE = 256  # pixels; a larger image is shrunk to this


def is_image(file: InputFile) -> bool:
    return file.data.startswith(IMAGE_SIGNATURES) or file.suffix in (".bmp", ".pgm")


def read_grid_pair(
    first: InputFile, second: InputFile, decimal: str | None, ink: str | None
) -> Contents:
    """`first` gives the source mass and `second` the sink mass.

    `ink` says whether the "dark" or the "light" pixels of an image are its mass.
    """
    grids = [
        _read_image(s, ink) if is_image(s) else _read_number_grid(s, decimal)
        for s in (first, second)
    ]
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


def _read_image(file: InputFile, ink: str | None) -> Floats:
    from PIL import Image, ImageOps

    formats = ("PNG", "JPEG", "GIF", "TIFF", "WEBP", "BMP", "PPM")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            opened = Image.open(io.BytesIO(file.data), formats=formats)
            if opened.width * opened.height > MAX_PIXELS:
                raise file.error(f"it has more than {MAX_PIXELS:,} pixels")
            image = ImageOps.exif_transpose(opened)
            high_bit_depth = image.mode.startswith(("I", "F"))
            layers = (
                (image.convert("F"),)
                if high_bit_depth
                else image.convert("RGBA").convert("LA").split()
            )
    except InputError:
        raise
    except Exception as error:  # each of Pillow's decoders has its own exceptions
        raise file.error(f"the image cannot be read ({type(error).__name__})") from None
    if (shrink := -(-max(image.size) // MAX_SIDE)) > 1:
        layers = tuple(layer.reduce(shrink) for layer in layers)
        file.note("shrunk to {} × {} pixels.".format(*layers[0].size))
    grey = np.nan_to_num(np.asarray(layers[0], np.float64)).clip(0)
    white, opacity = (
        (grey.max(), np.ones_like(grey)) if high_bit_depth else (255, np.asarray(layers[1]) / 255)
    )
    if ink is None:
        border = np.ones(grey.shape, bool)
        border[1:-1, 1:-1] = False
        if opacity[border].mean() > 0.5:
            ink = "dark" if grey[border].mean() > white / 2 else "light"
        else:  # the background is transparent
            ink = "dark" if (grey * opacity).sum() < white / 2 * opacity.sum() else "light"
        file.note(f"took the {ink} pixels as the mass, judging by the background.")
    return np.asarray((white - grey if ink == "dark" else grey) * opacity)


def _read_number_grid(file: InputFile, decimal: str | None) -> Floats:
    if file.data.startswith(b"PK\3\4"):
        rows, decimal_comma = next(iter(read_sheets(file).values())), None
    else:
        rows, decimal_comma = read_rows(file)
    rows, _ = without_comments(rows)
    if title := int(matches(rows.column(0), r"^[\W\d]*\d[\W\deE]*$").argmax() if len(rows) else 0):
        file.note(f"skipped {counted(title, 'line')} above the grid.")
        rows = rows.only(slice(title, None))
    width = int(rows.widths.max(initial=0))
    if not 0 < width <= MAX_COLUMNS:
        raise file.error(f"a grid has from 1 to {MAX_COLUMNS:,} columns")
    rows.require_width(width, width, f"{width} numbers in every row")
    table = replace(
        rows.table([f"column {i + 1}" for i in range(width)]), decimal_comma=decimal_comma
    )
    grid = np.column_stack([finite(table, name, decimal) for name in table.columns])
    if (grid < 0).any():
        raise table.error((grid < 0).any(axis=1).argmax(), "a mass cannot be negative")
    return grid
