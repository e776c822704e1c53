"""Convert an adjacency matrix, from any format, into tables of edges and nodes."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import scipy.sparse as sp

from psipm_core.arrays import Floats, Ints
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.table import Table


def from_matrix(
    file: InputFile,
    matrix: Any,
    name: str,
    nodes: Mapping[str, Any],
    others: Mapping[str, Any] | None = None,
) -> Contents:
    """Entry (i, j) is the cost of an arc from i to j, by SciPy's conventions for graphs.

    Infinity, NaN and a masked entry are no edge. Zero is no edge in a plain dense matrix, but is
    an edge if it is stored in a sparse matrix or is not masked in a masked one.

    Args:
        file: Where the matrix came from, for errors and warnings.
        matrix: A sparse, dense or masked matrix.
        name: The name of the format.
        nodes: Columns of the node table. If it has no "id", the nodes are numbered from 1.
        others: Sparse matrices of the same shape, which become further columns of the edges.
    """
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        shape = " × ".join(map(str, matrix.shape))
        raise file.error(f"the matrix is {shape}, but a graph's must be square")
    if matrix.dtype.kind not in "biuf":
        raise file.error("the matrix's entries are not real numbers")
    rows, columns, values = _entries(matrix)
    file.require_size(len(values) // 2)
    edges: dict[str, Any] = {"row": rows, "column": columns, "entry": values}
    for title, other in (others or {}).items() if len(values) else ():
        edges.setdefault(title, np.asarray(sp.csr_array(other)[rows, columns], np.float64))
    size = np.int64(matrix.shape[0])
    keys, mirrored = rows * size + columns, columns * size + rows
    order, mirror = np.argsort(keys, kind="stable"), np.argsort(mirrored, kind="stable")
    symmetric = np.array_equal(keys[order], mirrored[mirror]) and all(
        np.array_equal(data[order], data[mirror]) for data in list(edges.values())[2:]
    )
    if len(repeated := order[1:][np.diff(keys[order]) == 0]):
        file.warn(
            f"the entry ({rows[repeated[0]] + 1}, {columns[repeated[0]] + 1}) is given more than "
            "once. Each was read as an edge of its own, and they were not added up."
        )
    keep = rows >= columns if symmetric else slice(None)
    return Contents(
        format=name,
        edges=Table.of_arrays(file, "entry", {title: data[keep] for title, data in edges.items()}),
        nodes=Table.of_arrays(file, "row", {"id": np.arange(size) + 1, **nodes}),
        ends=("row", "column"),
        cost="entry",
        directed=not symmetric,
        symmetric=symmetric,
    )


def with_repeats_added(matrix: Any) -> Any:
    """A copy of a sparse matrix with one entry in each place, as SciPy computes with it."""
    entries = sp.coo_array(matrix).copy()
    keys = np.sort(entries.coords[0].astype(np.int64) * entries.shape[-1] + entries.coords[-1])
    if (np.diff(keys) == 0).any():  # otherwise the order of the entries is kept
        entries.sum_duplicates()
    return entries


def _entries(matrix: Any) -> tuple[Ints, Ints, Floats]:
    if hasattr(matrix, "tocoo"):
        entries = matrix.tocoo()
        rows, columns, values = entries.row, entries.col, entries.data
    else:
        dense = np.asarray(np.ma.getdata(matrix))
        is_edge = ~np.ma.getmaskarray(matrix) if np.ma.isMaskedArray(matrix) else dense != 0
        rows, columns = np.nonzero(is_edge)
        values = dense[rows, columns]
    keep = ~np.isnan(values) & (values != np.inf)
    return (
        rows[keep].astype(np.intp),
        columns[keep].astype(np.intp),
        values[keep].astype(np.float64),
    )
