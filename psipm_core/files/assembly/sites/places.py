"""Find where each row of a mass table is: at a node that it names, or at a position."""

import unicodedata
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from psipm_core.arrays import Bools, Floats, Ints
from psipm_core.errors import InputError
from psipm_core.files.assembly.id_column import choose_mass_id_column
from psipm_core.files.assembly.sites.positions import read_positions
from psipm_core.files.tables import cells, column_names, site_words
from psipm_core.files.tables.table import TEXT, Table
from psipm_core.graphs.graph import Graph
from psipm_core.messages import Remedy

_NODE_COLUMNS = ("node", "nodeid", "vertex", "vertexid", "osmid")


@dataclass(frozen=True, eq=False)
class Places:
    """A node or a point for each row. A row with neither is a total, a remark or a mistake."""

    table: Table
    nodes: Ints  # -1 where the row names no node
    points: Floats  # NaN where it has no position
    node_column: str | None
    positions: tuple[str, ...] = ()  # the columns of x and y, if they are in use

    @property
    def found(self) -> Bools:
        return np.asarray((self.nodes >= 0) | np.isfinite(self.points).all(axis=1))

    @property
    def likely_rows(self) -> Ints:
        """The rows to guess the meaning of the columns from."""
        return np.flatnonzero(self.found | ~self.found.any())

    @property
    def columns(self) -> tuple[str, ...]:
        return (*filter(None, [self.node_column]), *self.positions)

    def error(self, row: int, graph: Graph) -> InputError:
        """Why a row that should be a site has no place."""
        table = self.table
        if self.positions:
            x, y = (f"{n} is {(table.text(n)[row].as_py() or '')[:40]!r}" for n in self.positions)
            return table.error(row, f"the site has no usable position: {x} and {y}")
        assert self.node_column is not None
        cells.require_real_ids(only := table.only(np.array([row])), self.node_column)
        try:
            graph.find(cells.ids(only, self.node_column)[0].as_py())
        except InputError as error:
            if only.text(self.node_column).null_count:
                return error
            if graph.coordinates is None and site_words.position_columns(table.columns):
                cause = f"{error} The sites have positions, but the graph's nodes have none"
                return table.error(row, cause, Remedy("give the nodes positions", "nodes"))
            return table.error(row, str(error))
        return table.error(row, f"{self.node_column} names no node")


def find_places(
    table: Table, graph: Graph, decimal: str | None, to_degrees: Callable[[Floats], Floats] | None
) -> Places:
    known = pa.array([*graph.ids, *(graph.labels or ())], TEXT)
    column = choose_mass_id_column(table, known)
    if column in (ends := column_names.find_ends(table.columns) or ()):
        raise table.file.error(
            "its rows are trips from {!r} to {!r}, but a mass table has one node in each row. Give "
            "each node's departures as its supply, and its arrivals as its demand".format(*ends)
        )
    column, nodes = _best_match(table, column, graph)
    by_name = Places(table, nodes, np.full((len(table), 2), np.nan), column)
    axes = site_words.position_columns(table.columns)
    if axes is None or graph.coordinates is None or not graph.edges:
        return by_name
    is_node_column = column_names.normalize(column) in _NODE_COLUMNS
    is_trusted = is_node_column or not cells.is_numeric(table, column)
    has_position = cells.matches(table.text(axes[0]), r"\d")
    if not has_position.any():
        return by_name
    if is_node_column and (nodes >= 0).any() and (nodes[has_position] >= 0).all():
        return by_name
    if not graph.geographic and axes[2] and (nodes[has_position] >= 0).all() and is_trusted:
        return by_name
    points = read_positions(table, axes, graph, decimal, to_degrees)
    has_position = np.isfinite(points[:, 0])
    # A site's own number or name may also be a node's, by chance. So its position comes first.
    is_at_node = np.isclose(points, graph.coordinates[nodes], rtol=1e-9, atol=0).all(axis=1)
    if has_position.any() and (is_at_node & (nodes >= 0))[has_position].all():
        return by_name
    nodes = np.where((has_position & ~is_node_column) | (not is_trusted), -1, nodes)
    return Places(table, nodes, points, column if is_node_column else None, axes[:2])


def _best_match(table: Table, first_choice: str, graph: Graph) -> tuple[str, Ints]:
    """Another column of text is taken if it names more nodes, in any letter case."""
    best = first_choice, _match(table, first_choice, graph)
    if table.named and 2 * (best[1] >= 0).sum() <= len(table):
        for name in list(table.columns)[:10]:
            if name != first_choice and not cells.is_numeric(table, name):
                nodes = _match(table, name, graph)
                if (nodes >= 0).sum() > (best[1] >= 0).sum():
                    best = name, nodes
    return best


def _match(table: Table, column: str, graph: Graph) -> Ints:
    """Match by id, then by label, and then by either in any letter case. -1 if none, or several."""
    ids = pa.array(graph.ids, TEXT)
    written = cells.normalize_text(table.text(column))
    names = pc.if_else(pc.is_in(written, ids), written, cells.canonical_ids(written.fill_null("")))
    nodes: Ints = pc.index_in(names, ids).fill_null(-1).to_numpy().astype(np.intp)
    labels = graph.labels or ()
    stages: tuple[tuple[Callable[[str], str], list[tuple[int, str]]], ...] = ()
    if (nodes < 0).any():
        stages = (str, [*enumerate(labels)]), (_folded, [*enumerate(graph.ids), *enumerate(labels)])
    for key, entries in stages:
        index: dict[str, int] = {}
        for node, name in entries:
            if name and index.setdefault(key(name), node) != node:
                index[key(name)] = -1
        rows = np.flatnonzero(nodes < 0)
        pairs = zip(written.take(rows).to_pylist(), names.take(rows).to_pylist(), strict=True)
        nodes[rows] = [index.get(key(a or ""), index.get(key(b or ""), -1)) for a, b in pairs]
    return nodes


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())
