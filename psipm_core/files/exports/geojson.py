"""Write a result as GeoJSON: a line for each edge, and a point for each node with mass."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.errors import InputError
from psipm_core.files.exports.result_columns import Columns, edge_columns, node_columns
from psipm_core.result import Result
from psipm_core.scenario import Scenario


def write_geojson(scenario: Scenario, result: Result) -> Iterator[str]:
    graph, mass = scenario.graph, scenario.mass
    if graph.coordinates is None or not graph.geographic:
        raise InputError("GeoJSON needs longitude and latitude, which this graph does not have.")
    points, lines = _positions(graph.coordinates), graph.edge_lines()
    edges, nodes = edge_columns(scenario, result), node_columns(scenario, result)
    features = [
        _feature("LineString", _positions(lines[row]), edges, row) for row in range(graph.edges)
    ]
    with_mass = np.flatnonzero(mass.source + mass.sink).tolist()
    features += [_feature("Point", points[node], nodes, node) for node in with_mass]
    yield '{"type":"FeatureCollection","features":[\n'
    yield ",\n".join(features)
    yield "\n]}\n"


def _positions(degrees: Floats) -> list[list[float]]:
    return [[x - 360 * (x > 180), y] for x, y in degrees.tolist()]


def _feature(kind: str, coordinates: list[Any], columns: Columns, row: int) -> str:
    geometry = {"type": kind, "coordinates": coordinates}
    properties = {name: values[row] for name, values in columns.items()}
    return json.dumps({"type": "Feature", "geometry": geometry, "properties": properties})
