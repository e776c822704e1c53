"""Read the textbook transportation table: costs inside, and supply and demand in the margins.

A labelled rectangle of costs with no margins is the same table, with its mass still to be given.
"""

import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import coo_array, csgraph

from psipm_core.arrays import Floats, Ints
from psipm_core.errors import InputError
from psipm_core.files.formats.tabular.cell_matrix import (
    ENTRY,
    NO_ROUTE,
    CellMatrix,
    holds_numbers,
    row_labels,
    warn_of_triangle,
    without_titles,
)
from psipm_core.files.formats.tabular.transport.margins import DEMAND, SUPPLY, TOTAL
from psipm_core.files.input.choices import Choices
from psipm_core.files.tables import column_names
from psipm_core.files.tables.cells import MERGED, matches
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.delimited import NUMBER, has_numbered_columns
from psipm_core.files.tables.rows import WHITESPACE, Rows
from psipm_core.files.tables.table import Table
from psipm_core.messages import Remedy

AS_TRANSPORT = Remedy("read it as a table of costs from rows to columns", "format", "transport")
MAX_BARE_TABLE_ROWS = 12  # a longer list of bare numbers is very probably an edge list


@dataclass(frozen=True, eq=False)
class _Layout:
    """A table with its labels. A margin is the number of a column, or of a row, of `body`."""

    body: Rows
    corner: str
    row_labels: list[str]
    column_labels: list[str]
    margin_column: int | None
    margin_row: int | None

    @property
    def rows_supply(self) -> bool:
        """Whether the rows are the sources. The margin column holds the rows' amounts."""
        column = "" if self.margin_column is None else self.column_labels[self.margin_column]
        row = "" if self.margin_row is None else self.row_labels[self.margin_row]
        return not (re.match(DEMAND, column) or re.match(SUPPLY, row))


def recognize_transport_table(rows: Rows, choices: Choices) -> Contents | None:
    """Read `rows` if they are a table of costs with supply or demand in its margins."""
    if (layout := _find_layout(rows)) is None:
        return None
    if layout.margin_row is None and layout.margin_column is None:
        layout = _with_balanced_margins(layout, choices)
        return _contents(layout, choices) if layout else None
    has_both = layout.margin_row is not None and layout.margin_column is not None
    if not has_both and (layout.corner or column_names.is_usual_header(_places(layout))):
        return None
    if set(_places(layout)) <= set(layout.row_labels) and _margins_are_totals(layout):
        return None  # a square matrix with totals
    return _contents(layout, choices)


def _with_balanced_margins(layout: _Layout, choices: Choices) -> _Layout | None:
    """Take the last row and column for margins if their totals are equal, whatever the labels."""
    row, column = len(layout.row_labels) - 1, len(layout.column_labels) - 1
    if min(row, column) < 2 or set(layout.row_labels) & set(layout.column_labels):
        return None
    try:
        cells = CellMatrix.read(layout.body, choices.decimal)
    except InputError:
        return None
    in_row, in_column = cells.rows == row, cells.columns == column
    right, below = cells.values[in_column & ~in_row], cells.values[in_row & ~in_column]
    totals = np.r_[right.sum(), below.sum(), cells.values[in_row & in_column]]
    if (
        (len(right), len(below)) != (row, column)
        or not np.allclose(totals, totals[0], 1e-9, 0)
        or totals[0] <= 0
    ):
        return None
    layout.body.file.warn(
        f"the column {layout.column_labels[-1]!r} was read as the supply and the row "
        f"{layout.row_labels[-1]!r} as the demand, because their totals are equal. "
        "To be sure, label them 'supply' and 'demand'."
    )
    return replace(layout, margin_row=row, margin_column=column)


