"""Shortest paths in the residual network of an optimal spanning-tree flow.

The residual network has an arc wherever the flow can be raised, and an opposite arc, with the
negative cost, wherever it can be lowered. Its reduced costs are never negative, so Dijkstra's
method applies. Arcs strictly between their bounds have a reduced cost of 0 in both directions.
Each tree of such arcs is therefore searched as one node, which keeps the searches small.
"""

import heapq
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import breadth_first_order

from psipm_core.arrays import Floats, Ints
from psipm_core.compiling import compiled_if
from psipm_core.connectivity import adjacency, components
from psipm_core.problem import Problem

MIN_WORK_TO_COMPILE = 500_000  # paths times arcs; below this, plain Python is quicker than Numba


class Forest(NamedTuple):
    """The trees of arcs that are strictly between their bounds. Each array is by node."""

    tree: Ints
    parent: Ints
    rank: Ints  # in breadth-first order, so a node's rank is above that of its parent
    cost_up: Floats  # of sending one unit to the parent
    room_up: Floats
    room_down: Floats


class Links(NamedTuple):
    """The shortest residual arc from each tree to each other tree, in order of length."""

    ends: Ints  # the tail nodes and the head nodes; shape (2, links)
    lengths: Floats
    costs: Floats
    room: Floats
    # Row 0 lists the links out of each tree, and row 1 the links into it.
    first: Ints  # shape (2, trees + 1)
    listed: Ints  # shape (2, links)
    far_tree: Ints  # for each entry of `listed`, the tree at the link's other end


def cheapest_paths(
    problem: Problem, flow: Floats, reduced: Floats, starts: Ints, goals: Ints, limits: Floats
) -> tuple[Floats, Floats]:
    """The cost of the cheapest residual path from each start to its goal, and the most it carries.

    The cost may be given as infinity if the path's reduced cost is not below its limit.
    """
    up, down = problem.capacity - flow, flow - problem.lower
    mass = max(float(np.abs(problem.supply).sum()), float(np.abs(flow).max(initial=0)))
    rounding = np.minimum(1e-12 * mass, 1e-6 * (problem.capacity - problem.lower))
    up[up <= rounding] = down[down <= rounding] = 0
    forest = _forest(problem, up, down)
    links = _links(problem, forest.tree, up, down, reduced)

    # Paths between the same two trees share one search, which has the largest of their limits.
    order = np.lexsort((-limits, forest.tree[goals], forest.tree[starts]))
    search = compiled_if(len(starts) * problem.arcs > MIN_WORK_TO_COMPILE, _search)
    costs, room = np.empty((2, len(starts)))
    costs[order], room[order] = search(forest, links, starts[order], goals[order], limits[order])
    return costs, room


def _forest(problem: Problem, up: Floats, down: Floats) -> Forest:
    top, arcs = problem.nodes, np.flatnonzero((up > 0) & (down > 0))  # `top` is above all roots
    tails, heads = problem.tails[arcs], problem.heads[arcs]
    tree = components(tails, heads, top).astype(np.intp)
    roots = np.unique(tree, return_index=True)[1]
    joined = adjacency(np.r_[tails, roots], np.r_[heads, np.full(len(roots), top)], top + 1)
    visited, parent = breadth_first_order(joined, top, directed=False)
    upward = parent[tails] == heads
    used = upward | (parent[heads] == tails)
    children, one_each = np.unique(np.where(upward, tails, heads)[used], return_index=True)
    arcs, upward = arcs[used][one_each], upward[used][one_each]
    cost_up, room_up, room_down = np.zeros((3, top))
    cost_up[children] = np.where(upward, problem.costs[arcs], -problem.costs[arcs])
    room_up[children] = np.where(upward, up[arcs], down[arcs])
    room_down[children] = np.where(upward, down[arcs], up[arcs])
    return Forest(tree, parent.astype(np.intp), np.argsort(visited), cost_up, room_up, room_down)


