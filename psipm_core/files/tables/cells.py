"""Convert a column of cells to numbers or node ids, allowing for local number formats."""

import unicodedata
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from psipm_core.arrays import Bools, Floats
from psipm_core.errors import InputError
from psipm_core.files.tables.table import TEXT, Column, Table

_EXPONENT = r"([eE][+-]?\d+)?$"
_WITH_POINT = r"^[+-]?((\d+|[1-9]\d{0,2}(,\d{2,3})*,\d{3})(\.\d*)?|\.\d+)" + _EXPONENT
_WITH_COMMA = r"^[+-]?((\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?|,\d+)" + _EXPONENT
_INFINITE = r"(?i)^[+-]?inf(inity)?$"
_MISSING = r"(?i)^(|na|n/a|#n/a|nan|null|none|-)$"
# A spreadsheet runs text that starts like this; exports put an apostrophe before them.
FORMULA_START = r"^'*[=+\-@\t\r]"


def matches(cells: Column, pattern: str) -> Bools:
    return to_bools(pc.match_substring_regex(cells, pattern))


def to_bools(column: Column) -> Bools:
    """Convert an Arrow array of booleans to NumPy. Null becomes False."""
    return np.asarray(pc.fill_null(column, False).to_numpy(zero_copy_only=False), bool)


def numbers(table: Table, name: str, decimal: str | None = None) -> Floats:
    """The column as numbers, with NaN where a cell is blank."""
    cells = table.columns[name]()
    if cells.type != TEXT or not (decimal == "," or table.decimal_comma):
        try:
            return _floats(cells)
        except pa.ArrowInvalid:
            pass
    cleaned = pc.replace_substring_regex(
        pc.fill_null(cells, ""), r'^\'|^="|"$|^[$€£]\s*|[\s\pZ]*[$€£]$', ""
    )
    cleaned = pc.replace_substring(pc.utf8_trim_whitespace(cleaned), "−", "-")
    for _ in range(2):  # remove thousands separators; twice, because matches cannot overlap
        cleaned = pc.replace_substring_regex(cleaned, r"(\d)[\pZ'’](\d{3})\b", r"\1\2")
    missing = matches(cleaned, _MISSING)
    fits_either_mark = missing | matches(cleaned, _INFINITE)
    point, comma = (
        fits_either_mark | matches(cleaned, _WITH_POINT),
        fits_either_mark | matches(cleaned, _WITH_COMMA),
    )

    def refuse(rows: Bools, cause: str) -> InputError:
        return table.error(
            rows.argmax(), f"{name} is {cells[rows.argmax()].as_py()[:60]!r}, {cause}"
        )

    if not (point | comma).all():
        raise refuse(~(point | comma), "which is not a number")
    if decimal is None:
        has_separator = matches(cleaned, "[.,]")
        if point.all() and comma.all() and has_separator.any():
            if table.decimal_comma is None:
                raise refuse(has_separator, "which can be read in two ways. Set the decimal mark")
            mark = "," if table.decimal_comma else "."
            table.file.note(f"{name} could be read in two ways; took {mark!r} as the decimal mark.")
        decimal = "," if (comma.sum(), bool(table.decimal_comma)) > (point.sum(), False) else "."
    if not (fits := comma if decimal == "," else point).all():
        raise refuse(~fits, f"but the column's decimal mark is {decimal!r}")
    cleaned = pc.replace_substring(cleaned, "." if decimal == "," else ",", "")
    cleaned = pc.replace_substring(cleaned, ",", ".")
    return _floats(pc.if_else(missing, pa.scalar(None, TEXT), cleaned))


def _floats(cells: Column) -> Floats:
    return np.array(pc.cast(cells, pa.float64(), safe=False).to_numpy(zero_copy_only=False))


def finite(table: Table, name: str, decimal: str | None, blank: float | None = None) -> Floats:
    """The column as finite numbers. A blank cell is an error, or else counts as `blank`."""
    values = numbers(table, name, decimal)
    if blank is not None:
        values[np.isnan(values)] = blank
    if (bad := ~np.isfinite(values) & (values != blank)).any():
        cause = "has no value" if np.isnan(values[bad][0]) else "is infinite"
        raise table.error(bad.argmax(), f"{name} {cause}")
    return values


def ids(table: Table, name: str) -> Column:
    """The column as text. A blank cell is an error."""
    cells = table.text(name)
    if cells.null_count:
        raise table.error(to_bools(pc.is_null(cells)).argmax(), f"{name} has no value")
    return cells


def unescape_formulas(cells: Column) -> Column:
    """Remove the apostrophe that our CSV export puts before text that looks like a formula."""
    if not to_bools(pc.starts_with(cells, "'")).any():
        return cells
    return pc.replace_substring_regex(cells, f"^'({FORMULA_START[1:]})", r"\1")


def normalize_text(cells: Column) -> Column:
    """Make text that looks the same compare equal: use Unicode NFC, and no invisible spaces."""
    if to_bools(pc.string_is_ascii(cells)).all():
        return cells
    cells = pc.replace_substring_regex(cells, r"[\x{200b}\x{feff}]", "")
    cells = pc.replace_substring(cells, "\xa0", " ")
    return pa.array(
        [text and unicodedata.normalize("NFC", text) for text in cells.to_pylist()], TEXT
    )


def canonical_ids(distinct: Column) -> Column:
    """Normalize ids for comparison. Whole numbers written as 1.0 or 1.0e+00 become 1."""
    floats = matches(distinct, r"^\d+\.0+$|^\d\.\d+e\+(0\d|1[0-4])$")
    if floats.any() and (floats | matches(distinct, r"^\d+$")).all():
        values: Any = _floats(pc.if_else(floats, distinct, pa.scalar("0", TEXT)))
        if np.all(values == np.floor(values)) and values.max() < 2**53:
            return pc.if_else(floats, pc.cast(pa.array(values.astype(np.int64)), TEXT), distinct)
    return normalize_text(distinct)
