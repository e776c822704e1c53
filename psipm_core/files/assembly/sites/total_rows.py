"""Tell the sites in a mass table from its rows of totals and of remarks."""

import difflib
import re

import numpy as np

from psipm_core.arrays import Bools, Floats, Ints
from psipm_core.files.assembly.sites.amounts import AmountColumns
from psipm_core.files.assembly.sites.places import Places
from psipm_core.files.tables import cells, site_words
from psipm_core.files.tables.table import Table
from psipm_core.graphs.graph import Graph
from psipm_core.graphs.sites import ROLES

MAX_OTHER_ROWS = 200
_UNIT = re.compile(
    r"(?i)[-–—°$€£%]|[(\[]\D{1,20}[)\]]|deg(rees)?|k?[gm]|t|l|ton(ne)?s|units|pcs|pallets"
)


def site_rows(
    table: Table, places: Places, columns: AmountColumns, graph: Graph, decimal: str | None
) -> Ints:
    """The rows that are sites. Any other row must have no amount, or be a total.

    A total has no place. It is recognized by a word such as "total", or by its amounts.
    """
    found = places.found
    others = np.flatnonzero(~found)
    if not len(others):
        return np.arange(len(table))
    if len(others) > MAX_OTHER_ROWS or not found.any() or not columns.amounts:
        raise places.error(int(others[0]), graph)
    amounts = np.column_stack([_numbers(table, name, decimal) for name in columns.amounts])
    groups = [found]
    if columns.role:
        roles = [site_words.role_of(v or "") for v in table.text(columns.role).to_pylist()]
        groups += [found & (np.array(roles, object) == role) for role in ("source", "sink")]
    rest = table.only(others)
    texts = {name: rest.text(name).to_pylist() for name in table.columns}
    for at, row in enumerate(others.tolist()):
        written = [texts[name][at] or "" for name in columns.amounts]
        words = [v[at] for name, v in texts.items() if v[at] and name not in columns.amounts]
        label = " ".join(word for word in words if not word.startswith(cells.MERGED))
        where = f"{table.location_kind} {table.locations[row]}" + f" ({label[:40]!r})" * bool(label)
        says_total = bool(site_words.TOTAL.search(label[:200])) or any(
            text.upper().startswith(f"{cells.UNCOMPUTED}=SUM") for text in written
        )
        has_amount = any(
            text.strip("-–—") and text != heading and not text.startswith(cells.MERGED)
            for text, heading in zip(written, columns.amounts, strict=True)
        )
        role = site_words.role_of(texts[columns.role][at] or "") if columns.role else None
        summed = _rows_summed(amounts, row, found, groups)
        # A lone depot supplies the sum of its customers, so a sum of the other role says nothing.
        if role and not says_total:
            summed = _rows_summed(amounts, row, found, [groups[1 + ROLES.index(role)]])
        has_position = any(re.search(r"\d", texts[name][at] or "") for name in places.positions)
        if row == 0 and all(_UNIT.fullmatch(cell) for cell in (*words, *filter(None, written))):
            table.file.note(f"skipped {where}, which gives only units.")
        elif not has_amount:
            table.file.note(f"skipped {where}, which has no amount and is not a site.")
        elif says_total and (summed or np.isnan(amounts[row]).all()):
            table.file.note(f"skipped {where}, which is a total.")
        elif says_total and not role:
            table.file.warn(f"skipped {where} as a total, but it is not the sum of the sites.")
        elif not has_position and (
            summed > 1
            or (summed and not role and _may_total_one_site(table, amounts, row, label, graph))
        ):
            table.file.warn(
                f"skipped {where} as a total, because it has no place and its amount is the sum "
                "of other rows. If it is a site, correct its name or position."
            )
        else:
            raise places.error(row, graph)
    return np.flatnonzero(found)


def _may_total_one_site(table: Table, amounts: Floats, row: int, label: str, graph: Graph) -> bool:
    """It must be the last row, fill every column of amounts, and not look like a node's name."""
    if not table.named or row < len(table) - 1 or np.isnan(amounts[row]).any():
        return False
    return not difflib.get_close_matches(
        label[:60], [*graph.ids[:5000], *(graph.labels or ())[:5000]], 1, 0.75
    )


def _numbers(table: Table, name: str, decimal: str | None) -> Floats:
    values = np.full(len(table), np.nan)
    rows = np.flatnonzero(cells.matches(table.text(name), cells.NUMBER_LIKE))
    values[rows] = cells.numbers(table.only(rows), name, decimal)
    return values


def _rows_summed(amounts: Floats, row: int, found: Bools, groups: list[Bools]) -> int:
    """How many sites add up to this row, or 0. Each group is a part of the sites, `found`.

    A total may cover a whole group, its sites above the row, or those since the last other row.
    """
    stated, index = ~np.isnan(amounts[row]), np.arange(len(amounts))
    block_start = np.flatnonzero(~found[:row]).max(initial=-1)
    spans = (index >= 0, index < row, (index < row) & (index > block_start))
    counts = [0]
    for part in (np.nan_to_num(amounts[g & span][:, stated]) for g in groups for span in spans):
        if np.allclose(part.sum(axis=0), amounts[row, stated], rtol=1e-6, atol=0):
            counts.append(int(part.any(axis=1).sum()))
    return max(counts)
