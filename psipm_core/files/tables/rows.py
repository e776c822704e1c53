"""Split text into rows of cells. Arrow does the work, to avoid a Python loop over the lines."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from psipm_core.arrays import Bools, Ints
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.cells import to_bools, unescape_formulas
from psipm_core.files.tables.table import TEXT, Column, Table
from psipm_core.formatting import counted
from psipm_core.messages import Remedy

WHITESPACE = " "
BLOCK_CHARACTERS = 2**20  # text is split a block at a time, which bounds the working memory
_SENTINEL = "\x1e"  # added as a last line; if it is not read back, a quotation mark is unclosed

_QUOTED_COMMENT_START = re.compile(r'^"(#|%|//)[^\s"]', re.MULTILINE)


@dataclass(frozen=True, eq=False)
class Hidden:
    """What a spreadsheet does not show of a sheet."""

    title: str
    is_sheet_hidden: bool
    lines: Ints  # the hidden rows, including those that a filter hides
    columns: Ints  # for each cell, the number of its column from 1 if that is hidden, and else 0


@dataclass(frozen=True, eq=False)
class Rows:
    """Rows of different lengths, stored in one flat array.

    Row i is `cells[starts[i]:][:widths[i]]`, without the blank cells at its end.
    """

    file: InputFile
    cells: Column  # trimmed, and null where blank
    starts: Ints
    widths: Ints
    lines: Ints
    quoted: tuple[int, ...] = ()  # lines that start with a quoted comment mark, and so are data
    decimal_comma: bool | None = None  # guessed from all the cells; None if they give no hint
    stored_numbers: Bools | None = None  # for each cell, whether a workbook stored it as a number
    delimiter: str | None = None  # None unless the rows come from text
    hidden: Hidden | None = None  # None unless the rows come from a sheet with something hidden

    @classmethod
    def of(cls, file: InputFile, lists: Column, lines: Ints) -> "Rows":
        """Build from an Arrow array with a list of cells for each row. Empty rows are left out."""
        offsets = lists.offsets.to_numpy().astype(np.intp)
        cells = unescape_formulas(pc.utf8_trim_whitespace(lists.values))
        filled = to_bools(pc.not_equal(cells, ""))
        widths = np.diff(offsets)
        if not filled.all():
            cells = pc.if_else(filled, cells, pa.scalar(None, TEXT))
            last_filled = np.r_[0, np.maximum.accumulate(filled * np.arange(1, len(filled) + 1))]
            widths = last_filled[offsets[1:]] - offsets[:-1]
        return cls(file, cells, offsets[:-1], widths, lines).only(widths > 0)

    def __len__(self) -> int:
        return len(self.lines)

    def only(self, which: Bools | slice) -> "Rows":
        return replace(
            self, starts=self.starts[which], widths=self.widths[which], lines=self.lines[which]
        )

    def row(self, index: int) -> list[str]:
        cells = self.cells.slice(self.starts[index], self.widths[index])
        return [cell or "" for cell in cells.to_pylist()]

    def column(self, index: int) -> Column:
        absent = self.widths <= index
        return self.cells.take(pa.array(self.starts + index, mask=absent if absent.any() else None))

    def _stored_numbers_in(self, index: int) -> Bools:
        assert self.stored_numbers is not None
        return self.stored_numbers.take(self.starts + index, mode="clip") & (self.widths > index)

    def without_columns(self, count: int) -> "Rows":
        """Drop the first `count` cells of every row."""
        return replace(self, starts=self.starts + count, widths=(self.widths - count).clip(0))

    def places(self, rows: Sequence[int], columns: Sequence[int]) -> Ints:
        """Where these rows and columns cross in `cells`, as a matrix. -1 is beyond a row's end."""
        starts, widths = self.starts[list(rows), None], self.widths[list(rows), None]
        return np.where(widths > np.array(columns), starts + np.array(columns), -1)

    def rearranged(self, places: Ints, lines: Ints) -> "Rows":
        """New rows from a matrix of places in `cells`. The place -1 gives a blank cell."""
        flat, (count, width) = places.ravel(), places.shape
        cells = self.cells.take(pa.array(flat, mask=flat < 0))
        filled = to_bools(pc.is_valid(cells)).reshape(count, width)
        return replace(
            self,
            cells=cells,
            starts=np.arange(count) * width,
            widths=(filled * np.arange(1, width + 1)).max(axis=1),
            lines=lines,
            stored_numbers=None if self.stored_numbers is None else self.stored_numbers[flat],
            hidden=self.hidden
            and replace(self.hidden, columns=np.where(flat < 0, 0, self.hidden.columns[flat])),
        )

    def flattened(self, name: str) -> tuple[Table, Ints, Ints]:
        """The cells that are not blank as one column `name`, and the row and column of each."""
        rows = np.repeat(np.arange(len(self)), self.widths)
        columns = np.arange(len(rows)) - (np.cumsum(self.widths) - self.widths)[rows]
        places = self.starts[rows] + columns
        if self.cells.null_count:
            filled = to_bools(pc.is_valid(self.cells))[places]
            rows, columns, places = rows[filled], columns[filled], places[filled]
        one_cell_each = replace(
            self, starts=places, widths=np.broadcast_to(1, len(rows)), lines=self.lines[rows]
        )
        return one_cell_each.table([name]), rows, columns

    def table(self, headings: Sequence[str], first: int = 0) -> Table:
        """Give names to the columns from `first` on."""
        columns: dict[str, Callable[[], Column]] = {
            name: partial(self.column, first + i) for i, name in enumerate(headings)
        }
        stored = {
            name: partial(self._stored_numbers_in, first + i)
            for i, name in enumerate(headings)
            if self.stored_numbers is not None
        }
        letters = {name: self._hidden_letter(first + i) for i, name in enumerate(headings)}
        return Table(
            self.file,
            columns,
            self.lines,
            decimal_comma=self.decimal_comma,
            stored_numbers=stored,
            hidden={name: letter for name, letter in letters.items() if letter},
        )

    def _hidden_letter(self, index: int) -> str | None:
        """The letter of a hidden column of the sheet, if the column `index` has cells from one."""
        if self.hidden is None:
            return None
        from openpyxl.utils import get_column_letter

        number = self.hidden.columns[self.starts[self.widths > index] + index].max(initial=0)
        return str(get_column_letter(int(number))) if number else None

    def warn_if_hidden(self, *, chosen: bool = False) -> None:
        """Warn of hidden data on a sheet that is read. `chosen` says that the user named it.

        A hidden column matters only if it is used, so `Table.warn_if_hidden` warns of that.
        """
        if (hidden := self.hidden) is None:
            return
        if hidden.is_sheet_hidden and not chosen:
            self.file.warn(
                f"the sheet {hidden.title!r} is hidden, but it was read. If it should not count, "
                "delete it. If it should, unhide it."
            )
        # A row with a single cell is a title or a remark.
        lines = self.lines[np.isin(self.lines, hidden.lines) & (self.widths > 1)]
        if len(lines):
            self.file.warn(
                f"the sheet {hidden.title!r} has {counted(len(lines), 'hidden or filtered row')}, "
                f"from line {lines[0]}. Hidden rows were read like the others. To leave them out, "
                "delete them, or copy the visible rows to a new workbook."
            )

    def require_width(self, least: int, most: int, expected: str, *remedies: Remedy) -> None:
        if (wrong := (self.widths < least) | (self.widths > most)).any():
            at = int(wrong.argmax())
            cause = f"expected {expected}, but found {counted(self.widths[at], 'value')}"
            raise self.file.error(cause, int(self.lines[at]), *remedies)


