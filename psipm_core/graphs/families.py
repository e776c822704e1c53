"""Generate the nodes and edges of each family of graphs. Every graph is connected.

They use `RandomState`, whose random streams NumPy has frozen, so a seed always gives one graph.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import RandomState
from scipy.spatial import Delaunay, KDTree

from psipm_core.arrays import Floats, Ints
from psipm_core.connectivity import components, heaviest_forest, largest_per_group
from psipm_core.graphs.layout import ASPECT_RATIO


class Topology(NamedTuple):
    """A generated graph before it has costs."""

    nodes: int
    ends: Ints  # the two nodes of each edge; shape (edges, 2)
    coordinates: Floats | None = None


def lattice(columns: int, rows: int) -> Topology:
    ids = np.arange(columns * rows).reshape(rows, columns)
    across = np.column_stack([ids[:, :-1].ravel(), ids[:, 1:].ravel()])
    up = np.column_stack([ids[:-1].ravel(), ids[1:].ravel()])
    points = np.column_stack([ids.ravel() % columns, ids.ravel() // columns])
    return Topology(ids.size, np.vstack([across, up]), points.astype(np.float64))


def grid(size: int, _: RandomState) -> Topology:
    return lattice(*_grid_dimensions(size))


def walls(size: int, random: RandomState) -> Topology:
    """A grid crossed by three walls, each with two doors."""
    columns, rows = _grid_dimensions(size)
    nodes, ends, points = lattice(columns, rows)
    assert points is not None
    is_wall = np.zeros((rows, columns), bool)
    for column in [columns // 2] if columns < 9 else np.arange(1, 4) * columns // 4:
        is_wall[:, column] = True
        for half in np.array_split(np.arange(rows), 2):
            door = random.choice(half)
            is_wall[door : door + max(1, rows // 12), column] = False
    kept = ~is_wall.ravel()
    renumbered = np.cumsum(kept) - 1
    ends = renumbered[ends[kept[ends].all(axis=1)]]
    return Topology(nodes - int(is_wall.sum()), ends, points[kept])


def maze(size: int, random: RandomState) -> Topology:
    """A random spanning tree of a grid, with a few more passages so that routes can differ."""
    nodes, ends, points = grid(size, random)
    passable = random.random_sample(len(ends)) < 0.06
    passable[heaviest_forest(ends[:, 0], ends[:, 1], random.random_sample(len(ends)), nodes)] = True
    return Topology(nodes, ends[passable], points)


def delaunay(size: int, random: RandomState) -> Topology:
    """The triangulation of evenly scattered points, without the long edges along its hull."""
    columns = int(np.ceil(np.sqrt(size * ASPECT_RATIO)))
    cells = lattice(columns, -(-size // columns)).coordinates
    assert cells is not None
    points = cells[np.sort(random.permutation(len(cells))[:size])]
    points += random.uniform(-0.38, 0.38, points.shape)
    ends = _delaunay_edges(points)
    return Topology(
        size, _connect_by_shortest_edges(ends[_lengths(ends, points) < 2.3], points), points
    )


def geometric(size: int, random: RandomState) -> Topology:
    """Random points, joined when near enough to have about seven neighbours each."""
    points = random.random_sample((size, 2)) * np.sqrt([size * ASPECT_RATIO, size / ASPECT_RATIO])
    near = KDTree(points).query_pairs(np.sqrt(7 / np.pi), output_type="ndarray")
    return Topology(size, _connect_by_shortest_edges(near, points), points)


def preferential(size: int, random: RandomState, links: int = 2) -> Topology:
    """Each new node joins `links` others, chosen in proportion to their degrees."""
    import networkx as nx

    return Topology(
        size, _simple_edges(np.array(nx.barabasi_albert_graph(size, links, _seed(random)).edges))
    )


def kleinberg(size: int, random: RandomState, tries: int = 1) -> Topology:
    """A grid in which each node tries `tries` long links, with probability ∝ 1/distance²."""
    columns, rows = _grid_dimensions(size)
    nodes, ends, points = lattice(columns, rows)
    assert points is not None
    distances = np.arange(2, columns + rows)
    # 4d nodes lie at distance d, so the distance itself has probability ∝ 1/d.
    distance = random.choice(distances, nodes * tries, p=(1 / distances) / (1 / distances).sum())
    turn = random.randint(0, 4 * distance)
    along = turn % distance
    hop = (distance - along + 1j * along) * 1j ** (turn // distance)
    starts = np.tile(np.arange(nodes), tries)
    x, y = np.rint([points[starts, 0] + hop.real, points[starts, 1] + hop.imag]).astype(np.intp)
    links = np.column_stack([starts, y * columns + x])
    inside = (x >= 0) & (x < columns) & (y >= 0) & (y < rows)
    return Topology(nodes, _simple_edges(np.vstack([ends, links[inside]])), points)


def small_world(size: int, random: RandomState, degree: int = 4) -> Topology:
    """A ring of near neighbours, and a shortcut for about one edge in twenty."""
    import networkx as nx

    ring = nx.newman_watts_strogatz_graph(size, degree, 0.05, _seed(random))
    return Topology(size, _simple_edges(np.array(ring.edges)))


def erdos_renyi(size: int, random: RandomState, links: int = 3) -> Topology:
    """Uniformly random edges, `links` times as many as there are nodes."""
    return Topology(
        size,
        _connect_to_largest_component(
            _simple_edges(random.randint(size, size=(links * size, 2))), size, random
        ),
    )


def bounded_degree(size: int, random: RandomState) -> Topology:
    """Random pairing of degrees from 1 to 10 that average 5."""
    probabilities = 0.94 ** np.arange(10)
    degrees = random.choice(np.arange(1, 11), size, p=probabilities / probabilities.sum())
    stubs = random.permutation(np.repeat(np.arange(size), degrees))
    pairs = stubs[: len(stubs) // 2 * 2].reshape(-1, 2)
    return Topology(size, _connect_to_largest_component(_simple_edges(pairs), size, random))


def _grid_dimensions(size: int) -> tuple[int, int]:
    rows = max(2, round((size / ASPECT_RATIO) ** 0.5))
    return max(3, round(size / rows)), rows


def _seed(random: RandomState) -> int:
    return int(random.randint(2**31 - 1))


def _simple_edges(ends: Ints) -> Ints:
    """Remove self-loops and repeated edges, and sort the rest."""
    low, high = np.sort(ends[ends[:, 0] != ends[:, 1]], axis=1).astype(np.intp).T
    span = high.max(initial=0) + 1
    return np.column_stack(np.divmod(np.unique(low * span + high), span))


def _lengths(ends: Ints, points: Floats) -> Floats:
    return np.asarray(np.linalg.norm(points[ends[:, 0]] - points[ends[:, 1]], axis=1))


def _delaunay_edges(points: Floats) -> Ints:
    corners = Delaunay(points).simplices.astype(np.intp)
    return _simple_edges(np.vstack([corners[:, :2], corners[:, 1:], corners[:, ::2]]))


def _connect_by_shortest_edges(ends: Ints, points: Floats) -> Ints:
    """Add the shortest edges that make the graph connected."""
    component = components(ends[:, 0], ends[:, 1], len(points))
    if component.any():
        candidates = _delaunay_edges(points)
        left, right = component[candidates].T
        joins = heaviest_forest(
            left, right, -_lengths(candidates, points), int(component.max()) + 1
        )
        ends = np.vstack([ends, candidates[joins]])
    return _simple_edges(ends)


def _connect_to_largest_component(ends: Ints, size: int, random: RandomState) -> Ints:
    """Join every other component to a node of low degree in the largest."""
    component, degree = (
        components(ends[:, 0], ends[:, 1], size),
        np.bincount(ends.ravel(), None, size),
    )
    main = np.bincount(component).argmax()
    outside = np.delete(largest_per_group(component, -degree.astype(np.float64)), main)
    targets = random.permutation(np.flatnonzero(component == main))
    targets = targets[np.argsort(degree[targets] >= 10, kind="stable")]
    return _simple_edges(
        np.vstack([ends, np.column_stack([outside, np.resize(targets, len(outside))])])
    )
