"""Read a zipped shapefile or a GeoPackage with pyogrio, which wraps GDAL.

Some of GDAL's formats refer to other files or to the network. So GDAL never gets the upload as it
is. It gets a copy under a fixed name in an empty folder, and only after the content is known to
be one of these two formats.
"""

import io
import sqlite3
import struct
import tempfile
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from pathlib import Path, PurePosixPath

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.files.formats.streets.features import Features, gis_library
from psipm_core.files.input.archives import open_zip, zip_members
from psipm_core.files.input.input_file import ALWAYS_ALLOWED_ARRAY_BYTES, InputFile
from psipm_core.files.tables.table import TableBuilder
from psipm_core.graphs.shapes import Polylines
from psipm_core.messages import Remedy

SHAPEFILE_SIGNATURE = b"\0\0\x27\x0a"
_SHAPE_KINDS = {1: "point", 3: "line"}  # by the last digit of the shape type
_WKB_POINT, _WKB_LINE, _WKB_COLLECTIONS = 1, 2, (4, 5, 7)
_STREET_WORDS = ("road", "street", "edge", "link", "highway")


def is_geopackage(file: InputFile) -> bool:
    return file.data.startswith(b"SQLite format 3\0")


def is_zipped_shapefile(file: InputFile) -> bool:
    return any(name.lower().endswith(".shp") for name in zip_members(file))


def shapefile_features(file: InputFile, kind: str, chosen: str | None) -> Features:
    """The layer that is `chosen`, or else the likeliest one of this `kind`: "line" or "point"."""
    with tempfile.TemporaryDirectory() as folder:
        try:
            layers = _unpack_shapefile(file, Path(folder), kind, chosen)
        except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError) as error:
            raise file.error(f"the zip archive cannot be read ({str(error)[:120]})") from None
        features = _read_layer(file, Path(folder, "layer.shp"), None, "a zipped shapefile")
    return replace(features, layers=layers)


def _unpack_shapefile(
    file: InputFile, folder: Path, kind: str, chosen: str | None
) -> tuple[str, ...]:
    archive = open_zip(file)
    members = {member.filename.lower(): member for member in archive.infolist()}
    sizes = {}
    for name, member in members.items():
        if name.endswith(".shp") and not PurePosixPath(name).name.startswith("._"):
            with archive.open(member) as stream:
                head = stream.read(100).ljust(100)
            if head.startswith(SHAPEFILE_SIGNATURE) and _SHAPE_KINDS.get(head[32] % 10) == kind:
                sizes[member.filename[:-4]] = member.file_size
    layer = _choose_layer(file, sizes, kind, chosen)
    suffixes = ("shp", "shx", "dbf", "prj", "cpg")
    parts = {
        end: members[name] for end in suffixes if (name := f"{layer.lower()}.{end}") in members
    }
    if "shx" not in parts:
        raise file.error(f"it lacks {layer}.shx. Zip the .shp, .shx, .dbf and .prj files together")
    if "dbf" not in parts:
        file.warn(f"it lacks {layer}.dbf, so there are no names and no one-way marks.")
    limit = file.limits.max_unpacked_size(len(file.data), ALWAYS_ALLOWED_ARRAY_BYTES)
    if sum(member.file_size for member in parts.values()) > limit:
        raise file.too_large(limit)
    for end, member in parts.items():
        with archive.open(member) as stream:
            content = stream.read(member.file_size)
        if end == "prj" and (b"[" not in content[:30] or b"grids" in content.lower()):
            continue  # it is not plain WKT, and so may name other files
        (folder / f"layer.{end}").write_bytes(content)
    return tuple(sizes)


def geopackage_features(file: InputFile, kind: str, chosen: str | None) -> Features:
    """As `shapefile_features`, for a GeoPackage."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "layers.gpkg")).write_bytes(file.data)
        try:
            sizes = _geopackage_layers(path, kind)
        except (sqlite3.Error, UnicodeError) as error:
            if len(file.data) < _declared_size(file.data):
                raise file.cut_short("GeoPackage") from None
            raise file.error(f"this is not a GeoPackage that can be read ({error})") from None
        features = _read_layer(file, path, _choose_layer(file, sizes, kind, chosen), "a GeoPackage")
    return replace(features, layers=tuple(sizes))


def _declared_size(database: bytes) -> int:
    """The page size times the number of pages, both from SQLite's header."""
    page, pages = int.from_bytes(database[16:18], "big"), int.from_bytes(database[28:32], "big")
    return (65_536 if page == 1 else page) * pages


