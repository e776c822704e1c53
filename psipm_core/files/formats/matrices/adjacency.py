"""Convert an adjacency matrix, from any format, into tables of edges and nodes."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import scipy.sparse as sp

from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.table import Table


def from_matrix(file: InputFile, matrix: Any, name: str, nodes: Mapping[str, Any]) -> Contents:
    """Entry (i, j) is the cost of an arc from i to j. A stored zero is an arc of cost 0.

    `nodes` holds columns of the node table. If it has no "id", the nodes are numbered from 1.
    """
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        shape = " × ".join(map(str, matrix.shape))
        raise file.error(f"the matrix is {shape}, but a graph's must be square")
    if matrix.dtype.kind not in "biuf":
        raise file.error("the matrix's entries are not real numbers")
    entries = sp.coo_array(matrix)
    rows, columns, values = entries.row, entries.col, entries.data.astype(np.float64)
    file.require_size(len(values) // 2)
    symmetric = _is_symmetric(rows, columns, values)
    keep = rows >= columns if symmetric else slice(None)
    return Contents(
        format=name,
        edges=Table.of_arrays(
            file, "entry", {"row": rows[keep], "column": columns[keep], "entry": values[keep]}
        ),
        nodes=Table.of_arrays(file, "row", {"id": np.arange(matrix.shape[0]) + 1, **nodes}),
        ends=("row", "column"),
        cost="entry",
        directed=not symmetric,
        symmetric=symmetric,
    )


def _is_symmetric(rows: Any, columns: Any, values: Any) -> bool:
    span = np.int64(max(rows.max(initial=0), columns.max(initial=0))) + 1
    keys, mirrored = rows * span + columns, columns * span + rows
    order, mirror = np.argsort(keys, kind="stable"), np.argsort(mirrored, kind="stable")
    return np.array_equal(keys[order], mirrored[mirror]) and np.array_equal(
        values[order], values[mirror]
    )
