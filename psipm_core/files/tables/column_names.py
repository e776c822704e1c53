"""Recognize columns by their usual names, ignoring case, spaces, punctuation and units."""

import re
from collections.abc import Iterable

COSTS = ("cost", "weight", "length", "distance", "time")
_END_PAIRS = (
    ("source", "target"),
    ("from", "to"),
    ("tail", "head"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("source", "destination"),
    ("source", "dest"),
    ("source", "sink"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("start", "end"),
    ("init", "term"),
    ("u", "v"),
)
ENDS = (
    *((a + tag, b + tag) for a, b in _END_PAIRS for tag in ("", "id", "node", "nodeid", "nid")),
    *(
        (stem + a, stem + b)
        for stem in ("node", "id", "vertex")
        for a, b in ("12", "ab", ("from", "to"))
    ),
)
IDS = ("id", "nodeid", "node", "osmid", "vertex", "vertexid", "key")
LABELS = ("label", "name", "title")
LONGITUDES = ("lon", "longitude", "lng", "long")
LATITUDES = ("lat", "latitude")
XS = ("x", "xcoord", "xcoordinate", "coordx", "posx", "xpos", "easting")
YS = ("y", "ycoord", "ycoordinate", "coordy", "posy", "ypos", "northing")
SOURCES = ("sourcemass", "supply", "source")
SINKS = ("sinkmass", "demand", "sink")
AMOUNTS = ("mass", "amount")
KNOWN = frozenset(
    (*COSTS, *IDS, *LABELS, *LONGITUDES, *LATITUDES, *SOURCES, *SINKS, *AMOUNTS, "capacity")
)


def normalize(name: str) -> str:
    """Reduce a heading such as `Length (km)` to `length`."""
    return re.sub(r"\([^()]*\)$|\[[^\[\]]*\]$|[\W_]", "", name.strip().casefold())


def find(columns: Iterable[str], wanted: Iterable[str]) -> str | None:
    """The column that matches the earliest name in `wanted`, or None."""
    by_name = {normalize(column): column for column in reversed(list(columns))}
    return next((by_name[name] for name in wanted if name in by_name), None)


def find_ends(columns: Iterable[str]) -> tuple[str, str] | None:
    """The two columns whose names are a usual pair for an edge's ends, such as from and to."""
    by_name = {normalize(column): column for column in reversed(list(columns))}
    return next(((by_name[a], by_name[b]) for a, b in ENDS if a in by_name and b in by_name), None)
