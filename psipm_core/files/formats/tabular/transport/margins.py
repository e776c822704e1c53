"""Find a transportation table by its two margins, and cut away what was typed around it.

People add a second header row, a row of units, a column of remarks, or more tables below.
"""

import re
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from psipm_core.files.formats.tabular.transport.units import WITH_UNIT
from psipm_core.files.tables import column_names
from psipm_core.files.tables.cells import MERGED, UNCOMPUTED
from psipm_core.files.tables.delimited import MAX_TITLE_ROWS
from psipm_core.files.tables.rows import Rows
from psipm_core.messages import Remedy

# The word may stand among others, as in "Total supply (t)", but "Supply 2" is a place.
_LABEL = r"(?i:^(\D{{0,30}}[\s_*])?({})([\s_*:(\[]\D{{0,30}})?$)"
SUPPLY = _LABEL.format(
    r"suppl(y|ies)|capacit(y|ies|é|ät)|availab(le|ility)|stock|production|output|a_?i|"
    r"angebot|vorrat|bestand|offre|oferta|disponib(le|ilité|ilidad)"
)
DEMAND = _LABEL.format(r"demand[sea]?|require(d|ments?)|need(s|ed)?|orders?|b_?j|bedarf|nachfrage")
TOTAL = rf"(?i:^({'|'.join(column_names.TOTALS)})$)"
AS_EDGE_LIST = Remedy("read it as an edge list", "format", "table")
MAX_TYPED_CELLS = 50_000  # a larger table was written by a program, and has nothing around it
_HEADER_ROWS, _LABEL_COLUMNS = 4, 3  # how far from the titles and the left a margin's label may be
AMOUNT = re.compile(
    rf"([<>]?=|[≤≥])?\s*([$€£]?\s*[-+−]?[.,]?\d[\d.,\s'’eE+-]*[$€£]?|{WITH_UNIT})|{UNCOMPUTED}.*"
)

Grid = list[list[str]]


@dataclass(frozen=True)
class _Margins:
    """Where the margins are. Their labels are at (header, column) and at (row, labels)."""

    header: int
    column: int
    row: int
    labels: int


def typed_grid(rows: Rows) -> Grid | None:
    """All the cells, in rows of equal length. None if there are too many to have been typed."""
    width = int(rows.widths.max())
    if len(rows) * width > MAX_TYPED_CELLS:
        return None
    return [row + [""] * (width - len(row)) for row in map(rows.row, range(len(rows)))]


def mentions_margin(rows: Rows) -> bool:
    """A quick test for a margin's label near the top or in the last row."""
    lines = {*range(len(rows))[: MAX_TITLE_ROWS + _HEADER_ROWS], len(rows) - 1}
    return any(is_margin_label(cell) for line in lines for cell in rows.row(line)[:1000])


def header_limit(grid: Grid) -> int:
    """How many rows may hold the header. Titles, which have one or two cells, come before it."""
    titles = takewhile(lambda row: sum(map(bool, row)) <= 2, grid[:MAX_TITLE_ROWS])
    return len(list(titles)) + _HEADER_ROWS


def is_margin_label(cell: str) -> bool:
    return not cell[-1:].isdecimal() and bool(re.match(SUPPLY, cell) or re.match(DEMAND, cell))


def cut_to_margins(rows: Rows) -> Rows | None:
    """Only the labels, costs and margins. None unless `rows` have supply and demand as margins."""
    if (grid := typed_grid(rows)) is None or (at := _find_margins(grid)) is None:
        return None
    first = next(r for r in range(at.header + 1, at.row + 1) if _starts_body(grid, r, at))
    body = [r for r in range(first, at.row) if grid[r][at.column] or has_amount(grid[r])]
    places = [
        c
        for c in range(at.labels + 1, at.column)
        if (grid[at.row][c] and not grid[at.row][c].startswith(MERGED))
        or has_amount([grid[r][c] for r in body])
    ]
    headers = (at.header, *reversed(range(first)))
    header = next((r for r in headers if _are_names([grid[r][c] for c in places])), None)
    labels = _label_column(grid, body, places, at)
    if header is None or labels is None:
        _refuse_faulty_labels(rows, grid, at, body, places)
        return None
    # An edge list may have a column of capacities, and a last node with a name such as "BJ".
    starts_with_amount = has_amount([grid[r][places[0]] for r in (*body, at.row)])
    if not starts_with_amount or column_names.find(
        [grid[header][c] for c in places], column_names.COSTS
    ):
        return None

    kept_rows, kept_columns = [header, *body, at.row], [labels, *places, at.column]
    cells = rows.places(kept_rows, kept_columns)
    cells[0, 0] = cells[-1, -1] = -1  # a heading for the labels, and the grand total
    cells[0, -1] = rows.starts[at.header] + at.column
    cells[-1, 0] = rows.starts[at.row] + at.labels
    for c in sorted(set(range(len(grid[0]))) - {*kept_columns}):
        name = grid[header][c] or grid[at.header][c]
        what = f"the column {name!r}" if name else f"column {c + 1}"
        _report(rows, what, name, [grid[r][c] for r in body])
    for r in sorted(set(range(at.header + 1, len(grid))) - {*kept_rows}):
        further = " and the lines below it" * (at.row < r < len(grid) - 1)
        name, costs = grid[r][at.labels], [grid[r][c] for c in kept_columns[1:]]
        if _report(rows, f"line {rows.lines[r]}{further}", name, costs):
            break
    return rows.rearranged(cells, rows.lines[kept_rows])


