"""Read delimited text as a table: guess the delimiter, and skip comments and title lines.

The header row and the decimal mark are guessed too, unless the user has chosen them.
"""

import codecs
import csv
import re
from collections import Counter
from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables import column_names
from psipm_core.files.tables.cells import ERROR_VALUE, MERGED, matches, to_bools
from psipm_core.files.tables.rows import WHITESPACE, Rows, split, split_quoted
from psipm_core.files.tables.table import MAX_COLUMNS, Table
from psipm_core.formatting import counted

DELIMITERS = ("\t", ";", ",", "|", WHITESPACE)  # the earlier wins a tie
SAMPLE_ROWS = 200  # rows that the guesses look at
MAX_TITLE_ROWS = 20
_COMMENT = ("#", "%", "//", "```")
NUMBER = re.compile(r"[+\-−]?[.,]?\d[\d.,]*([eEdD][+-]?\d+)?")
_TUPLE = r"\([^()\"\n]{1,200}\)"  # NetworkX writes the nodes of a grid as (0, 1), without quotes
_COMMA_IS_DECIMAL = re.compile(r"[^,]*|([^\s,]+\s+){2,}-?\d+,\d+\s*")  # as in "a b 1,5"


def read_rows(file: InputFile, text: str | None = None) -> Rows:
    """The rows of a text file.

    `text`, if given, is read in place of the file's own text.
    """
    text = file.text if text is None else text
    if tuples := re.match(rf"(?:#.*\n)*{_TUPLE}([ \t,;|]){_TUPLE}", text[:10_000]):
        delimiter, text = tuples[1], re.sub(_TUPLE, r'"\g<0>"', text)
    elif declared := re.match(r'"?sep=([^"\n])"?[^\n]*', text):  # Excel's "sep=;" line
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = _guess_delimiter(text)
    if delimiter == WHITESPACE:
        text = _without_trailing_comments(text)
    if '"' not in text:
        rows = split(file, text, delimiter)
    else:
        text = text.replace("\t", " ") if delimiter == WHITESPACE else text
        rows = split_quoted(file, text, delimiter)
    return replace(rows, delimiter=delimiter, decimal_comma=_guess_decimal_comma(rows, delimiter))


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
            widths = [len(_without_trailing_comments(line).split()) for line in lines]
            return 0.6 * sum(width > 1 for width in widths)
        if delimiter == "," and all(_COMMA_IS_DECIMAL.fullmatch(line) for line in lines):
            return 0
        widths = [len(next(csv.reader([line], delimiter=delimiter), [])) for line in lines]
        usual = max(Counter(w for w in widths if w > 1).values(), default=0)
        return 0.5 * (usual + sum(width > 1 for width in widths)) * (0.9 if delimiter == "," else 1)

    return max(DELIMITERS, key=score)


def _without_trailing_comments(text: str) -> str:
    if "#" not in text:
        return text
    return re.sub(r"(?m)(?<=[^\s#])[ \t]#[ \t][^\n\"]{0,500}$", "", text)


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
    return as_table(read_rows(file), header, wanted)


def as_table(
    rows: Rows, header: bool | None, wanted: Collection[str], last_comment: list[str] | None = None
) -> Table:
    """Find the header among `rows`, and name the columns.

    `wanted` holds the column names that the user asked for. They help to recognize the header.
    `last_comment` comes from `without_comments`, if the caller has already dropped the comments.
    """
    file, known = (
        rows.file,
        column_names.KNOWN | {column_names.normalize(n) for n in wanted if not n.isdecimal()},
    )
    if last_comment is None:
        rows, last_comment = without_comments(rows)
    if not len(rows):
        raise file.error("there are only comments and blank lines")
    file.require_size(len(rows) - MAX_TITLE_ROWS)
    if rows.widths[:SAMPLE_ROWS].max() > MAX_COLUMNS:
        raise file.error(f"it has more than {MAX_COLUMNS:,} columns")
    sample = [rows.row(i) for i in range(min(len(rows), SAMPLE_ROWS))]
    has_row_names = _has_row_names(file, sample)
    start = 0 if has_row_names else _count_title_rows(sample, known)
    if start:
        file.note(f"skipped {counted(start, 'line')} above the table, from {sample[0][0][:40]!r}.")
        if (
            len(skipped := sample[start - 1]) > 1
            and _is_known_header(skipped, known)
            and not _is_header(sample[start], sample[start + 1 :], known)
        ):
            file.warn(
                f"line {rows.lines[start - 1]} looks like a header, but has fewer names than there "
                "are columns, so it was skipped. Give every column a name."
            )
    first, rest = sample[start], sample[start + 1 :]
    if is_guess := header is None:
        header = has_row_names or _is_header(first, rest, known)
        if header and not _is_known_header(first, known):
            file.note(f"took line {rows.lines[start]} as the header.")
    headings = first if header else []
    if not header and len(last_comment) == len(first) and _is_known_header(last_comment, known):
        headings = last_comment
    elif is_guess and not header:
        file.note("no header, so every row is data.")
    rows = _without_total_row(rows.only(slice(start + bool(header), None)))

    usual = Counter(map(len, rest if header else sample[start:])).most_common(1)
    width = len(headings) or max(len(first), usual[0][0])
    if headings and has_row_names:
        headings, width = ["", *headings], width + 1
    rows.require_width(0, width, counted(width, "column"))
    return replace(rows.table(_unique_headings(headings, width)), named=bool(headings))


