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
    ("von", "nach"),
    ("van", "naar"),
    ("fra", "til"),
    ("de", "vers"),
    ("origine", "destination"),
    ("origen", "destino"),
    ("origem", "destino"),
    ("desde", "hasta"),
)
ENDS = (
    *((a + tag, b + tag) for a, b in _END_PAIRS for tag in ("", "id", "node", "nodeid", "nid")),
    *(
        (stem + a, stem + b)
        for stem in ("node", "id", "vertex")
        for a, b in ("12", "ab", ("from", "to"))
    ),
)
# Words that tell two columns apart, when the rest of their names is the same.
_END_WORDS = (*_END_PAIRS, ("orig", "dest"), ("begin", "end"), ("1", "2"), ("a", "b"))
# If that rest has one of these words, the columns describe the ends but do not name them.
_NOT_NODES = re.compile(
    r"(?:^| )(?:[xyz]|lat\w*|lon|long|longitude|lng|\w*time\w*|date|year|day|hour|km|type|"
    r"cost|weight|length|capacity|column|unnamed|var|value|attr)(?: |$)"
)
_NODE_WORDS = (
    "node id",
    "station",
    "stop",
    "city",
    "town",
    "place",
    "gene",
    "protein",
    "user",
    "person",
)
IDS = ("id", "nodeid", "node", "osmid", "vertex", "vertexid", "key")
LABELS = ("label", "name", "title")
LONGITUDES = ("lon", "longitude", "lng", "long")
LATITUDES = ("lat", "latitude")
XS = ("x", "xcoord", "xcoordinate", "coordx", "posx", "xpos", "easting")
YS = ("y", "ycoord", "ycoordinate", "coordy", "posy", "ypos", "northing")
POSITIONS = ((LONGITUDES, LATITUDES), (XS, YS))
SOURCES = ("sourcemass", "supply", "source")
SINKS = ("sinkmass", "demand", "sink")
AMOUNTS = ("mass", "amount")
TOTALS = ("total", "totals", "sum")
EDGE_IDS = (
    *("id", "key", "index", "idx", "no", "nr", "row", "fid", "gid", "objectid", "osmid", "wayid"),
    *(
        a + b
        for a in ("edge", "link", "arc", "segment", "line", "route", "road")
        for b in ("", "id", "no", "name")
    ),
    *("name", "label", "street"),
)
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
    """The two columns whose names say that they are an edge's ends.

    >>> find_ends(["line", "To_Station", "From_Station"])
    ('From_Station', 'To_Station')
    """
    columns = list(columns)
    by_name = {normalize(column): column for column in reversed(columns)}
    usual = ((by_name[a], by_name[b]) for a, b in ENDS if a in by_name and b in by_name)
    return next(usual, None) or _find_paired_names(columns[:50])


def _find_paired_names(columns: list[str]) -> tuple[str, str] | None:
    """Find two names that differ in one word only, such as from and to."""
    by_words = {_words(column): column for column in columns}
    for first, second in _END_WORDS:
        for words, column in by_words.items():
            rest = " ".join(word for word in words if word != first)
            partner = tuple(second if word == first else word for word in words)
            if first not in words or not rest or partner not in by_words or _NOT_NODES.search(rest):
                continue
            # "stop1" and "stop2" are ends, but "n1" and "n2" are more often two nodes.
            if len(first) > 1 or rest in _NODE_WORDS:
                return column, by_words[partner]
    return None


def _words(name: str) -> tuple[str, ...]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:100])
    return tuple(re.findall(r"[^\W\d_]+|\d+", spaced.casefold()))


def is_usual_header(row: Iterable[str]) -> bool:
    """Whether a row has the usual names of an edge's ends, or of a cost, id, position or mass."""
    row = list(row)
    ends = find_ends(row)
    return bool(ends and len(ends[0] + ends[1]) > 2) or any(normalize(c) in KNOWN for c in row)


def is_index(name: str) -> bool:
    """Whether this is what a table's first column is called when it has no heading."""
    return name in ("column 1", "Unnamed: 0")
