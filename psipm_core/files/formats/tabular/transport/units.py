"""Take the units off a transportation table whose cells are written as "30 tons" or "Rs. 4"."""

import re
from dataclasses import replace

import pyarrow as pa

from psipm_core.files.tables.rows import Rows
from psipm_core.files.tables.table import TEXT

_BEFORE = r"(?:Rs\.?|USD|EUR|GBP|INR|CHF|[₹¥])\s*"
# Only a few units may touch their number, because "2A" and "1st" are names.
_AFTER = r"(?:\s+[^\W\d_]{1,12}\.?|t|kg|km|mi)(?:/[^\W\d_]{1,12})?|/[^\W\d_]{1,12}"
_NUMBER = r"\d+(?:[.,]\d+)*"
WITH_UNIT = rf"{_BEFORE}{_NUMBER}|[$€£]?{_NUMBER}(?:{_AFTER})"
_PARTS = re.compile(rf"({_BEFORE})?([$€£]?{_NUMBER})({_AFTER})?")


def without_units(table: Rows) -> Rows:
    """`table` has only labels, costs and margins, as from `cut_to_margins`.

    All costs must have the same unit, and so must all amounts. Nothing is converted.
    """
    cells, last_column = table.cells.to_pylist(), table.widths[0] - 1
    first_of: dict[str, tuple[str, str]] = {}
    for row in range(1, len(table)):
        for column in range(1, table.widths[row]):
            at = table.starts[row] + column
            if not (parts := _PARTS.fullmatch(cells[at] or "")):
                continue
            unit = f"{parts[1] or ''}{parts[3] or ''}".casefold().strip(". ").removesuffix("s")
            if unit or parts[2] != "0":
                kind = "amounts" if row == len(table) - 1 or column == last_column else "costs"
                first_unit, first_cell = first_of.setdefault(kind, (unit, cells[at]))
                if unit != first_unit:
                    raise table.file.error(
                        f"the {kind} {first_cell!r} and {cells[at]!r} do not have the same unit. "
                        f"Write all the {kind} as plain numbers in one unit",
                        int(table.lines[row]),
                    )
            cells[at] = parts[2]
    for kind, (unit, cell) in first_of.items():
        if unit:
            table.file.note(f"the {kind} all have the same unit as {cell!r}, and it was left out.")
    return replace(table, cells=pa.array(cells, TEXT))
