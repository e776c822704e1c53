"""Put a transportation table in its usual order: labels first, and the two margins last.

People also put the supply on the left, the demand on top, or the labels on the right.
"""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, takewhile

from psipm_core.files.formats.tabular.transport.margins import (
    AMOUNT,
    DEMAND,
    SUPPLY,
    TOTAL,
    Grid,
    has_amount,
    header_limit,
    is_margin_label,
    typed_grid,
)
from psipm_core.files.tables import column_names
from psipm_core.files.tables.rows import Rows

MAX_LABEL_PAIRS = 10  # a table has one pair, or a few if its titles mention supply and demand

_Cell = tuple[int, int]  # a row and a column


def in_usual_order(rows: Rows) -> Rows:
    """`rows` themselves if they are in that order, or are not such a table."""
    if (grid := typed_grid(rows)) is None:
        return rows
    for of_column, of_row in islice(_margin_labels(grid), MAX_LABEL_PAIRS):
        if order := _usual_order(grid, of_column, of_row):
            return rows.rearranged(rows.places(*order), rows.lines[order[0]])
    return rows


def _margin_labels(grid: Grid) -> Iterator[tuple[_Cell, _Cell]]:
    """The cells that may label the margin column and the margin row."""
    cells = [
        (r, c) for r, row in enumerate(grid) for c, cell in enumerate(row) if is_margin_label(cell)
    ]
    supply, demand = (
        [(r, c) for r, c in cells if re.match(word, grid[r][c])][:MAX_LABEL_PAIRS]
        for word in (SUPPLY, DEMAND)
    )
    limit = header_limit(grid)
    for headings, labels in ((supply, demand), (demand, supply)):
        for heading in headings:
            for label in labels:
                if heading[0] < limit and heading[0] != label[0] and heading[1] != label[1]:
                    yield heading, label


def _usual_order(grid: Grid, heading: _Cell, label: _Cell) -> tuple[list[int], list[int]] | None:
    """The rows and the columns in their new order. None if the cells do not label margins."""
    (header, column), (row, labels) = heading, label
    names, margin = grid[header], grid[row]
    places = [
        c
        for c, cell in enumerate(margin)
        if cell and c not in (column, labels) and not re.match(TOTAL, names[c])
    ]
    if len(places) < 2 or not all(AMOUNT.fullmatch(margin[c]) for c in places):
        return None
    if column_names.is_usual_header(names[c] for c in places) or margin[labels] in names:
        return None
    below = [r for r in range(header + 1, len(grid)) if r != row]
    body = [r for r in below if has_amount([grid[r][column]])]
    if not body or _may_be_edge_list(grid, heading, label):
        return None
    sides = [margin[c] for c in places], [grid[r][column] for r in body]
    if has_amount([margin[column]]) and not any(_is_total(margin[column], side) for side in sides):
        return None
    rows, columns = list(range(len(grid))), list(range(len(names)))
    if row < body[0]:
        body = list(
            takewhile(lambda r: _is_body(grid[r], labels, places), range(body[0], len(grid)))
        )
        rows.remove(row)
        rows.insert(body[-1] if body else row, row)
    if column < places[0]:
        columns.remove(column)
        columns.insert(places[-1], column)
    if labels > places[-1]:
        columns.remove(labels)
        columns.insert(0, labels)
    return rows, columns


def _may_be_edge_list(grid: Grid, heading: _Cell, label: _Cell) -> bool:
    """Nodes may be called "supply" and "demand", and then those words stand among other ids."""
    (header, column), (row, labels) = heading, label
    numbers = [cell for cell in grid[header] if AMOUNT.fullmatch(cell)]
    return (
        numbers != [str(i + 1) for i in range(len(numbers))]
        or any(is_margin_label(cells[column]) for cells in grid[header + 1 :])
        or sum(cells[labels] == grid[row][labels] for cells in grid) > 1
        or any(column_names.find_ends(cells) for cells in grid[: header + 1])
    )


def _is_total(total: str, amounts: list[str]) -> bool:
    """Whether the amounts add up to `total`, with a point or a comma as the decimal mark."""
    for mark in ".,":
        with suppress(ValueError):
            whole, *parts = (
                float(re.sub(rf"[^\d{mark}]", "", cell).replace(mark, "."))
                for cell in (total, *amounts)
            )
            if math.isclose(whole, sum(parts)):
                return True
    return False


def _is_body(cells: list[str], labels: int, places: list[int]) -> bool:
    """Whether a row has costs or marks for "no route", and so is no remark and no total."""
    return any(cells[c] for c in places) and not re.match(TOTAL, cells[labels])
