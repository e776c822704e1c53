"""Choose the two columns of an edge list that name each edge's ends."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from psipm_core.files.input.choices import Choices
from psipm_core.files.tables import column_names
from psipm_core.files.tables.cells import NUMBER_LIKE, matches, to_bools
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.table import Column, Table
from psipm_core.messages import Remedy

SAMPLE_ROWS = 20_000
_CHOOSE = Remedy("choose the two columns of the ends", "ends")


def choose_end_columns(contents: Contents, choices: Choices, notes: list[str]) -> tuple[str, str]:
    edges = contents.edges
    if choices.ends and contents.lines is None:  # the reader of streets has used the choice
        first, second = map(edges.lookup, choices.ends)
        if first == second:
            raise edges.file.error(f"the two ends cannot both be the column {first!r}")
        return first, second
    if contents.ends:
        return contents.ends
    if not len(edges):
        raise edges.file.error("there are no edges")
    ends = column_names.find_ends(edges.columns)
    top = edges.only(np.arange(min(len(edges), SAMPLE_ROWS)))
    if ends is None:
        ends = _guess_from_values(top)
    else:
        _warn_of_other_ends(top, ends)
    notes.append("The ends of each edge are {!r} and {!r}.".format(*ends))
    return ends


def holds_data(table: Table, name: str) -> bool:
    """False for a blank column, and for the unnamed index column that pandas and R put first."""
    is_index = table.named and column_names.is_index(name)
    return not is_index and table.columns[name]().null_count < len(table)


def _warn_of_other_ends(edges: Table, ends: tuple[str, str]) -> None:
    """Columns called "source" and "target" may be attributes, beside the real ends."""
    other = column_names.find_ends(name for name in edges.columns if name not in ends)
    if other and _overlap(*map(edges.text, ends)) == 0 < _overlap(*map(edges.text, other)):
        edges.file.warn(
            f"the ends were taken from {ends[0]!r} and {ends[1]!r}, but {other[0]!r} and "
            f"{other[1]!r} may be the real ends.",
            Remedy("take the ends from those columns", "ends", other),
        )


def _guess_from_values(edges: Table) -> tuple[str, str]:
    """Take the first two columns, unless the values show that others come before the ends."""
    columns = [name for name in list(edges.columns)[:20] if holds_data(edges, name)]
    if len(columns) < 2:
        raise edges.error(0, "an edge needs two columns for its ends, but only one was found")
    _refuse_list_of_points(edges, columns)
    measures = (*column_names.COSTS, "capacity")
    names = [name for name in columns if column_names.normalize(name) not in measures]
    columns = names if len(names) > 1 else columns
    start = 0
    while start + 2 < len(columns) and _comes_before_the_ends(edges, columns[start:]):
        start += 1
    first, second = columns[start : start + 2]
    _warn_if_unlike_ends(edges, first, second)
    return first, second


def _refuse_list_of_points(edges: Table, columns: list[str]) -> None:
    if (
        all(re.search(r"(?i)(^|[\W_])(x|y|lat|lon|lng)\d?($|[\W_])", n) for n in columns[:4])
        and len(columns) > 3
    ):
        cause = "the ends of its edges are given as positions. Give each node an id instead"
        raise edges.file.error(cause, None, _CHOOSE)
    for xs, ys in column_names.POSITIONS:
        x, y = column_names.find(columns[:3], xs), column_names.find(columns[:3], ys)
        if x and y and matches(edges.text(x), NUMBER_LIKE).all():
            has_ids = (
                columns[0] not in (x, y) and _overlap(edges.text(columns[0]), edges.text(x)) < 1
            )
            if has_ids or _are_fractions(edges.text(x)):
                raise edges.file.error(
                    f"this is a list of points, with the columns {x!r} and {y!r}, and has no edges",
                    None,
                    Remedy("use it for the positions of a graph's nodes", "nodes"),
                    _CHOOSE,
                )


def _comes_before_the_ends(edges: Table, columns: list[str]) -> bool:
    """Whether the first of `columns` is no end, but an edge's id or the name of its line.

    The two ends of an edge list hold values of the same kind, and share many of them.
    """
    first, second, third = (edges.text(name) for name in columns[:3])
    is_text = [not matches(c.drop_null(), NUMBER_LIKE).all() for c in (first, second, third)]
    near, far = _overlap(first, second), _overlap(second, third)
    next_are_alike = is_text[1] == is_text[2] and not (third.null_count or _are_fractions(third))
    if column_names.normalize(columns[0]) in column_names.EDGE_IDS:
        if next_are_alike and (far > 0 or near == 0):
            return True
        return near == 0 and _next_pair_meets(edges, columns)
    if not next_are_alike:
        return near == 0 and is_text[1] and _next_pair_meets(edges, columns)
    if is_text[1]:
        return near == 0 and (far > 0 or _counts_rows(first))
    # Numbers in the third column may be the costs, so the first two columns stay the ends.
    is_path = pc.equal(first[1:], second[:-1]).false_count == 0
    has_costs_too = len(edges.columns) > 3
    has_many_leaves = _overlap(first, second, of_first=True) < 0.8
    is_counter = _counts_rows(first) and not is_path and (has_costs_too or has_many_leaves)
    if far >= 0.5 and (is_counter or is_text[0]):
        edges.file.warn(
            f"{columns[0]!r} was read as one end of each edge, but it may only name the edge.",
            Remedy("take the next two columns as the ends", "ends", (columns[1], columns[2])),
        )
    return False


def _next_pair_meets(edges: Table, columns: list[str]) -> bool:
    return len(columns) > 3 and _overlap(edges.text(columns[2]), edges.text(columns[3])) >= 0.5


def _warn_if_unlike_ends(edges: Table, first: str, second: str) -> None:
    tails, heads = edges.text(first), edges.text(second)
    if len(edges) > 1 and (_are_fractions(tails) or _are_fractions(heads)):
        doubt = "they hold fractions, which look more like positions or costs than like node ids"
    elif (
        any(
            column_names.find([first], xs) and column_names.find([second], ys)
            for xs, ys in column_names.POSITIONS
        )
        and matches(tails, NUMBER_LIKE).all()
    ):
        doubt = "those are the usual names of positions, so this may be a list of points"
    elif len(edges) > 2 and pc.count_distinct(pa.concat_arrays([tails, heads])).as_py() == 2 * len(
        edges
    ):
        doubt = "no two edges meet, so this may not be an edge list"
    else:
        return
    edges.file.warn(f"the ends were taken from {first!r} and {second!r}, but {doubt}.", _CHOOSE)


def _overlap(one: Column, other: Column, *, of_first: bool = False) -> float:
    """The share of distinct values that two columns have in common, relative to the smaller set."""
    ones, others = pc.unique(one.drop_null()), pc.unique(other.drop_null())
    size = len(ones) if of_first else min(len(ones), len(others))
    return float(to_bools(pc.is_in(ones, others)).sum() / max(1, size))


def _are_fractions(cells: Column) -> bool:
    """Whether at least half of the cells are numbers that are not whole."""
    fraction = matches(cells, r"^-?\d*[.,]\d*[1-9]\d*([eE]-\d+|[eE]\+?0+)?$")
    return bool(2 * fraction.sum() >= len(cells))


def _counts_rows(cells: Column) -> bool:
    if len(cells) < 3 or not matches(cells, r"^[0-9]{1,9}$").all():
        return False
    values = pc.cast(cells, pa.int64()).to_numpy()
    return values[0] <= 1 and bool((np.diff(values) == 1).all())
