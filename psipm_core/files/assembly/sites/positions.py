"""Read the positions of sites, snap them to nodes, and say how far each one was moved."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from psipm_core.arrays import Bools, Floats, Ints
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables import cells
from psipm_core.files.tables.table import Table
from psipm_core.formatting import counted, format_number
from psipm_core.graphs.graph import Graph
from psipm_core.graphs.shapes import are_degrees, distances
from psipm_core.graphs.snapping import snap
from psipm_core.messages import Remedy

# A move is far if it is longer than the median edge, but the limit stays between these, in metres.
LEAST_FAR, MOST_FAR = 500, 10_000
MAX_LISTED = 10
_PART = r"(\d+(?:\.\d*)?(?:E[+-]\d\d?)?)"
_ANGLE = re.compile(
    rf"([NSEW+-]?) ?{_PART}(?:[°º] ?(?:{_PART}['′] ?(?:{_PART}(?:\"|″|''))?)?)? ?([NSEW]?)"
)


def read_positions(
    table: Table,
    axes: tuple[str, str, bool],
    graph: Graph,
    decimal: str | None,
    to_degrees: Callable[[Floats], Floats] | None,
) -> Floats:
    """A point for each row, in the graph's coordinates. It is NaN where the row has none."""
    x, y, in_degrees = axes
    assert graph.coordinates is not None
    points = np.full((len(table), 2), np.nan)
    for values, name in zip(points.T, (x, y), strict=True):
        if in_degrees:
            values[:] = [_angle(text or "") for text in table.text(name).to_pylist()]
        else:
            rows = np.flatnonzero(cells.matches(table.text(name), cells.NUMBER_LIKE))
            values[rows] = cells.numbers(table.only(rows), name, decimal)
    points[~(np.abs(points) < 1e100).all(axis=1)] = np.nan
    for name in table.columns:  # a row of totals may add up the positions too
        points[cells.matches(table.text(name), r"(?i)^((grand |sub-?)?totals?|sum):?$")] = np.nan
    given = np.isfinite(points[:, 0])
    if in_degrees and not graph.geographic:
        remedy = Remedy("read the nodes' positions as degrees", "geographic", True)
        cause = f"{x!r} and {y!r} are degrees, but the graph's positions are plain x and y"
        raise table.file.error(cause, None, *[remedy] * are_degrees(graph.coordinates))
    if to_degrees and not in_degrees and not are_degrees(points[given]):
        points[given] = to_degrees(points[given])
        table.file.note(f"{x!r} and {y!r} were read in the projection of the streets.")
    if graph.geographic and (outside := (np.abs(points) > (360, 90)).any(axis=1)).any():
        row = int(outside.argmax())
        cause = f"{x} {points[row, 0]:g} and {y} {points[row, 1]:g} are not a place on Earth"
        if are_degrees(swapped := points[[row], ::-1]):
            apart = snap(graph, swapped, np.ones(1, bool)).distances[0]
            hint = f". They seem to be swapped: the site is then {apart / 1000:.1f} km from a node"
            cause += hint * bool(apart < MOST_FAR)
        raise table.error(row, cause)
    return points


def _angle(text: str) -> float:
    """Read degrees such as -3.5, 3,5 W or 3°30'0"W. NaN for any other text."""
    found = _ANGLE.fullmatch(text[:50].upper().replace(",", ".").replace("−", "-"))
    if not found:
        return np.nan
    before, *parts, after = found.groups()
    size = sum(float(part or 0) / 60.0**place for place, part in enumerate(parts))
    return -size if {before, after} & {"-", "S", "W"} else size


def snap_and_report(
    file: InputFile, graph: Graph, points: Floats, is_source: Bools, names: Sequence[str]
) -> tuple[Ints, Floats]:
    """The node of each site, and the distance to it."""
    nodes, moved, off_piece = snap(graph, points, is_source)

    def listed(which: Bools) -> str:
        rows = np.flatnonzero(which)[np.argsort(-moved[which], kind="stable")]
        each = [f"{names[row][:60]!r} {_in_words(moved[row], graph)}" for row in rows[:MAX_LISTED]]
        rest = len(rows) - len(each)
        return ", ".join(each) + f", and {rest:,} more by less" * bool(rest)

    file.note(f"each site was moved to the nearest usable node: {listed(moved >= 0)}.")
    limit = _far_limit(graph)
    if (far := moved > limit).any():
        advice, swapped = "Check the positions.", points[far, ::-1]
        if (are_degrees(swapped) or not graph.geographic) and np.median(
            snap(graph, swapped, is_source[far]).distances
        ) < np.median(moved[far]) / 10:
            axes = "Longitude and latitude" if graph.geographic else "x and y"
            advice = f"{axes} seem to be swapped. Exchange the two headings."
        file.warn(
            f"moved {counted(far.sum(), 'site')} far to reach a node: {listed(far)}. {advice}"
        )
    if off_piece.any():
        file.warn(
            f"moved {counted(off_piece.sum(), 'site')} past a nearer node, because that node is "
            f"not joined to the main network: {listed(off_piece)}."
        )
    return nodes, moved


def _far_limit(graph: Graph) -> float:
    assert graph.coordinates is not None
    step = 1 + graph.edges // 10_000
    ends = graph.coordinates[graph.tails[::step]], graph.coordinates[graph.heads[::step]]
    usual = float(np.median(distances(*ends, on_globe=graph.geographic)))
    return min(max(usual, LEAST_FAR), MOST_FAR) if graph.geographic else 2 * usual


def _in_words(distance: float, graph: Graph) -> str:
    if not graph.geographic:
        return f"{format_number(distance)} units"
    return f"{distance:.0f} m" if distance < 999.5 else f"{distance / 1000:,.1f} km"
