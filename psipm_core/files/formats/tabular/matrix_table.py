"""Read an adjacency matrix or a cost matrix from rows of cells, with or without labels."""

import re
import unicodedata
from dataclasses import dataclass, replace

import numpy as np

from psipm_core.errors import InputError
from psipm_core.files.formats.tabular.cell_matrix import (
    ENTRY,
    CellMatrix,
    holds_numbers,
    row_labels,
    warn_of_triangle,
    without_titles,
)
from psipm_core.files.formats.tabular.transport.table import AS_TRANSPORT
from psipm_core.files.input.choices import Choices
from psipm_core.files.tables import column_names
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.delimited import NUMBER, has_numbered_columns
from psipm_core.files.tables.rows import Rows
from psipm_core.files.tables.table import Table
from psipm_core.messages import Remedy

AS_MATRIX = Remedy("read it as a matrix", "format", "matrix")
MAX_EDGE_LIST_WIDTH = 8  # a wider square of bare numbers is a matrix, whatever its entries


@dataclass(frozen=True, eq=False)
class SquareMatrix:
    """The entries of a square matrix, and the nodes of its rows and columns."""

    body: Rows
    labels: list[str] | None = None
    column_order: list[int] | None = None  # the row of each column's node, if the orders differ


def recognize_matrix(rows: Rows, choices: Choices) -> Contents | None:
    """Read `rows` if they are surely a square matrix. Warn if they may be one."""
    rows = without_titles(rows)
    if not 2 <= len(rows) <= rows.widths.max() + 3:
        return None
    if (matrix := _with_both_labels(rows)) and holds_numbers(matrix.body):
        if not _may_be_numbered_edge_list(rows, matrix, choices):
            return _contents(matrix, choices)
        _warn_of_matrix(matrix)
        return None
    matrix = _with_one_set_of_labels(rows) or _without_labels(rows)
    if matrix is None or not holds_numbers(matrix.body):
        return None
    size = len(matrix.body)
    try:
        cells = CellMatrix.read(matrix.body, choices.decimal)
    except InputError:
        if size > MAX_EDGE_LIST_WIDTH:
            raise
        return None
    is_full = len(cells.values) == size**2
    typical = cells.has_empty_diagonal or (size > 2 and is_full and cells.is_symmetric)
    ends = cells.values[cells.columns < 2]
    could_be_ends = len(ends) == 2 * size and bool((ends == np.round(ends)).all())
    if size > MAX_EDGE_LIST_WIDTH or (
        typical and size > 2 and (matrix.labels or size > 3 or not could_be_ends)
    ):
        if (
            matrix.labels is None
            and _is_numbering(rows.row(0))
            and rows.row(1)[2:3] != ["1"]
            and rows.row(0) == row_labels(rows)
        ):
            rows.file.warn(
                "the first row and column count 0, 1, 2, and were read as costs. "
                "If they are labels, leave the corner cell blank."
            )
        return _contents(matrix, choices)
    if typical or size > 4 or (size > 2 and np.isin(cells.values, (0, 1)).all()):
        _warn_of_matrix(matrix)
    return None


def _may_be_numbered_edge_list(rows: Rows, matrix: SquareMatrix, choices: Choices) -> bool:
    """pandas labels an edge list of three rows and three unnamed columns just as a matrix."""
    if not has_numbered_columns(rows.row(0)) or len(matrix.body) > 3:
        return False
    cells = CellMatrix.read(matrix.body, choices.decimal)
    return not (cells.has_empty_diagonal or cells.is_symmetric)


def _warn_of_matrix(matrix: SquareMatrix) -> None:
    size = len(matrix.body)
    text = f"it was read as an edge list, but it may be a {size} × {size} matrix."
    matrix.body.file.warn(text, AS_MATRIX)


def read_matrix(rows: Rows, choices: Choices) -> Contents | None:
    """Read `rows` as a square matrix. None if they do not have the shape of one."""
    rows = without_titles(rows)
    matrix = _with_both_labels(rows) or _with_one_set_of_labels(rows) or _without_labels(rows)
    return _contents(matrix, choices) if matrix else None


def _with_both_labels(rows: Rows) -> SquareMatrix | None:
    """Recognize a header row and a first column that name the same nodes."""
    rows = _without_totals(rows)
    header, below = rows.row(0), rows.only(slice(1, None))
    labels, size = row_labels(below), len(below)
    if size < 2 or len(header) not in (size, size + 1) or not all(labels):
        return None
    columns, body = header[-size:], below.without_columns(1)
    # The first row and column of any symmetric matrix are equal, but they are not labels.
    if all(map(NUMBER.fullmatch, header)) and (len(header) > size or body.widths.max() < size):
        return None
    if body.widths.max() > size:
        return None
    if columns == labels:
        return SquareMatrix(body, labels)
    row_of = {_comparable(label): row for row, label in enumerate(labels)}
    if len(row_of) == size and set(map(_comparable, columns)) == row_of.keys():
        return SquareMatrix(body, labels, [row_of[_comparable(label)] for label in columns])
    if not (header[0] and len(header) > size) and (_is_numbering(columns) or _is_numbering(labels)):
        on_diagonal = (body.row(i)[i : i + 1] for i in range(min(size, 50)))
        if all(re.fullmatch(r"(0([.,]0*)?)?", "".join(cell)) for cell in on_diagonal):
            return SquareMatrix(body, labels if _is_numbering(columns) else columns)
    return None


