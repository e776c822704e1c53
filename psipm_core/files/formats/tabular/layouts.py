"""Decide what rows of cells are: an edge list, a matrix, a transportation table or neighbours.

If the edge list and another reading are both plausible, the edge list is read, with a warning.
"""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from psipm_core.files.formats.tabular import adjacency_list, matrix_table
from psipm_core.files.formats.tabular.cell_matrix import warn_of_profits, without_titles
from psipm_core.files.formats.tabular.transport import table as transport_table
from psipm_core.files.formats.tabular.transport.faults import refuse_incomplete_table
from psipm_core.files.formats.tabular.transport.margins import (
    MAX_TYPED_CELLS,
    cut_to_margins,
    mentions_margin,
)
from psipm_core.files.formats.tabular.transport.order import in_usual_order
from psipm_core.files.formats.tabular.transport.units import without_units
from psipm_core.files.input.choices import Choices
from psipm_core.files.tables import column_names
from psipm_core.files.tables.cells import NUMBER_LIKE, matches
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.delimited import as_table, has_numbered_columns, without_comments
from psipm_core.files.tables.rows import WHITESPACE, Rows
from psipm_core.files.tables.table import TEXT
from psipm_core.formatting import counted
from psipm_core.messages import Remedy

LAYOUT_FORMATS = ("table", "matrix", "transport", "adjlist")  # they apply to workbooks too
_CONNECTORS = ("->", "→", "to", "-", "--", "–", "—", "<->", "↔")


def read_layout(rows: Rows, choices: Choices, *, has_mass: bool = False) -> Contents:
    """Read `rows` in the layout that `choices.format` names, or else in the one they have.

    `has_mass` says that other sheets of the same workbook hold supplies and demands.
    """
    rows, last_comment = without_comments(rows)
    if not len(rows):
        raise rows.file.error("there are only comments and blank lines")
    if choices.format == "adjlist":
        return adjacency_list.read_adjacency_rows(rows)
    if choices.format == "matrix" and (square := matrix_table.read_matrix(rows, choices)):
        return square
    if choices.format in ("matrix", "transport"):
        return transport_table.read_transport_table(_table_with_margins(rows) or rows, choices)
    if choices.format != "table" and not choices.ends and not column_names.find_ends(last_comment):
        if costs := _recognize_costs(rows, choices, has_mass=has_mass):
            warn_of_profits(rows)
            return costs
        if neighbours := adjacency_list.recognize_adjacency_list(rows):
            return neighbours
        if not rows.file.warnings and not choices.columns and choices.header is None:
            transport_table.warn_of_bare_table(rows)
    if choices.header is not False:
        rows, choices = _without_size_line(rows, choices)
    if not choices.columns and choices.header is not False:
        rows, choices = _without_column_numbers(rows, choices)
    edges = as_table(rows, choices.header, choices.columns, last_comment)
    return _with_connectors(Contents(format="an edge list", edges=edges))


def _recognize_costs(rows: Rows, choices: Choices, *, has_mass: bool) -> Contents | None:
    """Read `rows` if they are surely a matrix or a transportation table."""
    if table := _table_with_margins(rows):
        return transport_table.read_transport_table(table, choices)
    costs = (
        transport_table.recognize_transport_table(rows, choices)
        or matrix_table.recognize_matrix(rows, choices)
        or transport_table.recognize_cost_table(rows, choices, has_mass=has_mass)
    )
    if costs is None and not choices.columns and mentions_margin(rows):
        refuse_incomplete_table(without_titles(rows))
    return costs


def _table_with_margins(rows: Rows) -> Rows | None:
    """Only the labels, costs and margins of a transportation table, in their usual form."""
    if len(rows) > MAX_TYPED_CELLS or not mentions_margin(rows):
        return None
    table = cut_to_margins(in_usual_order(without_titles(rows)))
    return table and without_units(table)


def _with_connectors(contents: Contents) -> Contents:
    """Read lines such as "a -> b 2" and "a - b 2", whose second cell only joins the ends."""
    edges = contents.edges
    names = list(edges.columns)
    if (
        edges.named
        or len(names) < 3
        or edges.sample(1).text(names[1])[0].as_py() not in _CONNECTORS
    ):
        return contents
    connectors = edges.text(names[1])
    if pc.is_in(connectors, pa.array(_CONNECTORS, TEXT)).false_count:
        return contents
    directed = matches(connectors, "^(->|→|to)$")
    if (
        directed.all()
        and len(names) == 4
        and matches(edges.text(names[2]), r"^\d+$").all()
        and pc.count_distinct(edges.text(names[0])).as_py() == len(edges)
    ):
        text = "the last number on each line was read as a cost, but it may be a second neighbour."
        edges.file.warn(f"{text} If it is, put a comma between the neighbours.")
    columns = {name: cells for name, cells in edges.columns.items() if name != names[1]}
    return replace(
        contents,
        edges=replace(edges, columns=columns),
        ends=(names[0], names[2]),
        directed=directed,
    )


def _without_column_numbers(rows: Rows, choices: Choices) -> tuple[Rows, Choices]:
    """Drop the header 0, 1, 2 that pandas writes for columns with no names, and its index."""
    first, rest = rows.row(0), rows.only(slice(1, None))
    if len(rest) and has_numbered_columns(first):
        return rest.only(rest.widths > 1).without_columns(1), replace(choices, header=False)
    if len(rest) < 2 or len(first) < 2 or first != [str(i) for i in range(len(first))]:
        return rows, choices
    top = rest.only(slice(200))
    if choices.header or not matches(top.column(0), NUMBER_LIKE).any():
        rows.file.note("took the first line, which counts 0, 1, 2, for a header.")
        return rest, replace(choices, header=False)
    # "0 1 2" and "0,1" are very usual first edges, so they need a second sign of being a header.
    is_repeated = (matches(top.column(0), "^0$") & matches(top.column(1), "^1$")).any()
    if is_repeated or (
        len(first) > 2 and (rows.delimiter != WHITESPACE or matches(top.column(2), r"[.,]").all())
    ):
        rows.file.warn(
            "the first line counts 0, 1, 2. It was read as an edge, but it may be a header.",
            Remedy("skip that line", "header", True),
        )
    return rows, choices


def _without_size_line(rows: Rows, choices: Choices) -> tuple[Rows, Choices]:
    """Drop a first line such as "4 5", which gives the numbers of nodes and of edges."""
    first, rest = rows.row(0), rows.only(slice(1, None))
    if not all(re.fullmatch("[0-9]{1,12}", cell) for cell in first) or len(rest) < 2:
        return rows, choices
    if len(first) not in (2, 3) or int(first[-1]) != len(rest) or first[0] != first[-2]:
        return rows, choices
    ends = pa.concat_arrays([rest.column(0), rest.column(1)])
    if not matches(ends, r"^[0-9]{1,12}$").all():
        return rows, choices
    highest, nodes = pc.max(pc.cast(ends, pa.int64())).as_py(), int(first[0])
    sizes = f"{counted(nodes, 'node')} and {counted(len(rest), 'edge')}"
    if highest <= nodes and (choices.header or not np.any(rest.widths == len(first))):
        rows.file.note(f"took the first line for the size of the graph: {sizes}.")
        return rest, replace(choices, header=False)
    if nodes in (highest, highest + 1):
        rows.file.warn(
            f"the first line was read as an edge, but it may give the size of the graph: {sizes}.",
            Remedy("skip that line", "header", True),
        )
    return rows, choices
