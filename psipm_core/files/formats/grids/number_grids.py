"""Read grids of numbers as amounts of mass, without any header row or index column."""

from collections.abc import Sequence

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.errors import InputError
from psipm_core.files.input.archives import is_zip
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables import column_names
from psipm_core.files.tables.cells import NUMBER_LIKE, finite, matches
from psipm_core.files.tables.delimited import read_rows, without_comments
from psipm_core.files.tables.rows import Rows
from psipm_core.files.tables.sheets import read_sheets
from psipm_core.files.tables.table import MAX_COLUMNS
from psipm_core.formatting import counted
from psipm_core.messages import Remedy

_AS_GRID = Remedy("read it as a grid after all", "format", "matrix")


def read_number_grids(files: Sequence[InputFile], choices: Choices) -> list[Floats]:
    """The amounts in each file. The files are judged together, since they must be alike."""
    grids = [_read_grid(file, choices) for file in files]
    if choices.header is not False:
        grids = _without_numbering(files, grids, "row", chosen=bool(choices.header))
        transposed = _without_numbering(files, [grid.T for grid in grids], "column", chosen=False)
        grids = [grid.T for grid in transposed]
    for file, grid in zip(files, grids, strict=True):
        if choices.format != "matrix":
            _refuse_points(file, grid)
    return grids


def _read_grid(file: InputFile, choices: Choices) -> Floats:
    rows = next(iter(read_sheets(file).values())) if is_zip(file) else read_rows(file)
    rows.warn_if_hidden()
    rows = _without_labels(without_comments(rows)[0], choices)
    width = int(rows.widths.max(initial=0))
    if not 0 < width <= MAX_COLUMNS:
        raise file.error(f"a grid has from 1 to {MAX_COLUMNS:,} columns of numbers")
    rows.require_width(width, width, f"{width} numbers in every row")
    file.require_size(2 * width * len(rows))
    table = rows.table([f"column {i + 1}" for i in range(width)])
    table.warn_if_hidden(*table.columns)
    grid = np.column_stack([finite(table, name, choices.decimal) for name in table.columns])
    if (grid < 0).any():
        _refuse_points(file, grid)
        raise table.error((grid < 0).any(axis=1).argmax(), "a mass cannot be negative")
    return grid


def _without_labels(rows: Rows, choices: Choices) -> Rows:
    """Drop titles, a header of text or with a blank corner, and a first column of labels."""
    file, start, has_index = rows.file, 0, False
    while start < min(len(rows) - 1, 20):
        row = rows.row(start)
        is_number = matches(rows.cells.slice(rows.starts[start], len(row)), NUMBER_LIKE)
        is_short = start == 0 and len(row) + 1 == rows.widths[1:].min() and _counts(row)
        if row[0] and is_number[-1] and not is_short and (is_number[0] or not _counts(row[1:])):
            break
        if not row[0] and is_number[1:].all() and not _is_axis(row[1:]):
            break  # the first amount is missing
        for x, y in column_names.POSITIONS:
            if (
                column_names.find(row, x)
                and column_names.find(row, y)
                and choices.format != "matrix"
            ):
                raise _points_error(file)
        has_index = len(row) > 1 and (
            (not is_number[0] and is_number[-1]) or not row[0] or len(row) + 1 == rows.widths[-1]
        )
        start += 1
    if start:
        file.note(f"skipped {counted(start, 'line')} above the grid, as a title or a header.")
    rows = rows.only(slice(start, None))
    if has_index or (len(rows) and not matches(rows.column(0), NUMBER_LIKE).any()):
        file.note("took the first column for labels, and not for mass.")
        return rows.without_columns(1)
    return rows


def _is_axis(cells: list[str]) -> bool:
    """Whether numbers rise or fall throughout, as the positions above a grid's columns do."""
    try:
        steps = np.diff([float(cell.replace(",", ".")) for cell in cells])
    except ValueError:
        return True  # such as dates
    return bool((steps > 0).all() or (steps < 0).all())


def _counts(cells: list[str]) -> bool:
    """Whether the cells count up from 0 or from 1."""
    return any(cells == [str(start + i) for i in range(len(cells))] for start in (0, 1))


def _without_numbering(
    files: Sequence[InputFile], grids: list[Floats], line: str, *, chosen: bool
) -> list[Floats]:
    """Drop first rows that only number the columns. `line` says what a row is in the files."""
    numbered = [
        len(grid) > 1
        and grid.shape[1] > 2
        and grid[0, 0] in (0, 1)
        and bool((np.diff(grid[0]) == 1).all())
        for grid in grids
    ]
    heights = {len(grid) - drop for grid, drop in zip(grids, numbered, strict=True)}
    if len(heights) > 1:  # only one grid starts like this, and it is no taller than the other
        return [grid[1:] for grid in grids] if chosen else grids
    for file, grid, drop in zip(files, grids, numbered, strict=True):
        if drop:
            # A gradient starts in the same way, and goes on like that.
            is_doubtful = bool((np.diff(grid[1]) == 1).all()) and not chosen
            (file.warn if is_doubtful else file.note)(
                f"the first {line} counts 1, 2, 3, so it was taken for a header and not for mass.",
                Remedy("read it as mass", "header", False),
            )
    return [grid[int(drop) :] for grid, drop in zip(grids, numbered, strict=True)]


def _refuse_points(file: InputFile, grid: Floats) -> None:
    """Refuse a long, narrow table of varied numbers. Warn if the numbers are whole."""
    narrow, long = sorted(grid.shape)
    if narrow not in (2, 3) or long < 3 * narrow or len(np.unique(grid)) < grid.size / 4:
        return
    if (grid != np.round(grid)).any() and (grid == 0).mean() < 0.2:
        raise _points_error(file)
    file.warn(
        f"it was read as a grid of {grid.shape[1]} × {grid.shape[0]} amounts, but it may be a list "
        "of points. Points must first be counted into a grid, as numpy.histogram2d does."
    )


def _points_error(file: InputFile) -> InputError:
    return file.error(
        "this is a list of points, and not a grid of amounts. Count the points into a grid first, "
        "as numpy.histogram2d does",
        None,
        _AS_GRID,
    )