def _without_total_row(rows: Rows) -> Rows:
    """Drop a last row such as "Total,,48". Its blank second cell shows that it is no edge."""
    last = rows.row(len(rows) - 1) if len(rows) > 1 else []
    if len(last) < 3 or last[1] or column_names.normalize(last[0]) not in column_names.TOTALS:
        return rows
    rows.file.note(f"skipped the totals on line {rows.lines[-1]}.")
    return rows.only(slice(-1))


def without_comments(rows: Rows) -> tuple[Rows, list[str]]:
    """Drop comment rows. Also return the last one above the data, which may be the header."""
    first = rows.column(0)
    comment = matches(first, r"^(#|%|//|```)")  # the last is around pasted Markdown
    if not comment.any():
        return rows, []
    second = rows.only(~matches(first, r"^#(\s|$)")).column(1)
    if (to_bools(pc.starts_with(second, "#")) & ~matches(second, ERROR_VALUE)).any():
        # Hashtags are ids in this file, since they also stand in the second column.
        comment = matches(first, r"^(#(\s|$)|%|//)") | (comment & (rows.widths == 1))
    comment = comment & ~matches(first, ERROR_VALUE)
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
    if usual == len(sample[0]) == 2 and not sample[0][0] and _is_known_header(sample[0], known):
        return 0  # an unnamed index and one column, as pandas writes a series
    for index, row in enumerate(sample[:MAX_TITLE_ROWS]):
        if filled[index] > 1 and len(row) >= usual and _is_known_header(row, known):
            above = sample[:index]
            if not any(
                len(r) == len(row) and NUMBER.fullmatch(r[-1]) and _shares_a_node(r, sample)
                for r in above
            ):
                return index
    for index, row in enumerate(sample[:MAX_TITLE_ROWS]):
        if filled[index] > 1 and (
            filled[index] == usual
            or has_numbered_columns(row)
            or _shares_a_node(row, sample)
            or (_is_header(row, sample[index + 1 :], known) and len(row) >= usual)
        ):
            return index
    return 0


def _is_known_header(row: list[str], known: Collection[str]) -> bool:
    if any(NUMBER.fullmatch(cell) for cell in row[:3]):
        return False
    recognized = sum(column_names.normalize(cell) in known for cell in row)
    ends = column_names.find_ends(row)
    return bool(ends and len(ends[0] + ends[1]) > 2) or recognized >= 1 + (len(row) > 3)


def _is_header(row: list[str], rest: list[list[str]], known: Collection[str]) -> bool:
    if rest and has_numbered_columns(row):
        return True
    if any(NUMBER.fullmatch(cell) for cell in row[:3]) or _shares_a_node(row, [row, *rest]):
        return False
    if _is_known_header(row, known) or column_names.find_ends(row):
        return True
    # A header has text above a column of numbers.
    return any(
        cell
        and not NUMBER.fullmatch(cell)
        and 2 * sum(len(r) > i and bool(NUMBER.fullmatch(r[i])) for r in rest) > len(rest)
        for i, cell in enumerate(row)
    )


def has_numbered_columns(row: list[str]) -> bool:
    """Whether this is the header that pandas writes for an index and columns with no names."""
    return len(row) > 1 and row == ["", *map(str, range(len(row) - 1))]


def _shares_a_node(row: list[str], sample: list[list[str]]) -> bool:
    """Whether one of the row's first two cells also occurs as a node in another row."""
    others = {cell for other in sample if other != row for cell in other[:2] if cell}
    return any(cell in others for cell in row[:2]) and not column_names.find_ends(row)


def _has_row_names(file: InputFile, sample: list[list[str]]) -> bool:
    """Whether this is R's layout: quoted row names, and a header with no heading for them."""
    header, *rows = sample
    names = [row[0] for row in rows]
    if not rows or len(set(names)) < len(names) or {len(row) - 1 for row in rows} != {len(header)}:
        return False
    start = file.data[:100_000].removeprefix(codecs.BOM_UTF8)
    return start.startswith(b'"') and f'\n"{names[0]}"'.encode() in start and len(header) > 1


def _unique_headings(headings: list[str], width: int) -> list[str]:
    distinct: list[str] = []
    for i in range(width):
        name = headings[i] if i < len(headings) and not headings[i].startswith(MERGED) else ""
        distinct.append(name if name and name not in distinct else f"{name or 'column'} {i + 1}")
    return distinct
