"""Decide which ways each edge runs: from the format, a column of marks, or a reverse cost."""

from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from psipm_core.arrays import Bools, Floats, Ints
from psipm_core.files.assembly.direction_marks import (
    BACKWARD,
    BOTH,
    BOTH_WAYS,
    NEITHER,
    ONE_WAY,
    read_marks,
)
from psipm_core.files.assembly.edge_doubts import warn_of_closed_edges, warn_of_transport_routes
from psipm_core.files.input.choices import Choices
from psipm_core.files.tables import cells, column_names
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.table import Table
from psipm_core.formatting import counted
from psipm_core.problem import LARGEST


@dataclass(frozen=True, eq=False)
class Edges:
    """The edges of the graph. Edge i comes from row i of `table`."""

    table: Table
    tails: Ints
    heads: Ints
    costs: Floats
    directed: Bools
    rows: Ints  # in the table as it was read

    def only(self, rows: Ints) -> "Edges":
        ends = self.tails[rows], self.heads[rows]
        costs, directed = self.costs[rows], self.directed[rows]
        return Edges(self.table.only(rows), *ends, costs, directed, self.rows[rows])

    def turned(self, which: Bools) -> "Edges":
        tails, heads = np.where(which, [self.heads, self.tails], [self.tails, self.heads])
        return replace(self, tails=tails, heads=heads)

    def has_opposite(self) -> Bools:
        """For each edge, whether another row joins the same nodes in the opposite order."""
        span = max(self.tails.max(initial=0), self.heads.max(initial=0)) + 1
        keys, opposite = pa.array(self.tails * span + self.heads), self.heads * span + self.tails
        return cells.to_bools(pc.is_in(pa.array(opposite), keys))


def orient_edges(
    contents: Contents,
    tails: Ints,
    heads: Ints,
    cost_column: str | None,
    costs: Floats,
    choices: Choices,
    notes: list[str],
) -> Edges:
    """Give each row its direction. A row may become two edges, or none if its cost is infinite."""
    table = contents.edges
    edges = Edges(table, tails, heads, costs, np.zeros(len(table), bool), np.arange(len(table)))
    reverse = reverse_cost_columns(table, cost_column) if contents.directed is None else None
    if reverse:
        edges = _with_reverse_costs(edges, *reverse, cost_column, choices, notes)
    elif choices.directed is not None:
        edges.directed[:] = choices.directed and not contents.symmetric
    else:
        edges, why = _guess_directions(edges, contents)
        directed = edges.directed
        how = (
            "undirected"
            if not directed.any()
            else "directed"
            if directed.all()
            else "partly directed"
        )
        notes.append(f"The edges are {how}, {why}.")
    if (infinite := edges.costs == np.inf).any():
        notes.append(f"Left out {counted(infinite.sum(), 'edge')} with an infinite cost.")
        edges = edges.only(np.flatnonzero(~infinite))
    warn_of_closed_edges(edges.table)
    if ((edges.costs < 0) & ~edges.directed).any():
        table.file.warn(
            "an undirected edge has a negative cost, so sending mass back and forth on it lowers "
            "the total cost.",
            ONE_WAY,
        )
    return edges


def _guess_directions(edges: Edges, contents: Contents) -> tuple[Edges, str]:
    """Return the edges with their directions, and the reason as a phrase."""
    if contents.directed is not None:
        edges.directed[:] = contents.directed
        _warn_if_marks_disagree(edges)
        return edges, "as the file says"
    column, marks = read_marks(edges.table, strict=True)
    is_osmnx = bool(
        edges.table.find(("osmid",)) and edges.table.find(("key", "reversed", "oneway"))
    )
    if is_osmnx or edges.table.find(("reversed",)):
        # OSMnx gives a two-way street a row for each way, and has already turned one-way streets.
        opposite = edges.has_opposite()
        if opposite[marks == BOTH].all() if column else is_osmnx and opposite.any():
            edges.directed[:] = True
            return edges, "since OSMnx writes a row for each way"
    if not column:
        _warn_if_likely_directed(edges, contents)
        return edges, "since the file does not say"
    edges = replace(edges.turned(marks == BACKWARD), directed=marks != BOTH)
    return edges.only(np.flatnonzero(marks != NEITHER)), f"as {column!r} says"


