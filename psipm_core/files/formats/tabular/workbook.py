"""Read an Excel workbook: choose the sheets that hold the edges, the nodes and the mass."""

from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables import column_names
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.delimited import as_table
from psipm_core.files.tables.rows import Rows
from psipm_core.files.tables.sheets import read_sheets
from psipm_core.files.tables.table import Table


def read_workbook(file: InputFile, choices: Choices) -> Contents:
    """Read the edges from a sheet called "edges", or else from the most likely sheet.

    Sheets called "nodes" and "mass" are read as the node table and the mass table.
    """
    sheets = read_sheets(file)
    nodes, mass = (
        column_names.find(sheets, ("nodes", "vertices")),
        column_names.find(sheets, ("mass",)),
    )
    others = [name for name in sheets if name not in (nodes, mass)] or list(sheets)
    edges = column_names.find(sheets, ("edges", "links", "arcs")) or max(
        others, key=lambda name: _edge_list_score(sheets[name])
    )
    if len(sheets) > 1:
        unused = ", ".join(repr(name) for name in others if name != edges)
        file.note(f"edges from the sheet {edges!r}{f'; not read: {unused}' * bool(unused)}.")

    def side_table(name: str | None) -> Table | None:
        return as_table(sheets[name], None, choices.columns) if name and name != edges else None

    table = as_table(sheets[edges], choices.header, choices.columns)
    return Contents(
        format="Excel", edges=table, extra_nodes=side_table(nodes), mass=side_table(mass)
    )


def read_first_sheet(file: InputFile, choices: Choices) -> Table:
    """Read a node table or a mass table from the first sheet that is not empty."""
    (title, rows), *others = read_sheets(file).items()
    if others:
        file.note(f"read the sheet {title!r}.")
    return as_table(rows, None, choices.columns)


def _edge_list_score(rows: Rows) -> tuple[bool, bool]:
    """Rank a sheet: best with the usual header of an edge list, worst with only one column."""
    top = [rows.row(i) for i in range(min(len(rows), 20))]
    return any(column_names.find_ends(row) for row in top), any(
        sum(map(bool, row)) > 1 for row in top
    )