def _geopackage_layers(path: Path, kind: str) -> dict[str, int]:
    """The size of each layer. Views and virtual tables could open other files, so they go."""

    def quoted(name: object) -> str:
        return '"{}"'.format(str(name).replace('"', '""'))

    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.executescript("""
            PRAGMA trusted_schema = OFF;
            PRAGMA writable_schema = ON;
            DELETE FROM sqlite_master WHERE sql IS NOT NULL AND (
                sql NOT LIKE 'CREATE TABLE%' AND sql NOT LIKE 'CREATE INDEX%'
                AND sql NOT LIKE 'CREATE UNIQUE INDEX%'
            );
        """)
    with closing(sqlite3.connect(path)) as database:
        layers = database.execute(
            "SELECT table_name, upper(geometry_type_name) FROM gpkg_geometry_columns "
            "WHERE table_name IN (SELECT name FROM sqlite_master) LIMIT 1000"
        ).fetchall()
        wanted = ("LINE", "CURVE", "GEOMETRY") if kind == "line" else ("POINT", "GEOMETRY")
        return {
            name: database.execute(f"SELECT count(*) FROM {quoted(name)}").fetchone()[0]
            for name, geometry in layers
            if any(word in str(geometry) for word in wanted)
        }


def _choose_layer(file: InputFile, sizes: dict[str, int], kind: str, chosen: str | None) -> str:
    listed = ", ".join(map(repr, list(sizes)[:20]))
    if not sizes:
        raise file.error(f"it has no layer of {kind}s")
    if chosen and chosen not in sizes:
        raise file.error(f"there is no layer of {kind}s called {chosen!r}; it has {listed}")
    layer = chosen or max(
        sizes, key=lambda name: (any(word in name.lower() for word in _STREET_WORDS), sizes[name])
    )
    if len(sizes) > 1 and not chosen:
        remedies = [Remedy("read another layer", "sheet")] * (kind == "line")
        file.warn(f"it has the layers {listed}, and only {layer!r} was read.", *remedies)
    return layer


def _read_layer(file: InputFile, path: Path, layer: str | None, title: str) -> Features:
    raw = gis_library(file, "pyogrio").raw
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about heights and measures, which are not used
            meta, _, shapes, fields = raw.read(
                path, layer=layer, force_2d=True, datetime_as_string=True
            )
    except MemoryError:
        raise
    except Exception as error:  # for a damaged file, pyogrio can raise any exception
        cause = str(error).replace(str(path), file.name)[:120]
        raise file.error(f"this is not {title} that can be read ({cause})") from None
    if shapes is None:
        raise file.error("its layer has no geometry")
    builder, parts, rows = TableBuilder(file, "feature"), [], []
    columns = dict(zip(meta["fields"], (field.tolist() for field in fields), strict=True))
    for row, shape in enumerate(shapes):
        # A missing number is NaN, which is the only value that differs from itself.
        builder.add(row + 1, {name: v[row] for name, v in columns.items() if v[row] == v[row]})
        for part in _wkb_parts(io.BytesIO(shape)) if shape else ():
            parts.append(part)
            rows.append(row)
    points = np.concatenate([np.zeros((0, 2)), *parts])
    lines = Polylines.of_counts(points, [len(part) for part in parts])
    return Features(title, builder.table(), lines, np.array(rows, np.intp), meta["crs"])


def _wkb_parts(stream: io.BytesIO) -> Iterator[Floats]:
    """The points and lines in two-dimensional well-known binary, up to any other geometry."""
    order = "<" if stream.read(1) == b"\1" else ">"

    def integer() -> int:
        return int(struct.unpack(f"{order}I", stream.read(4))[0])

    kind = integer()
    if kind in _WKB_COLLECTIONS:
        for _ in range(integer()):
            if stream.closed:
                return
            yield from _wkb_parts(stream)
    elif kind in (_WKB_POINT, _WKB_LINE):
        count = 1 if kind == _WKB_POINT else integer()
        yield np.frombuffer(stream.read(16 * count), f"{order}f8").reshape(-1, 2)
    else:
        stream.close()
