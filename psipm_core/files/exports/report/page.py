"""Write a report as one HTML page that prints well. It has no script, and loads nothing."""

from collections.abc import Sequence
from html import escape

from psipm_core.files.exports.report.contents import Section
from psipm_core.files.exports.report.map import Map, to_svg
from psipm_core.formatting import counted, format_cost

MAX_ROWS = 1000  # in each table
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
_STYLE = """
@page { margin: 16mm; }
body { font: 10.5pt/1.4 system-ui, sans-serif; color: #1b2430; background: #fff;
  max-width: 180mm; margin: 2em auto; print-color-adjust: exact; }
@media print { body { margin: 0 auto; } }
h1 { font-size: 18pt; margin: 0 0 .4em; overflow-wrap: anywhere; }
h2 { font-size: 13pt; margin: 1.5em 0 .3em; break-after: avoid; }
p { margin: .3em 0; color: #4a5666; break-after: avoid; }
figure { margin: 0; break-inside: avoid; }
svg { display: block; box-sizing: border-box; width: 100%; border: 1px solid #d5dbe3; }
figcaption { display: flex; flex-wrap: wrap; gap: 0 1.4em; font-size: 9pt; margin-top: .3em; }
table { border-collapse: collapse; width: 100%; font-size: 9.5pt; }
tr { break-inside: avoid; }
th, td { padding: .2em .5em; text-align: left; vertical-align: top;
  border-bottom: 1px solid #e1e5eb; }
th { border-bottom: 1.5px solid #1b2430; vertical-align: bottom; }
.long { overflow-wrap: anywhere; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
"""


def report_page(title: str, picture: Map, sections: Sequence[Section]) -> bytes:
    legend = "".join(
        f'<span><b style="color:{colour}">{mark}</b> {meaning}</span>'
        for mark, colour, meaning in picture.legend
    )
    parts = [
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">',
        f"<title>{escape(title)}</title><style>{_STYLE}</style></head><body>",
        f"<h1>{escape(title)}</h1>",
        f"<figure>{to_svg(picture)}<figcaption>{legend}</figcaption></figure>",
        *map(_section, sections),
        "</body></html>\n",
    ]
    return "\n".join(parts).encode(errors="replace")


def _section(section: Section) -> str:
    parts = [f"<h2>{escape(section.title)}</h2>"]
    if section.note:
        parts.append(f"<p>{escape(section.note)}</p>")
    if rows := list(zip(*section.table.values(), strict=True)):
        numeric = [not isinstance(value, str) for value in rows[0]]
        headings = "".join(
            f"<th{' class=number' * is_number}>{escape(heading)}</th>"
            for heading, is_number in zip(section.table, numeric, strict=True)
        )
        parts.append(f"<table><thead><tr>{headings}</tr></thead><tbody>")
        parts += [f"<tr>{''.join(map(_cell, row, numeric))}</tr>" for row in rows[:MAX_ROWS]]
        parts.append("</tbody></table>")
    if len(rows) > MAX_ROWS:
        parts.append(f"<p>The workbook has {counted(len(rows) - MAX_ROWS, 'more row')}.</p>")
    return "\n".join(parts)


def _cell(value: str | float | None, in_number_column: bool) -> str:
    text = value if isinstance(value, str) else "" if value is None else format_cost(value)
    style = " class=number" if in_number_column else " class=long" * (len(text) > 24)
    return f"<td{style}>{escape(text)}</td>"