def _warn_if_marks_disagree(edges: Edges) -> None:
    """The format has given the directions, but an attribute of the edges may say otherwise."""
    column, marks = read_marks(edges.table, strict=False)
    if column is None:
        return
    stated = cells.to_bools(edges.table.text(column).is_valid())
    if (stated & (marks != BOTH) & ~edges.directed).any():
        text = f"the graph is undirected, but {column!r} marks some edges as one way."
        edges.table.file.warn(f"{text} They were read as two-way.", ONE_WAY)
    elif (stated & (marks == BOTH) & edges.directed & ~edges.has_opposite()).any():
        text = f"the graph is directed, but {column!r} marks some edges as two-way."
        edges.table.file.warn(f"{text} They were read as one way.", BOTH_WAYS)


def _warn_if_likely_directed(edges: Edges, contents: Contents) -> None:
    file = edges.table.file
    warn_of_transport_routes(edges.table, edges.tails, edges.heads, edges.costs)
    if contents.comment_says_directed and not edges.has_opposite().all():
        file.warn(
            "a comment calls the graph directed, but every edge was read as two-way.", ONE_WAY
        )
    elif (row := _row_with_cheaper_opposite(edges)) is not None:
        file.warn(
            f"{edges.table.place(row)} has the ends of another "
            "edge in the opposite order, and a different cost. Both were read as two-way, so the "
            "lower cost applies in both directions.",
            ONE_WAY,
        )


def _row_with_cheaper_opposite(edges: Edges, sample: int = 50_000) -> int | None:
    """A row that costs more than the cheapest row in the opposite direction, if there is one.

    To save time on a large table, only the edges among its first nodes are compared.
    """
    if not len(edges.costs) or edges.costs.min() == edges.costs.max():
        return None
    highest = np.maximum(edges.tails, edges.heads)
    span = int(highest.max()) + 1
    rows = np.flatnonzero(highest <= span * sample // len(highest))
    tails, heads = edges.tails[rows], edges.heads[rows]
    keys, which = np.unique(tails * span + heads, return_inverse=True)
    cheapest = np.full(len(keys), np.inf)
    np.minimum.at(cheapest, which, edges.costs[rows])
    at = np.searchsorted(keys, heads * span + tails).clip(max=len(keys) - 1)
    differs = (keys[at] == heads * span + tails) & (cheapest[which] > cheapest[at])
    return int(rows[differs.argmax()]) if differs.any() else None


def reverse_cost_columns(table: Table, cost_column: str | None) -> tuple[str, str] | None:
    """A column of costs and the column of its costs in the opposite direction, as in pgRouting."""
    for forward in filter(None, (cost_column, table.find(("cost",)))):
        name = column_names.normalize(forward)
        words = ("reverse", "rev", "r", "back", "backward", "return")
        if backward := table.find(
            (*(w + name for w in words), *(name + w for w in words if w != "r"))
        ):
            return None if backward == cost_column else (forward, backward)
    return None


def _with_reverse_costs(
    edges: Edges,
    forward: str,
    backward: str,
    cost_column: str | None,
    choices: Choices,
    notes: list[str],
) -> Edges:
    """A negative, infinite or blank cost means that there is no way in that direction.

    If the costs come from a third column, `forward` and `backward` only say which ways exist.
    """
    along, against = (cells.numbers(edges.table, n, choices.decimal) for n in (forward, backward))
    has_along, has_against = ((costs >= 0) & (costs <= LARGEST) for costs in (along, against))
    if forward != cost_column:
        along = against = edges.costs
    two_way = has_along & has_against & (along == against)
    first, second = np.flatnonzero(has_along), np.flatnonzero(has_against & ~two_way)
    rows = np.r_[first, second]
    oriented = edges.only(rows).turned(np.arange(len(rows)) >= len(first))
    notes.append(f"Directions from {forward!r} and {backward!r}: a negative cost means no way.")
    directed = ~two_way[rows] & (choices.directed is not False)
    return replace(oriented, costs=np.r_[along[first], against[second]], directed=directed)
