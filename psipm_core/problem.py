"""The transport problem as the caller states it."""

import numpy as np
from numpy.typing import ArrayLike

from psipm_core.arrays import Floats, Ints, as_nodes, as_numbers, read_only, sum_at
from psipm_core.connectivity import components
from psipm_core.errors import InputError
from psipm_core.linear.incidence import Incidence

ROUNDING = 1e-6  # totals that differ by less than this share of the mass are evened out
LARGEST = 1e100  # so that sums of cost times flow cannot overflow


class Problem:
    """Minimize Σ cost·flow, where each node sends out its supply and lower ≤ flow ≤ capacity.

    Nodes count from 0. The data are copied, and are read-only attributes of the same names.

    Args:
        tails: For each arc, the node that it leaves. Shape (arcs,).
        heads: For each arc, the node that it enters. Shape (arcs,).
        costs: For each arc, the cost of one unit of flow. It must be finite. Shape (arcs,).
        supply: For each node, positive at a source and negative at a sink. The entries must add
            up to 0; a difference that is only rounding is removed. Shape (nodes,).
        lower: The least flow on each arc. The default is 0. Shape (arcs,).
        capacity: The most flow on each arc. The default is infinity. Shape (arcs,).

    Attributes:
        bounded: Whether any arc has a lower bound other than 0, or a finite capacity.
        component: For each node, the number of its connected component.
        notes: A sentence, if the supplies were adjusted for rounding.

    Raises:
        InputError: For a NaN, an infinite cost, a node out of range, lengths or totals that
            differ, or a lower bound above its capacity.

    Examples:
        >>> Problem(tails=[0, 1], heads=[1, 2], costs=[2, 3], supply=[1, 0, -1])
        Problem(3 nodes, 2 arcs)
    """

    def __init__(
        self,
        tails: ArrayLike,
        heads: ArrayLike,
        costs: ArrayLike,
        supply: ArrayLike,
        lower: ArrayLike | None = None,
        capacity: ArrayLike | None = None,
    ) -> None:
        stated = as_numbers("supply", supply)
        if not len(stated):
            raise InputError("supply is empty, but a problem needs at least one node.")
        self.tails = as_nodes("tails", tails, len(stated))
        self.heads = as_nodes("heads", heads, len(stated))
        self.costs = as_numbers("costs", costs)
        # A bound that is not given takes no memory.
        self.lower: Floats = np.broadcast_to(0.0, self.arcs)
        self.capacity: Floats = np.broadcast_to(np.inf, self.arcs)
        if lower is not None:
            self.lower = as_numbers("lower", lower)
        if capacity is not None:
            self.capacity = as_numbers("capacity", capacity, allow_infinite=True)
        self.supply = stated
        self._check()
        self.bounded = bool(self.lower.any() or np.isfinite(self.capacity).any())
        self.incidence = Incidence(self.tails, self.heads, self.nodes)
        self.component = read_only(components(self.tails, self.heads, self.nodes))
        self.supply, self.notes = _evened(stated, self.component)

    @property
    def nodes(self) -> int:
        """The number of nodes."""
        return len(self.supply)

    @property
    def arcs(self) -> int:
        """The number of arcs."""
        return len(self.tails)

    def reduced_costs(self, potential: Floats) -> Floats:
        """Compute cost - (potential[head] - potential[tail]) for each arc.

        Args:
            potential: A number for each node. Shape (nodes,).

        Returns:
            The reduced costs. Shape (arcs,).

        Raises:
            InputError: If `potential` has another shape.

        Examples:
            >>> Problem([0, 1], [1, 2], [2, 3], [1, 0, -1]).reduced_costs([0, 2, 4])
            array([0., 1.])
        """
        potential = _vector("potential", potential, self.nodes)
        return self.costs - self.incidence.rises(potential)

    def surplus(self, flow: Floats) -> Floats:
        """Compute the mass that a flow leaves at each node: supply + inflow - outflow.

        Args:
            flow: A number for each arc. Shape (arcs,).

        Returns:
            The surplus, which is 0 everywhere for a feasible flow. Shape (nodes,).

        Raises:
            InputError: If `flow` has another shape.

        Examples:
            >>> Problem([0, 1], [1, 2], [2, 3], [1, 0, -1]).surplus([1, 0])
            array([ 0.,  1., -1.])
        """
        return self.supply + self.incidence.inflows(_vector("flow", flow, self.arcs))

    def __repr__(self) -> str:
        return f"Problem({self.nodes} nodes, {self.arcs} arcs)"

    def _check(self) -> None:
        for name in ("heads", "costs", "lower", "capacity"):
            if (length := len(getattr(self, name))) != self.arcs:
                raise InputError(
                    f"{name} has {length} entries and tails has {self.arcs}; "
                    "each needs one per arc."
                )
        for name in ("costs", "lower", "supply"):
            if np.abs(getattr(self, name)).max(initial=0) > LARGEST:
                raise InputError(f"{name} has a value beyond ±{LARGEST:g}; use larger units.")
        if (crossed := self.lower > self.capacity).any():
            at = int(crossed.argmax())
            raise InputError(
                f"Arc {at} has lower bound {self.lower[at]:g} above its "
                f"capacity {self.capacity[at]:g}."
            )


def _vector(name: str, values: ArrayLike, size: int) -> Floats:
    """Compiled loops do not check their indices."""
    vector = np.require(values, np.float64, ["C", "W"])
    if vector.shape != (size,):
        raise InputError(f"{name} must have {size} entries, but has shape {vector.shape}.")
    return vector


def _evened(supply: Floats, component: Ints) -> tuple[Floats, tuple[str, ...]]:
    """Shrink the larger side to the smaller wherever they differ by rounding alone."""
    sent, taken = np.maximum(supply, 0), np.maximum(-supply, 0)
    difference = abs(sent.sum() - taken.sum())
    if difference > ROUNDING * max(sent.sum(), taken.sum()):
        raise InputError(
            f"The sources total {sent.sum():.12g} but the sinks total {taken.sum():.12g}; "
            "the two must be equal, so that the entries of supply add up to 0."
        )
    # Each component has to balance by itself, so rounding is evened out within it.
    out, back = sum_at(component, sent, len(supply)), sum_at(component, taken, len(supply))
    # A greater difference is mass that is stuck, and is left for the solver to report.
    balanced = np.all(np.abs(out - back) <= ROUNDING * np.maximum(out, back))
    if not balanced or np.abs(out - back).sum() <= 1e-14 * sent.sum():
        return supply, ()
    level = np.minimum(out, back)[component]
    side = np.where(supply > 0, out[component], back[component])
    evened = supply * np.divide(level, side, out=np.ones(len(supply)), where=side > 0)
    note = (
        f"Source and sink totals differed by {np.abs(out - back).sum():.2g}. "
        "This was taken as rounding, and the totals were evened out."
    )
    return read_only(evened), (note,)