def recognize_cost_table(rows: Rows, choices: Choices, *, has_mass: bool) -> Contents | None:
    """Read `rows` if they are surely costs from row to column. Warn if they may be.

    `has_mass` says that other sheets hold the supply and demand, in place of the margins.
    """
    layout = _find_layout(rows)
    if layout is None or len(layout.column_labels) < 2 or len(layout.row_labels) < 2:
        return None
    labels, header = layout.row_labels, [layout.corner, *layout.column_labels]
    if len(set(labels)) < len(labels) or column_names.is_usual_header(layout.column_labels):
        return None
    # Places are often called W1, W2, W3, and the columns of an edge list seldom are.
    stems = {re.sub(r"\d+$", "#", name) for name in layout.column_labels}
    names_places = len(stems) == 1 and stems != {"V#"} and stems != {"X#"} and labels[0] != "0"
    if (
        all(map(NUMBER.fullmatch, labels)) and not (names_places and not layout.corner)
    ) or has_numbered_columns(header):
        return None  # more likely an index, as pandas and R write it before an edge list
    if has_mass or not layout.corner or re.search(r"[/\\]", layout.corner):
        return _contents(layout, choices, has_mass=has_mass)
    if not any(map(NUMBER.fullmatch, layout.column_labels)):
        text = "it was read as an edge list, but it may be a matrix with a label on each row."
        rows.file.warn(text, AS_TRANSPORT)
    return None


def read_transport_table(rows: Rows, choices: Choices) -> Contents:
    if (layout := _bare_layout(rows) or _find_layout(rows, chosen=True)) is None:
        raise rows.file.error(
            "a table of costs needs a label above each column and at the start of each row, "
            "or no labels at all"
        )
    return _contents(layout, choices)


def warn_of_bare_table(rows: Rows) -> None:
    """Warn of a few rows of bare numbers whose first two columns do not look like node ids.

    The ids of a small graph count up with no gaps, or else its edges at least hang together.
    """
    if not 2 <= len(rows) <= MAX_BARE_TABLE_ROWS or rows.widths.min() < 3:
        return
    cells = [rows.row(i) for i in range(len(rows))]
    if not all(NUMBER.fullmatch(cell) for row in cells for cell in row) or not _bare_layout(rows):
        return
    ids, ends = np.unique([row[:2] for row in cells], return_inverse=True)
    if any(set(ids) == {str(start + i) for i in range(len(ids))} for start in (0, 1)):
        return
    edges = coo_array((np.ones(len(rows)), tuple(ends.reshape(-1, 2).T)), (len(ids), len(ids)))
    if csgraph.connected_components(edges, directed=False)[0] > 1:
        text = "it was read as an edge list, but it may be a table of costs with no labels."
        rows.file.warn(text, AS_TRANSPORT)


def _bare_layout(rows: Rows) -> _Layout | None:
    """A table with no labels. If only its last row is one cell short, it has margins."""
    rows = without_titles(rows)
    first, width = rows.row(0), int(rows.widths.max())
    if len(first) < width or not NUMBER.fullmatch(first[0]) or not holds_numbers(rows):
        return None
    of_rows = [f"row {i + 1}" for i in range(len(rows))]
    of_columns = [f"column {i + 1}" for i in range(width)]
    if rows.widths[-1] == width - 1 and (rows.widths[:-1] == width).all():
        rows.file.note("took the last column for the supply, and the last row for the demand.")
        return _Layout(rows, "", of_rows, of_columns, width - 1, len(rows) - 1)
    return _Layout(rows, "", of_rows, of_columns, None, None)


