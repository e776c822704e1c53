"""Read delimited text as a table: guess the delimiter, and skip comments and title lines.

The header row and the decimal mark are guessed too, unless the user has chosen them.
"""

import csv
import re
from collections import Counter
from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables import column_names
from psipm_core.files.tables.cells import matches, to_bools
from psipm_core.files.tables.rows import WHITESPACE, Rows, split, split_quoted
from psipm_core.files.tables.table import MAX_COLUMNS, Table
from psipm_core.formatting import counted

DELIMITERS = ("\t", ";", ",", "|", WHITESPACE)  # the earlier wins a tie
SAMPLE_ROWS = 200  # rows that the guesses look at
MAX_TITLE_ROWS = 20  # rows
_COMMENT = ("#", "%", "//")
_NUMBER = re.compile(r"[+\-−]?[\d.,]*\d[\d.,]*([eE][+-]?\d+)?")
_COMMA_IS_DECIMAL = re.compile(r"[^,]*|([^\s,]+\s+){2,}-?\d+,\d+\s*")  # as in "a b 1,5"


def read_rows(file: InputFile) -> tuple[Rows, bool | None]:
    """The rows of a text file, and whether it suggests decimal commas."""
    text = file.text
    if declared := re.match(r'"?sep=([^"\n])"?[^\n]*', text):  # Excel's "sep=;" line
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = _guess_delimiter(text)
    if delimiter == WHITESPACE:
        text = _without_annotations(text)
    if '"' not in text:
        return (rows := split(file, text, delimiter)), _guess_decimal_comma(rows, delimiter)
    rows = split_quoted(
        file, text.replace("\t", " ") if delimiter == WHITESPACE else text, delimiter
    )
    return rows, _guess_decimal_comma(rows, delimiter)


def _guess_delimiter(text: str) -> str:
    """The delimiter that splits the most lines into the same number of cells."""
    head = text[:1_000_000]
    lines = [
        line for line in head.split("\n") if line.strip() and not line.lstrip().startswith(_COMMENT)
    ]
    lines = [line[:20_000] for line in (lines or head.split("\n"))[:SAMPLE_ROWS]]

    def score(delimiter: str) -> float:
        if delimiter == WHITESPACE:
            # Names and dates hold spaces too, so this must do clearly better than the others.
            widths = [len(_without_annotations(line).split()) for line in lines]
            return 0.6 * sum(width > 1 for width in widths)
        if delimiter == "," and all(_COMMA_IS_DECIMAL.fullmatch(line) for line in lines):
            return 0
        widths = [len(next(csv.reader([line], delimiter=delimiter), [])) for line in lines]
        usual = max(Counter(w for w in widths if w > 1).values(), default=0)
        return 0.5 * (usual + sum(width > 1 for width in widths)) * (0.9 if delimiter == "," else 1)

    return max(DELIMITERS, key=score)


def _without_annotations(text: str) -> str:
    """Drop comments that follow data, and reduce NetworkX's `{'weight': 2}` to its number."""
    if " #" in text or "\t#" in text:
        text = re.sub(r"(?m)(?<=[^\s#])[ \t]#[ \t][^\n\"]*$", "", text)
    if "{" in text:
        cost = re.compile(rf"'(?:{'|'.join(column_names.COSTS)})': (?:np\.\w+\()?([^,)}}]+)")
        text = re.sub(
            r"(?m)\{[^{}\n]*\}$", lambda m: ((c := cost.search(m[0])) and c[1]) or "", text
        )
    return text


def _guess_decimal_comma(rows: Rows, delimiter: str) -> bool | None:
    """Whether the decimal mark is a comma, or None if no number shows it clearly."""
    sample = rows.cells.slice(0, 20_000)
    unambiguous = r"^-?(\d+M(\d{1,2}|\d{4,})|0M\d+|\d+G\d{3}M\d+)$"
    if (
        delimiter != ","
        and matches(sample, unambiguous.replace("M", ",").replace("G", r"\.")).any()
    ):
        return True
    if matches(sample, unambiguous.replace("M", r"\.").replace("G", ",")).any():
        return False
    # Semicolons are how a spreadsheet saves CSV where the comma is the decimal mark.
    return True if delimiter == ";" and matches(sample, r"^-?\d+,\d+$").any() else None


def read_table(file: InputFile, header: bool | None = None, wanted: Collection[str] = ()) -> Table:
    rows, decimal_comma = read_rows(file)
    return replace(as_table(rows, header, wanted), decimal_comma=decimal_comma)


