"""A scenario: the graph, mass and settings that a user has set up, as one immutable value."""

import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from psipm_core.arrays import Floats, Ints, as_numbers
from psipm_core.errors import InputError, warnings_in_errors
from psipm_core.formatting import counted
from psipm_core.graphs.edits import Edit, apply
from psipm_core.graphs.generators import GraphSpec
from psipm_core.graphs.graph import Graph
from psipm_core.graphs.mass import Mass, two_blobs
from psipm_core.graphs.partial import excess, partial_problem
from psipm_core.graphs.sites import Site, current_sites, mass_of, without_node
from psipm_core.messages import Message, Remedy
from psipm_core.problem import ROUNDING, Problem
from psipm_core.settings import Settings


class UnusedCapacity(NamedTuple):
    """A column of a file that looks like a capacity, but was not chosen as one."""

    column: str
    limits: Floats  # for each edge; NaN where there is none
    tails: Ints  # of the graph as it was read, to tell whether its edges are still the same


@dataclass(frozen=True)
class Scenario:
    """A graph, the mass on it, and the settings to solve it with.

    A scenario never changes: its methods return a new one. Get one from `load_sample`,
    `generate`, `read_graph`, `from_networkx` or `from_scipy`.

    Attributes:
        graph: The nodes and edges.
        mass: The source amount and the sink amount at each node.
        normalize: Whether each side is divided by its total, so that the cost is the distance W₁.
        settings: The settings to solve it with.
        origin: The generator's arguments or the sample's name, or None for any other graph.
        notes: The routine guesses that were made in reading it.
        edits: The edits made to the graph since it was opened.
        unedited: The graph before those edits. `first_graph` is the way to get it.
        warnings: Sentences on any likely misreading of its file. Empty for a clean file.
        partial: Whether the totals may differ. The larger side's amounts are then upper limits.
        site_list: The named sites as they were given. `sites` has their present amounts.
        baseline: Another scenario, to compare this one's plan with.
        unused_capacity: A capacity column that does not bind, which `plan_warnings` checks.

    Examples:
        >>> from psipm_core import load_sample, solve
        >>> scenario = load_sample("four-nodes")
        >>> round(solve(scenario.problem(), scenario.settings).cost, 9)
        2.5
    """

    graph: Graph
    mass: Mass
    normalize: bool = True
    settings: Settings = field(default_factory=Settings)
    origin: GraphSpec | str | None = None
    notes: tuple[str, ...] = field(default=(), compare=False)
    edits: tuple[Edit, ...] = ()
    unedited: Graph | None = field(default=None, compare=False, repr=False)
    warnings: tuple[str, ...] = field(default=(), compare=False)
    partial: bool = False
    site_list: tuple[Site, ...] = field(default=(), repr=False)
    baseline: "Scenario | None" = field(default=None, repr=False)
    unused_capacity: UnusedCapacity | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        if self.partial and self.normalize:
            raise InputError(
                "partial and normalize cannot both be true, because normalize makes the totals "
                "equal. Set one of them to false."
            )

    def edited(self, *edits: Edit) -> "Scenario":
        """Apply edits to the graph, in order.

        Args:
            *edits: Tuples such as `("close", edge)` or `("cost", edge, 2.5)`. Edges and nodes
                are given by their numbers, from 0.

        Returns:
            The edited scenario. It records the edits in `edits`.

        Raises:
            InputError: If an edit is unknown, or does not fit the graph.

        Examples:
            >>> from psipm_core import load_sample
            >>> load_sample("four-nodes").edited(("cost", 0, 7)).graph.costs
            array([7., 3., 1., 4., 2.])
        """
        graph, mass, made = self.graph, self.mass, list(self.edits)
        sites = self.site_list
        for edit in edits:
            graph, mass, checked = apply(graph, mass, edit)
            made.append(checked)
            if checked[0] == "delete_node":
                sites = without_node(sites, checked[1])
        changed = replace(self, graph=graph, mass=mass, site_list=sites)
        return replace(changed, edits=tuple(made), unedited=self.first_graph)

    @property
    def first_graph(self) -> Graph:
        """The graph before any edit."""
        return self.unedited if self.edits and self.unedited else self.graph

    def with_mass(
        self,
        sources: Mapping[Any, float],
        sinks: Mapping[Any, float],
        *,
        normalize: bool = False,
        partial: bool = False,
    ) -> "Scenario":
        """Replace all the mass, and keep the graph and the settings.

        Args:
            sources: The amount at each source. A key is a node's id or its label.
            sinks: The amount at each sink, in the same form.
            normalize: Whether to divide each side by its total.
            partial: Whether the totals may differ. All of the smaller side then moves.

        Returns:
            The scenario with this mass.

        Raises:
            InputError: If a node is unknown, or an amount is negative or not a number.

        Examples:
            >>> from psipm_core import load_sample
            >>> load_sample("four-nodes").with_mass({"A": 3}, {"D": 3}).mass.sink
            array([0., 0., 0., 3.])
        """
        sides = np.zeros((2, self.graph.nodes))
        with warnings_in_errors(self.warnings):
            nodes = [[self._node(name) for name in amounts] for amounts in (sources, sinks)]
        for side, at, amounts in zip(sides, nodes, (sources, sinks), strict=True):
            np.add.at(side, np.array(at, np.intp), as_numbers("amounts", list(amounts.values())))
        return replace(self, mass=Mass(*sides), normalize=normalize, partial=partial, site_list=())

    def with_sites(self, sites: Iterable[Site], *, partial: bool = False) -> "Scenario":
        """Replace all the mass by that of named sites. The amounts are not scaled.

        Args:
            sites: The sites. Several may share a node.
            partial: Whether the totals may differ. All of the smaller side then moves.

        Returns:
            The scenario with these sites, and with their amounts as its mass.

        Raises:
            InputError: If a site is at a node that the graph does not have.

        Examples:
            >>> from psipm_core import Site, load_sample
            >>> sites = [Site("Mill", 0, "source", 5), Site("Shop", 3, "sink", 2)]
            >>> load_sample("four-nodes").with_sites(sites, partial=True).mass.sink
            array([0., 0., 0., 2.])
        """
        listed = tuple(sites)
        mass = mass_of(listed, self.graph.nodes)
        return replace(self, mass=mass, site_list=listed, normalize=False, partial=partial)

    @cached_property
    def sites(self) -> tuple[Site, ...]:
        """The listed sites with their present amounts, then a site for each other loaded node."""
        return current_sites(self.site_list, self.graph, self.mass)

    def _node(self, name: Any) -> int:
        has_typed_id = not isinstance(name, str) and typed_id(name) in self._id_set
        return self.graph.find(typed_id(name) if has_typed_id else str(name))

    @cached_property
    def _id_set(self) -> frozenset[str]:
        return frozenset(self.graph.ids)

    def plan_warnings(self, flow: ArrayLike) -> tuple[str, ...]:
        """Check a plan against the file: it may exceed a capacity column that does not bind.

        Args:
            flow: The flow on each arc, as in the `Result` of this scenario's problem.

        Returns:
            Sentences in addition to `warnings`. Empty if nothing is wrong.

        Examples:
            >>> import io
            >>> from psipm_core import read_graph, solve
            >>> pipe = read_graph(io.BytesIO(b"from,to,cost,capacity\\na,b,2,1"))
            >>> pipe = pipe.with_mass({"a": 4}, {"b": 4})
            >>> pipe.plan_warnings(solve(pipe.problem()).flow)[0].split(". ")[0]
            "The plan exceeds the column 'capacity' on 1 edge"
        """
        graph, unused = self.graph, self.unused_capacity
        if unused is None or not np.array_equal(graph.tails, unused.tails):
            return ()
        carried = np.abs(graph.net(flow))
        over = carried > unused.limits + ROUNDING * np.maximum(
            unused.limits, self.moved_mass.source.sum()
        )
        if graph.capacity is not None:  # a capacity that was set by an edit replaces the file's
            over &= np.isinf(graph.capacity)
        if not (over := over & (unused.limits >= 0)).any():
            return ()
        edge = int(np.where(over, carried - unused.limits, 0).argmax())
        ends = (graph.node_name(int(end[edge])) for end in (graph.tails, graph.heads))
        place = f"between {' and '.join(map(repr, ends))}"
        if street := graph.street_name(edge):
            place = f"along {street[:60]!r}"
        statement = (
            f"The plan exceeds the column {unused.column!r} on {counted(over.sum(), 'edge')}. "
            f"It sends {carried[edge]:.6g} {place}, where the column says "
            f"{unused.limits[edge]:.6g}."
        )
        return (Message(statement, Remedy("keep within it", "capacity", unused.column)),)

    @property
    def moved_mass(self) -> Mass:
        """The mass that the solver is given, which is scaled if `normalize` is set."""
        return self.mass.normalized() if self.normalize else self.mass

    @property
    def figure_name(self) -> str:
        """What to call the optimal cost: "W₁" if it is that distance, and otherwise "Cost"."""
        return "W₁" if self.normalize and not self.graph.bounded else "Cost"

    @property
    def missing_side(self) -> str | None:
        """The side, source or sink, that must be placed before there is anything to solve."""
        sources, sinks = self.mass.source.any(), self.mass.sink.any()
        if sources != sinks:
            return "sink" if sources else "source"
        # Lower bounds and negative costs make mass circulate with no source at all.
        lower = self.graph.as_solved.lower
        circulates = (lower is not None and lower.any()) or (self.graph.costs < 0).any()
        return None if sources or circulates else "source"

    def problem(self) -> Problem:
        """Build the problem that `solve` takes.

        Returns:
            The graph's arcs, with source mass less sink mass as each node's supply.

        Raises:
            InputError: If the two sides do not have the same total, and `partial` is False.

        Examples:
            >>> from psipm_core import load_sample
            >>> load_sample("four-nodes").problem()
            Problem(4 nodes, 10 arcs)
        """
        if self.partial and excess(self.mass):
            return partial_problem(self.graph, self.mass)
        source, sink = self.moved_mass.source, self.moved_mass.sink
        sent, taken = source.sum(), sink.sum()
        if abs(sent - taken) > ROUNDING * max(sent, taken):
            raise InputError(
                Message(
                    f"The sources total {sent:.10g} but the sinks total {taken:.10g}, "
                    "and the two totals must be equal.",
                    Remedy("move all of the smaller side and leave the rest", "partial", True),
                    Remedy("divide each side by its own total", "normalize", True),
                )
            )
        supply = source - sink
        if np.any((source > 0) & (sink > 0)) and abs(supply.sum()) > ROUNDING * supply.max():
            # Most of the mass does not move, so the rounding error in the totals is large
            # relative to the net supply. Make the two totals equal.
            supply = source - sink * (sent / taken)
            supply[np.abs(supply) <= 1e-9 * source] = 0
        return self.graph.problem(supply)


