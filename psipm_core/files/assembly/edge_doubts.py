"""Warn of edge lists that are read correctly as graphs, but may mean something else."""

import numpy as np
from scipy.sparse import csgraph

from psipm_core.arrays import Floats, Ints
from psipm_core.files.assembly.direction_marks import ONE_WAY
from psipm_core.files.tables import column_names
from psipm_core.files.tables.cells import matches
from psipm_core.files.tables.table import Table

MAX_COMPARED_NODES = 300  # shortest paths between all of them take a few milliseconds
_YES, _NO = r"(?i)^(true|yes|y|x|1)$", r"(?i)^(false|no|n|0)$"
# The usual names of a column that says whether an edge is in use, and the values that say no.
_CLOSED_MARKS = (
    (("status", "state"), r"(?i)^(closed|blocked|inactive|disabled|out of service)$"),
    (("closed", "isclosed", "blocked", "disabled"), _YES),
    (("open", "isopen", "active", "isactive", "enabled", "available", "inservice"), _NO),
)


def warn_of_closed_edges(table: Table) -> None:
    for names, mark in _CLOSED_MARKS:
        if (column := table.find(names)) and (closed := matches(table.text(column), mark)).any():
            row = int(closed.argmax())
            table.file.warn(
                f"{column} is {table.text(column)[row].as_py()!r} on {table.place(row)}, but that "
                "edge was read as open. To close an edge, delete it or give it the cost inf."
            )


def warn_of_transport_routes(table: Table, tails: Ints, heads: Ints, costs: Floats) -> None:
    """Warn if a two-way edge list may be a transportation table with a row for each route."""
    if not table.named or len(costs) < 4 or costs.min() < 0 or costs.min() == costs.max():
        return
    if (nodes := int(max(tails.max(), heads.max())) + 1) > MAX_COMPARED_NODES:
        return
    sources, sinks = np.unique(tails), np.unique(heads)
    if min(len(sources), len(sinks)) < 2 or 2 * len(costs) <= len(sources) * len(sinks):
        return
    if len(np.intersect1d(sources, sinks)):
        if costs[tails == heads].any() and not column_names.find_ends(table.columns):
            table.file.warn(
                "the two columns of ends share ids, and an edge from an id to itself has a cost. "
                "Each id was read as one node. If the columns list different places, give them "
                "different ids, such as P1 and M1."
            )
        return
    direct = np.full((nodes, nodes), np.inf)
    np.minimum.at(direct, (tails, heads), costs)
    graph = csgraph.csgraph_from_dense(direct, null_value=np.inf)
    shortest = csgraph.dijkstra(graph, directed=False, indices=sources)[:, sinks]
    if (shortest < direct[np.ix_(sources, sinks)] * (1 - 1e-9)).any():
        table.file.warn(
            "every edge goes from one group of nodes to another, as from plants to markets. The "
            "edges were read as two-way, so mass may take a cheaper way back through the first "
            "group.",
            ONE_WAY,
        )
