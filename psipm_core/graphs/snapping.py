"""Snap sites that are given by position to the nearest nodes that they can use."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csgraph
from scipy.spatial import KDTree

from psipm_core.arrays import Bools, Floats, Ints
from psipm_core.connectivity import adjacency
from psipm_core.graphs.graph import Graph
from psipm_core.graphs.shapes import distances, on_unit_sphere


class Snapped(NamedTuple):
    """An entry for each site. Distances are in metres if the graph is geographic."""

    nodes: Ints
    distances: Floats
    off_piece: Bools  # a nearer node was passed over, since it is in a separate piece


def snap(graph: Graph, points: Floats, is_source: Bools) -> Snapped:
    """Find the nearest usable node to each point. The graph must have coordinates and an edge.

    A usable node has an edge, and is in the largest piece of the graph or in a piece that is
    nearest to both a source and a sink. If most of the largest piece is strongly connected, a
    source there must also be able to reach that part, and a sink must be reachable from it.
    """
    coordinates = graph.coordinates
    assert coordinates is not None
    places, sites = (on_unit_sphere(p) if graph.geographic else p for p in (coordinates, points))

    def nearest(allowed: Bools, which: Bools) -> Ints:
        candidates = np.flatnonzero(allowed)
        tree = KDTree(places[candidates], balanced_tree=False)
        return np.asarray(candidates[tree.query(sites[which])[1]])

    two_way = ~graph.directed
    tails, heads = (
        np.r_[graph.tails, graph.heads[two_way]],
        np.r_[graph.heads, graph.tails[two_way]],
    )
    arcs = adjacency(tails, heads, graph.nodes)
    has_edge = np.bincount(np.r_[graph.tails, graph.heads], minlength=graph.nodes) > 0
    nodes = nearest(has_edge, np.ones(len(points), bool))

    piece = csgraph.connected_components(arcs, connection="weak")[1]
    in_largest = piece == np.bincount(piece[has_edge]).argmax()
    with_both = np.intersect1d(piece[nodes[is_source]], piece[nodes[~is_source]])
    in_use = in_largest | np.isin(piece, with_both)
    off_piece = ~in_use[nodes]

    part = csgraph.connected_components(arcs, connection="strong")[1]
    in_core = part == np.bincount(part[in_largest]).argmax()
    for side, towards in ((is_source, arcs.T), (~is_source, arcs)):
        usable = in_use.copy()
        if in_largest.sum() > in_core.sum() > in_largest.sum() / 2:
            reached = csgraph.breadth_first_order(towards.tocsr(), int(in_core.argmax()))[0]
            usable[in_largest] = False
            usable[reached] = True
        if (again := side & ~usable[nodes]).any():
            nodes[again] = nearest(usable, again)
    apart = distances(points, coordinates[nodes], on_globe=graph.geographic)
    return Snapped(nodes, apart, off_piece)
