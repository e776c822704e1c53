"""Choose and read the column of costs, and warn of numbers that may be the real costs."""

import re

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.files.assembly.direction_marks import is_direction_column
from psipm_core.files.assembly.directions import reverse_cost_columns
from psipm_core.files.assembly.end_columns import holds_data
from psipm_core.files.input.choices import NO_BOUND, UNIT_COST, Choices
from psipm_core.files.tables import cells, column_names
from psipm_core.files.tables.contents import Contents
from psipm_core.messages import Remedy
from psipm_core.problem import LARGEST

MAX_EXAMINED_COLUMNS = 50
# Columns that identify an edge, or say how to draw it, hold numbers that are never costs.
_NOT_A_MEASURE = re.compile(r"(?i)(^|[\W_])(id|key|index|suid|zorder)$|(?-i:[a-z]I[dD]$)")


def choose_cost_column(
    contents: Contents, ends: tuple[str, str], choices: Choices, notes: list[str]
) -> str | None:
    """The column of costs, or None if every edge costs 1."""
    edges = contents.edges
    if choices.cost:
        return None if choices.cost == UNIT_COST else edges.lookup(choices.cost)
    others = [name for name in edges.columns if name not in ends]
    if edges.named:
        column = contents.cost or column_names.find(others, column_names.COSTS)
    else:
        column = next(
            (n for n in _unclaimed(contents, ends, choices) if holds_data(edges, n)), None
        )
    edges.warn_if_hidden(column)
    unused = f" Not used: {', '.join(map(repr, others[:8]))}." if others else ""
    notes.append(f"Costs from {column!r}." if column else f"Every edge costs 1.{unused}")
    return column


def read_costs(contents: Contents, column: str | None, choices: Choices) -> Floats:
    """A cost for each row. It may be infinite, which means that there is no edge."""
    edges = contents.edges
    if column is None:
        return np.ones(len(edges))
    costs = cells.numbers(edges, column, choices.decimal)
    if (missing := np.isnan(costs)).any():
        absent = ~cells.to_bools(edges.columns[column]().is_valid())
        if contents.missing_cost is not None and absent.any():
            costs[absent], missing = contents.missing_cost, missing & ~absent
            edges.file.note(f"an edge with no {column!r} costs {contents.missing_cost:g}.")
        if missing.any():
            hint = Remedy("take the costs from another column", "cost")
            if not edges.named:
                hint = Remedy("read each row as a node and its neighbours", "format", "adjlist")
            raise edges.error(missing.argmax(), f"{column} has no value", hint)
    if (too_large := (np.abs(costs) > LARGEST) & (costs != np.inf)).any():
        raise edges.error(too_large.argmax(), f"{column} is beyond ±{LARGEST:g}")
    return costs


def warn_of_unused_numbers(
    contents: Contents, ends: tuple[str, str], column: str | None, costs: Floats, choices: Choices
) -> None:
    """Warn if another column may hold the costs: when all are 1, or when no column has a name."""
    edges, all_one = contents.edges, bool((costs == 1).all())
    if choices.cost or (edges.named and (contents.cost or not all_one)):
        return
    reverse = reverse_cost_columns(edges, column) or ()
    candidates = [
        name
        for name in _unclaimed(contents, ends, choices)
        if name not in (column, *reverse[1:])
        and not (edges.named and column_names.is_index(name))
        and column_names.normalize(name) not in column_names.EDGE_IDS
        and not (_NOT_A_MEASURE.search(name) or is_direction_column(name))
    ]
    sample = edges.sample() if candidates else edges
    numeric = [
        name
        for name in candidates[:MAX_EXAMINED_COLUMNS]
        if cells.is_numeric(sample, name)
        and not cells.matches(sample.text(name).drop_null(), r"^1(\.0*)?$").all()
    ]
    if not numeric:
        return
    listed = ", ".join(map(repr, numeric[:5]))
    remedy = Remedy(f"take the costs from {numeric[0]!r}", "cost", numeric[0])
    if edges.named:
        edges.file.warn(f"every edge costs 1, although the edges have numbers in {listed}.", remedy)
    else:
        edges.file.warn(
            f"there is no header. The costs were taken from {column!r}, and the numbers in "
            f"{listed} were not used. If a comma is also the decimal mark, it has split the costs.",
            remedy,
        )


def _unclaimed(contents: Contents, ends: tuple[str, str], choices: Choices) -> list[str]:
    """The columns that are neither ends nor bounds. With no header, only those after the ends."""
    edges = contents.edges
    chosen = (edges.lookup(n) for n in (choices.capacity, choices.lower) if n and n != NO_BOUND)
    claimed = {*ends, *chosen, contents.capacity, contents.lower}
    names = list(edges.columns)
    if not edges.named:
        later = names[names.index(ends[0]) :]
        names = later if set(later) - claimed or not choices.ends else names
    return [name for name in names if name not in claimed]
