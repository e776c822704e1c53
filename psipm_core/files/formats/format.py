"""The types of the rows in `registry`: a format that is read, and a kind of file that is not."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice

from psipm_core.files.formats.nested.json_file import ScenarioJson
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import HEAD_CHARACTERS, InputFile
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.table import Table
from psipm_core.messages import Remedy

FileTest = Callable[[InputFile], bool]


@dataclass(frozen=True, kw_only=True)
class FileKind:
    """How a kind of file is recognized. All `bytes_test`s run first, then all `text_test`s.

    Attributes:
        title: The name in help texts and in the docs.
        bytes_test: Recognizes a binary file. It must not use `text`, which fails on such a file.
        text_test: Recognizes a text file.
        rank: If several text tests pass, the lowest rank wins, and then the earlier row. Use 0
            for a mark at the very start of a file, and a higher rank for weaker evidence.
        suffixes: Endings of the file's name. They count only if no test of any row passes.
    """

    title: str
    bytes_test: FileTest | None = None
    text_test: FileTest | None = None
    rank: int = 0
    suffixes: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Format(FileKind):
    """A format that is read.

    Attributes:
        name: The value of `--format` that selects it. A released name never changes.
        notes: What the docs say about it, in Markdown.
        read: Reads a graph.
        read_side_table: Reads a node table or a mass table, if the format can hold one.
        side_table_test: Recognizes such a table, if it lacks the marks of the graph's file.
    """

    name: str
    notes: str
    read: Callable[[InputFile, Choices], Contents | ScenarioJson]
    read_side_table: Callable[[InputFile, Choices], Table] | None = None
    side_table_test: FileTest | None = None


@dataclass(frozen=True, kw_only=True)
class Refusal(FileKind):
    """A kind of file that is recognized only to be refused.

    Attributes:
        reason: The error message, which should say what to do instead.
        remedy: An option that helps, if there is one.
    """

    reason: str
    remedy: Remedy | None = None


def starts_with(*prefixes: bytes) -> FileTest:
    """A test that a file begins with one of `prefixes`."""
    return lambda file: file.data.startswith(prefixes)


def text_matches(pattern: str) -> FileTest:
    """A test that the regular expression `pattern` occurs near the start of a file."""
    return lambda file: bool(re.search(pattern, file.text[:HEAD_CHARACTERS]))


def first_line_matches(pattern: str) -> FileTest:
    """A test that a file starts with `pattern`, after any comments. Line breaks count as spaces."""

    def test(file: InputFile) -> bool:
        lines = (line for line in file.head if not line.startswith(("#", "//", "/*", "*")))
        return bool(re.match(pattern, " ".join(islice(lines, 2))))

    return test