def _find_layout(rows: Rows, *, chosen: bool = False) -> _Layout | None:
    rows = without_titles(rows)
    if len(rows) > 2 and any(cell.startswith(MERGED) for cell in rows.row(0)):
        rows = rows.only(slice(1, None))  # a heading such as "Destination" above the labels
    while (
        len(rows) > 2
        and rows.widths[-1] == 1
        and " " in rows.row(len(rows) - 1)[0]
        and rows.widths[-5:].max() > 2
    ):
        rows = rows.only(slice(-1))  # a remark under the table
    if len(rows) < 2:
        return None
    header, below = rows.row(0), rows.only(slice(1, None))
    if len(header) < 2 or not (chosen or _may_be_header(header, below)):
        return None
    body = below.without_columns(1)
    width = int(body.widths.max())
    margin = f"{SUPPLY}|{DEMAND}|{TOTAL}"
    at_margin = matches(below.column(0), margin)
    if len(below) > 2 and at_margin[-2] and re.match(TOTAL, below.row(len(below) - 1)[0]):
        below, body = below.only(slice(-1)), body.only(slice(-1))  # totals under the margin
    margin_row = next((row for row in (len(below) - 1, 0) if at_margin[row]), None)
    if (
        margin_row is None
        and len(header) == width
        and not (header[0] or below.row(len(below) - 1)[0])
    ):
        margin_row = len(below) - 1  # neither margin has a label
    if header[0] and len(header) == width and (re.match(margin, header[-1]) or margin_row is None):
        header = ["", *header]  # text that is split at spaces has no blank corner
    elif len(header) == width and margin_row is not None:
        header = [*header, "total"]  # the margin column has no heading
    corner, *columns = header
    if not all(columns) or len(columns) < width:
        return None
    margin_column = next((c for c in (len(columns) - 1, 0) if re.match(margin, columns[c])), None)
    return _Layout(body, corner, row_labels(below), columns, margin_column, margin_row)


def _may_be_header(header: list[str], below: Rows) -> bool:
    """A quick test, which rules out nearly every edge list from its first rows."""
    if header[0] and all(map(NUMBER.fullmatch, header[:2])) and NUMBER.fullmatch(header[-1]):
        return False
    ends = column_names.find_ends(header)
    if ends and column_names.normalize(ends[0]) in ("source", "from", "u", "tail", "src", "origin"):
        return False
    top = below.only(slice(50))
    return len(set(row_labels(top))) == len(top) and holds_numbers(top.without_columns(1))


def _places(layout: _Layout) -> list[str]:
    return [name for c, name in enumerate(layout.column_labels) if c != layout.margin_column]


def _margins_are_totals(layout: _Layout) -> bool:
    return any(
        re.match(TOTAL, label) for label in (layout.column_labels[-1], layout.row_labels[-1])
    )


def _contents(layout: _Layout, choices: Choices, *, has_mass: bool = False) -> Contents:
    _refuse_split_names(layout.body)
    file, cells = layout.body.file, CellMatrix.read(layout.body, choices.decimal)
    in_row, in_column = cells.rows == layout.margin_row, cells.columns == layout.margin_column
    has_margins = layout.margin_row is not None or layout.margin_column is not None
    separate = has_margins or (
        layout.row_labels == layout.column_labels and cells.has_costs_on_diagonal(len(layout.body))
    )
    ids, row_nodes, column_nodes = _number_nodes(layout, separate=separate)
    costs = cells.only(~in_row & ~in_column)
    rows_supply = layout.rows_supply
    nodes: dict[str, list[str] | Floats] = {"id": ids}
    if has_margins:
        of_rows, of_columns = cells.only(in_column & ~in_row), cells.only(in_row & ~in_column)
        sides = [
            _amounts(of_rows, of_rows.rows, row_nodes, ids, given=layout.margin_column is not None),
            _amounts(
                of_columns,
                of_columns.columns,
                column_nodes,
                ids,
                given=layout.margin_row is not None,
            ),
        ]
        nodes["supply"], nodes["demand"] = sides if rows_supply else sides[::-1]
    if separate or not _zero_is_no_edge(layout, costs, choices, has_mass=has_mass):
        meaning = "a blank cell is no route, and 0 is a route that costs nothing"
    else:
        costs, meaning = costs.only(costs.values != 0), "a blank cell or 0 is no edge"
    direction = "rows to the columns" if rows_supply else "columns to the rows"
    file.note(f"mass moves from the {direction}; {meaning}.")
    ends = row_nodes[costs.rows], column_nodes[costs.columns]
    return Contents(
        format="a transportation table" if has_margins else "a matrix of costs",
        edges=costs.edges(*ends),
        nodes=Table.of_arrays(file, "node", nodes),
        ends=("row", "column") if rows_supply else ("column", "row"),
        cost=ENTRY,
        directed=True,
    )


