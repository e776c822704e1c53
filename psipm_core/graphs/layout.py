"""Positions for nodes: a projection for maps, and a layout for graphs without coordinates."""

from typing import NamedTuple

import numpy as np
import scipy.sparse as sp
from scipy.sparse import csgraph
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from psipm_core.arrays import Floats, Ints, sum_at
from psipm_core.connectivity import adjacency, components, largest_per_group

PIVOTS = 30
MAX_REFINED_NODES = 1000  # refining a component takes time and memory for every pair of its nodes
ASPECT_RATIO = 4 / 3


class Projection(NamedTuple):
    """Maps coordinates to the plane. A map keeps its true shape at its middle latitude."""

    x_scale: float = 1.0
    wraps: bool = False  # whether the map crosses the date line

    @classmethod
    def of(cls, degrees: Floats) -> "Projection":
        longitude, latitude = degrees.T
        middle = np.radians((latitude.min() + latitude.max()) / 2)
        return cls(float(np.cos(middle)), bool(np.ptp(longitude % 360) < np.ptp(longitude) / 2))

    def project(self, coordinates: Floats) -> Floats:
        x, y = coordinates.T
        return np.column_stack([(x % 360 if self.wraps else x) * self.x_scale, y])


def lay_out(tails: Ints, heads: Ints, nodes: int) -> Floats:
    """Place each component by pivot multidimensional scaling (Brandes and Pich).

    The result has shape (nodes, 2), and gives each node an area of about 1.
    """
    component = components(tails, heads, nodes)
    graph = adjacency(np.r_[tails, heads], np.r_[heads, tails], nodes)
    hops = _hops_from_pivots(graph, component)
    groups = np.split(np.argsort(component, kind="stable"), np.cumsum(np.bincount(component))[:-1])
    groups.sort(key=len, reverse=True)
    random = np.random.RandomState(0)
    positions = random.uniform(-0.05, 0.05, (nodes, 2))  # separates nodes with equal distances
    for rank, group in enumerate(groups):
        if len(group) > 1:
            positions[group] += _pivot_mds(hops[group, : len(group)])
        if 3 < len(group) <= MAX_REFINED_NODES and rank < 5:
            all_hops = csgraph.dijkstra(graph[group][:, group], unweighted=True)
            positions[group] = _stress_majorization(all_hops, positions[group])
    _pack_in_rows(positions, groups)
    return _separate_overlaps(positions)


def _hops_from_pivots(graph: "sp.csr_array[np.float64]", component: Ints) -> Floats:
    """Each node's distance in edges from each pivot.

    Each round adds one pivot to every component: the node furthest from the earlier pivots.
    """
    hops, nearest = np.empty((len(component), PIVOTS)), np.full(len(component), np.inf)
    for column in hops.T:
        pivots = largest_per_group(component, nearest)
        column[:] = csgraph.dijkstra(graph, indices=pivots, unweighted=True, min_only=True)
        nearest = np.minimum(nearest, column)
    return hops


def _pivot_mds(hops: Floats) -> Floats:
    centred = hops**2 - (hops**2).mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    values, vectors = np.linalg.eigh(centred.T @ centred)
    strength = np.maximum(values[:-3:-1], 1e-9 * values[-1] + 1e-30) ** 0.25
    axes = vectors[:, :-3:-1]
    return _rescale(centred @ (axes * np.copysign(1, axes[0])) / strength)  # LAPACK's signs vary


def _rescale(points: Floats) -> Floats:
    points = points - points.mean(axis=0)
    return np.asarray(points * 0.5 * np.sqrt(len(points) / ((points**2).sum(axis=1).mean() or 1)))


def _stress_majorization(hops: Floats, points: Floats) -> Floats:
    """Move the points so that their distances come closer to the distances in `hops`."""
    weights = np.divide(1, hops**2, out=np.zeros_like(hops), where=hops > 0)
    wanted, totals = weights * hops, weights.sum(axis=1, keepdims=True)
    points = points * hops.mean() / cdist(points, points).mean()
    for _ in range(int(np.clip(3e7 // hops.size, 30, 150))):
        pull = wanted / np.maximum(cdist(points, points), 1e-9)
        goal = (weights - pull) @ points + pull.sum(axis=1, keepdims=True) * points
        points = 0.2 * points + 0.8 * goal / totals
    return _rescale(points)


def _pack_in_rows(positions: Floats, groups: list[Ints]) -> None:
    """Move the components into rows, the largest first."""
    corners = [positions[group].min(axis=0) for group in groups]
    boxes = np.array([np.ptp(positions[group], axis=0) + 1.5 for group in groups])
    width = max(boxes[:, 0].max(), np.sqrt(ASPECT_RATIO * boxes.prod(axis=1).sum()))
    x = y = tallest = 0.0
    for group, corner, (box_width, box_height) in zip(groups, corners, boxes.tolist(), strict=True):
        if x + box_width > width:
            x, y, tallest = 0.0, y - tallest, 0.0
        positions[group] += (x, y - box_height) - corner
        x, tallest = x + box_width, max(tallest, box_height)


def _separate_overlaps(positions: Floats) -> Floats:
    """Push apart nodes that lie on top of each other."""
    nodes = len(positions)
    neighbours = min(6, nodes)
    near = np.repeat(np.arange(nodes), neighbours)
    for _ in range(int(np.clip(400_000 // nodes, 2, 40))):
        far = np.ravel(KDTree(positions).query(positions, neighbours)[1])
        apart = positions[near] - positions[far]
        distance = np.hypot(*apart.T)
        push = 0.3 * np.maximum(0.8 - distance, 0) / np.maximum(distance, 1e-9)
        positions += np.column_stack([sum_at(near, push * axis, nodes) for axis in apart.T])
    return positions
