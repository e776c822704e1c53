"""Write and split lines of CSV, as psipm writes them or as a spreadsheet saves them again."""

import csv
import io
import re
from collections.abc import Iterable
from typing import NamedTuple

# A spreadsheet would take such text for a formula, so it is written after an apostrophe.
_FORMULA = r"'*[=+\-@\t]"
# How spreadsheets write the two truth values, in German, French and Spanish.
_TRUTH = dict.fromkeys(("wahr", "vrai", "verdadero"), "true") | dict.fromkeys(
    ("falsch", "faux", "falso"), "false"
)


class Dialect(NamedTuple):
    """How a file writes its cells. A spreadsheet that saves the file again may change this."""

    delimiter: str = ","
    decimal: str = "."

    @classmethod
    def of(cls, data: bytes) -> "Dialect":
        """The dialect of a file whose rows begin with five numbers."""
        found = re.search(rb"[,;\t|]", data)
        delimiter = found[0].decode() if found else ","
        first_values = cls(delimiter).cells(b"".join(data.splitlines()[1:2]))[:5]
        return cls(delimiter, "," if any("," in cell for cell in first_values) else ".")

    def line(self, cells: Iterable[object]) -> str:
        text = io.StringIO()
        writer = csv.writer(text, delimiter=self.delimiter, lineterminator="\n")
        writer.writerow(map(self._written, cells))
        return text.getvalue()

    def cells(self, line: bytes) -> list[str]:
        reader = csv.reader([line.decode("utf-8-sig", "replace")], delimiter=self.delimiter)
        try:
            return [cell.strip() for cell in next(reader, [])]
        except csv.Error:
            return ["?"]

    def _written(self, cell: object) -> object:
        if isinstance(cell, float):
            return str(cell).replace(".", self.decimal)
        return f"'{cell}" if isinstance(cell, str) and re.match(_FORMULA, cell) else cell


OWN_DIALECT = Dialect()


def plain_value(cell: str) -> str:
    """Undo a spreadsheet's decimal comma and its translation of true and false."""
    return _TRUTH.get(cell.lower(), cell.replace(",", "."))


def plain_text(cell: str) -> str:
    """Remove the apostrophe that was written before text that looks like a formula."""
    return cell[1:] if re.match(f"'{_FORMULA}", cell) else cell
