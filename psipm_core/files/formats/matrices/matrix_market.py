"""Read Matrix Market files: an adjacency matrix, or a matrix of node coordinates.

SciPy's reader is not used. It reads "1.5D+02" as 1.5 and "1,5" as 1, and some short files crash it.
"""

import re
from typing import Any

import numpy as np
import scipy.sparse as sp

from psipm_core.arrays import Floats, Ints
from psipm_core.files.formats.matrices.adjacency import from_matrix
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.cells import matches, node_indices, numbers
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.rows import WHITESPACE, Rows, split
from psipm_core.files.tables.table import Table

_BANNER = re.compile(
    r"(?i)%+MatrixMarket\s+matrix\s+(coordinate|array)\s+(real|double|integer|unsigned-integer|pattern|complex)"
    r"\s+(general|symmetric|skew-symmetric|hermitian)"
)
_Entries = tuple[Ints, Ints, Floats]  # rows, columns and values


def read_matrix_market(file: InputFile, choices: Choices) -> Contents:
    return from_matrix(file, _read_matrix(file, choices), "Matrix Market", {})


def read_coordinates(file: InputFile, choices: Choices) -> Table:
    """A node table from a matrix with a row for each node."""
    matrix = _read_matrix(file, choices)
    if not 0 < matrix.shape[1] <= 3:
        raise file.error("a coordinate matrix has two or three columns of real numbers")
    values = matrix.toarray()
    headings = "xyz" if values.shape[1] > 1 else ["value"]
    columns = dict(zip(headings, values.T, strict=False))
    return Table.of_arrays(file, "row", {"id": np.arange(len(values)) + 1, **columns})


def _read_matrix(file: InputFile, choices: Choices) -> Any:
    if not (banner := _BANNER.match("".join(file.head[:1]))):
        raise file.error("expected '%%MatrixMarket matrix coordinate real general', or the like", 1)
    layout, field, symmetry = (word.lower() for word in banner.groups())
    if field == "complex":
        raise file.error("the matrix's entries are not real numbers")
    rows = split(file, file.text, WHITESPACE)
    rows = rows.only(~matches(rows.column(0), "^%"))
    sizes, expected = rows.row(0) if len(rows) else [], 2 if layout == "array" else 3
    if len(sizes) != expected or not all(re.fullmatch("[0-9]{1,12}", size) for size in sizes):
        raise file.error(f"the line after the comments must give the size, as {expected} numbers")
    height, width = int(sizes[0]), int(sizes[1])
    if symmetry != "general" and height != width:
        raise file.error(f"the matrix is {height} × {width}, so it cannot be {symmetry}")
    body = rows.only(slice(1, None))
    file.require_size(int(body.widths.sum()) // expected, max(height, width))
    if layout == "array":
        i, j, values = _array_entries(body, height, width, symmetry, choices)
    else:
        _require_count(file, int(sizes[2]), len(body))
        i, j, values = _coordinate_entries(body, height, width, field, choices)
    if symmetry != "general":
        off, sign = i != j, -1 if symmetry == "skew-symmetric" else 1
        i, j, values = np.r_[i, j[off]], np.r_[j, i[off]], np.r_[values, sign * values[off]]
    return sp.coo_array((values, (i, j)), (height, width))


def _coordinate_entries(
    body: Rows, height: int, width: int, field: str, choices: Choices
) -> _Entries:
    headings = ("row", "column") if field == "pattern" else ("row", "column", "entry")
    body.require_width(len(headings), len(headings), f"'{' '.join(headings)}'")
    table = body.table(headings)
    values = np.ones(len(table)) if field == "pattern" else numbers(table, "entry", choices.decimal)
    return node_indices(table, "row", height), node_indices(table, "column", width), values


def _array_entries(
    body: Rows, height: int, width: int, symmetry: str, choices: Choices
) -> _Entries:
    """The values come column by column. With a symmetry, only the lower triangle is given."""
    values = numbers(body.flattened("entry")[0], "entry", choices.decimal)
    if symmetry == "general":
        _require_count(body.file, height * width, len(values))
        columns, rows = np.divmod(np.arange(len(values)), max(1, height))
    else:
        skipped = int(symmetry == "skew-symmetric")  # its diagonal is zero, and is left out
        _require_count(body.file, height * (height + 1 - 2 * skipped) // 2, len(values))
        columns, rows = np.triu_indices(height, skipped)
    return rows[values != 0], columns[values != 0], values[values != 0]


def _require_count(file: InputFile, declared: int, found: int) -> None:
    if declared != found:
        length = "short" if found < declared else "long"
        raise file.error(
            f"the file is too {length}: it declares {declared:,} entries and has {found:,}"
        )
