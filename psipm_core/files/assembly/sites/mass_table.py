"""Read source and sink mass from tables of nodes or of named sites."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from psipm_core.arrays import Floats, Ints, sum_at
from psipm_core.errors import warnings_in_errors
from psipm_core.files.assembly.sites.amounts import choose_amount_columns, read_amounts
from psipm_core.files.assembly.sites.places import Places, find_places
from psipm_core.files.assembly.sites.positions import snap_and_report
from psipm_core.files.assembly.sites.total_rows import site_rows
from psipm_core.files.tables import cells, column_names, site_words
from psipm_core.files.tables.contents import Contents, MassTable
from psipm_core.files.tables.table import Table
from psipm_core.graphs.graph import Graph
from psipm_core.graphs.mass import Mass
from psipm_core.graphs.sites import ROLES, Site


def mass_from_tables(
    contents: Contents, graph: Graph, decimal: str | None
) -> tuple[Mass, tuple[Site, ...]]:
    """Add up the mass in all the tables. Rows become sites if they have names or positions."""
    file = contents.mass[0].table.file
    # The caller adds the warnings of the graph's own file to any error.
    with warnings_in_errors(() if file is contents.edges.file else file.warnings):
        parts = [_read_table(sheet, contents, graph, decimal) for sheet in contents.mass]
    nodes = np.concatenate([places.nodes for places, _, _ in parts])
    amounts = np.concatenate([amounts for _, amounts, _ in parts], axis=1)
    moved = np.full(len(nodes), np.nan)
    if all(names is None for _, _, names in parts) and (nodes >= 0).all():
        return _mass(nodes, amounts, graph), ()

    names = [name for places, _, given in parts for name in _site_names(places, given, graph)]
    is_source = ~np.isnan(amounts[0]) & ~(amounts[1] > np.nan_to_num(amounts[0]))
    if len(rows := np.flatnonzero(nodes < 0)):
        points = np.concatenate([places.points for places, _, _ in parts])[rows]
        listed = [names[row] for row in rows]
        nodes[rows], moved[rows] = snap_and_report(file, graph, points, is_source[rows], listed)
    mass = _mass(nodes, amounts, graph)
    is_listed = (amounts > 0) | (np.array([is_source, ~is_source]) & ~np.isnan(amounts))
    distances = [None if np.isnan(apart) else float(f"{apart:.4g}") for apart in moved.tolist()]
    return mass, tuple(
        Site(names[row], nodes[row], ROLES[side], amounts[side, row], distances[row])
        for row, side in np.argwhere(is_listed.T).tolist()
    )


def _mass(nodes: Ints, amounts: Floats, graph: Graph) -> Mass:
    return Mass(*(sum_at(nodes, side, graph.nodes) for side in np.nan_to_num(amounts)))


def _read_table(
    sheet: MassTable, contents: Contents, graph: Graph, decimal: str | None
) -> tuple[Places, Floats, list[str | None] | None]:
    """The place of each site, its amounts as in `read_amounts`, and any names."""
    table = sheet.table
    if not len(table):
        raise table.file.error("the mass table has a header, but no rows below it")
    places = find_places(table, graph, decimal, contents.to_degrees)
    columns = choose_amount_columns(table, places.likely_rows, sheet.side, places.columns)
    table.warn_if_hidden(*columns.amounts, columns.role)
    rows = site_rows(table, places, columns, graph, decimal)
    table = table.only(rows)
    places = replace(places, table=table, nodes=places.nodes[rows], points=places.points[rows])
    name = _name_column(table, places, (*columns.amounts, columns.role))
    names = cells.normalize_text(table.text(name)).to_pylist() if name else None
    return places, read_amounts(table, columns, sheet.side, decimal), names


def _name_column(table: Table, places: Places, taken: Sequence[str | None]) -> str | None:
    """The column that names the sites, if they have other names than their nodes."""
    free = [name for name in table.columns if name not in (*places.columns, *taken)]
    texts = [name for name in free if not cells.is_numeric(table, name)]
    usual = column_names.find(free, site_words.NAME_COLUMNS[:4]) or next(
        (n for n in texts if site_words.words(n) & {*site_words.NAME_COLUMNS}),
        next((n for n in texts if site_words.role_of(n) and not site_words.amount_side(n)), None),
    )
    if usual or not places.positions:
        return usual
    return next(iter(texts), None) or column_names.find(free, column_names.IDS)


def _site_names(places: Places, given: list[str | None] | None, graph: Graph) -> list[str]:
    """A site with no name takes that of its node, or else that of its row."""
    table = places.table
    return [
        (given and given[row])
        or (graph.node_name(node) if node >= 0 else "")
        or f"Site on {table.location_kind} {table.locations[row]}"
        for row, node in enumerate(places.nodes.tolist())
    ]
