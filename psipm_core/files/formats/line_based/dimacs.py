"""Read DIMACS: minimum-cost flow (.min), shortest paths (.gr), graphs, and coordinates (.co)."""

import numpy as np
import pyarrow.compute as pc

from psipm_core.arrays import Floats, Ints, sum_at
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.cells import finite, matches, to_bools
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.rows import WHITESPACE, Rows, split
from psipm_core.files.tables.table import Table

# For each kind of problem, the letter of its edge lines and their columns.
_KINDS = {
    "min": ("a", ("tail", "head", "lower", "capacity", "cost")),
    "sp": ("a", ("tail", "head", "cost")),
    "edge": ("e", ("tail", "head")),
}


def read_dimacs(file: InputFile, _choices: Choices) -> Contents:
    lines = _Lines(file)
    kind, nodes, declared = _problem_line(lines.starting("p"))
    letter, headings = _KINDS[kind]
    file.require_size(declared, nodes)
    lines.allow_only("p", letter, *["n"] * (kind == "min"))
    edges = lines.table(letter, headings)
    if len(edges) < declared:
        raise file.error(f"it declares {declared:,} arcs but has only {len(edges):,}")
    if len(edges) > declared:
        file.note(f"it declares {declared:,} arcs but has {len(edges):,}; all were read.")

    built: dict[str, Ints | Floats] = {
        end: _node_indices(edges, end, nodes) for end in ("tail", "head")
    }
    node_data: dict[str, Ints | Floats] = {"id": np.arange(1, nodes + 1)}
    if kind == "min":
        supplies = lines.table("n", ("node", "supply"))
        node_data["supply"] = sum_at(
            _node_indices(supplies, "node", nodes), finite(supplies, "supply", "."), nodes
        )
        lower, capacity = finite(edges, "lower", "."), finite(edges, "capacity", ".", np.inf)
        if (unlimited := (capacity == -1) & (lower >= 0)).any():
            file.note("a capacity of -1 was read as no limit.")
        built["capacity"] = np.where(unlimited, np.inf, capacity)
    return Contents(
        format="DIMACS",
        edges=edges.with_arrays(built),
        nodes=Table.of_arrays(file, "node", node_data),
        ends=("tail", "head"),
        directed=kind != "edge",
        lower="lower" if kind == "min" else None,
        capacity="capacity" if kind == "min" else None,
    )


def read_dimacs_coordinates(file: InputFile, _choices: Choices) -> Table:
    lines = _Lines(file)
    lines.allow_only("p", "v")
    table = lines.table("v", ("id", "x", "y"))
    # The road networks give millionths of a degree.
    unit = 1e-6 if np.abs(finite(table, "x", ".")).max(initial=0) > 1e6 else 1
    return table.with_arrays({axis: unit * finite(table, axis, ".") for axis in "xy"})


class _Lines:
    """The lines of a DIMACS file, selected by the letter that starts each one."""

    def __init__(self, file: InputFile) -> None:
        self._rows = split(file, file.text, WHITESPACE)
        self._letters = pc.ascii_lower(self._rows.column(0))

    def starting(self, letter: str) -> Rows:
        return self._rows.only(to_bools(pc.equal(self._letters, letter)))

    def table(self, letter: str, headings: tuple[str, ...]) -> Table:
        rows = self.starting(letter)
        rows.require_width(len(headings) + 1, len(headings) + 1, f"'{letter} {' '.join(headings)}'")
        return rows.table(headings, first=1)

    def allow_only(self, *letters: str) -> None:
        others = self._rows.only(~matches(self._letters, rf"^([c#%]|[{''.join(letters)}]$)"))
        if len(others):
            cause = f"a line starts with {others.row(0)[0][:20]!r}, and not c, {', '.join(letters)}"
            raise others.file.error(cause, int(others.lines[0]))


def _problem_line(rows: Rows) -> tuple[str, int, int]:
    if len(rows) != 1:
        raise rows.file.error(f"there must be one line like 'p min NODES ARCS', not {len(rows)}")
    _, kind, *sizes = [*rows.row(0), ""][: max(2, rows.widths[0])]
    if kind.lower() not in _KINDS or [s.isdecimal() and len(s) < 19 for s in sizes] != [True] * 2:
        cause = f"expected 'p KIND NODES ARCS', where the kind is one of {', '.join(_KINDS)}"
        raise rows.file.error(cause, int(rows.lines[0]))
    return kind.lower(), int(sizes[0]), int(sizes[1])


def _node_indices(table: Table, name: str, nodes: int) -> Ints:
    values = finite(table, name, ".")
    if (bad := (values < 1) | (values > nodes) | (values != np.floor(values))).any():
        raise table.error(
            bad.argmax(), f"{name} {values[bad][0]:g} is not a node from 1 to {nodes}"
        )
    return values.astype(np.intp) - 1
