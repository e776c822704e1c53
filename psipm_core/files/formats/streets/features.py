"""What the readers of GIS files return, and the conversion of its coordinates to degrees."""

import importlib
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from psipm_core.arrays import Floats, Ints
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.table import Table
from psipm_core.graphs.shapes import Polylines, are_degrees

WGS84 = "EPSG:4326"
MAX_SCALE_ERROR = 0.01  # a projection that changes lengths by more is not used to measure them
_REFERS_TO_FILES = re.compile(r"(?i)grids\s*=(?!\s*@null\b)|PARAMETERFILE|(init|file)\s*=|GRIDS\[")


@dataclass(frozen=True, eq=False)
class Features:
    """The features of one layer. A feature may have several parts, and a point is a part too."""

    format: str
    table: Table  # a row of attributes for each feature
    parts: Polylines
    rows: Ints  # the feature that each part belongs to
    crs: str | None  # the coordinate reference system, as an EPSG code or as WKT
    layers: tuple[str, ...] = ()


class Reference(NamedTuple):
    """How to understand a file's coordinates. With neither field set, they are plain x and y."""

    to_degrees: Callable[[Floats], Floats] | None = None
    metres_per_unit: float | None = None  # only for a projection


def gis_library(file: InputFile, name: str) -> Any:
    """Import a library of the optional extra `gis`."""
    try:
        return importlib.import_module(name)
    except ImportError:
        raise file.error(
            f"reading it needs {name}, which is not installed. Run: pip install pyogrio pyproj. "
            "Or save the file as GeoJSON in longitude and latitude"
        ) from None


def reference_of(features: Features, geographic: bool | None) -> Reference:
    file, crs, points = features.table.file, features.crs, features.parts.points
    if not (np.abs(points) < 1e15).all():
        raise file.error("a coordinate is missing, or far too large")
    if geographic is False:
        return Reference()
    if crs in (None, WGS84):
        return Reference(np.asarray) if are_degrees(points) else Reference()
    if _REFERS_TO_FILES.search(crs):
        raise file.error("its coordinate system refers to other files. Save it in EPSG:4326")
    pyproj = gis_library(file, "pyproj")
    pyproj.network.set_network_enabled(False)
    try:
        system = pyproj.CRS.from_user_input(crs)
        if not (system.is_projected or system.is_geographic):
            return Reference()
        transformer = pyproj.Transformer.from_crs(system, WGS84, always_xy=True)
    except pyproj.exceptions.ProjError:
        raise file.error(f"its coordinate system {crs[:40]!r} is unknown") from None

    def to_degrees(given: Floats) -> Floats:
        degrees = np.column_stack(transformer.transform(*(axis.tolist() for axis in given.T)))
        if not are_degrees(degrees):
            raise file.error(f"a position is outside the coordinate system {system.name!r}")
        return degrees

    file.note(f"converted the positions from {system.name!r} to longitude and latitude.")
    unit = system.axis_info[0].unit_conversion_factor if system.is_projected else None
    return Reference(to_degrees, unit)


def point_table(features: Features) -> Table:
    """A row for each point, with its attributes and its position, as a node or mass table."""
    table, single = features.table, np.flatnonzero(features.parts.counts == 1)
    if len(single) < len(table) or not np.array_equal(features.rows[single], np.arange(len(table))):
        raise table.file.error("in a table of nodes or sites, every feature must be one point")
    points, to_degrees = features.parts.take(single).points, reference_of(features, None).to_degrees
    names, points = (("lon", "lat"), to_degrees(points)) if to_degrees else (("x", "y"), points)
    return table.with_arrays(dict(zip(names, points.T.copy(), strict=True)))
