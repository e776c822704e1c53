"""Read source and sink mass from a table of nodes and amounts."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from psipm_core.arrays import Floats, sum_at
from psipm_core.errors import InputError
from psipm_core.files.assembly.end_columns import holds_data
from psipm_core.files.assembly.id_column import choose_mass_id_column
from psipm_core.files.tables import cells, column_names
from psipm_core.files.tables.contents import MassTable
from psipm_core.files.tables.table import TEXT, Column, Table
from psipm_core.graphs.graph import Graph
from psipm_core.graphs.mass import Mass

_ROLES = {"source": 1.0, "supply": 1.0, "sink": -1.0, "demand": -1.0}


def mass_from_tables(tables: Sequence[MassTable], graph: Graph, decimal: str | None) -> Mass:
    """Add up the mass in all the tables."""
    known = pa.array([*graph.ids, *(graph.labels or ())], TEXT)
    parts = [_read_table(*table, graph, known, decimal) for table in tables]
    return Mass(np.sum([p.source for p in parts], axis=0), np.sum([p.sink for p in parts], axis=0))


def _read_table(
    table: Table, side: str | None, graph: Graph, known: Column, decimal: str | None
) -> Mass:
    """Read a table in any of the three layouts below.

    It may have a column for each side, or one column of signed amounts, or amounts and a column
    that names the side. A node is given by its id or its label. Rows for the same node add up.
    """
    node = choose_mass_id_column(table, known)
    if node in (ends := column_names.find_ends(table.columns) or ()):
        raise table.file.error(
            "its rows are trips from {!r} to {!r}, but a mass table has one node in each row. Give "
            "each node's departures as its supply, and its arrivals as its demand".format(*ends)
        )
    others = [
        name
        for name in table.columns
        if name != node
        and holds_data(table, name)
        and column_names.normalize(name) not in column_names.IDS + column_names.LABELS
    ]
    if not others:
        raise table.file.error("a mass table needs a column of nodes and one of amounts")
    cells.require_real_ids(table, node)
    numbers = np.empty(len(table), np.intp)
    for row, name in enumerate(_names(table, node, known)):
        try:
            numbers[row] = graph.find(name)
        except InputError as error:
            raise table.error(row, str(error)) from None

    def amounts(name: str) -> Floats:
        return cells.finite(table, name, decimal, blank=0)

    role = next(
        (n for n in others if cells.matches(table.text(n), f"(?i)^({'|'.join(_ROLES)})$").all()),
        None,
    )
    # Columns of remarks are not amounts. But if none has numbers, the error should quote a cell.
    others = [
        name
        for name in others
        if cells.is_numeric(table, name) or column_names.normalize(name) in ("supply", "demand")
    ] or others
    source, sink, amount = (
        column_names.find(others, usual)
        for usual in (column_names.SOURCES, column_names.SINKS, column_names.AMOUNTS)
    )
    if not (source or sink or amount) and len(others) > 1:
        if len(others) == 2 and role is None and side is None:
            source, sink = others
        if table.named:
            table.file.warn(
                f"the columns {others[0]!r} and {others[1]!r} both hold numbers, and their "
                "meaning was guessed. Name the columns 'supply' and 'demand' to be sure."
            )
    if source and sink:
        sides = amounts(source), amounts(sink)
        if (negative := np.minimum(*sides) < 0).any():
            raise table.error(negative.argmax(), "a mass cannot be negative")
        table.file.note(f"source mass from {source!r} and sink mass from {sink!r}.")
    else:
        column = source or sink or amount or next((n for n in others if n != role), None)
        sink = column if side == "sink" else sink
        supply = cells.finite(table, column, decimal) if column else np.ones(len(table))
        if (
            side == "sink" and (supply <= 0).all()
        ):  # a sheet of demands, written as negative supplies
            supply = -supply
        if role:
            supply = np.abs(supply) * [
                _ROLES[word] for word in pc.utf8_lower(table.text(role)).to_pylist()
            ]
        elif sink:
            supply = -supply
        sides = supply.clip(0), (-supply).clip(0)
        meaning = (
            f"on the side that {role!r} says"
            if role
            else f"positive at a {'sink' if sink else 'source'}"
        )
        table.file.note(f"amounts from {column!r}, {meaning}.")
    return Mass(*(sum_at(numbers, part, graph.nodes) for part in sides))


def _names(table: Table, column: str, known: Column) -> list[str]:
    """The names as they are written, or else with 1.0 read as 1, as in the graph's file."""
    written = cells.normalize_text(cells.ids(table, column))
    names = pc.if_else(pc.is_in(written, known), written, cells.canonical_ids(written))
    return list(names.to_pylist())