def _without_totals(rows: Rows) -> Rows:
    """Drop a last row and a last column that are labelled as totals."""
    header = rows.row(0)
    if len(rows) > 1 and column_names.normalize(rows.row(len(rows) - 1)[0]) in column_names.TOTALS:
        rows = rows.only(slice(-1))
    if column_names.normalize(header[-1]) in column_names.TOTALS and len(header) > 1:
        rows = replace(rows, widths=rows.widths.clip(max=len(header) - 1))
    return rows


def _with_one_set_of_labels(rows: Rows) -> SquareMatrix | None:
    header, width = rows.row(0), rows.widths.max()
    if len(header) == width == len(rows) - 1 and all(header):
        is_text = not any(map(NUMBER.fullmatch, header))
        if _is_numbering(header) or (is_text and not column_names.is_usual_header(header)):
            return SquareMatrix(rows.only(slice(1, None)), header)
    labels = row_labels(rows)
    if width == len(rows) + 1 and all(labels) and not any(map(NUMBER.fullmatch, labels)):
        return SquareMatrix(rows.without_columns(1), labels)
    return None


def _without_labels(rows: Rows) -> SquareMatrix | None:
    return SquareMatrix(rows) if rows.widths.max() == len(rows) else None


def _comparable(label: str) -> str:
    """Undo what R and pandas do to a column's name: "X1" or "1.0" for 1, and dots for spaces."""
    return re.sub(r"^x(?=\d)|\.0+$|[\W_]", "", unicodedata.normalize("NFC", label).casefold())


def _is_numbering(labels: list[str]) -> bool:
    """Whether these are the labels that a program makes up: 0, 1, 2, or V1, V2, V3."""
    digits = [label.lstrip("VX") for label in labels]
    return any(digits == [str(start + i) for i in range(len(labels))] for start in (0, 1))


def _has_blank_triangle(body: Rows) -> bool:
    """Whether one side of the diagonal has nothing at all, not even a mark for "no edge"."""
    _, rows, columns = body.flattened(ENTRY)
    return bool((rows <= columns).all() or (rows >= columns).all())


def _contents(matrix: SquareMatrix, choices: Choices) -> Contents:
    file, size = matrix.body.file, len(matrix.body)
    cells = CellMatrix.read(matrix.body, choices.decimal)
    if matrix.column_order:
        cells = replace(cells, columns=np.array(matrix.column_order)[cells.columns])
    if choices.format != "matrix" and cells.has_costs_on_diagonal(size) and not cells.is_symmetric:
        file.warn(
            "row i and column i were read as one node, so the costs on the diagonal were not "
            "used. In an assignment problem, the rows and the columns are different nodes.",
            AS_TRANSPORT,
        )
    cells = cells.only(cells.rows != cells.columns)
    stated, possible = len(cells.values), size * (size - 1)
    is_half = len(np.unique(cells.rows < cells.columns)) == 1
    one_triangle = is_half and 2 * stated == possible and size > 2
    if not cells.values.all() and stated < possible and not one_triangle:
        file.warn(
            "the matrix has zeros and also cells with no number. Both were read as no edge. "
            "If a zero is an edge that costs nothing, give the graph as an edge list."
        )
    if is_half and not one_triangle and size > 2 and _has_blank_triangle(matrix.body):
        warn_of_triangle(matrix.body, choices)
    if (cells.values < 0).any() and (cells.values[cells.values < 0] == -1).all():
        file.warn("-1 was read as a cost. If it means no edge, leave those cells blank.")
    file.note("the entry in row i and column j is the cost from i to j, and 0 is no edge.")
    if one_triangle:
        file.note("only one triangle of the matrix is filled in, so it was used for both ways.")
    if matrix.labels is None:
        file.note("the matrix has no labels, so its nodes are numbered from 1.")
    cells = cells.only(cells.values != 0)
    if symmetric := cells.is_symmetric:
        cells = cells.only(cells.rows < cells.columns)
    file.require_size(len(cells.values))
    return Contents(
        format="a matrix",
        edges=cells.edges(cells.rows, cells.columns),
        nodes=Table.of_arrays(file, "row", {"id": matrix.labels or np.arange(size) + 1}),
        ends=("row", "column"),
        cost=ENTRY,
        directed=not (symmetric or one_triangle),
        symmetric=symmetric,
    )
