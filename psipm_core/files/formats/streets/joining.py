"""Join lines into a network: at the points that they share, or by the ids of their ends."""

from collections import Counter
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from scipy.spatial import KDTree

from psipm_core.arrays import Floats, Ints
from psipm_core.connectivity import components
from psipm_core.graphs.shapes import Polylines


class Network(NamedTuple):
    """Each edge is a piece of one feature, and its line runs from its tail to its head."""

    lines: Polylines
    rows: Ints  # the feature of each edge
    tails: Ints
    heads: Ints
    ids: list[str]

    def node_points(self) -> Floats:
        points, lines = np.zeros((len(self.ids), 2)), self.lines
        points[self.heads] = lines.points[lines.starts[1:] - 1]
        points[self.tails] = lines.points[lines.starts[:-1]]
        return points


def number_points(points: Floats, tolerance: float) -> Ints:
    """Give each point a number, which it shares with any point within `tolerance`."""
    distinct, number = np.unique(points[:, 0] + 1j * points[:, 1], return_inverse=True)
    flat = np.c_[distinct.real, distinct.imag]
    near = np.asarray(KDTree(flat).query(flat, k=4, distance_upper_bound=tolerance)[1])
    point, rank = np.nonzero(near < len(flat))
    return np.asarray(components(point, near[point, rank], len(flat))[number])


def join_at_shared_points(parts: Polylines, rows: Ints, number: Ints) -> Network:
    """A node is the end of a line, or a point that lines share. `number` numbers the points."""
    line = parts.line_of_point
    keep = np.r_[True, (number[1:] != number[:-1]) | (line[1:] != line[:-1])]
    keep &= np.bincount(line[keep])[line] > 1  # a line of no length is left out
    points, number, line = parts.points[keep], number[keep], line[keep]
    is_end = (np.diff(line, prepend=-1) != 0) | (np.diff(line, append=-1) != 0)
    cuts = np.flatnonzero(is_end | (np.bincount(number)[number] > 1))
    nodes = pc.dictionary_encode(pa.array(number[cuts])).indices.to_numpy().astype(np.intp)
    at = np.flatnonzero(line[cuts[1:]] == line[cuts[:-1]])
    first, counts = cuts[at], cuts[at + 1] - cuts[at] + 1
    places = np.arange(counts.sum()) + np.repeat(first - (np.cumsum(counts) - counts), counts)
    ids = [str(node + 1) for node in range(nodes.max(initial=-1) + 1)]
    lines = Polylines.of_counts(points[places], counts)
    return Network(lines, rows[line[first]], nodes[at], nodes[at + 1], ids)


def join_by_ids(
    parts: Polylines, rows: Ints, number: Ints, ends: tuple[list[str], list[str]]
) -> tuple[Network, bool]:
    """Make each feature one edge. Also say whether the ids agree with the shape of the lines."""
    features, first_parts = np.unique(rows, return_index=True)
    lines = Polylines(parts.points, np.r_[parts.starts[first_parts], len(parts.points)])
    index: dict[str, int] = {}
    tails, heads = (
        [index.setdefault(names[row], len(index)) for row in features.tolist()] for names in ends
    )
    starts, stops = number[lines.starts[:-1]].tolist(), number[lines.starts[1:] - 1].tolist()
    edges = list(zip(tails, heads, starts, stops, strict=True))
    # A line may be drawn from its head to its tail. The other lines at its nodes show that.
    seen = Counter((node, point) for t, h, a, b in edges for node in (t, h) for point in (a, b))
    reverse = [seen[t, b] + seen[h, a] > seen[t, a] + seen[h, b] for t, h, a, b in edges]
    stated = {pair for t, h, a, b in edges for pair in ((t, a), (h, b))}
    agree = (
        len(stated)
        == len(index)
        <= 1.05 * len(np.unique(number[np.r_[lines.starts[:-1], lines.starts[1:] - 1]]))
    )
    # With ids that miss a junction in the middle of a line, the network would fall apart.
    if agree:
        by_points = join_at_shared_points(parts, rows, number)
        pieces = [
            components(np.asarray(a), np.asarray(b), len(ids)).max(initial=0)
            for a, b, ids in (
                (tails, heads, index),
                (by_points.tails, by_points.heads, by_points.ids),
            )
        ]
        agree = pieces[0] <= pieces[1]
    lines = lines.take(np.arange(len(lines)), np.array(reverse, bool))
    return Network(lines, features, np.array(tails), np.array(heads), list(index)), bool(agree)
