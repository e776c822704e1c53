"""Choose the columns of a mass table that give the amounts and the roles, and read them.

A table may have a column for each side, or one column of signed amounts, or amounts and a column
of roles. The title of its sheet may also give the role.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from psipm_core.arrays import Bools, Floats, Ints
from psipm_core.files.assembly.end_columns import holds_data
from psipm_core.files.tables import cells, column_names, site_words
from psipm_core.files.tables.table import Table
from psipm_core.problem import LARGEST

MAX_KINDS = 50  # a column with more distinct values than this is not one of roles
_ADVICE = "Write source or sink there, or give the amounts in the columns 'supply' and 'demand'"


class AmountColumns(NamedTuple):
    source: str | None = None
    sink: str | None = None
    either: str | None = None
    role: str | None = None

    @property
    def amounts(self) -> tuple[str, ...]:
        return tuple(filter(None, (self.source, self.sink, self.either)))


def choose_amount_columns(
    table: Table, rows: Ints, side: str | None, taken: Sequence[str]
) -> AmountColumns:
    """`rows` are surely sites. The others may be totals and remarks, or sites with a mistake."""
    sites = table.only(rows)
    axes = (site_words.position_columns(table.columns) or ())[:2]
    others = [
        name
        for name in table.columns
        if name not in (*taken, *axes)
        and holds_data(table, name)
        and column_names.normalize(name) not in column_names.IDS + column_names.LABELS
    ]
    if not others:
        raise table.file.error("a mass table needs a column of nodes and one of amounts")
    numeric = [
        name
        for name in others
        if cells.is_numeric(sites if holds_data(sites, name) else table, name)
        or column_names.normalize(name) in ("supply", "demand")
    ]
    role = _role_column(
        sites, [n for n in others if n not in numeric and holds_data(sites, n)], side
    )
    # Columns of remarks are not amounts. But if none has numbers, the error should quote a cell.
    others = numeric or [name for name in others if name != role]
    source = _amount_column(table, others, column_names.SOURCES, "source")
    sink = _amount_column(table, others, column_names.SINKS, "sink")
    either = _amount_column(table, others, column_names.AMOUNTS, "either")
    if not source and (side == "source" or (sink and not side)):
        source = None if either else column_names.find(others, ("capacity",))
    if source and sink:
        # A sheet of customers may also give their own stock, which is no supply.
        if side == "sink" and not column_names.find([source], column_names.SOURCES):
            return AmountColumns(sink=sink)
        if side == "source" and not column_names.find([sink], column_names.SINKS):
            return AmountColumns(source=source)
        return AmountColumns(source, sink)
    is_usual = column_names.find([source or sink or ""], column_names.KNOWN)
    if either and not is_usual and (role or not (source or sink)):
        return AmountColumns(either=either, role=role)
    if source or sink:
        return AmountColumns(source, sink, role=role)
    others = [name for name in others if not site_words.is_code(name)] or others
    if len(others) > 1:
        if table.named:
            table.file.warn(
                f"the columns {others[0]!r} and {others[1]!r} both hold numbers, and their "
                "meaning was guessed. Name the columns 'supply' and 'demand' to be sure."
            )
        if len(others) == 2 and role is None and side is None:
            return AmountColumns(others[0], others[1])
    return AmountColumns(either=next(iter(others), None), role=role)


def _amount_column(table: Table, names: list[str], usual: tuple[str, ...], side: str) -> str | None:
    if found := column_names.find(names, usual):
        return found
    fitting = [name for name in names if site_words.amount_side(name) == side]
    if len(fitting) > 1:
        table.file.warn(
            f"amounts were taken from {fitting[0]!r}, but {fitting[1]!r} may hold them."
        )
    return next(iter(fitting), None)


def _role_column(table: Table, texts: list[str], side: str | None) -> str | None:
    """The column that is best filled with roles. A sheet's own role is overruled only by both."""
    best, best_score = None, (0.0, False, False)
    for name in texts:
        values = pc.unique(table.text(name)).to_pylist()
        if len(values) > MAX_KINDS:
            continue
        roles = [site_words.role_of(value or "") for value in values]
        share = 1 - roles.count(None) / len(roles)
        is_named = bool(site_words.words(name) & {*site_words.ROLE_COLUMNS})
        has_both = {"source", "sink"} <= set(roles)
        if side and not (has_both and share == 1):
            continue
        score = (share + is_named, has_both, is_named)
        if (is_named or share == 1 or has_both) and score > best_score:
            best, best_score = name, score
    return best


