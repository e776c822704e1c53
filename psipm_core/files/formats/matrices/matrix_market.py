"""Read Matrix Market files: an adjacency matrix, or a matrix of node coordinates."""

import io
import re
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse as sp

from psipm_core.errors import InputError
from psipm_core.files.formats.matrices.adjacency import from_matrix
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.table import Table


def read_matrix_market(file: InputFile, _choices: Choices) -> Contents:
    return from_matrix(file, _read_matrix(file), "Matrix Market", {})


def read_coordinates(file: InputFile, _choices: Choices) -> Table:
    """A node table from a matrix with a row for each node."""
    matrix = _read_matrix(file)
    if matrix.shape[1] > 3 or matrix.dtype.kind == "c":
        raise file.error("a coordinate matrix has two or three columns of real numbers")
    values = sp.coo_array(matrix).toarray()
    headings = "xyz" if values.shape[1] > 1 else ["value"]
    columns = dict(zip(headings, values.T.astype(np.float64), strict=False))
    return Table.of_arrays(file, "row", {"id": np.arange(len(values)) + 1, **columns})


def _read_matrix(file: InputFile) -> Any:
    data = f"{file.text.strip()}\n".encode()
    try:
        rows, columns, entries, layout, *_ = scipy.io.mminfo(io.BytesIO(data))
        file.require_size(entries // 2, max(rows, columns))
        if entries > len(data) * (1 if layout == "coordinate" else 2):
            raise ValueError(f"it declares {entries:,} entries, but is too short to hold them")
        return scipy.io.mmread(io.BytesIO(data), spmatrix=False)
    except InputError:
        raise
    except (ValueError, OverflowError, RuntimeError) as error:
        found = re.match(r"Line (\d+): (.*)", str(error))
        cause, line = (found[2], int(found[1])) if found else (str(error), None)
        raise file.error(cause, line) from None
