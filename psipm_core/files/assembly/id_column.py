"""Choose the column of a node table or a mass table that names its nodes."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from psipm_core.files.tables import cells, column_names
from psipm_core.files.tables.table import TEXT, Column, Table
from psipm_core.messages import Remedy

ROW_NUMBER = "row number"
MAX_CANDIDATES = 10
_DATA = (
    *column_names.SOURCES,
    *column_names.SINKS,
    *column_names.AMOUNTS,
    *(name for pair in column_names.POSITIONS for names in pair for name in names),
)


def choose_node_id_column(table: Table, known: Column) -> tuple[Table, str]:
    """Return the column that best matches the `known` ids, and the table, which may gain it.

    If no column matches, the ids may be the numbers of the rows.
    """
    candidates = _candidates(table, column_names.IDS)
    distinct = [n for n in candidates if pc.count_distinct(table.text(n)).as_py() == len(table)]
    scores = {name: _count_known(table, name, known) for name in candidates}
    first = candidates[0] if candidates else None
    if first and column_names.normalize(first) in column_names.IDS and scores[first]:
        # A column called "id" is overruled only by one that has every id, where it has few.
        complete = (n for n in distinct if scores[n] == len(known) >= 2 * scores[first])
        return table, next(complete, first)
    best = max(distinct or candidates, key=scores.__getitem__, default=None)
    if best and scores[best]:
        rivals = [
            n
            for n in distinct
            if scores[n] == scores[best] and not table.text(n).equals(table.text(best))
        ]
        if rivals and column_names.is_index(best) and table.named:
            table.file.warn(
                f"the node ids were taken from the first column, which has no name, but "
                f"{rivals[0]!r} would fit too.",
                Remedy(f"take them from {rivals[0]!r}", "node_id", rivals[0]),
            )
        return table, best
    if cells.matches(known, r"^[0-9]{1,12}$").all() and len(known):
        numbers = pc.cast(known, pa.int64()).to_numpy()
        start = int(numbers.min() > 0)
        if numbers.max() - start == len(table) - 1:
            return table.with_arrays({ROW_NUMBER: np.arange(len(table)) + start}), ROW_NUMBER
    return table, first or next(iter(table.columns))


def choose_mass_id_column(table: Table, known: Column) -> str:
    """The column that names the most nodes. A column of amounts is never taken for it."""
    candidates = _candidates(table, column_names.IDS + column_names.LABELS)
    usual = [
        n for n in candidates if column_names.normalize(n) in column_names.IDS + column_names.LABELS
    ]
    if not table.named:
        return next(iter(table.columns))
    if not usual and len(candidates) > 1:
        # The last of several columns holds the amounts, unless another is named as they are.
        has_amounts = any(column_names.normalize(name) in _DATA for name in table.columns)
        candidates = candidates if has_amounts else candidates[:-1]
        # An index that stands beside a column of nodes only counts the rows.
        candidates.sort(key=column_names.is_index)

    def rows_matched(name: str) -> int:
        return int(
            cells.to_bools(pc.is_in(cells.canonical_ids(table.text(name).drop_null()), known)).sum()
        )

    best = max(candidates, key=rows_matched, default=next(iter(table.columns)))
    return usual[0] if usual and rows_matched(usual[0]) else best


def _candidates(table: Table, usual: tuple[str, ...]) -> list[str]:
    """The columns that may hold ids: those with a usual name, and then the others in order."""
    names = [name for name in table.columns if column_names.normalize(name) not in _DATA]
    names = names if table.named else names[:1]
    named = [found for name in usual if (found := column_names.find(names, (name,)))]
    return list(dict.fromkeys([*named, *names]))[:MAX_CANDIDATES]


def _count_known(table: Table, name: str, known: Column) -> int:
    values = cells.canonical_ids(pc.unique(pc.cast(table.text(name), TEXT).drop_null()))
    return int(cells.to_bools(pc.is_in(known, values)).sum())
