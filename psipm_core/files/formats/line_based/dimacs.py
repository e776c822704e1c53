"""Read DIMACS: minimum-cost flow (.min), shortest paths (.gr), graphs, and coordinates (.co)."""

import re

import numpy as np
import pyarrow.compute as pc

from psipm_core.arrays import Floats, Ints, sum_at
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.cells import finite, matches, node_indices, to_bools
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.rows import WHITESPACE, Rows, split
from psipm_core.files.tables.table import Table

SCALE_COMMENT = "c psipm scaled the amounts by {} and the costs by {}"
# For each kind of problem, the letter of its edge lines and their columns.
_KINDS = {
    "min": ("a", ("tail", "head", "lower", "capacity", "cost")),
    "sp": ("a", ("tail", "head", "cost")),
    "edge": ("e", ("tail", "head")),
}


def read_dimacs(file: InputFile, choices: Choices) -> Contents:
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
        end: node_indices(edges, end, nodes) for end in ("tail", "head")
    }
    node_data: dict[str, Ints | Floats] = {"id": np.arange(1, nodes + 1)}
    if kind == "min":
        mass_scale, cost_scale = _scales(lines.starting("c"))
        supplies = lines.table("n", ("node", "supply"))
        node_data["supply"] = (
            sum_at(
                node_indices(supplies, "node", nodes),
                finite(supplies, "supply", choices.decimal),
                nodes,
            )
            / mass_scale
        )
        lower, capacity = (
            finite(edges, "lower", choices.decimal),
            finite(edges, "capacity", choices.decimal, np.inf),
        )
        if (unlimited := (capacity == -1) & (lower >= 0)).any():
            file.note("a capacity of -1 was read as no limit.")
        built["capacity"] = np.where(unlimited, np.inf, capacity / mass_scale)
        built["lower"] = lower / mass_scale
        if cost_scale != 1:
            built["cost"] = finite(edges, "cost", choices.decimal) / cost_scale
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


def _scales(comments: Rows) -> tuple[int, int]:
    """The factors by which our own export multiplied the mass and the costs, or else 1 and 1."""
    for index in range(min(len(comments), 20)):
        if found := re.fullmatch(
            SCALE_COMMENT.format(*["([1-9][0-9]{0,15})"] * 2), " ".join(comments.row(index))
        ):
            comments.file.note(
                f"as its comment says, amounts were divided by {found[1]} and costs by {found[2]}."
            )
            return int(found[1]), int(found[2])
    return 1, 1