def _refuse_split_names(body: Rows) -> None:
    """In text that is split at spaces, the second word of a row's name falls among the costs."""
    if body.delimiter != WHITESPACE or body.widths.min() == body.widths.max():
        return
    row = int(body.widths.argmax())
    if (word := body.row(row)[0]).isalpha() and not re.match(NO_ROUTE, word):
        raise body.file.error(
            f"{word!r} is not a cost, and may be part of a name with a space in it. "
            "Separate the cells with commas or tabs",
            int(body.lines[row]),
        )


def _zero_is_no_edge(
    layout: _Layout, costs: CellMatrix, choices: Choices, *, has_mass: bool
) -> bool:
    """With no margins, the table may also be an adjacency matrix, in which 0 is no edge."""
    if shared := set(layout.row_labels) & set(layout.column_labels):
        if _is_triangle_without_diagonal(layout, costs):
            warn_of_triangle(layout.body, choices)
        elif odd := sorted(set(layout.row_labels) ^ set(layout.column_labels)):
            layout.body.file.warn(
                f"{min(shared)!r} labels a row and a column, but {odd[0]!r} labels only one of "
                "them. Check the labels for a spelling mistake or a missing row."
            )
        return True
    if has_mass:
        return False
    if np.isin(costs.values, (0, 1)).all():
        return True
    if not costs.values.all():
        layout.body.file.warn(
            "each 0 was read as a route that costs nothing. "
            "If it means no route, leave those cells blank."
        )
    return False


def _is_triangle_without_diagonal(layout: _Layout, costs: CellMatrix) -> bool:
    """A chart of distances needs no column for its first place and no row for its last."""
    rows, columns = layout.row_labels, layout.column_labels
    is_upper = rows[1:] == columns[:-1] and (costs.rows <= costs.columns).all()
    return bool(is_upper or (rows[:-1] == columns[1:] and (costs.rows >= costs.columns).all()))


def _number_nodes(layout: _Layout, *, separate: bool) -> tuple[list[str], Ints, Ints]:
    """The ids, and the node of each row and of each column. A margin has the node -1.

    With `separate`, a column is never the same node as a row, even if it has the same label.
    """
    numbers: dict[str, int] = {}

    def number(labels: list[str], margin: int | None, kind: str) -> Ints:
        places = [label for i, label in enumerate(labels) if i != margin]
        if not all(places):
            raise layout.body.file.error(f"a {kind} of the table has no label")
        if len(set(places)) < len(places):
            twice = Counter(places).most_common(1)[0][0]
            raise layout.body.file.error(f"two {kind}s are labelled {twice!r}")
        if separate:
            places = [f"{label} ({kind})" if label in numbers else label for label in places]
        nodes = np.array([numbers.setdefault(label, len(numbers)) for label in places], np.intp)
        return nodes if margin is None else np.insert(nodes, margin, -1)

    rows = number(layout.row_labels, layout.margin_row, "row")
    columns = number(layout.column_labels, layout.margin_column, "column")
    return list(numbers), rows, columns


def _amounts(
    margin: CellMatrix, places: Ints, nodes: Ints, ids: list[str], *, given: bool
) -> Floats:
    amounts = np.zeros(len(ids))
    amounts[nodes[places]] = margin.values
    if (negative := margin.values < 0).any():
        name = ids[nodes[places[negative.argmax()]]]
        cause = f"the amount for {name!r} is negative. Write supply and demand with no minus sign"
        raise margin.table.error(negative.argmax(), cause)
    if given and len(lacking := np.setdiff1d(nodes[nodes >= 0], nodes[places])):
        raise margin.table.file.error(
            f"the margin has no finite amount for {ids[lacking[0]]!r}. If that is a place, give "
            "it an amount. If it holds the amounts, label it 'supply' or 'demand'. Otherwise "
            "remove it"
        )
    return amounts
