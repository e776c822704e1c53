"""Convert a column of cells to numbers or node ids, allowing for local number formats."""

import re
import unicodedata
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from psipm_core.arrays import Bools, Floats, Ints
from psipm_core.errors import InputError
from psipm_core.files.tables.table import TEXT, Column, Table
from psipm_core.messages import Remedy

_EXPONENT = r"([eE][+-]?\d+)?$"
_WITH_POINT = r"^[+-]?((\d+|[1-9]\d{0,2}(,\d{2,3})*,\d{3})(\.\d*)?|\.\d+)" + _EXPONENT
_WITH_COMMA = r"^[+-]?((\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?|,\d+)" + _EXPONENT
_INFINITE = r"(?i)^[+-]?inf(inity)?$"
_MISSING = r"(?i)^(|na|n/a|<na>|nan|null|none|-|–|—)$"
_PLAIN_WITH_COMMA = r"^-?\d+(,\d+)?$"
NUMBER_LIKE = r"^[$€£]?\s*[+\-−]?[\d.,]*\d[\d.,\pZ'’]*([eEdD][+-]?\d+)?[\s\pZ]*[$€£]?$"
# What a spreadsheet shows when a formula fails, in English, German, French and Spanish.
ERROR_VALUE = (
    r"^(#(N/A|NV|N/D|DIV/0!|[¡¿]?(REF|VALUE|NAME|NUM|NULL|SPILL|CALC|WERT|BEZUG|ZAHL|VALEUR|NOM|"
    r"NOMBRE|VALOR|DIV/0)[!?])|Err:5\d\d)$"
)
# The workbook reader puts these private characters in cells that have no value of their own.
UNCOMPUTED, MERGED = "\ue000", "\ue001"
NOT_AN_ID = f"{ERROR_VALUE}|^[{UNCOMPUTED}{MERGED}]"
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
    if cells.type != TEXT:
        return _floats(cells)
    if name not in table.stored_numbers and not cells.null_count:
        return _parse(table, name, cells, decimal)
    stored = table.stored_numbers.get(name, lambda: np.zeros(len(cells), bool))()
    values = _floats(pc.if_else(stored, cells, pa.scalar(None, TEXT)))
    if len(typed := np.flatnonzero(~stored & to_bools(pc.is_valid(cells)))):
        values[typed] = _parse(table.only(typed), name, cells.take(typed), decimal)
    return values


def _parse(table: Table, name: str, cells: Column, decimal: str | None) -> Floats:
    values = _parse_plain(cells, decimal, table.decimal_comma)
    if values is None:
        values = _parse_local(table, name, cells, decimal)
    elif decimal is None and table.decimal_comma is None:
        _warn_if_points_group_thousands(table, name, cells.slice(0, 1000))
    infinite = np.flatnonzero(np.isinf(values))
    if len(overflowed := infinite[matches(cells.take(infinite), r"\d")]):
        raise _refusal(table, name, overflowed[0], "which is too large a number")
    return values


def _parse_plain(cells: Column, decimal: str | None, decimal_comma: bool | None) -> Floats | None:
    """The quick way, for numbers with a decimal mark and nothing else. None if there are others."""
    if decimal == "," or (decimal is None and decimal_comma):
        if not pc.all(pc.match_substring_regex(cells, _PLAIN_WITH_COMMA)).as_py():
            return None
        cells = pc.replace_substring(cells, ",", ".")
    try:
        return _floats(cells)
    except pa.ArrowInvalid:
        return None


def _warn_if_points_group_thousands(table: Table, name: str, cells: Column) -> None:
    """Neither a fixed nor a shortest decimal format writes 1.200 beside 950."""
    grouped, whole = matches(cells, r"^[1-9]\d{0,2}\.\d{3}$"), matches(cells, r"^\d{1,3}$")
    padded = grouped & matches(cells, "0$")
    if (grouped | whole).all() and padded.any() and matches(cells, r"^\d{2,3}$").any():
        cell = cells[padded.argmax()].as_py()
        table.file.warn(
            f"{name} {cell!r} was read as {float(cell):g}, but it may be {cell.replace('.', '')}.",
            Remedy("read the point as a separator of thousands", "decimal", ","),
        )


