"""A graph with named nodes and directed or undirected edges, and its conversion to arcs."""

import difflib
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from psipm_core.arrays import Bools, Floats, Ints
from psipm_core.errors import InputError
from psipm_core.graphs.layout import Projection, lay_out
from psipm_core.graphs.shapes import Polylines
from psipm_core.problem import Problem

# A node column. Where it is 1, routes may start or end at the node, but may not pass through it.
NO_THROUGH_TRAFFIC = "no_through_traffic"


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Graph:
    """The named nodes and the edges of a scenario, as found in `Scenario.graph`.

    A directed edge stands for one arc, and an undirected edge for one arc in each direction. The
    arcs of the problem are the edges in order, followed by the reverse of each undirected edge.

    Attributes:
        ids: The id of each node, as in its file. A node's number is its index here.
        tails: The number of the first node of each edge. Shape (edges,).
        heads: The number of the second node of each edge. Shape (edges,).
        costs: The cost of moving one unit of mass along each edge. Shape (edges,).
        directed: Whether each edge can be used only from tail to head. Shape (edges,).
        lower: The least flow from tail to head. Shape (edges,), or None for 0 everywhere.
        capacity: The most flow in each direction. Shape (edges,), or None for no limit.
        closed: Whether each edge is closed. A closed edge carries nothing, whatever its bounds.
            Shape (edges,), or None if all are open.
        labels: A name to show for each node, or None.
        coordinates: The x and y of each node. Shape (nodes, 2), or None.
        geographic: Whether the coordinates are longitude and latitude.
        columns: Other numbers about the nodes, by column name. Each has shape (nodes,).
        name: The title of the graph.
        edge_names: A name for each edge, such as that of its street, or None.
        bends: For each edge, the coordinates of the points that it passes between its tail and
            its head. None if all edges are straight.

    Examples:
        >>> from psipm_core import load_sample
        >>> graph = load_sample("four-nodes").graph
        >>> graph.nodes, graph.edges, list(graph.ids)
        (4, 5, ['A', 'B', 'C', 'D'])
    """

    ids: Sequence[str]
    tails: Ints
    heads: Ints
    costs: Floats
    directed: Bools
    lower: Floats | None = None
    capacity: Floats | None = None
    closed: Bools | None = None
    labels: Sequence[str] | None = None
    coordinates: Floats | None = None
    geographic: bool = False
    columns: Mapping[str, Floats] = field(default_factory=dict)
    name: str = "Graph"
    edge_names: Sequence[str] | None = None
    bends: Polylines | None = None

    @property
    def nodes(self) -> int:
        """The number of nodes."""
        return len(self.ids)

    @property
    def edges(self) -> int:
        """The number of edges."""
        return len(self.tails)

    @property
    def bounded(self) -> bool:
        """Whether any edge has a finite capacity, or a lower bound other than 0."""
        capped = self.capacity is not None and bool(np.isfinite(self.capacity).any())
        return capped or (self.lower is not None and bool(self.lower.any()))

    @property
    def as_solved(self) -> "Graph":
        """The graph as the solver gets it: each closed edge has a capacity of 0 instead."""
        if self.closed is None:
            return self
        capacity = np.where(self.closed, 0, np.inf if self.capacity is None else self.capacity)
        lower = None if self.lower is None else np.where(self.closed, 0, self.lower)
        return replace(self, lower=lower, capacity=capacity, closed=None)

    @cached_property
    def edge_of_arc(self) -> Ints:
        """The number of the edge that each arc belongs to. Shape (arcs,)."""
        return np.concatenate([np.arange(self.edges), np.flatnonzero(~self.directed)])

    @cached_property
    def positions(self) -> Floats:
        """Where to draw each node, with y upwards and one scale on both axes. Shape (nodes, 2)."""
        if self.coordinates is None:
            return lay_out(self.tails, self.heads, self.nodes)
        return self.projection.project(self.coordinates)

    @cached_property
    def projection(self) -> Projection:
        """The map from `coordinates` to `positions`."""
        if self.geographic and self.coordinates is not None and self.nodes:
            return Projection.of(self.coordinates)
        return Projection()

    def node_name(self, node: int) -> str:
        """Give the name to show for a node.

        Args:
            node: The number of the node.

        Returns:
            Its label if it has one, and otherwise its id.

        Examples:
            >>> from psipm_core import load_sample
            >>> graph = load_sample("four-nodes").graph
            >>> graph.node_name(2)
            'C'
        """
        return (self.labels[node] if self.labels else "") or self.ids[node]

    def street_name(self, edge: int) -> str:
        """The name of an edge, or an empty text if it has none."""
        return self.edge_names[edge] if self.edge_names else ""

    def edge_lines(self, *, projected: bool = False) -> Polylines:
        """Each edge's points from tail to head, as `coordinates` or else as `positions`."""
        as_given = self.coordinates is not None and not projected
        nodes = self.coordinates if self.coordinates is not None and as_given else self.positions
        bends = self.bends or Polylines(np.zeros((0, 2)), np.zeros(self.edges + 1, np.intp))
        if not as_given:
            bends = replace(bends, points=self.projection.project(bends.points))
        return bends.with_ends(nodes[self.tails], nodes[self.heads])

    def find(self, name: str) -> int:
        """Find a node by its id or, if no id matches, by its label.

        Args:
            name: The id or the label. Upper and lower case are different.

        Returns:
            The number of the node.

        Raises:
            InputError: If no node has this name, or several nodes have this label.

        Examples:
            >>> from psipm_core import load_sample
            >>> graph = load_sample("four-nodes").graph
            >>> graph.find("C")
            2
        """
        name = unicodedata.normalize("NFC", name)
        if name in self._by_id:
            return self._by_id[name]
        if len(labelled := self._by_label.get(name, [])) == 1:
            return labelled[0]
        if labelled:
            ids = ", ".join(self.ids[node] for node in labelled[:5])
            raise InputError(f"Several nodes are labelled {name!r}; use an id, such as {ids}.")
        similar = difflib.get_close_matches(
            name[:60], [*self.ids[:5000], *islice(self._by_label, 5000)], 1
        )
        example = f"ids look like {self.ids[0]!r}." if self.nodes else "the graph is empty."
        hint = f"did you mean {similar[0]!r}?" if similar else example
        raise InputError(f"There is no node {name[:60]!r}; {hint}")

    @cached_property
    def _by_id(self) -> dict[str, int]:
        return {name: node for node, name in enumerate(self.ids)}

    @cached_property
    def _by_label(self) -> dict[str, list[int]]:
        nodes: dict[str, list[int]] = {}
        for node, label in enumerate(self.labels or ()):
            nodes.setdefault(label, []).append(node)
        return nodes

    def problem(self, supply: ArrayLike) -> Problem:
        """The problem on this graph's arcs. `supply` has an entry for each node."""
        if self.closed is not None:
            return self.as_solved.problem(supply)
        undirected = ~self.directed
        tails = np.r_[self.tails, self.heads[undirected]]
        heads = np.r_[self.heads, self.tails[undirected]]
        capacity = None if self.capacity is None else self.capacity[self.edge_of_arc]
        if NO_THROUGH_TRAFFIC in self.columns and np.shape(supply) == (self.nodes,):
            # Mass may leave such a node only if it is a source, and enter only if it is a sink.
            is_zone, sign = self.columns[NO_THROUGH_TRAFFIC] == 1, np.sign(supply)
            barred = (is_zone & (sign <= 0))[tails] | (is_zone & (sign >= 0))[heads]
            capacity = np.where(barred, 0, np.inf if capacity is None else capacity)
        lower = None if self.lower is None else np.r_[self.lower, np.zeros(undirected.sum())]
        return Problem(tails, heads, self.costs[self.edge_of_arc], supply, lower, capacity)

    def each_way(self, per_arc: ArrayLike) -> tuple[Floats, Floats]:
        """Split values on arcs into two arrays on edges: tail to head, and head to tail.

        Values for the helper arcs of a problem with unequal totals are left out.
        """
        values = np.asarray(per_arc, dtype=np.float64)
        against = np.zeros(self.edges)
        against[~self.directed] = values[self.edges : len(self.edge_of_arc)]
        return values[: self.edges], against

    def net(self, flow: ArrayLike) -> Floats:
        """Convert a flow on arcs into a net flow on edges.

        Args:
            flow: The flow on each arc, such as `Result.flow`. Shape (arcs,).

        Returns:
            For each edge, the flow from tail to head minus the opposite flow. Shape (edges,).

        Examples:
            >>> from psipm_core import load_sample
            >>> graph = load_sample("four-nodes").graph
            >>> graph.net([3, 0, 0, 0, 0, 1, 0, 0, 0, 2])
            array([ 2.,  0.,  0.,  0., -2.])
        """
        along, against = self.each_way(flow)
        return along - against

    def __repr__(self) -> str:
        return f"Graph({self.name!r}, {self.nodes} nodes, {self.edges} edges)"