def plain_id(node: Any) -> str:
    """The id of a node that is any Python object, as in NetworkX."""
    return unicodedata.normalize("NFC", str(node).encode(errors="replace").decode())


def typed_id(node: Any) -> str:
    """An id that tells the node 1 from the node "1"."""
    kind = "int" if isinstance(node, Integral) else type(node).__name__
    return str(node) if isinstance(node, str) else f"{node} ({kind})"


def generate(family: str, size: int = 300, costs: str = "unit", seed: int = 1) -> Scenario:
    """Generate a connected graph, with two blobs of mass on it.

    Args:
        family: The kind of graph, such as "grid" or "maze".
        size: About how many nodes it has.
        costs: "unit", "length" or "random".
        seed: The random seed. The same arguments always give the same graph.

    Returns:
        The graph and its mass, with the default settings.

    Raises:
        InputError: If an argument is out of range. For `family`, the message lists the choices.

    Examples:
        >>> from psipm_core import solve
        >>> print(solve(generate("maze", 50, seed=7).problem()).status)
        optimal
    """
    return _generated(GraphSpec(family, size, costs, seed))


@lru_cache(maxsize=8)
def _generated(spec: GraphSpec) -> Scenario:
    graph = spec.build()
    return Scenario(graph, two_blobs(graph), origin=spec)
