"""Read a column that marks each edge's direction, such as `oneway`."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from psipm_core.arrays import Ints
from psipm_core.files.tables import column_names
from psipm_core.files.tables.table import TEXT, Table
from psipm_core.messages import Remedy

FORWARD, BOTH, BACKWARD, NEITHER = 1, 0, -1, 2
ONE_WAY = Remedy("read every edge as one way", "directed", True)
BOTH_WAYS = Remedy("read every edge as two-way", "directed", False)

# Columns in which "yes" means one way, those in which it means both ways, and those whose names
# are so general that they count only if all their values are words for a direction.
_ONE_WAY_COLUMNS = ("oneway", "isoneway", "directed", "isdirected", "unidirectional", "einbahn")
_TWO_WAY_COLUMNS = (
    *("twoway", "istwoway", "bidirectional", "isbidirectional", "bidirected", "bothways"),
    *("undirected", "isundirected"),
)
_GENERAL_COLUMNS = (
    "direction",
    "dir",
    "type",
    "edgetype",
    "directionality",
    "way",
    "trafdir",
    "dirtravel",
    "traveldirection",
)
_YES = (
    "true",
    "t",
    "yes",
    "y",
    "1",
    "1.0",
    "x",
    "ja",
    "wahr",
    "oui",
    "vrai",
    "si",
    "sí",
    "verdadero",
)
_NO = ("false", "f", "no", "n", "0", "0.0", "nein", "falsch", "non", "faux", "falso")
_UNKNOWN = ("", "na", "nan", "null", "none")
_WORDS = {
    **dict.fromkeys(
        ("directed", "oneway", "one-way", "one way", "forward", "ft", "->", "→"), FORWARD
    ),
    **dict.fromkeys(("reverse", "backward", "tf", "-1", "-1.0", "<-", "←"), BACKWARD),
    **dict.fromkeys(
        (
            *("undirected", "mutual", "both", "both ways", "bidirectional", "twoway", "two-way"),
            *("two way", "b", "<->", "↔", "reversible", "alternating"),
        ),
        BOTH,
    ),
    # As national and city road maps write them.
    **dict.fromkeys(("indirection", "in direction"), FORWARD),
    **dict.fromkeys(("inoppositedirection", "in opposite direction"), BACKWARD),
    **dict.fromkeys(("bothdirections", "both directions", "tw"), BOTH),
}


def is_direction_column(name: str) -> bool:
    return column_names.normalize(name) in (*_ONE_WAY_COLUMNS, *_TWO_WAY_COLUMNS, "reversed")


def read_marks(table: Table, *, strict: bool) -> tuple[str | None, Ints]:
    """Find a column of directions, and convert it to FORWARD, BOTH, BACKWARD and NEITHER.

    With `strict`, an unknown value in a column that is surely one of directions is an error.
    """
    for name in (*_ONE_WAY_COLUMNS, *_TWO_WAY_COLUMNS, *_GENERAL_COLUMNS):
        if (column := table.find((name,))) is None:
            continue
        encoded = pc.dictionary_encode(
            pc.utf8_lower(table.text(column).fill_null(pa.scalar("", TEXT)))
        )
        values, rows = encoded.dictionary.to_pylist(), encoded.indices.to_numpy()
        meaning = _meanings(name, set(values))
        if unknown := [value for value in values if value not in meaning]:
            if strict and name not in _GENERAL_COLUMNS:
                row = int((rows == values.index(unknown[0])).argmax())
                cell = table.text(column)[row].as_py()[:40]
                cause = f"{column} is {cell!r}, which is not a direction such as yes, no or -1"
                raise table.error(row, cause, ONE_WAY, BOTH_WAYS)
            if strict and name in ("direction", "dir") and _may_be_codes(set(values)):
                table.file.warn(
                    f"the column {column!r} was not understood, so every edge is two-way. "
                    "For one-way edges, name it 'oneway' and fill it with yes, no or -1."
                )
        elif set(values) - {*_UNKNOWN}:
            if strict and name == "oneway" and "f" in values and set(values) <= {"f", "t", ""}:
                table.file.warn(
                    f"in {column!r}, T was read as one way and F as two-way. If they mean "
                    "backward and forward, write -1 and yes instead."
                )
            if strict:
                table.warn_if_hidden(column)
            return column, np.array([meaning[value] for value in values], np.intp)[rows]
    return None, np.zeros(len(table), np.intp)


def _meanings(name: str, values: set[str]) -> dict[str, int]:
    meaning = dict.fromkeys(_UNKNOWN, BOTH) | _WORDS
    if name in _GENERAL_COLUMNS:
        # A letter, or "forward" and "backward" with no "both", may describe anything.
        is_clear = name != "type" or values <= {
            "directed",
            "undirected",
            "mutual",
            "oneway",
            "twoway",
            "one-way",
            "two-way",
            "",
        }
        return meaning if is_clear and values - {"b", "-1", ""} else {}
    yes, no = (FORWARD, BOTH) if name in _ONE_WAY_COLUMNS else (BOTH, FORWARD)
    meaning |= dict.fromkeys(_YES, yes) | dict.fromkeys((*_NO, *_UNKNOWN), no)
    if name == "oneway" and "b" in values:  # Geofabrik's shapefiles: forward, to-from, or both
        meaning |= {"f": FORWARD, "t": BACKWARD}
    if name == "oneway" and values & {"ft", "tf"}:  # ArcGIS: N is a closed street
        meaning["n"] = NEITHER
    if name == "oneway" and "2" in values:  # osm2pgrouting: 0 is unknown, 1 yes and 2 no
        meaning["2"] = BOTH
    return meaning


def _may_be_codes(values: set[str]) -> bool:
    return values <= {*_YES, *_NO, *_UNKNOWN, *_WORDS, "2", "3"} - {"n", "x"} or bool(
        values & {*_WORDS}
    )