def _parse_local(table: Table, name: str, cells: Column, decimal: str | None) -> Floats:
    """Allow for currency signs, separators of thousands, and either decimal mark."""
    cleaned = _cleaned(cells)
    missing = matches(cleaned, _MISSING)
    fits_either_mark = missing | matches(cleaned, _INFINITE)
    point = fits_either_mark | matches(cleaned, _WITH_POINT)
    comma = fits_either_mark | matches(cleaned, _WITH_COMMA)
    if not (fits := point | comma).all():
        raise _refusal(table, name, fits.argmin(), "which is not a number")
    remedy = Remedy("say which decimal mark the file uses", "decimal")
    if decimal is None:
        has_separator = matches(cleaned, "[.,]")
        if point.all() and comma.all() and has_separator.any():
            if table.decimal_comma is None:
                cause = "which can be read in two ways"
                raise _refusal(table, name, has_separator.argmax(), cause, remedy)
            _report_decimal_guess(table, name, cleaned)
        decimal = "," if (comma.sum(), bool(table.decimal_comma)) > (point.sum(), False) else "."
    if not (fits := comma if decimal == "," else point).all():
        raise _refusal(table, name, fits.argmin(), f"but the column's decimal mark is {decimal!r}")
    cleaned = pc.replace_substring(cleaned, "." if decimal == "," else ",", "")
    cleaned = pc.replace_substring(cleaned, ",", ".")
    return _floats(pc.if_else(missing, pa.scalar(None, TEXT), cleaned))


def _report_decimal_guess(table: Table, name: str, cells: Column) -> None:
    """Warn if the guess makes a number a thousand times larger than the other reading would."""
    mark, other = (",", ".") if table.decimal_comma else (".", ",")
    if not (grouped := to_bools(pc.match_substring(cells, other))).any():
        return
    cell = cells[grouped.argmax()].as_py()
    table.file.warn(
        f"{name} {cell!r} was read as {cell.replace(other, '')}, because other columns have "
        f"{mark!r} as their decimal mark.",
        Remedy(f"read {other!r} as the decimal mark", "decimal", other),
    )


def _cleaned(cells: Column) -> Column:
    cleaned = pc.replace_substring_regex(
        pc.fill_null(cells, ""), r'^\'|^="|"$|^[$€£]\s*|[\s\pZ]*[$€£]$', ""
    )
    cleaned = pc.replace_substring(pc.utf8_trim_whitespace(cleaned), "−", "-")
    cleaned = pc.replace_substring(cleaned, "∞", "inf")
    cleaned = pc.replace_substring_regex(
        cleaned, r"([.,]\d*|\d)[dD]([+-]?\d+)$", r"\1e\2"
    )  # Fortran
    for _ in range(2):  # remove thousands separators; twice, because matches cannot overlap
        cleaned = pc.replace_substring_regex(cleaned, r"(\d)[\pZ'’](\d{3})\b", r"\1\2")
    return cleaned


def _refusal(
    table: Table, name: str, row: int | np.intp, cause: str, *remedies: Remedy
) -> InputError:
    """An error that quotes a cell. A spreadsheet's special cells get their own explanation."""
    cell = table.columns[name]()[row].as_py()[:60]
    if cell.startswith(UNCOMPUTED):
        cell = cell[1:]
        cause = "a formula with no stored value. Open the workbook in a spreadsheet and save it"
    elif cell.startswith(MERGED):
        return table.error(row, f"{name} is part of the merged cells {cell[1:]}. Unmerge them")
    elif re.match(ERROR_VALUE, cell):
        cause = "which is a spreadsheet's error value. Correct the formula that gave it"
    return table.error(row, f"{name} is {cell!r}, {cause}", *remedies)


def is_numeric(table: Table, name: str) -> bool:
    """Whether at least half of the cells that have a value look like numbers, in a sample."""
    cells = table.columns[name]().drop_null()
    cells = cells.slice(0, 1000)
    if cells.type == TEXT:
        cells = cells.filter(~matches(cells, _MISSING))
        return bool(len(cells)) and 2 * matches(cells, NUMBER_LIKE).sum() >= len(cells)
    return bool(len(cells))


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


def node_indices(table: Table, name: str, nodes: int) -> Ints:
    """Convert a column of node numbers, which count from 1, to indices that count from 0."""
    values = finite(table, name, ".")
    if (bad := (values < 1) | (values > nodes) | (values != np.floor(values))).any():
        cause = f"{name} {values[bad][0]:g} is not a node from 1 to {nodes}"
        raise table.error(bad.argmax(), cause)
    return values.astype(np.intp) - 1


def ids(table: Table, name: str) -> Column:
    """The column as text. A blank cell is an error."""
    cells = table.text(name)
    if cells.null_count:
        raise table.error(to_bools(pc.is_null(cells)).argmax(), f"{name} has no value")
    return cells


def require_real_ids(table: Table, name: str) -> None:
    """Refuse an id that is a spreadsheet's error value, or a cell with no value of its own."""
    if (bad := matches(table.text(name), NOT_AN_ID)).any():
        raise _refusal(table, name, bad.argmax(), "which is not an id")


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