def as_table(rows: Rows, header: bool | None, wanted: Collection[str]) -> Table:
    """Find the header among `rows`, and name the columns.

    `wanted` holds the column names that the user asked for. They help to recognize the header.
    """
    file, known = (
        rows.file,
        column_names.KNOWN | {column_names.normalize(n) for n in wanted if not n.isdecimal()},
    )
    rows, last_comment = without_comments(rows)
    if not len(rows):
        raise file.error("there are only comments and blank lines")
    file.require_size(len(rows) - MAX_TITLE_ROWS)
    sample = [rows.row(i) for i in range(min(len(rows), SAMPLE_ROWS))]
    start = _count_title_rows(sample, known)
    if start:
        file.note(f"skipped {counted(start, 'line')} above the table, from {sample[0][0][:40]!r}.")
    first, rest = sample[start], sample[start + 1 :]
    if header is None:
        header = _is_header(first, rest, known)
        if header and not _is_known_header(first, known):
            file.note(f"took line {rows.lines[start]} as the header.")
    headings = first if header else []
    if not header and len(last_comment) == len(first) and _is_known_header(last_comment, known):
        headings = last_comment
    elif not header:
        file.note("no header, so every row is data.")
    rows = rows.only(slice(start + header, None))

    usual = Counter(map(len, rest if header else sample[start:])).most_common(1)
    width = len(headings) or max(len(first), usual[0][0])
    if headings and rest and all(len(row) == width + 1 for row in rest) and _has_row_numbers(rest):
        headings, width = ["", *headings], width + 1  # R leaves its row names without a heading
    if width > MAX_COLUMNS:
        raise file.error(f"it has more than {MAX_COLUMNS:,} columns")
    rows.require_width(0, width, counted(width, "column"))
    return replace(rows.table(_unique_headings(headings, width)), named=bool(headings))


def without_comments(rows: Rows) -> tuple[Rows, list[str]]:
    """Drop comment rows. Also return the last one above the data, which may be the header."""
    first = rows.column(0)
    comment = matches(first, r"^(#|%|//)")
    if (
        comment.any()
        and to_bools(pc.starts_with(rows.only(~matches(first, r"^#(\s|$)")).column(1), "#")).any()
    ):
        # Hashtags are ids in this file, since they also stand in the second column.
        comment = matches(first, r"^(#(\s|$)|%|//)") | (comment & (rows.widths == 1))
    comment = comment & ~(np.isin(rows.lines, rows.quoted) & (rows.widths > 1))
    if not comment.any():
        return rows, []
    rows.file.note(f"skipped {counted(int(comment.sum()), 'comment line')}.")
    above = int(comment.argmin())
    last = rows.row(above - 1) if above else [""]
    last[0] = last[0].lstrip("#%/ ")
    return rows.only(~comment), last if last[0] else last[1:]


def _count_title_rows(sample: list[list[str]], known: Collection[str]) -> int:
    """Count the rows of text above the table. They are narrower than it, or precede a header."""
    filled = [sum(map(bool, row)) for row in sample]
    usual = Counter(filled[len(filled) // 2 :]).most_common(1)[0][0]
    for index, row in enumerate(sample[:MAX_TITLE_ROWS]):
        if filled[index] > 1 and len(row) >= usual and _is_known_header(row, known):
            above = sample[:index]
            if not any(
                len(r) == len(row) and _NUMBER.fullmatch(r[-1]) and _shares_a_node(r, sample)
                for r in above
            ):
                return index
    for index, row in enumerate(sample[:MAX_TITLE_ROWS]):
        if filled[index] > 1 and (
            filled[index] == usual
            or _shares_a_node(row, sample)
            or (_is_header(row, sample[index + 1 :], known) and len(row) >= usual)
        ):
            return index
    return 0


def _is_known_header(row: list[str], known: Collection[str]) -> bool:
    if any(_NUMBER.fullmatch(cell) for cell in row[:3]):
        return False
    recognized = sum(column_names.normalize(cell) in known for cell in row)
    ends = column_names.find_ends(row)
    return bool(ends and len(ends[0] + ends[1]) > 2) or recognized >= 1 + (len(row) > 3)


def _is_header(row: list[str], rest: list[list[str]], known: Collection[str]) -> bool:
    if rest and [c for c in row if c] == [str(i) for i in range(len(row) - 1)] and not row[0]:
        return True  # pandas numbers the columns when they have no names
    if any(_NUMBER.fullmatch(cell) for cell in row[:3]) or _shares_a_node(row, [row, *rest]):
        return False
    if _is_known_header(row, known) or column_names.find_ends(row):
        return True
    # A header has text above a column of numbers.
    return any(
        cell
        and not _NUMBER.fullmatch(cell)
        and 2 * sum(len(r) > i and bool(_NUMBER.fullmatch(r[i])) for r in rest) > len(rest)
        for i, cell in enumerate(row)
    )


def _shares_a_node(row: list[str], sample: list[list[str]]) -> bool:
    """Whether one of the row's first two cells also occurs as a node in another row."""
    others = {cell for other in sample if other != row for cell in other[:2] if cell}
    return any(cell in others for cell in row[:2]) and not column_names.find_ends(row)


def _has_row_numbers(rows: list[list[str]]) -> bool:
    return [row[0] for row in rows] == [str(i) for i in np.arange(1, len(rows) + 1)]


def _unique_headings(headings: list[str], width: int) -> list[str]:
    distinct: list[str] = []
    for i in range(width):
        name = headings[i] if i < len(headings) else ""
        distinct.append(name if name and name not in distinct else f"{name or 'column'} {i + 1}")
    return distinct