def _links(problem: Problem, tree: Ints, up: Floats, down: Floats, reduced: Floats) -> Links:
    ends = np.array([np.r_[problem.tails, problem.heads], np.r_[problem.heads, problem.tails]])
    lengths, room = np.r_[reduced, -reduced].clip(0), np.r_[up, down]
    trees = int(tree.max()) + 1
    kept = np.flatnonzero((room > 0) & (tree[ends[0]] != tree[ends[1]]))
    kept = kept[np.argsort(lengths[kept], kind="stable")]
    pairs = tree[ends[0, kept]] * trees + tree[ends[1, kept]]
    kept = kept[np.sort(np.unique(pairs, return_index=True)[1])]

    ends = np.ascontiguousarray(ends[:, kept], np.intp)
    at = tree[ends]
    listed = np.argsort(at, axis=1, kind="stable")
    first = np.array([np.r_[0, np.cumsum(np.bincount(row, minlength=trees))] for row in at])
    costs = np.r_[problem.costs, -problem.costs][kept]
    far_tree = np.take_along_axis(at[::-1], listed, axis=1)
    return Links(ends, lengths[kept], costs, room[kept], first, listed, far_tree)


def _search(
    forest: Forest, links: Links, starts: Ints, goals: Ints, limits: Floats
) -> tuple[Floats, Floats]:
    """Search from both ends. The side that has looked at fewer links goes next."""
    tree, first, trees = forest.tree, links.first, links.first.shape[1] - 1
    distance, came_by = np.empty((2, trees)), np.empty((2, trees), np.intp)
    seen_in = np.full((2, trees), -1)  # the last search that reached each tree, from each side
    costs, room = np.full(len(starts), np.inf), np.full(len(starts), np.inf)
    path, hops, found, ends = np.empty(2 * trees + 1, np.intp), 0, False, (-1, -1)
    for query in range(len(starts)):
        if (tree[starts[query]], tree[goals[query]]) != ends:
            ends = (tree[starts[query]], tree[goals[query]])
            heaps, work = [[(0.0, ends[0])], [(0.0, ends[1])]], [0, 0]
            for side in range(2):
                distance[side, ends[side]], seen_in[side, ends[side]] = 0.0, query
            best, meeting = (limits[query] if ends[0] != ends[1] else 0.0), -1
            while len(heaps[0]) and len(heaps[1]) and heaps[0][0][0] + heaps[1][0][0] < best:
                ahead, behind = heaps[0][0][1], heaps[1][0][1]
                forwards = work[0] + first[0, ahead + 1] - first[0, ahead]
                backwards = work[1] + first[1, behind + 1] - first[1, behind]
                side = 0 if forwards <= backwards else 1
                so_far, here = heapq.heappop(heaps[side])
                if so_far > distance[side, here]:
                    continue
                for entry in range(first[side, here], first[side, here + 1]):
                    link, there = links.listed[side, entry], links.far_tree[side, entry]
                    length = so_far + links.lengths[link]
                    work[side] += 1
                    if length >= best:
                        break
                    if seen_in[side, there] != query or length < distance[side, there]:
                        distance[side, there], seen_in[side, there] = length, query
                        came_by[side, there] = link
                        heapq.heappush(heaps[side], (length, there))
                        other = 1 - side
                        if (
                            seen_in[other, there] == query
                            and length + distance[other, there] < best
                        ):
                            best, meeting = length + distance[other, there], there

            hops, found = 0, meeting >= 0 or ends[0] == ends[1]
            for side in range(2 if meeting >= 0 else 0):
                here = meeting
                while here != ends[side]:
                    path[hops] = came_by[side, here]
                    here = tree[links.ends[side, path[hops]]]
                    hops += 1
                if side == 0:
                    path[:hops] = path[:hops][::-1].copy()
        if not found:
            continue

        # Add up the true costs, along the links and through the trees between them.
        node, cost, least = starts[query], 0.0, np.inf
        for hop in range(hops + 1):
            target = links.ends[0, path[hop]] if hop < hops else goals[query]
            while node != target:
                if forest.rank[node] > forest.rank[target]:
                    cost, least = cost + forest.cost_up[node], min(least, forest.room_up[node])
                    node = forest.parent[node]
                else:
                    cost, least = (
                        cost - forest.cost_up[target],
                        min(least, forest.room_down[target]),
                    )
                    target = forest.parent[target]
            if hop < hops:
                cost, least = cost + links.costs[path[hop]], min(least, links.room[path[hop]])
                node = links.ends[1, path[hop]]
        costs[query], room[query] = cost, least
    return costs, room