def _find_margins(grid: Grid) -> _Margins | None:
    for header, names in enumerate(grid[: header_limit(grid)]):
        below = grid[header + 1 :]
        for column in reversed(range(2, len(names))):
            is_supply = re.match(SUPPLY, names[column])
            if not (is_supply or re.match(DEMAND, names[column])):
                continue
            if not has_amount([row[column] for row in below]):
                continue
            if _is_edge_list_header(names[:column]) or _lacks_corner(names, below):
                return None
            if found := _find_margin_row(grid, header, column, DEMAND if is_supply else SUPPLY):
                # In an adjacency matrix, a node called "demand" labels a column too.
                return None if grid[found.row][found.labels] in names else found
    return None


def _find_margin_row(grid: Grid, header: int, column: int, word: str) -> _Margins | None:
    """The first row that is labelled with `word` and is not itself a place with an amount."""
    for row in range(header + 2, len(grid)):
        amounts = [cells[column] for cells in grid[row : row + 2]]
        is_place = len(amounts) == 2 and all(map(AMOUNT.fullmatch, amounts))
        if is_place and any(grid[row + 1][1:column]):
            continue
        for labels in range(min(_LABEL_COLUMNS, column)):
            if re.match(word, grid[row][labels]) and has_amount(grid[row][labels:column]):
                return _Margins(header, column, row, labels)
    return None


def _is_edge_list_header(names: list[str]) -> bool:
    """A table of costs may have "From" and "To" too, but there "To" spans several columns."""
    return _are_names(names[1:]) and column_names.find_ends(names) is not None


def _lacks_corner(names: list[str], below: Grid) -> bool:
    """Text that is split at spaces has no blank corner, so its header is one cell too short."""
    beyond = sum(map(bool, names))
    return all(names[:beyond]) and has_amount(
        [cell for row in below for cell in row[beyond : beyond + 1]]
    )


def _starts_body(grid: Grid, row: int, at: _Margins) -> bool:
    cells = grid[row]
    has_own_label = cells[at.labels] not in ("", grid[at.header][at.labels])
    return has_amount([cells[at.column]]) or (has_own_label and has_amount(cells[at.labels :]))


def _label_column(grid: Grid, body: list[int], places: list[int], at: _Margins) -> int | None:
    """The column that names the rows. Names are better than the serial numbers beside them."""
    candidates = [at.labels, *range(at.labels + 1, min(places, default=0))]
    named = [c for c in candidates if _are_names([grid[r][c] for r in body])]
    return min(named, key=lambda c: grid[body[0]][c].isdecimal(), default=None)


def _refuse_faulty_labels(
    rows: Rows, grid: Grid, at: _Margins, body: list[int], places: list[int]
) -> None:
    """Name the label that is missing or repeated, unless the rows may be an edge list."""
    margin, names = grid[at.row], [grid[at.header][c] for c in places]
    if len(places) < 2 or any(margin[: at.labels]) or column_names.is_usual_header(names):
        return
    if AMOUNT.fullmatch(margin[at.column]) or not all(AMOUNT.fullmatch(margin[c]) for c in places):
        return
    if sum(margin[at.labels] in row for row in grid) > 1:
        return
    row_labels = [(grid[r][at.labels], r) for r in body]
    for kind, labels in (("column", [(name, at.header) for name in names]), ("row", row_labels)):
        seen = set()
        for label, row in labels:
            if not label or label in seen:
                cause = f"two {kind}s are labelled {label!r}" if label else f"a {kind} has no label"
                advice = "In a transportation table, each row and each column needs its own name"
                raise rows.file.error(f"{cause}. {advice}", int(rows.lines[row]), AS_EDGE_LIST)
            seen.add(label)


def _are_names(cells: list[str]) -> bool:
    is_filled = all(cell and not cell.startswith(MERGED) for cell in cells)
    return is_filled and 0 < len(cells) == len(set(cells))


def has_amount(cells: list[str]) -> bool:
    return any(map(AMOUNT.fullmatch, cells))


def _report(rows: Rows, what: str, label: str, cells: list[str]) -> bool:
    """Say that `what` was left out. Warn, and return True, if its numbers may matter."""
    filled = [cell for cell in cells if cell]
    only_counts = filled == list(map(str, np.arange(len(filled)) + 1)) and (
        not label or column_names.normalize(label) in (*column_names.EDGE_IDS, "sno", "")
    )
    if has_amount(filled) and not (only_counts or re.match(TOTAL, label)):
        rows.file.warn(
            f"the numbers in {what} were not used, because they are outside the table of costs "
            "and its margins. If they change the costs, add them to the table."
        )
        return True
    if filled:
        rows.file.note(f"left out {what}, outside the table of costs and its margins.")
    return False
