"""Proof that no flow exists: a cut whose capacity is less than the mass that must cross it.

Regularization keeps every Newton system solvable, so the potentials of such a problem drift apart.
The drift suggests a cut, and the caller's data confirm it.
"""

import numpy as np

from psipm_core.arrays import Bools, Floats, sum_at
from psipm_core.connectivity import components, hops_from
from psipm_core.result import Cut
from psipm_core.solver.state.model import Model

SIGNIFICANT = 1e-13  # a smaller share of the terms in a sum may be rounding


def unbalanced_component(model: Model) -> Cut | None:
    """A connected piece whose sources and sinks differ, which takes no iteration to see."""
    part = model.renumbered(model.problem.component)
    if model.arcs < model.problem.arcs:
        part = components(model.tails, model.heads, model.nodes)
    net = sum_at(part, -model.b, int(part.max()) + 1)
    uneven = np.flatnonzero(np.abs(net) > SIGNIFICANT * np.abs(model.b).sum())
    if not len(uneven):
        return None
    smallest = uneven[np.lexsort((-net[uneven], np.bincount(part)[uneven]))[0]]
    return _confirmed(model, part == smallest, outward=bool(net[smallest] > 0))


def narrow_cut(model: Model, y: Floats) -> Cut | None:
    """Try every level set of `y`: potentials fall without end wherever mass is stuck."""
    rank = np.empty(model.nodes, np.intp)
    rank[np.argsort(y, kind="stable")] = np.arange(model.nodes)
    rising = rank[model.tails] < rank[model.heads]
    width = np.minimum(model.u[rising], np.abs(model.b).sum())
    opened = sum_at(rank[model.tails[rising]], width, model.nodes)
    closed = sum_at(rank[model.heads[rising]], width, model.nodes)
    stuck = np.cumsum(sum_at(rank, -model.b, model.nodes) - opened + closed)
    inside = rank <= stuck.argmax()
    if _confirmed(model, inside, outward=True) is None:
        return None
    cuts = (
        _confirmed(model, _core(model, inside, outward=True), outward=True),
        _confirmed(model, _core(model, ~inside, outward=False), outward=False),
    )
    return min((cut for cut in cuts if cut), key=lambda cut: len(cut.nodes), default=None)


def _core(model: Model, side: Bools, *, outward: bool) -> Bools:
    """The part of one side of a cut that its own sources can reach (or its sinks draw on)."""
    tails, heads = (model.tails, model.heads) if outward else (model.heads, model.tails)
    loaded = np.flatnonzero(side & (model.b < 0 if outward else model.b > 0))
    if not len(loaded):
        return side
    within = side[tails] & side[heads]
    return np.isfinite(hops_from(loaded, tails[within], heads[within], model.nodes))


def _confirmed(model: Model, side: Bools, *, outward: bool) -> Cut | None:
    problem, inside = model.problem, side[model.number]
    leaving = inside[problem.tails] & ~inside[problem.heads]
    entering = inside[problem.heads] & ~inside[problem.tails]
    along, against = (leaving, entering) if outward else (entering, leaving)
    terms = np.r_[problem.supply[inside] * (1 if outward else -1), problem.lower[against]]
    needed, available = float(terms.sum()), float(problem.capacity[along].sum())
    if needed - available <= SIGNIFICANT * (np.abs(terms).sum() + np.abs(problem.supply).sum()):
        return None
    members = np.flatnonzero(inside)
    members = members[np.argsort(-np.abs(problem.supply[members]), kind="stable")]
    arcs = tuple(np.flatnonzero(along).tolist())
    return Cut(tuple(members.tolist()), arcs, outward, needed, available)


def may_have_narrow_cut(model: Model) -> bool:
    """Whether anything but an unbalanced component could make the problem infeasible."""
    if model.bounded:
        return True
    rising = model.pattern.merge((model.tails < model.heads).astype(np.float64))
    return not np.all((rising > 0) & (rising < model.pattern.merge(np.ones(model.arcs))))
