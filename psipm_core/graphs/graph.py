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
from psipm_core.problem import Problem


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Graph:
    """Nodes and edges. A directed edge stands for one arc, and any other for an arc each way.

    The arcs are the edges in order, followed by the reverse of each edge that is not directed.
    """

    ids: Sequence[str]  # what each node is called in its file
    tails: Ints
    heads: Ints
    costs: Floats
    directed: Bools
    lower: Floats | None = None  # from tail to head
    capacity: Floats | None = None  # in each direction
    closed: Bools | None = None  # a closed edge carries nothing, whatever its bounds
    labels: Sequence[str] | None = None
    coordinates: Floats | None = None  # a row of x and y for each node
    geographic: bool = False  # whether those are longitude and latitude
    columns: Mapping[str, Floats] = field(default_factory=dict)  # other numbers, per node
    name: str = "Graph"

    @property
    def nodes(self) -> int:
        return len(self.ids)

    @property
    def edges(self) -> int:
        return len(self.tails)

    @property
    def bounded(self) -> bool:
        capped = self.capacity is not None and bool(np.isfinite(self.capacity).any())
        return capped or (self.lower is not None and bool(self.lower.any()))

    @property
    def as_solved(self) -> "Graph":
        """The same graph, in which each closed edge has a capacity of 0 instead."""
        if self.closed is None:
            return self
        capacity = np.where(self.closed, 0, np.inf if self.capacity is None else self.capacity)
        lower = None if self.lower is None else np.where(self.closed, 0, self.lower)
        return replace(self, lower=lower, capacity=capacity, closed=None)

    @cached_property
    def edge_of_arc(self) -> Ints:
        return np.concatenate([np.arange(self.edges), np.flatnonzero(~self.directed)])

    @cached_property
    def positions(self) -> Floats:
        """Where to draw each node, with y upwards and the same scale on both axes."""
        if self.coordinates is None:
            return lay_out(self.tails, self.heads, self.nodes)
        return self.projection.project(self.coordinates)

    @cached_property
    def projection(self) -> Projection:
        if self.geographic and self.coordinates is not None and self.nodes:
            return Projection.of(self.coordinates)
        return Projection()

    def node_name(self, node: int) -> str:
        return (self.labels[node] if self.labels else "") or self.ids[node]

    def find(self, name: str) -> int:
        """The number of the node with this id, or else of the only one with this label."""
        name = unicodedata.normalize("NFC", name)
        if name in self._by_id:
            return self._by_id[name]
        if len(labelled := self._by_label.get(name, [])) == 1:
            return labelled[0]
        if labelled:
            ids = ", ".join(self.ids[node] for node in labelled[:5])
            raise InputError(f"Several nodes are labelled {name!r}; use an id, such as {ids}.")
        near = difflib.get_close_matches(
            name[:60], [*self.ids[:5000], *islice(self._by_label, 5000)], 1
        )
        like = f"ids look like {self.ids[0]!r}." if self.nodes else "the graph is empty."
        hint = f"did you mean {near[0]!r}?" if near else like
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
        if self.closed is not None:
            return self.as_solved.problem(supply)
        back = ~self.directed
        return Problem(
            np.r_[self.tails, self.heads[back]],
            np.r_[self.heads, self.tails[back]],
            self.costs[self.edge_of_arc],
            supply,
            None if self.lower is None else np.r_[self.lower, np.zeros(back.sum())],
            None if self.capacity is None else self.capacity[self.edge_of_arc],
        )

    def each_way(self, per_arc: ArrayLike) -> tuple[Floats, Floats]:
        """Split values on arcs into those along each edge and those against it."""
        values = np.asarray(per_arc, dtype=np.float64)
        against = np.zeros(self.edges)
        against[~self.directed] = values[self.edges :]
        return values[: self.edges], against

    def net(self, flow: ArrayLike) -> Floats:
        """For each edge, the flow from its tail to its head minus the opposite flow."""
        along, against = self.each_way(flow)
        return along - against

    def __repr__(self) -> str:
        return f"Graph({self.name!r}, {self.nodes} nodes, {self.edges} edges)"
