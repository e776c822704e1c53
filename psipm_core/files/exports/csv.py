"""Write CSV that is safe to open in a spreadsheet: no text can be taken for a formula."""

import re
from collections.abc import Iterator

from psipm_core.files.exports.result_columns import Columns
from psipm_core.files.tables.cells import FORMULA_START


def write_csv(columns: Columns) -> Iterator[str]:
    """Text is always quoted. A byte-order mark is added if Excel would need it for accents."""
    texts = (value for values in columns.values() for value in values if isinstance(value, str))
    yield "\ufeff" * (not all(map(str.isascii, texts))) + ",".join(columns) + "\n"
    for row in zip(*columns.values(), strict=True):
        yield ",".join(map(_cell, row)) + "\n"


def _cell(value: object) -> str:
    if not isinstance(value, str):
        return "" if value is None else repr(value)
    formula = re.match(FORMULA_START, value) and not re.fullmatch(r"-\d+", value)
    return '"{}{}"'.format("'" if formula else "", value.replace('"', '""'))
