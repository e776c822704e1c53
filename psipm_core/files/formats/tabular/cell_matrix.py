"""The numbers in a rectangle of cells: what cost matrices and transportation tables share."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from psipm_core.arrays import Bools, Floats, Ints
from psipm_core.files.input.choices import Choices
from psipm_core.files.tables.cells import NUMBER_LIKE, matches, numbers
from psipm_core.files.tables.delimited import NUMBER
from psipm_core.files.tables.rows import Rows
from psipm_core.files.tables.table import TEXT, Table
from psipm_core.messages import Remedy

ENTRY = "entry"
NO_ROUTE = (
    r"(?i)^((big[ -])?m|x|×|[-–—−.*]+|/|n/?a|n\.a\.|nan|null|none|no|\+?inf(inity)?|∞|"
    r"no (route|road|link|edge)|not (allowed|available|possible)|blocked|closed|forbidden|"
    r"prohibited|impossible)$"
)
_TICK, _FALSE = r"(?i)^(x|×|true|yes|y|✓)$", r"(?i)^(false|no|n)$"
_PROFIT = re.compile(r"(?i)\b(profits?|revenues?|maximi[sz]\w+)\b")


@dataclass(frozen=True, eq=False)
class CellMatrix:
    """The cells that hold a finite number. `table` has a row for each, and locates it."""

    table: Table
    rows: Ints
    columns: Ints
    values: Floats

    @classmethod
    def read(cls, body: Rows, decimal: str | None) -> "CellMatrix":
        """A blank cell is left out, and so is a mark for "no route", such as M or a dash."""
        table, rows, columns = body.flattened(ENTRY)
        text = table.text(ENTRY)
        if len(text) and not matches(text, r"\d").any() and matches(text, _TICK).any():
            text = pc.if_else(matches(text, _TICK), pa.scalar("1", TEXT), text)
            text = pc.if_else(matches(text, _FALSE), pa.scalar("0", TEXT), text)
        text = pc.if_else(matches(text, NO_ROUTE), pa.scalar(None, TEXT), text)
        values = numbers(replace(table, columns={ENTRY: lambda: text}), ENTRY, decimal)
        return cls(table, rows, columns, values).only(~np.isnan(values) & (values != np.inf))

    def only(self, which: Bools) -> "CellMatrix":
        at = np.flatnonzero(which)
        return CellMatrix(self.table.only(at), self.rows[at], self.columns[at], self.values[at])

    def edges(self, tails: Ints, heads: Ints) -> Table:
        """A table with an edge for each cell, given the node number of each of its ends."""
        return self.table.with_arrays({"row": tails, "column": heads, ENTRY: self.values})

    @property
    def has_empty_diagonal(self) -> bool:
        return not self.values[self.rows == self.columns].any()

    def has_costs_on_diagonal(self, size: int) -> bool:
        """Whether the diagonal is like the other cells: neither empty, nor one mark throughout."""
        diagonal = self.values[self.rows == self.columns]
        return np.count_nonzero(diagonal) == size and len(np.unique(diagonal)) > 1

    @property
    def is_symmetric(self) -> bool:
        order, mirror = np.lexsort((self.rows, self.columns)), np.lexsort((self.columns, self.rows))
        return (
            np.array_equal(self.rows[order], self.columns[mirror])
            and np.array_equal(self.columns[order], self.rows[mirror])
            and np.array_equal(self.values[order], self.values[mirror])
        )


def holds_numbers(body: Rows) -> bool:
    """Whether the first rows are numbers and marks, with no more than a few faulty cells."""
    table, _, columns = body.only(slice(50)).flattened(ENTRY)
    cells = table.text(ENTRY)
    fits = matches(cells, NUMBER_LIKE) | matches(cells, f"{NO_ROUTE}|{_TICK}|{_FALSE}")
    in_first_column = fits[columns == 0]
    return bool(
        len(fits) and fits.mean() >= 0.75 and 2 * in_first_column.sum() >= len(in_first_column)
    )


def without_titles(rows: Rows) -> Rows:
    """Drop what stands around a matrix: titles, its size, and blank columns at its left."""
    for start in range(min(len(rows) - 1, 20)):
        filled = [cell for cell in rows.row(start) if cell]
        is_size = filled[0].isdecimal() and filled[0] != "0"
        if len(filled) > 1 or (NUMBER.fullmatch(filled[0]) and not is_size):
            rows = rows.only(slice(start, None))
            break
    if len(rows) > 2 and all(re.fullmatch(":?---+:?|", cell) for cell in rows.row(1)):
        rows = rows.only(np.arange(len(rows)) != 1)  # the rule under a Markdown table's header
    for _ in range(20):
        # The column is blank, or has only a heading such as "From" beside the labels.
        if len(rows) < 2 or rows.row(0)[0] or rows.widths.min() < 2:
            break
        if pc.count_distinct(rows.column(0)).as_py() > (not rows.row(0)[1]):
            break
        rows = rows.without_columns(1)
    return rows


def warn_of_triangle(rows: Rows, choices: Choices) -> None:
    if choices.directed is None:
        rows.file.warn(
            "only one triangle of the matrix has entries. Each was read as one way, from its row "
            "to its column.",
            Remedy("read every edge as two-way", "directed", False),
        )


def warn_of_profits(rows: Rows) -> None:
    """Warn if a title or the corner cell says that a larger entry is better."""
    titles = rows.only(slice(len(rows) - len(without_titles(rows)) + 1))
    for line in map(titles.row, range(len(titles))):
        heading = line[0] if any(line[:-1]) else line[-1]  # a title may be indented
        if word := _PROFIT.search(heading):
            rows.file.warn(
                f"the heading says {word[0]!r}, but the entries were read as costs, and their "
                "total is made as small as possible. To maximize it, change the entries' signs."
            )
            return


def row_labels(rows: Rows) -> list[str]:
    return [label or "" for label in rows.column(0).to_pylist()]
