"""The exercise in which a student routes the mass by hand, one node at a time."""

from dataclasses import dataclass, replace

import numpy as np

from psipm_core import InputError, Scenario
from psipm_core.arrays import Floats

NEGLIGIBLE_LOAD_SHARE = 1e-9  # of the total mass
MAX_MOVES = 200


@dataclass(frozen=True, eq=False)
class ManualRouting:
    """The state of the exercise after some moves.

    A route starts at a source with all of its mass, and delivers what each sink on the way needs.
    """

    scenario: Scenario
    remaining: Floats  # per node, the supply that is still to be moved
    carried: Floats  # per edge: one row for the mass from tail to head, one for the other way
    cost: float = 0.0
    at: int | None = None  # the last node of the unfinished route
    load: float = 0.0
    visited: tuple[int, ...] = ()
    route_start: int = 0  # where the unfinished route begins in `visited`

    @classmethod
    def along(cls, scenario: Scenario, names: str) -> "ManualRouting":
        """Replay the moves in `names`, a list of node ids separated by spaces."""
        mass = scenario.moved_mass
        routing = cls(scenario, mass.source - mass.sink, np.zeros((2, scenario.graph.edges)))
        for name in names.split()[:MAX_MOVES]:
            routing = routing.to(scenario.graph.find(name))
        return routing

    @property
    def names(self) -> str:
        return " ".join(self.scenario.graph.ids[node] for node in self.visited)

    @property
    def flows(self) -> tuple[Floats, Floats]:
        """Each edge's larger flow, and its flow in the other direction. Tail to head is positive.

        The two do not cancel, because both are paid for.
        """
        forward, backward = self.carried
        is_forward = forward >= backward
        return np.where(is_forward, forward, -backward), np.where(is_forward, -backward, forward)

    @property
    def done(self) -> bool:
        return self.at is None and not self.choices

    @property
    def choices(self) -> dict[int, int | None]:
        """The possible next nodes, each with the cheapest edge to it, or None to start a route."""
        graph = self.scenario.graph
        if self.at is None:
            return dict.fromkeys(np.flatnonzero(self.remaining > self._negligible).tolist())
        edges = np.flatnonzero(
            (graph.tails == self.at) | ((graph.heads == self.at) & ~graph.directed)
        )
        edges = edges[np.argsort(-graph.costs[edges])]
        return dict(
            sorted({int(graph.tails[e] + graph.heads[e]) - self.at: int(e) for e in edges}.items())
        )

    @property
    def new_choices(self) -> list[int]:
        """The choices that do not lead the unfinished route back to one of its own nodes."""
        passed = () if self.at is None else self.visited[self.route_start :]
        return [node for node in self.choices if node not in passed]

    @property
    def _negligible(self) -> float:
        return NEGLIGIBLE_LOAD_SHARE * float(self.scenario.moved_mass.source.sum())

    def to(self, node: int) -> "ManualRouting":
        """The state after a move to `node`. Raises `InputError` if the move is not possible."""
        graph, choices = self.scenario.graph, self.choices
        if node not in choices:
            raise InputError(self.hint)
        remaining, carried = self.remaining.copy(), self.carried.copy()
        cost, load = self.cost, self.load
        if (edge := choices[node]) is None:
            load, remaining[node] = float(remaining[node]), 0
        else:
            carried[0 if graph.heads[edge] == node else 1, edge] += load
            cost += load * float(graph.costs[edge])
            delivered = min(load, max(-float(remaining[node]), 0))
            remaining[node] += delivered
            load -= delivered
        at = node if load > self._negligible else None
        return replace(
            self,
            remaining=remaining,
            carried=carried,
            cost=cost,
            at=at,
            load=load,
            visited=(*self.visited, node),
            route_start=len(self.visited) if edge is None else self.route_start,
        )

    @property
    def hint(self) -> str:
        if self.at is not None:
            here = self.scenario.graph.node_name(self.at)
            return f"You are at {here} with a load of {self.load:g}. Go on to a neighbour."
        return "Everything is delivered." if self.done else "Choose a source to start a route from."
