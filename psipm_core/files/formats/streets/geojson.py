"""Read the lines and points of a GeoJSON file. This needs no GIS library."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from psipm_core.files.formats.streets.features import WGS84, Features
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.table import TableBuilder
from psipm_core.graphs.shapes import Polylines

_GEOMETRIES = ("LineString", "MultiLineString", "GeometryCollection")


def is_geojson(data: Any) -> bool:
    """Whether parsed JSON is GeoJSON, or a list of its features."""
    first = data[0] if isinstance(data, list) and data else data
    kind = first.get("type") if isinstance(first, dict) else None
    return (
        kind == "FeatureCollection"
        or kind in _GEOMETRIES
        or (kind == "Feature" and "geometry" in first)
    )


def geojson_features(file: InputFile, data: Any) -> Features:
    if not is_geojson(data):
        raise file.error("this JSON is not GeoJSON, which a table of points must be")
    features = data if isinstance(data, list) else data.get("features", [data])
    if not isinstance(features, list):
        raise file.error("its features are not a list")
    builder, points, counts, rows = TableBuilder(file, "feature"), [], [], []
    for row, feature in enumerate(features):
        try:
            properties = feature.get("properties") or {}
            tags = properties.get("tags")  # as some converters of OpenStreetMap write them
            builder.add(row + 1, {**properties, **(tags if isinstance(tags, dict) else {})})
            for part in filter(None, _parts(feature.get("geometry", feature))):
                points += [(float(x), float(y)) for x, y, *_ in part]
                counts.append(len(part))
                rows.append(row)
        except (AttributeError, TypeError, ValueError, KeyError, OverflowError, RecursionError):
            raise file.error("this is not a valid GeoJSON feature", f"feature {row + 1}") from None
    parts = Polylines.of_counts(np.array(points, np.float64).reshape(-1, 2), counts)
    crs = _crs(file, data.get("crs") if isinstance(data, dict) else None)
    return Features("GeoJSON", builder.table(), parts, np.array(rows, np.intp), crs)


def _parts(geometry: Any) -> Iterator[Any]:
    kind = geometry and geometry.get("type")
    if kind == "Point":
        yield [geometry["coordinates"]]
    elif kind == "LineString":
        yield geometry["coordinates"]
    elif kind == "MultiLineString":
        yield from geometry["coordinates"]
    elif kind == "GeometryCollection":
        for member in geometry["geometries"]:
            yield from _parts(member)


def _crs(file: InputFile, member: Any) -> str:
    """Older GeoJSON can name a coordinate system. Only its EPSG code is used, and never a link."""
    text = str(member)[:500]
    if not member or "CRS84" in text:
        return WGS84
    if code := re.search(r"(?i)EPSG\D+(?:[\d.]+[:/])?(\d{4,6})\b", text):
        return f"EPSG:{code[1]}"
    raise file.error("its 'crs' has no EPSG code. Save it in longitude and latitude")