def split(file: InputFile, text: str, delimiter: str) -> Rows:
    """Split at every delimiter. Quotation marks are treated as ordinary characters."""
    _require_line_limit(file, text)
    blocks, start, first_line = [], 0, 1
    while start <= len(text):
        end = text.find("\n", start + BLOCK_CHARACTERS)
        end = len(text) if end < 0 else end
        lines = pc.split_pattern(pa.array([text[start:end]], TEXT), "\n").values
        if delimiter == WHITESPACE:
            lists = pc.ascii_split_whitespace(pc.utf8_trim_whitespace(lines))
        else:
            lists = pc.split_pattern(pc.utf8_rtrim(lines, delimiter), delimiter)
        blocks.append(_compact(Rows.of(file, lists, np.arange(len(lines)) + first_line)))
        start, first_line = end + 1, first_line + len(lines)
    offsets = np.cumsum([0, *(len(block.cells) for block in blocks)])
    return Rows(
        file,
        pa.concat_arrays([block.cells for block in blocks]),
        np.concatenate([block.starts + at for block, at in zip(blocks, offsets, strict=False)]),
        np.concatenate([block.widths for block in blocks]),
        np.concatenate([block.lines for block in blocks]),
    )


def _compact(rows: Rows) -> Rows:
    """Free the cells of blank lines, if they are the majority."""
    if 2 * (kept := rows.widths.sum()) > len(rows.cells):
        return rows
    starts = np.cumsum(rows.widths) - rows.widths
    places = np.arange(kept) + np.repeat(rows.starts - starts, rows.widths)
    return replace(rows, cells=rows.cells.take(places), starts=starts)


def split_quoted(file: InputFile, text: str, delimiter: str) -> Rows:
    """Split as a spreadsheet does: a quoted cell may contain the delimiter or line breaks."""
    _require_line_limit(file, text)
    reader = csv.reader(
        io.StringIO(f"{text}\n{_SENTINEL}"), delimiter=delimiter, skipinitialspace=True
    )
    ends = [0]

    def records() -> Iterable[list[str]]:
        record: list[str] = []
        for record in reader:
            ends.append(reader.line_num)
            yield record if record != [_SENTINEL] else []
        if record != [_SENTINEL]:
            raise file.error("a quotation mark is never closed", ends[-2] + 1)

    try:
        lists = to_list_array(records())
    except csv.Error as error:
        raise file.error(f"a quotation mark may be unclosed ({error})", ends[-1] + 1) from None
    rows = Rows.of(file, lists, np.array(ends[:-1]) + 1)
    if not _QUOTED_COMMENT_START.search(text):
        return rows
    lines = enumerate(text.split("\n"), 1)
    return replace(rows, quoted=tuple(n for n, line in lines if _QUOTED_COMMENT_START.match(line)))


def to_list_array(records: Iterable[Sequence[str]]) -> Column:
    """Convert rows to one Arrow array, in batches so that few Python strings exist at once."""
    stream, kind = iter(records), pa.large_list(TEXT)
    batches = [pa.array([], kind)]
    while batch := list(islice(stream, 500)):
        batches.append(pa.array(batch, kind))
    return pa.concat_arrays(batches)


def _require_line_limit(file: InputFile, text: str) -> None:
    if len(text) > 3 * file.limits.edges and (lines := text.count("\n")) > 3 * file.limits.edges:
        raise file.error(f"{lines:,} lines are over the limit of {file.limits.edges:,} edges")
