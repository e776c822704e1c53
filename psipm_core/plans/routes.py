"""Decompose a flow into routes from sources to sinks, and cycles."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import overload

import numpy as np
from numpy.typing import NDArray

from psipm_core.arrays import Bools, Floats, Ints, sum_at
from psipm_core.compiling import compiled_if
from psipm_core.problem import Problem

NEGLIGIBLE_ROUTE_SHARE = 1e-13  # of the total mass; a smaller flow is rounding error
MIN_ARCS_TO_COMPILE = 3000  # with fewer arcs that have flow, plain Python is quicker than Numba
ArcIndices = NDArray[np.int32]


@dataclass(frozen=True)
class Route:
    """A path through the graph, and the mass that travels along it.

    Attributes:
        nodes: The numbers of its nodes, from source to sink. A cycle ends at its first node.
        arcs: The numbers of its arcs, in order. An arc is used against its direction only if a
            negative lower bound allows that.
        amount: The mass that it carries.
        length: Its cost for one unit of mass: the sum of the costs along it.

    Examples:
        >>> from psipm_core import Problem, analyse, solve
        >>> problem = Problem(tails=[0, 1], heads=[1, 2], costs=[2, 3], supply=[3, -1, -2])
        >>> routes = analyse(problem, solve(problem)).routes
        >>> routes[0].nodes, round(routes[0].amount, 6), routes[0].length
        ((0, 1, 2), 2.0, 5.0)
    """

    nodes: tuple[int, ...]
    arcs: tuple[int, ...]
    amount: float
    length: float


@dataclass(frozen=True, eq=False, repr=False)
class Routes(Sequence[Route]):
    """A sequence of `Route`, with the largest amount first.

    An integer index gives one `Route`. A slice, a Boolean mask or an array of indices gives
    `Routes`.

    Attributes:
        sources: The first node of each route. Shape (routes,).
        sinks: The last node of each route. Shape (routes,).
        amounts: The mass that each route carries. Shape (routes,).
        lengths: The cost of each route for one unit of mass. Shape (routes,).

    Examples:
        >>> from psipm_core import Problem, analyse, solve
        >>> problem = Problem(tails=[0, 1], heads=[1, 2], costs=[2, 3], supply=[3, -1, -2])
        >>> routes = analyse(problem, solve(problem)).routes
        >>> routes.sinks.tolist(), routes.lengths.tolist()
        ([2, 1], [5.0, 2.0])
        >>> routes[routes.lengths < 3]
        Routes(1, carrying 1)
    """

    sources: Ints
    sinks: Ints
    amounts: Floats
    lengths: Floats
    _starts: Ints  # route i takes the arcs `_route_arcs[_starts[i]:_ends[i]]`
    _ends: Ints
    _route_arcs: ArcIndices
    _flow_heads: Ints  # the node that each arc's flow runs to

    def __len__(self) -> int:
        return len(self.amounts)

    @overload
    def __getitem__(self, index: int) -> Route: ...
    @overload
    def __getitem__(self, index: slice | Bools | Ints) -> "Routes": ...
    def __getitem__(self, index: int | slice | Bools | Ints) -> "Route | Routes":
        if not isinstance(index, int | np.integer):
            each = (self.sources, self.sinks, self.amounts, self.lengths, self._starts, self._ends)
            return Routes(*(values[index] for values in each), self._route_arcs, self._flow_heads)  # type: ignore[call-arg, arg-type]
        arcs = self._route_arcs[self._starts[index] : self._ends[index]]
        nodes = (int(self.sources[index]), *self._flow_heads[arcs].tolist())
        amount, length = float(self.amounts[index]), float(self.lengths[index])
        return Route(nodes, tuple(arcs.tolist()), amount, length)

    def __iter__(self) -> Iterator[Route]:
        return (self[index] for index in range(len(self)))

    def __repr__(self) -> str:
        return f"Routes({len(self)}, carrying {self.amounts.sum():g})"

    @property
    def hops(self) -> Ints:
        """The number of arcs in each route. Shape (routes,)."""
        return self._ends - self._starts

    def arcs(self) -> ArcIndices:
        """List the arcs of every route, one route after another.

        Returns:
            Arc numbers. Shape (`hops.sum()`,).

        Examples:
            >>> from psipm_core import Problem, analyse, solve
            >>> problem = Problem(tails=[0, 1], heads=[1, 2], costs=[2, 3], supply=[3, -1, -2])
            >>> routes = analyse(problem, solve(problem)).routes
            >>> routes.arcs().tolist()
            [0, 1, 0]
        """
        spans = zip(self._starts.tolist(), self._ends.tolist(), strict=True)
        return np.concatenate([self._route_arcs[:0], *(self._route_arcs[a:b] for a, b in spans)])

    def load(self) -> Floats:
        """Add up the mass that these routes put on each arc.

        Returns:
            An amount for each arc of the problem, never negative. Shape (arcs,).

        Examples:
            >>> from psipm_core import Problem, analyse, solve
            >>> problem = Problem(tails=[0, 1], heads=[1, 2], costs=[2, 3], supply=[3, -1, -2])
            >>> routes = analyse(problem, solve(problem)).routes
            >>> routes.load().round(6)
            array([3., 2.])
        """
        return sum_at(self.arcs(), np.repeat(self.amounts, self.hops), len(self._flow_heads))  # type: ignore[arg-type]

    def using(self, arcs: Sequence[int] | Ints) -> "Routes":
        """Select the routes that use at least one of the given arcs.

        Args:
            arcs: Arc numbers.

        Returns:
            Those routes, in the same order.

        Raises:
            IndexError: If an arc number is out of range.

        Examples:
            >>> from psipm_core import Problem, analyse, solve
            >>> problem = Problem(tails=[0, 1], heads=[1, 2], costs=[2, 3], supply=[3, -1, -2])
            >>> routes = analyse(problem, solve(problem)).routes
            >>> [route.nodes for route in routes.using([1])]
            [(0, 1, 2)]
        """
        wanted = np.zeros(len(self._flow_heads), bool)
        wanted[np.asarray(arcs, np.intp)] = True
        hits = np.flatnonzero(wanted[self._route_arcs])
        return self[np.searchsorted(hits, self._ends) > np.searchsorted(hits, self._starts)]


def decompose(
    problem: Problem, flow: Floats, supply: Floats | None = None
) -> tuple[Routes, Routes]:
    """Return the routes and the cycles. Where flows merge and split, the choice is arbitrary.

    `supply` is what `flow` takes from each node, if that is not the problem's supply.
    """
    supply = problem.supply if supply is None else supply
    backward = flow < 0
    flow_tails = np.where(backward, problem.heads, problem.tails)
    flow_heads = np.where(backward, problem.tails, problem.heads)
    negligible = NEGLIGIBLE_ROUTE_SHARE * (
        float(np.abs(supply).sum()) or float(np.abs(flow).max(initial=0))
    )
    arcs = np.flatnonzero(np.abs(flow) > negligible)
    arcs = arcs[np.lexsort((-np.abs(flow[arcs]), flow_tails[arcs]))]
    first = np.searchsorted(flow_tails[arcs], np.arange(problem.nodes + 1))
    costs = np.where(backward, -problem.costs, problem.costs)[arcs]
    extract = compiled_if(len(arcs) > MIN_ARCS_TO_COMPILE, _extract_routes)
    bounds, route_arcs, amounts, lengths = extract(
        first, flow_heads[arcs], arcs, costs, np.abs(flow[arcs]), supply.copy(), negligible
    )
    starts, ends = bounds[:-1], bounds[1:]
    sources, sinks = flow_tails[route_arcs[starts]], flow_heads[route_arcs[ends - 1]]
    found = Routes(sources, sinks, amounts, lengths, starts, ends, route_arcs, flow_heads)
    found = found[np.argsort(-amounts, kind="stable")]
    return found[found.sources != found.sinks], found[found.sources == found.sinks]


def _extract_routes(
    first: Ints,
    heads: Ints,
    arc_ids: Ints,
    costs: Floats,
    flow: Floats,
    supply: Floats,
    negligible: float,
) -> tuple[Ints, ArcIndices, Floats, Floats]:
    """Follow the flow depth first, and subtract each route or cycle as soon as it is complete.

    The first pass starts from the sources, and the second from every node. Each subtraction empties
    an arc, a source or a sink. The search then goes back to the first emptied arc.
    """
    nodes = len(supply)
    cursor, depth_of = first[:-1].copy(), np.full(nodes, -1)
    path, taken = np.empty(nodes + 1, np.intp), np.empty(nodes + 1, np.intp)
    max_routes = len(flow) + nodes
    bounds, amounts, lengths = (
        np.zeros(max_routes + 1, np.intp),
        np.empty(max_routes),
        np.empty(max_routes),
    )
    route_arcs, count = np.empty(4 * max_routes, np.int32), 0
    for visit in range(2 * nodes):
        root, routing = visit % nodes, visit < nodes
        depth, path[0], depth_of[root] = 0, root, 0
        while depth >= 0 and (supply[root] > negligible or not routing):
            node = path[depth]
            if routing and supply[node] < -negligible:
                start, end, amount = 0, depth, min(supply[root], -supply[node])
            elif cursor[node] == first[node + 1]:  # a dead end, caused by rounding error
                depth_of[node] = -1
                depth -= 1
                if depth >= 0:
                    flow[taken[depth]] = 0
                continue
            elif flow[cursor[node]] <= negligible:
                cursor[node] += 1
                continue
            else:
                taken[depth], head = cursor[node], heads[cursor[node]]
                if depth_of[head] < 0:
                    depth += 1
                    path[depth], depth_of[head] = head, depth
                    continue
                start, end, amount = depth_of[head], depth + 1, np.inf

            for i in range(start, end):
                amount = min(amount, flow[taken[i]])
            if end == depth:
                supply[root] -= amount
                supply[node] += amount
            if bounds[count] + end - start > len(route_arcs):
                route_arcs = np.concatenate((route_arcs, route_arcs))
            back, length = depth, 0.0
            for i in range(start, end):
                route_arcs[bounds[count] + i - start] = arc_ids[taken[i]]
                length += costs[taken[i]]
                flow[taken[i]] -= amount
                if flow[taken[i]] <= negligible:
                    back = min(back, i)
            bounds[count + 1] = bounds[count] + end - start
            amounts[count], lengths[count] = amount, length
            count += 1
            for i in range(back + 1, depth + 1):
                depth_of[path[i]] = -1
            depth = back
        for i in range(depth + 1):
            depth_of[path[i]] = -1
    return bounds[: count + 1], route_arcs[: bounds[count]], amounts[:count], lengths[:count]
