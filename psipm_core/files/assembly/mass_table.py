"""Read source and sink mass from a table of nodes and amounts."""

import numpy as np
import pyarrow.compute as pc

from psipm_core.arrays import Floats, sum_at
from psipm_core.errors import InputError
from psipm_core.files.tables import cells, column_names
from psipm_core.files.tables.table import Table
from psipm_core.graphs.graph import Graph
from psipm_core.graphs.mass import Mass

_ROLES = {"source": 1.0, "supply": 1.0, "sink": -1.0, "demand": -1.0}


def mass_from_table(table: Table, graph: Graph, decimal: str | None) -> Mass:
    """Read a table in any of the three layouts below.

    It may have a column for each side, or one column of signed amounts, or amounts and a column
    that names the side. A node is given by its id or its label. Rows for the same node add up.
    """
    node = table.find(column_names.IDS + column_names.LABELS) or next(iter(table.columns))
    others = [name for name in table.columns if name != node]
    if not others:
        raise table.file.error("a mass table needs a column of nodes and one of amounts")
    numbers = np.empty(len(table), np.intp)
    for row, name in enumerate(cells.normalize_text(cells.ids(table, node)).to_pylist()):
        try:
            numbers[row] = graph.find(name)
        except InputError as error:
            raise table.error(row, str(error)) from None

    def amounts(name: str) -> Floats:
        return cells.finite(table, name, decimal, blank=0)

    source, sink = (
        column_names.find(others, column_names.SOURCES),
        column_names.find(others, column_names.SINKS),
    )
    role = next(
        (n for n in others if cells.matches(table.text(n), f"(?i)^({'|'.join(_ROLES)})$").all()),
        None,
    )
    if (
        not (source or sink)
        and len(others) == 2
        and role is None
        and not column_names.find(others, column_names.AMOUNTS)
    ):
        source, sink = others
    if source and sink:
        sides = amounts(source), amounts(sink)
        if (negative := np.minimum(*sides) < 0).any():
            raise table.error(negative.argmax(), "a mass cannot be negative")
        table.file.note(f"source mass from {source!r} and sink mass from {sink!r}.")
    else:
        column = (
            source
            or sink
            or column_names.find(others, column_names.AMOUNTS)
            or next((n for n in others if n != role), None)
        )
        supply = cells.finite(table, column, decimal) if column else np.ones(len(table))
        if role:
            supply = np.abs(supply) * [
                _ROLES[side] for side in pc.utf8_lower(table.text(role)).to_pylist()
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
    return Mass(*(sum_at(numbers, side, graph.nodes) for side in sides))
