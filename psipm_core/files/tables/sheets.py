"""Excel workbooks."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

import numpy as np

from psipm_core.errors import InputError
from psipm_core.files.input.input_file import Source
from psipm_core.files.tables.rows import Rows, gather
from psipm_core.files.tables.table import MOST_COLUMNS

SHEET_ROWS = 2**20  # Excel's own limit


def read_sheets(source: Source) -> dict[str, Rows]:
    """Every sheet that has anything on it. A formula gives its last computed value."""
    import openpyxl  # which refuses XML entities, since defusedxml is installed

    sheets = {}
    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            limit = source.limits.unpacked(len(source.data))
            if sum(member.file_size for member in archive.infolist()) > limit:
                raise source.too_large(limit)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that are not read
            book = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=True)
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # which other programs often write wrongly
                lists = gather(_cells(source, sheet))
                if len(rows := Rows.of(source, lists, np.arange(1, len(lists) + 1))):
                    sheets[sheet.title] = rows
    except InputError:
        raise
    except Exception as error:  # openpyxl lets a damaged file raise anything
        raise source.error(
            f"this is not a workbook that can be read ({str(error)[:120]})"
        ) from None
    if not sheets:
        raise source.error("the workbook is empty")
    return sheets


def _cells(source: Source, sheet: Any) -> Iterator[list[str]]:
    for line, row in enumerate(sheet.iter_rows(values_only=True), 1):
        if line > SHEET_ROWS or any(value is not None for value in row[MOST_COLUMNS:]):
            raise source.error("the sheet is larger than a table can be", line)
        yield [_text(value) for value in row[:MOST_COLUMNS]]


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return str(int(value))
    return "" if value is None else str(value)
