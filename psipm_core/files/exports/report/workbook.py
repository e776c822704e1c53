"""Write a report as an Excel workbook, with a sheet for each section and one for the map."""

import io
import re
from collections.abc import Sequence
from typing import Any

from psipm_core.files.exports.report.contents import Section
from psipm_core.files.exports.report.map import WIDTH, Map, to_png

MAX_ROWS = 1_048_000  # a sheet holds little more
MAX_COLUMN_WIDTH = 100
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def report_workbook(title: str, picture: Map, sections: Sequence[Section]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.drawing.image import Image

    book = Workbook(write_only=True)
    for section in sections:
        _fill(book.create_sheet(section.title), section)
    sheet = book.create_sheet("Map", 1)
    sheet.sheet_view.showGridLines = False
    sheet.append([_text(sheet, title, bold=True)])
    for mark, colour, meaning in picture.legend:
        sheet.append([_text(sheet, f"{mark} {meaning}", color=colour[1:])])
    image = Image(io.BytesIO(to_png(picture)))
    image.width, image.height = WIDTH, picture.height
    sheet.add_image(image, "D2")
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def _fill(sheet: Any, section: Section) -> None:
    """The headings are in the first row, so that the table can be sorted. Notes come after it."""
    from openpyxl.utils import get_column_letter

    for number, (heading, values) in enumerate(section.table.items(), 1):
        longest = max((len(v) for v in (heading, *values[:1000]) if isinstance(v, str)), default=0)
        width = min(max(longest + 3, 12), MAX_COLUMN_WIDTH)
        sheet.column_dimensions[get_column_letter(number)].width = width
    sheet.freeze_panes = "A2"
    sheet.append([_text(sheet, heading, bold=True) for heading in section.table])
    rows = list(zip(*section.table.values(), strict=True))
    for row in rows[:MAX_ROWS]:
        sheet.append([_text(sheet, v) if isinstance(v, str) else _rounded(v) for v in row])
    left_out = f"{len(rows) - MAX_ROWS:,} more rows did not fit." if len(rows) > MAX_ROWS else ""
    for note in filter(None, (left_out, section.note)):
        sheet.append([])
        sheet.append([_text(sheet, note, italic=True)])


def _text(sheet: Any, text: str, **font: object) -> Any:
    """A cell that stays text, even if it starts with an equals sign or looks like a number."""
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font

    cell = WriteOnlyCell(sheet, _NOT_XML.sub("\ufffd", text))
    cell.data_type, cell.number_format = "s", "@" if len(text) < 256 else "General"
    if font:
        cell.font = Font(name="Calibri", size=11, **font)
    elif len(text) > MAX_COLUMN_WIDTH:
        cell.alignment = Alignment(wrap_text=True)
    return cell


def _rounded(value: float | None) -> float | None:
    """Drop the digits that are only rounding error, so that 2.9999999999999 is shown as 3."""
    return None if value is None else float(f"{value:.12g}")
