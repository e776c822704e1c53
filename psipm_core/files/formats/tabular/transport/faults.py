"""Say what is wrong with rows that are meant as a transportation table, but are not a whole one.

Otherwise they would be read as an edge list, whose errors do not help.
"""

import re

from psipm_core.files.formats.tabular.transport.margins import (
    AMOUNT,
    AS_EDGE_LIST,
    DEMAND,
    SUPPLY,
    Grid,
    has_amount,
    is_margin_label,
    typed_grid,
)
from psipm_core.files.tables import column_names
from psipm_core.files.tables.rows import Rows

_SIDES = {"supply": "demand", "demand": "supply"}  # each with its opposite
_SHAPE = (
    "A transportation table has a name above each column and at the start of each row, a column "
    "'supply' and a row 'demand'"
)


def refuse_incomplete_table(rows: Rows) -> None:
    """Refuse, or only warn if the rows may also be an edge list."""
    header = rows.row(0)
    if column_names.find_ends(header) or column_names.find(header, column_names.COSTS):
        return
    grid = typed_grid(rows)
    if grid is None or len(grid) < 3 or len(grid[0]) < 3:
        return
    for find in (_latex, _separate_lists, _shared_label, _lone_margin_row, _no_row_labels):
        if fault := find(grid):
            raise rows.file.error(fault[1], int(rows.lines[fault[0]]), AS_EDGE_LIST)
    side = column_names.normalize(heading := next(filter(None, reversed(header))))
    if side in _SIDES and _has_named_rows(grid[1:]) and len(grid[0]) > 3:
        rows.file.warn(
            f"it was read as an edge list, but the column {heading!r} suggests a transportation "
            f"table. If it is one, add a row {_SIDES[side]!r}."
        )


def _latex(grid: Grid) -> tuple[int, str] | None:
    lines = [r for r, row in enumerate(grid) if "&" in row and "\\\\" in row]
    cause = "this is a LaTeX table. Replace each & with a comma, and remove the backslashes"
    return (lines[0], cause) if len(lines) > 1 else None


def _separate_lists(grid: Grid) -> tuple[int, str] | None:
    """Find a header such as "Plant, Supply" below the costs."""
    for r in range(2, len(grid) - 1):
        name, heading, *rest = grid[r]
        is_header = column_names.normalize(heading) in _SIDES and not any(rest)
        if is_header and not has_amount([name]) and _has_named_rows(grid[r + 1 : r + 2]):
            return r, (
                f"the amounts under {heading!r} are in a separate list. Put the supply in a last "
                "column of the costs and the demand in a last row, or give each list its own sheet"
            )
    return None


def _shared_label(grid: Grid) -> tuple[int, str] | None:
    for r, row in enumerate(grid[:-1]):
        for c, cell in enumerate(row[:-1]):
            is_both = re.match(SUPPLY, cell) and re.match(DEMAND, cell)
            if is_both and has_amount([row[c + 1]]) and has_amount([grid[r + 1][c]]):
                return r, f"the one cell {cell!r} labels both margins. {_SHAPE}"
    return None


def _lone_margin_row(grid: Grid) -> tuple[int, str] | None:
    """Find a last row of demands below rows of costs that have names."""
    label, *amounts = grid[-1]
    side, amounts = column_names.normalize(label), [cell for cell in amounts if cell]
    if side not in _SIDES or len(amounts) < 2 or not all(map(AMOUNT.fullmatch, amounts)):
        return None
    if not _has_named_rows(grid[1:]):
        return None
    if has_amount(grid[0][1:]) or not all(grid[0][1 : len(amounts) + 1]):
        if len(amounts) < 3 and all(grid[-1]):
            return None  # edges from named to numbered nodes look the same
        return 0, f"the columns have no names. {_SHAPE}"
    if any(map(is_margin_label, grid[0][1:])):
        return None
    return len(grid) - 1, f"there is a row {label!r}, but no column {_SIDES[side]!r}. {_SHAPE}"


def _no_row_labels(grid: Grid) -> tuple[int, str] | None:
    """Find whole numbers in a last column and a last row that have the same total."""
    amounts = [row[-1] for row in grid[1:-1]], grid[-1][:-1]
    if not is_margin_label(grid[0][-1]) or grid[-1][-1]:
        return None
    if not all(re.fullmatch("[0-9]{1,15}", cell) for side in amounts for cell in side):
        return None
    is_balanced = sum(map(int, amounts[0])) == sum(map(int, amounts[1]))
    return (1, f"the rows have no names. {_SHAPE}") if is_balanced else None


def _has_named_rows(grid: Grid) -> bool:
    """Whether each row has a name of its own, and then a number where an edge has its other end."""
    names = [row[0] for row in grid]
    has_numbers = 2 * sum(has_amount(row[1:2]) for row in grid) > len(grid)
    return all(names) and len(set(names)) == len(names) and not has_amount(names) and has_numbers
