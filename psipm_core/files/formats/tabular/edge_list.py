"""Read delimited text, such as CSV. It usually has a row for each edge."""

import re
from dataclasses import replace

from psipm_core.files.formats.tabular.layouts import read_layout
from psipm_core.files.formats.tabular.networkx_edges import has_dictionaries, read_networkx_edges
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.delimited import read_rows, read_table
from psipm_core.files.tables.site_words import HEADINGS
from psipm_core.files.tables.table import Table

# The comments with which the SNAP and KONECT collections start a directed graph.
_SAYS_DIRECTED = re.compile(r"(?i)#\s*directed graph|%\s*asym\b")


def read_delimited(file: InputFile, choices: Choices) -> Contents:
    if has_dictionaries(file):
        return read_networkx_edges(file)
    contents = read_layout(read_rows(file), choices)
    return replace(contents, comment_says_directed=any(map(_SAYS_DIRECTED.match, file.head[:5])))


def read_delimited_side_table(file: InputFile, choices: Choices) -> Table:
    """The header is always guessed here, because `choices.header` is about the edge list."""
    return read_table(file, None, (*choices.columns, *HEADINGS))