def read_amounts(
    table: Table, columns: AmountColumns, side: str | None, decimal: str | None
) -> Floats:
    """The source and sink amount of each row, of shape (2, rows). NaN is not on that side."""
    source, sink, either, role = columns
    if source and sink:
        sides = np.array([_numbers(table, name, decimal, 0) for name in (source, sink)])
        if (negative := sides.min(axis=0) < 0).any():
            raise table.error(negative.argmax(), "a mass cannot be negative")
        table.file.note(f"source mass from {source!r} and sink mass from {sink!r}.")
        filled = [cells.to_bools(table.text(name).is_valid()) for name in (source, sink)]
        return np.where(filled, sides, np.nan)
    column = source or sink or either
    is_sink = bool(sink) or side == "sink"
    supply = _numbers(table, column, decimal, None) if column else np.ones(len(table))
    if side == "sink" and (supply <= 0).all():  # demands, written as negative supplies
        supply = -supply
    is_clear_without_role = bool((supply < 0).any() or source or sink)
    is_source = _roles(table, role, required=not is_clear_without_role) if role else None
    meaning = f"on the side that {role!r} says"
    if is_source is None:
        is_source = (supply < 0) if is_sink else (supply >= 0)
        meaning = f"positive at a {'sink' if is_sink else 'source'}"
        if not (is_clear_without_role or side or column_names.find([column or ""], ("mass",))):
            _report_no_roles(table, column)
    table.file.note(f"amounts from {column!r}, {meaning}.")
    return np.where([is_source, ~is_source], np.abs(supply), np.nan)


def _numbers(table: Table, name: str, decimal: str | None, blank: float | None) -> Floats:
    values = cells.finite(table, name, decimal, blank)
    if (too_large := np.abs(values) > LARGEST).any():
        raise table.error(too_large.argmax(), f"{name} is beyond ±{LARGEST:g}")
    return values


def _roles(table: Table, column: str, *, required: bool) -> Bools | None:
    """Whether each row is a source. If that is unclear: an error if `required`, or else None."""
    values = [value or "" for value in table.text(column).to_pylist()]
    roles = {value: site_words.role_of(value) for value in dict.fromkeys(values)}
    unknown = [value for value, role in roles.items() if role is None]
    found = set(roles.values())
    if not unknown and (len(found) == 2 or (required and len(roles) == 1)):
        return np.array([roles[value] == "source" for value in values], bool)
    if not required:
        return None
    if unknown:
        cause = f"the column {column!r} has {unknown[0][:40]!r}, which is not clearly a role"
        raise table.error(values.index(unknown[0]), f"{cause}. {_ADVICE}")
    cause = f"every value in the column {column!r} means a {found.pop()}, so the roles are unclear"
    raise table.file.error(f"{cause}. {_ADVICE}")


def _report_no_roles(table: Table, column: str | None) -> None:
    """Refuse a list of sites with no roles. A plain list of nodes is all sources."""
    texts = [name for name in table.columns if not cells.is_numeric(table, name)]
    cause = f"nothing says which amounts in {column!r} are supplies and which are demands"
    if len(texts) > 1:
        cause += f", and the column {texts[-1]!r} holds no known roles"
    advice = "Add a column 'role' with source or sink, or use the columns 'supply' and 'demand'"
    if site_words.position_columns(table.columns):
        raise table.file.error(f"{cause}. {advice}")
    if table.named and len(table) > 1:
        table.file.warn(f"{cause}, so all were read as supplies. {advice}.")
