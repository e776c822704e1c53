"""Decide which ways each edge runs: from the format, a column of marks, or a reverse cost."""

from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from psipm_core.arrays import Bools, Floats, Ints
from psipm_core.files.input.choices import Choices
from psipm_core.files.tables import cells, column_names
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.table import TEXT, Table
from psipm_core.formatting import counted
from psipm_core.messages import Remedy
from psipm_core.problem import LARGEST

FORWARD, BOTH, BACKWARD, NEITHER = 1, 0, -1, 2
_ONE_WAY = Remedy("read every edge as one way", "directed", True)
_BOTH_WAYS = Remedy("read every edge as two-way", "directed", False)

# Columns in which "yes" means one way, those in which it means both ways, and those whose names
# are so general that they count only if all their values are words for a direction.
_ONE_WAY_COLUMNS = ("oneway", "isoneway", "directed", "isdirected", "unidirectional", "einbahn")
_TWO_WAY_COLUMNS = (
    *("twoway", "istwoway", "bidirectional", "isbidirectional", "bidirected", "bothways"),
    *("undirected", "isundirected"),
)
_GENERAL_COLUMNS = ("direction", "dir", "type", "edgetype", "directionality", "way")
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
}


@dataclass(frozen=True, eq=False)
class Edges:
    """The edges of the graph. Edge i comes from row i of `table`."""

    table: Table
    tails: Ints
    heads: Ints
    costs: Floats
    directed: Bools

    def only(self, rows: Ints) -> "Edges":
        ends = self.tails[rows], self.heads[rows]
        return Edges(self.table.only(rows), *ends, self.costs[rows], self.directed[rows])

    def turned(self, which: Bools) -> "Edges":
        tails, heads = np.where(which, [self.heads, self.tails], [self.tails, self.heads])
        return replace(self, tails=tails, heads=heads)

    def has_opposite(self) -> Bools:
        """For each edge, whether another row joins the same nodes in the opposite order."""
        span = max(self.tails.max(initial=0), self.heads.max(initial=0)) + 1
        keys, opposite = pa.array(self.tails * span + self.heads), self.heads * span + self.tails
        return cells.to_bools(pc.is_in(pa.array(opposite), keys))


def is_direction_column(name: str) -> bool:
    return column_names.normalize(name) in (*_ONE_WAY_COLUMNS, *_TWO_WAY_COLUMNS, "reversed")


def orient_edges(
    contents: Contents,
    tails: Ints,
    heads: Ints,
    cost_column: str | None,
    costs: Floats,
    choices: Choices,
    notes: list[str],
) -> Edges:
    """Give each row its direction. A row may become two edges, or none if its cost is infinite."""
    table = contents.edges
    edges = Edges(table, tails, heads, costs, np.zeros(len(table), bool))
    reverse = reverse_cost_columns(table, cost_column) if contents.directed is None else None
    if reverse:
        edges = _with_reverse_costs(edges, *reverse, cost_column, choices, notes)
    elif choices.directed is not None:
        edges.directed[:] = choices.directed and not contents.symmetric
    else:
        edges, why = _guess_directions(edges, contents)
        directed = edges.directed
        how = (
            "undirected"
            if not directed.any()
            else "directed"
            if directed.all()
            else "partly directed"
        )
        notes.append(f"The edges are {how}, {why}.")
    if (infinite := edges.costs == np.inf).any():
        notes.append(f"Left out {counted(infinite.sum(), 'edge')} with an infinite cost.")
        edges = edges.only(np.flatnonzero(~infinite))
    if ((edges.costs < 0) & ~edges.directed).any():
        table.file.warn(
            "an undirected edge has a negative cost, so sending mass back and forth on it lowers "
            "the total cost.",
            _ONE_WAY,
        )
    return edges


def _guess_directions(edges: Edges, contents: Contents) -> tuple[Edges, str]:
    """Return the edges with their directions, and the reason as a phrase."""
    if contents.directed is not None:
        edges.directed[:] = contents.directed
        _warn_if_marks_disagree(edges)
        return edges, "as the file says"
    column, marks = _read_marks(edges.table, strict=True)
    is_osmnx = bool(
        edges.table.find(("osmid",)) and edges.table.find(("key", "reversed", "oneway"))
    )
    if is_osmnx or edges.table.find(("reversed",)):
        # OSMnx gives a two-way street a row for each way, and has already turned one-way streets.
        opposite = edges.has_opposite()
        if opposite[marks == BOTH].all() if column else is_osmnx and opposite.any():
            edges.directed[:] = True
            return edges, "since OSMnx writes a row for each way"
    if not column:
        _warn_if_likely_directed(edges, contents)
        return edges, "since the file does not say"
    edges = replace(edges.turned(marks == BACKWARD), directed=marks != BOTH)
    return edges.only(np.flatnonzero(marks != NEITHER)), f"as {column!r} says"


