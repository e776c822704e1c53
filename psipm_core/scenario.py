"""A scenario: the graph, mass and settings that a user has set up, as one immutable value."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from psipm_core.arrays import as_numbers
from psipm_core.errors import InputError
from psipm_core.graphs.edits import Edit, apply
from psipm_core.graphs.generators import GraphSpec
from psipm_core.graphs.graph import Graph
from psipm_core.graphs.mass import Mass, two_blobs
from psipm_core.graphs.partial import excess, partial_problem
from psipm_core.graphs.sites import Site, current_sites, mass_of, without_node
from psipm_core.messages import Message, Remedy
from psipm_core.problem import ROUNDING, Problem
from psipm_core.settings import Settings


@dataclass(frozen=True)
class Scenario:
    """A graph, the mass on it, and the settings to solve it with."""

    graph: Graph
    mass: Mass
    normalize: bool = True  # scale each side to total 1, so that the cost is the distance W₁
    settings: Settings = field(default_factory=Settings)
    origin: GraphSpec | str | None = None  # the generator's arguments, or the sample's name
    notes: tuple[str, ...] = field(default=(), compare=False)  # what was guessed in reading it
    edits: tuple[Edit, ...] = ()  # what has been done to the graph since it was opened
    unedited: Graph | None = field(default=None, compare=False, repr=False)
    warnings: tuple[str, ...] = field(default=(), compare=False)  # likely misreadings
    partial: bool = False  # let the totals differ: the larger side's amounts are upper limits
    site_list: tuple[Site, ...] = field(default=(), repr=False)  # as given; `sites` is up to date
    baseline: "Scenario | None" = field(default=None, repr=False)  # to compare the plan with

    def __post_init__(self) -> None:
        if self.partial and self.normalize:
            raise InputError(
                "partial and normalize cannot both be true, because normalize makes the totals "
                "equal. Set one of them to false."
            )

    def edited(self, *edits: Edit) -> "Scenario":
        """The scenario after edits such as `("close", edge)` or `("cost", edge, 2.5)`."""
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
        """The same graph and settings, with these amounts on nodes named by id or label."""
        sides = np.zeros((2, self.graph.nodes))
        for side, amounts in zip(sides, (sources, sinks), strict=True):
            nodes = [self.graph.find(str(name)) for name in amounts]
            np.add.at(side, np.array(nodes, np.intp), as_numbers("amounts", list(amounts.values())))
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
        """Raises `InputError` if the two sides do not have the same total."""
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


def generate(family: str, size: int = 300, costs: str = "unit", seed: int = 1) -> Scenario:
    """A connected graph of about `size` nodes, with two blobs of mass on it.

    `costs` is "unit", "length" or "random". The same arguments always give the same graph.
    """
    return _generated(GraphSpec(family, size, costs, seed))


@lru_cache(maxsize=8)
def _generated(spec: GraphSpec) -> Scenario:
    graph = spec.build()
    return Scenario(graph, two_blobs(graph), origin=spec)
