"""Detect a file's format from the rows of `registry`, and call that format's reader."""

from collections.abc import Iterator

from psipm_core.files.formats.format import Format, Refusal
from psipm_core.files.formats.nested.json_file import ScenarioJson
from psipm_core.files.formats.refusals import REFUSALS
from psipm_core.files.formats.registry import DEFAULT_FORMAT, FORMATS, format_named
from psipm_core.files.formats.tabular.layouts import LAYOUT_FORMATS
from psipm_core.files.formats.tabular.workbook import is_workbook, read_mass_sheets
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.contents import Contents, MassTable
from psipm_core.files.tables.table import Table


def detect(file: InputFile) -> Format:
    """The file's format. Raises `InputError` for a kind of file that is refused."""
    found = next(_matching_rows(file), DEFAULT_FORMAT)
    if isinstance(found, Refusal):
        raise file.error(found.reason, None, *filter(None, [found.remedy]))
    return found


def _matching_rows(file: InputFile) -> Iterator[Format | Refusal]:
    """The best match comes first. This is lazy, so that a binary file is never decoded as text."""
    rows: list[Format | Refusal] = [*FORMATS, *REFUSALS]
    yield from (row for row in rows if row.bytes_test and row.bytes_test(file))
    ranked = sorted(rows, key=lambda row: row.rank)
    yield from (row for row in ranked if row.text_test and row.text_test(file))
    yield from (row for row in rows if file.suffix in row.suffixes)


def read_contents(file: InputFile, choices: Choices) -> Contents | ScenarioJson:
    """Read a graph's file in the chosen format, or else in the detected one."""
    found = format_named(choices.format) if choices.format else detect(file)
    if choices.format in LAYOUT_FORMATS:  # it says how the cells are laid out, in any container
        found = next((row for row in FORMATS if row.bytes_test and row.bytes_test(file)), found)
    return found.read(file, choices)


def read_mass_tables(file: InputFile, choices: Choices) -> tuple[MassTable, ...]:
    """Read a file of mass. A workbook may have its sources and its sinks on separate sheets."""
    if is_workbook(file):
        return read_mass_sheets(file, choices)
    return (MassTable(read_side_table(file, choices)),)


def read_side_table(file: InputFile, choices: Choices) -> Table:
    """Read a node table or a mass table. `choices.format` applies only to the graph's file."""
    found = detect(file)
    # Only a warning about the encoding applies. The others offer other readings as a graph.
    file.warnings[:] = [w for w in file.warnings if any(r.option == "encoding" for r in w.remedies)]
    if found.name in (*LAYOUT_FORMATS, "metis"):
        found = DEFAULT_FORMAT
    if found is DEFAULT_FORMAT or found.read_side_table is None:
        recognized = (row for row in FORMATS if row.side_table_test and row.side_table_test(file))
        found = next(recognized, found)
    if found.read_side_table is None:
        raise file.error(f"a node or mass table must be a table, and this is {found.name}")
    return found.read_side_table(file, choices)
