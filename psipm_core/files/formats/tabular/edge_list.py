"""Read delimited text, such as CSV, with a row for each edge."""

from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.delimited import read_table
from psipm_core.files.tables.table import Table


def read_edge_list(file: InputFile, choices: Choices) -> Contents:
    edges = read_table(file, choices.header, choices.columns)
    return Contents(format="an edge list", edges=edges)


def read_delimited_side_table(file: InputFile, choices: Choices) -> Table:
    """The header is always guessed here, because `choices.header` is about the edge list."""
    return read_table(file, None, choices.columns)
