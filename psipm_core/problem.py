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

    Arc j runs from node `tails[j]` to node `heads[j]`, and nodes count from 0. `supply` has one
    entry per node, positive at a source and negative at a sink. `lower` defaults to 0 and
    `capacity` to infinity. The data are copied and read-only.

    >>> Problem(tails=[0, 1], heads=[1, 2], costs=[2, 3], supply=[1, 0, -1])
    Problem(3 nodes, 2 arcs)

    Raises:
        InputError: for a NaN, a node out of range, lengths or totals that differ, or a lower
            bound above its capacity.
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
        return len(self.supply)

    @property
    def arcs(self) -> int:
        return len(self.tails)

    def reduced_costs(self, potential: Floats) -> Floats:
        """Per arc, cost - (potential[head] - potential[tail])."""
        potential = _vector("potential", potential, self.nodes)
        return self.incidence.of_rises(lambda rise, cost: cost - rise, potential, self.costs)

    def surplus(self, flow: Floats) -> Floats:
        """Per node, the mass that `flow` leaves there: supply + inflow - outflow."""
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
        "That was taken as rounding and evened out."
    )
    return read_only(evened), (note,)
