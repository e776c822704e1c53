"""Apply edits to a graph. An edit is a kind and its arguments, such as `("cost", 3, 2.5)`.

Nodes and edges are given by their numbers at the time of the edit. Links and files store edits as
they are, so the meaning of a kind must never change.
"""

import inspect
import itertools
from collections.abc import Callable
from dataclasses import replace
from numbers import Integral, Real
from typing import Any

import numpy as np

from psipm_core.arrays import Floats, Ints
from psipm_core.errors import InputError
from psipm_core.graphs.graph import Graph
from psipm_core.graphs.mass import Mass
from psipm_core.problem import LARGEST

Edit = tuple[Any, ...]
DIRECTIONS = ("both", "forward", "backward")
# The arrays that have an entry for each edge, and the value to use if the array is None.
_PER_EDGE = {
    "tails": 0,
    "heads": 0,
    "costs": 1.0,
    "directed": False,
    "lower": 0.0,
    "capacity": np.inf,
    "closed": False,
}


def apply(graph: Graph, mass: Mass, edit: object) -> tuple[Graph, Mass, Edit]:
    """The graph and the mass after `edit`, and the edit in plain Python values."""
    if not (isinstance(edit, list | tuple) and edit and edit[0] in list(KINDS)):
        raise InputError(f"An edit must start with one of {', '.join(KINDS)}; got {edit!r:.60}.")
    kind, *given = edit
    names = list(inspect.signature(KINDS[kind]).parameters)[1:]
    if len(given) != len(names):
        raise InputError(f"The edit {kind!r} takes {', '.join(names)}; got {given!r:.60}.")
    values = [
        _validate_argument(graph, name, value) for name, value in zip(names, given, strict=True)
    ]
    if kind == "add_node":
        mass = Mass(np.append(mass.source, 0), np.append(mass.sink, 0))
    elif kind == "delete_node":
        mass = Mass(np.delete(mass.source, values[0]), np.delete(mass.sink, values[0]))
    return KINDS[kind](graph, *values), mass, (kind, *values)


def _validate_argument(graph: Graph, name: str, value: Any) -> Any:
    if name == "way":
        if value not in DIRECTIONS:
            raise InputError(f"The way must be one of {', '.join(DIRECTIONS)}; got {value!r:.40}.")
        return value
    if name in ("edge", "node", "tail", "head"):
        what, count = ("edge", graph.edges) if name == "edge" else ("node", graph.nodes)
        if (
            isinstance(value, bool)
            or not isinstance(value, Integral)
            or not 0 <= int(value) < count
        ):
            raise InputError(f"There is no {what} number {value!r:.40} to edit.")
        return int(value)
    if name == "capacity" and (value is None or value == np.inf):
        return None
    if isinstance(value, bool) or not isinstance(value, Real) or not abs(value) <= LARGEST:  # type: ignore[operator]
        raise InputError(f"The {name} must be a number within ±{LARGEST:g}; got {value!r:.40}.")
    return float(value)


def _with_edge_values(graph: Graph, edge: int, **values: Any) -> Graph:
    arrays = {}
    for name, value in values.items():
        old = getattr(graph, name)
        arrays[name] = np.full(graph.edges, _PER_EDGE[name]) if old is None else old.copy()
        arrays[name][edge] = value
    return replace(graph, **arrays)  # type: ignore[arg-type]


def _lower_bound(graph: Graph, edge: int) -> float:
    return 0.0 if graph.lower is None else float(graph.lower[edge])


def _set_capacity(graph: Graph, edge: int, capacity: float | None) -> Graph:
    if capacity is not None and capacity < _lower_bound(graph, edge):
        lower = _lower_bound(graph, edge)
        raise InputError(f"The capacity must be at least {lower:g}; got {capacity:g}.")
    return _with_edge_values(graph, edge, capacity=np.inf if capacity is None else capacity)


def _set_direction(graph: Graph, edge: int, way: str) -> Graph:
    if way == "both" and _lower_bound(graph, edge):
        raise InputError("An edge with a lower bound must stay one-way.")
    if way != "backward":
        return _with_edge_values(graph, edge, directed=way == "forward")
    if graph.bends:
        edges = np.arange(graph.edges)
        graph = replace(graph, bends=graph.bends.take(edges, reverse=edges == edge))
    return _with_edge_values(
        graph, edge, directed=True, tails=graph.heads[edge], heads=graph.tails[edge]
    )


