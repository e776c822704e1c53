"""Read the sheets of an Excel workbook (.xlsx) as rows of text."""

import io
import re
import warnings
from bisect import bisect_left, bisect_right
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from psipm_core.arrays import Bools, Ints
from psipm_core.errors import InputError
from psipm_core.files.input.archives import open_zip
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.cells import MERGED, UNCOMPUTED
from psipm_core.files.tables.rows import Hidden, Rows, to_list_array

# Blank cells between values, merged cells and shared strings take almost no room in a file. To
# keep the work in proportion, a workbook may expand to this many cells and characters.
ALWAYS_ALLOWED_EXPANSION = 10_000_000
MAX_EXPANSION_PER_BYTE = 2  # beyond that, for each byte of its XML

_Sheet = dict[int, dict[int, object]]  # the values by row and column, both from 1
LAST_COLUMN = 16_384  # Excel's column XFD


class _HiddenParts(NamedTuple):
    lines: Ints
    columns: Bools  # whether each column is hidden, by its number from 1


def read_sheets(file: InputFile) -> dict[str, Rows]:
    """Every sheet that is not empty, by its title. A formula gives its last computed value."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that are not read
            sheets = _WorkbookReader(file).read()
    except (InputError, MemoryError):
        raise
    except Exception as error:  # for a damaged file, openpyxl can raise any exception
        raise file.error(f"this is not a workbook that can be read ({str(error)[:120]})") from None
    if not sheets:
        raise file.error("the workbook is empty")
    return sheets


class _WorkbookReader:
    """Reads only the cells that a workbook stores.

    It calls openpyxl's parser of sheets directly. The public `iter_rows` makes up every blank row
    and cell, and hides merged cells and formulas that have no value. The parser is private, so
    `requirements.txt` allows only the versions of openpyxl that it was tested with.
    """

    def __init__(self, file: InputFile) -> None:
        self._file = file
        self._archive = open_zip(file)
        self._unread_bytes = file.limits.max_unpacked_size(len(file.data))
        size = sum(member.file_size for member in self._archive.infolist())
        if size > self._unread_bytes:
            raise file.too_large(self._unread_bytes)
        self._allowance = ALWAYS_ALLOWED_EXPANSION + MAX_EXPANSION_PER_BYTE * size

    def read(self) -> dict[str, Rows]:
        from openpyxl.reader.excel import ExcelReader  # defusedxml makes it refuse XML entities
        from openpyxl.styles.stylesheet import apply_stylesheet

        book = ExcelReader(io.BytesIO(self._file.data), read_only=True, keep_links=False)
        book.read_manifest()
        book.read_strings()
        book.read_workbook()
        apply_stylesheet(book.archive, book.wb)
        # XlsxWriter stores 0 for every formula, and asks the spreadsheet to compute it on opening.
        settings = self._archive.read(book.parser.workbook_part_name)
        zero_is_placeholder = bool(re.search(rb'fullCalcOnLoad="(1|true)"', settings))
        sheets = {}
        for sheet, part in book.parser.find_sheets():
            if part.target in book.valid_files and "chartsheet" not in part.Type:
                values, hidden = self._values(book, part.target, zero_is_placeholder)
                is_hidden = sheet.state in ("hidden", "veryHidden")
                if len(rows := self._rows(values, sheet.name, is_hidden, hidden)):
                    sheets[sheet.name] = rows
        return sheets

    def _values(
        self, book: Any, path: str, zero_is_placeholder: bool
    ) -> tuple[_Sheet, _HiddenParts]:
        from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

        self._unread_bytes -= self._archive.getinfo(path).file_size
        if self._unread_bytes < 0:
            raise self._file.error("many of its sheets are copies of the same stored sheet")
        parser = WorkSheetParser(
            self._archive.open(path),
            book.shared_strings,
            data_only=True,
            epoch=book.wb.epoch,
            date_formats=book.wb._date_formats,
        )
        parse_value = parser.parse_cell

        def parse_cell(element: Any) -> dict[str, Any]:
            cell: dict[str, Any] = parse_value(element)
            if (formula := element.find(FORMULA_TAG)) is not None:
                no_value = cell["value"] is None and element.get("t") != "str"
                if no_value or (zero_is_placeholder and cell["value"] == 0):
                    cell["value"] = f"{UNCOMPUTED}={formula.text or '…'}"
            return cell

        parser.parse_cell = parse_cell
        values: _Sheet = {}
        for line, cells in parser.parse():
            if filled := {c["column"]: c["value"] for c in cells if c["value"] not in (None, "")}:
                values.setdefault(line, {}).update(filled)
        if parser.merged_cells:
            self._fill_merged(values, parser.merged_cells.mergeCell)
        return values, _hidden_parts(parser)

    def _fill_merged(self, values: _Sheet, ranges: list[Any]) -> None:
        """Copy a merged cell's value downwards. Mark the cells that it covers to its right."""
        lines = sorted(values)
        for area in ranges:
            value = values.get(area.min_row, {}).get(area.min_col)
            if value is None:
                continue
            for line in lines[bisect_left(lines, area.min_row) : bisect_right(lines, area.max_row)]:
                self._spend(10 * (area.max_col - area.min_col + 1))
                row = values[line]
                row[area.min_col] = value
                if len(row) > 1:  # a value that is alone in its row is a title
                    covered = range(area.min_col + 1, area.max_col + 1)
                    row.update(dict.fromkeys(covered, f"{MERGED}{area.coord}"))

    def _rows(self, values: _Sheet, title: str, is_hidden: bool, parts: _HiddenParts) -> Rows:
        lines, stored_numbers = sorted(values), bytearray()
        left = min((min(row) for row in values.values()), default=1)

        def texts(line: int) -> list[str]:
            row = values.pop(line)
            self._spend(width := max(row) - left + 1)
            cells, is_number = [""] * width, bytearray(width)
            for column, value in row.items():
                cells[column - left] = text = _text(value)
                is_number[column - left] = type(value) in (int, float)
                self._spend(len(text))
            stored_numbers.extend(is_number)
            return cells

        lists = to_list_array(map(texts, lines))
        rows = Rows.of(self._file, lists, np.array(lines, np.intp))
        if is_hidden or len(parts.lines) or parts.columns.any():
            offsets = lists.offsets.to_numpy()
            columns = left + np.arange(offsets[-1]) - np.repeat(offsets[:-1], np.diff(offsets))
            columns *= parts.columns.take(columns, mode="clip")
            rows = replace(rows, hidden=Hidden(title, is_hidden, parts.lines, columns))
        return replace(rows, stored_numbers=np.frombuffer(stored_numbers, bool))

    def _spend(self, amount: int) -> None:
        self._allowance -= amount
        if self._allowance < 0:
            raise self._file.error(
                "its sheets are far larger than the data in them. "
                "Copy the table to a new workbook, or save it as CSV"
            )


def _hidden_parts(parser: Any) -> _HiddenParts:
    """A row or a column is hidden by a flag, or by a size of 0."""

    def is_hidden(settings: dict[str, str], size: str) -> bool:
        return settings.get("hidden") in ("1", "true") or settings.get(size) in ("0", "0.0")

    lines = [int(line) for line, row in parser.row_dimensions.items() if is_hidden(row, "ht")]
    columns = np.zeros(LAST_COLUMN + 2, bool)
    for span in parser.column_dimensions.values():
        if is_hidden(span, "width"):
            first = int(span["min"])
            columns[first : min(int(span.get("max", first)), LAST_COLUMN) + 1] = True
    return _HiddenParts(np.array(lines, np.intp), columns)


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return str(int(value))
    return str(value)