def _read_marks(table: Table, *, strict: bool) -> tuple[str | None, Ints]:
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
                raise table.error(row, cause, _ONE_WAY, _BOTH_WAYS)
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


def _warn_if_marks_disagree(edges: Edges) -> None:
    """The format has given the directions, but an attribute of the edges may say otherwise."""
    column, marks = _read_marks(edges.table, strict=False)
    if column is None:
        return
    stated = cells.to_bools(edges.table.text(column).is_valid())
    if (stated & (marks != BOTH) & ~edges.directed).any():
        text = f"the graph is undirected, but {column!r} marks some edges as one way."
        edges.table.file.warn(f"{text} They were read as two-way.", _ONE_WAY)
    elif (stated & (marks == BOTH) & edges.directed & ~edges.has_opposite()).any():
        text = f"the graph is directed, but {column!r} marks some edges as two-way."
        edges.table.file.warn(f"{text} They were read as one way.", _BOTH_WAYS)


def _warn_if_likely_directed(edges: Edges, contents: Contents) -> None:
    file = edges.table.file
    if contents.comment_says_directed and not edges.has_opposite().all():
        file.warn(
            "a comment calls the graph directed, but every edge was read as two-way.", _ONE_WAY
        )
    elif (row := _row_with_cheaper_opposite(edges)) is not None:
        file.warn(
            f"{edges.table.location_kind} {edges.table.locations[row]} has the ends of another "
            "edge in the opposite order, and a different cost. Both were read as two-way, so the "
            "lower cost applies in both directions.",
            _ONE_WAY,
        )


def _row_with_cheaper_opposite(edges: Edges, sample: int = 50_000) -> int | None:
    """A row that costs more than the cheapest row in the opposite direction, if there is one.

    To save time on a large table, only the edges among its first nodes are compared.
    """
    if not len(edges.costs) or edges.costs.min() == edges.costs.max():
        return None
    highest = np.maximum(edges.tails, edges.heads)
    span = int(highest.max()) + 1
    rows = np.flatnonzero(highest <= span * sample // len(highest))
    tails, heads = edges.tails[rows], edges.heads[rows]
    keys, which = np.unique(tails * span + heads, return_inverse=True)
    cheapest = np.full(len(keys), np.inf)
    np.minimum.at(cheapest, which, edges.costs[rows])
    at = np.searchsorted(keys, heads * span + tails).clip(max=len(keys) - 1)
    differs = (keys[at] == heads * span + tails) & (cheapest[which] > cheapest[at])
    return int(rows[differs.argmax()]) if differs.any() else None


def reverse_cost_columns(table: Table, cost_column: str | None) -> tuple[str, str] | None:
    """A column of costs and the column of its costs in the opposite direction, as in pgRouting."""
    for forward in filter(None, (cost_column, table.find(("cost",)))):
        name = column_names.normalize(forward)
        words = ("reverse", "rev", "r", "back", "backward", "return")
        if backward := table.find(
            (*(w + name for w in words), *(name + w for w in words if w != "r"))
        ):
            return None if backward == cost_column else (forward, backward)
    return None


def _with_reverse_costs(
    edges: Edges,
    forward: str,
    backward: str,
    cost_column: str | None,
    choices: Choices,
    notes: list[str],
) -> Edges:
    """A negative, infinite or blank cost means that there is no way in that direction.

    If the costs come from a third column, `forward` and `backward` only say which ways exist.
    """
    along, against = (cells.numbers(edges.table, n, choices.decimal) for n in (forward, backward))
    has_along, has_against = ((costs >= 0) & (costs <= LARGEST) for costs in (along, against))
    if forward != cost_column:
        along = against = edges.costs
    two_way = has_along & has_against & (along == against)
    first, second = np.flatnonzero(has_along), np.flatnonzero(has_against & ~two_way)
    rows = np.r_[first, second]
    oriented = edges.only(rows).turned(np.arange(len(rows)) >= len(first))
    notes.append(f"Directions from {forward!r} and {backward!r}: a negative cost means no way.")
    directed = ~two_way[rows] & (choices.directed is not False)
    return replace(oriented, costs=np.r_[along[first], against[second]], directed=directed)
