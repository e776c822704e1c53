"""Read the sheets of an Excel workbook (.xlsx) as rows of text."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

import numpy as np

from psipm_core.errors import InputError
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.rows import Rows, to_list_array
from psipm_core.files.tables.table import MAX_COLUMNS

MAX_SHEET_ROWS = 2**20  # Excel's own limit


def read_sheets(file: InputFile) -> dict[str, Rows]:
    """Every sheet that is not empty, by its title. A formula gives its last computed value."""
    import openpyxl  # it refuses XML entities, because defusedxml is installed

    sheets = {}
    try:
        with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
            limit = file.limits.max_unpacked_size(len(file.data))
            if sum(member.file_size for member in archive.infolist()) > limit:
                raise file.too_large(limit)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that are not read
            book = openpyxl.load_workbook(io.BytesIO(file.data), read_only=True, data_only=True)
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # other programs often store wrong dimensions
                lists = to_list_array(_cells(file, sheet))
                if len(rows := Rows.of(file, lists, np.arange(1, len(lists) + 1))):
                    sheets[sheet.title] = rows
    except InputError:
        raise
    except Exception as error:  # for a damaged file, openpyxl can raise any exception
        raise file.error(f"this is not a workbook that can be read ({str(error)[:120]})") from None
    if not sheets:
        raise file.error("the workbook is empty")
    return sheets


def _cells(file: InputFile, sheet: Any) -> Iterator[list[str]]:
    for line, row in enumerate(sheet.iter_rows(values_only=True), 1):
        if line > MAX_SHEET_ROWS or any(value is not None for value in row[MAX_COLUMNS:]):
            raise file.error("the sheet is larger than a table can be", line)
        yield [_text(value) for value in row[:MAX_COLUMNS]]


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return str(int(value))
    return "" if value is None else str(value)