def _add_edge(graph: Graph, tail: int, head: int, cost: float) -> Graph:
    new = _PER_EDGE | {"tails": tail, "heads": head, "costs": cost}
    if graph.edge_names is not None:
        graph = replace(graph, edge_names=[*graph.edge_names, ""])
    if (bends := graph.bends) is not None:
        graph = replace(graph, bends=bends.of_counts(bends.points, np.r_[bends.counts, 0]))
    return _map_edge_arrays(graph, lambda name, values: np.append(values, new[name]))


def _delete_edge(graph: Graph, edge: int) -> Graph:
    return _only_edges(graph, np.delete(np.arange(graph.edges), edge))


def _only_edges(graph: Graph, edges: Ints) -> Graph:
    if graph.edge_names is not None:
        graph = replace(graph, edge_names=[graph.edge_names[edge] for edge in edges.tolist()])
    if graph.bends is not None:
        graph = replace(graph, bends=graph.bends.take(edges))
    return _map_edge_arrays(graph, lambda _, values: values[edges])


def _map_edge_arrays(graph: Graph, change: Callable[[str, Any], Any]) -> Graph:
    present = {n: getattr(graph, n) for n in _PER_EDGE if getattr(graph, n) is not None}
    arrays = {name: change(name, values) for name, values in present.items()}
    return replace(graph, coordinates=_fixed_coordinates(graph), **arrays)


def _fixed_coordinates(graph: Graph) -> Floats:
    """The coordinates to store. An automatic layout is frozen, so an edit moves no other node."""
    return graph.positions if graph.coordinates is None else graph.coordinates


def _require_valid_degrees(graph: Graph, x: float, y: float) -> None:
    if graph.geographic and not (abs(x) <= 360 and abs(y) <= 90):
        raise InputError(f"Longitude {x:g} and latitude {y:g} are not a place on Earth.")


def _add_node(graph: Graph, x: float, y: float) -> Graph:
    _require_valid_degrees(graph, x, y)
    taken = {*graph.ids, *(graph.labels or ())}
    letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
    names = itertools.chain(letters, (f"N{number}" for number in itertools.count(1)))
    return replace(
        graph,
        ids=[*graph.ids, next(name for name in names if name not in taken)],
        labels=None if graph.labels is None else [*graph.labels, ""],
        coordinates=np.vstack([_fixed_coordinates(graph), (x, y)]),
        columns={name: np.append(values, np.nan) for name, values in graph.columns.items()},
    )


def _move_node(graph: Graph, node: int, x: float, y: float) -> Graph:
    """Move a node in the drawing. The costs of its edges do not change."""
    _require_valid_degrees(graph, x, y)
    coordinates = _fixed_coordinates(graph).astype(np.float64)
    coordinates[node] = x, y
    return replace(graph, coordinates=coordinates)


def _delete_node(graph: Graph, node: int) -> Graph:
    keep = (graph.tails != node) & (graph.heads != node)
    graph = _only_edges(graph, np.flatnonzero(keep))
    labels = graph.labels
    return replace(
        graph,
        ids=[*graph.ids[:node], *graph.ids[node + 1 :]],
        labels=None if labels is None else [*labels[:node], *labels[node + 1 :]],
        coordinates=np.delete(_fixed_coordinates(graph), node, axis=0),
        columns={name: np.delete(values, node) for name, values in graph.columns.items()},
        tails=graph.tails - (graph.tails > node),
        heads=graph.heads - (graph.heads > node),
    )


KINDS: dict[str, Callable[..., Graph]] = {
    "close": lambda graph, edge: _with_edge_values(graph, edge, closed=True),
    "open": lambda graph, edge: _with_edge_values(graph, edge, closed=False),
    "cost": lambda graph, edge, cost: _with_edge_values(graph, edge, costs=cost),
    "capacity": _set_capacity,
    "direction": _set_direction,
    "add_edge": _add_edge,
    "delete_edge": _delete_edge,
    "add_node": _add_node,
    "move_node": _move_node,
    "delete_node": _delete_node,
}
