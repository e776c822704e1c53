"""Take labels, positions, mass and other numeric columns from a file's node tables."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice

import numpy as np
import pyarrow.compute as pc

from psipm_core.arrays import Bools, Floats, Ints, sum_at
from psipm_core.errors import InputError
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables import cells, column_names
from psipm_core.files.tables.table import Table
from psipm_core.formatting import counted
from psipm_core.graphs.graph import Graph
from psipm_core.graphs.mass import Mass

MAX_KEPT_VALUES = 10_000_000  # in the numeric node columns that are kept for later use
ALWAYS_KEPT_COLUMNS = 10


@dataclass
class NodeData:
    """The columns of all node tables. If two tables share a column name, the later one is used."""

    nodes: int
    choices: Choices
    notes: list[str]
    labels: list[str] | None = None
    label_source: tuple[InputFile, str] | None = None  # the file and column of the labels
    _columns: dict[str, tuple[Table, Ints]] = field(default_factory=dict)

    def add(self, table: Table, id_column: str, numbers: Ints) -> None:
        """Add a table. Row i of it describes node `numbers[i]`."""
        others = [name for name in table.columns if name != id_column]
        if not table.named and len(others) == 2:
            table = table.renamed(dict(zip(others, "xy", strict=True)))
        self._columns = {n: (table, numbers) for n in table.columns if n != id_column} | {
            name: place for name, place in self._columns.items() if name not in table.columns
        }
        if label := table.find(column_names.LABELS):
            labels = np.full(self.nodes, "", object)
            labels[numbers] = pc.fill_null(cells.normalize_text(table.text(label)), "").to_pylist()
            self.labels, self.label_source = labels.tolist(), (table.file, label)

    def column(self, name: str) -> Floats:
        """A number for each node, NaN where there is none."""
        table, numbers = self._columns[name]
        values = np.full(self.nodes, np.nan)
        values[numbers] = cells.numbers(table, name, self.choices.decimal)
        return values

    def lookup(self, name: str) -> str:
        found = (
            name
            if name in self._columns
            else column_names.find(self._columns, [column_names.normalize(name)])
        )
        if found is None:
            available = ", ".join(map(repr, list(self._columns)[:20])) or "none"
            raise InputError(f"The nodes have no column {name!r}; their columns are {available}.")
        return found

    def add_to_graph(self, graph: Graph, geographic: bool | None) -> Graph:
        """Return `graph` with the labels, the numeric columns and the positions."""
        columns = {}
        numeric = (n for n, (table, _) in self._columns.items() if cells.is_numeric(table, n))
        for name in islice(numeric, max(ALWAYS_KEPT_COLUMNS, MAX_KEPT_VALUES // self.nodes)):
            with suppress(InputError):  # some cells hold text
                if np.isfinite(values := self.column(name)).any():
                    columns[name] = np.where(np.isfinite(values), values, np.nan)
        return self._with_positions(replace(graph, labels=self.labels, columns=columns), geographic)

    def _with_positions(self, graph: Graph, geographic: bool | None) -> Graph:
        if self.choices.xy:
            x, y = map(self.lookup, self.choices.xy)
        else:
            found = [
                (column_names.find(self._columns, a), column_names.find(self._columns, b))
                for a, b in column_names.POSITIONS
            ]
            x, y = next(((a, b) for a, b in found if a and b), ("", ""))
        points = (
            np.column_stack([self._coordinates(x), self._coordinates(y)]) if x else np.zeros((0, 2))
        )
        known = np.asarray((np.abs(points) < 1e100).all(axis=1))
        if 2 * known.sum() < graph.nodes or not np.ptp(points[known], axis=0).any():
            self.notes.append(
                "The file gives no positions, so a layout is computed from the edges."
            )
            return graph
        if self.choices.geographic is not None:
            geographic = self.choices.geographic
        elif column_names.normalize(x) in column_names.LONGITUDES:
            geographic = True
        elif geographic is None:
            geographic = _look_like_degrees(points[known])
        geographic = geographic and bool(np.all(np.abs(points[known]) <= (360, 90)))
        self.notes.append(
            f"Positions from {x!r} and {y!r}{', as longitude and latitude' * geographic}."
        )
        if not known.all():
            lacking = counted(int((~known).sum()), "node")
            self.notes.append(f"Placed {lacking} with no position beside their neighbours.")
            points = _fill_missing_positions(points, known, graph)
        return replace(graph, coordinates=points, geographic=geographic)

    def _coordinates(self, name: str) -> Floats:
        """A spreadsheet's error value counts as blank here, since a position changes no cost."""
        table, numbers = self._columns[name]
        usable = np.flatnonzero(~cells.matches(table.text(name), cells.NOT_AN_ID))
        values = np.full(self.nodes, np.nan)
        values[numbers[usable]] = cells.numbers(table.only(usable), name, self.choices.decimal)
        return values

    def mass(self) -> Mass:
        """The mass in the columns that the user chose, or else in those with the usual names."""
        chosen = self.choices.source_column, self.choices.sink_column
        if any(chosen):
            source, sink = (name and self.lookup(name) for name in chosen)
        else:
            source, sink, amount = (
                column_names.find(filter(self._may_be_mass, self._columns), usual)
                for usual in (column_names.SOURCES, column_names.SINKS, column_names.AMOUNTS)
            )
            if amount and not (source or sink) and (self.column(amount) < 0).any():
                source = amount
            for name in filter(None, (source, sink)):
                self._columns[name][0].warn_if_hidden(name)
        net = [
            self._amounts(name, signed=not (source and sink)) if name else np.zeros(self.nodes)
            for name in (source, sink)
        ]
        mass = Mass(*net) if source and sink else Mass.from_supply(net[0] - net[1])
        phrases = [
            f"{side} mass from {name!r}"
            for side, name in (("source", source), ("sink", sink))
            if name
        ]
        if phrases and (mass.source.any() or mass.sink.any()):
            negative = "; negative values count for the other side" * bool(np.min(net) < 0)
            self.notes.append(f"Took {' and '.join(phrases)}{negative}.")
        return mass

    def _may_be_mass(self, name: str) -> bool:
        """A column called "source" often says where the data came from, and then holds text."""
        is_vague = column_names.normalize(name) in ("source", "sink", *column_names.AMOUNTS)
        return not is_vague or cells.is_numeric(self._columns[name][0], name)

    def _amounts(self, name: str, *, signed: bool) -> Floats:
        table, numbers = self._columns[name]
        values = cells.finite(table, name, self.choices.decimal, blank=0)
        if not signed and (values < 0).any():
            raise table.error((values < 0).argmax(), f"{name} is negative, which a mass cannot be")
        return sum_at(numbers, values, self.nodes)


def _look_like_degrees(points: Floats) -> bool:
    """Guess whether points are longitude and latitude.

    They must be in range, have several decimals, and lie far from (0, 0) relative to their extent.
    """
    in_range = np.all(np.abs(points) <= (180, 90))
    offset = np.hypot(*points.mean(axis=0)) > max(10, 1.5 * np.ptp(points, axis=0).max())
    return bool(in_range and offset and np.mean(points != np.round(points, 1)) > 0.5)


def _fill_missing_positions(points: Floats, known: Bools, graph: Graph) -> Floats:
    """Put each node that has no position among its neighbours, or else near the middle."""
    points, placed = np.where(known[:, None], points, 0), known.copy()
    node, neighbour = np.r_[graph.tails, graph.heads], np.r_[graph.heads, graph.tails]
    node, neighbour = node[~known[node]], neighbour[~known[node]]
    for _ in range(20):
        counts = sum_at(node, placed[neighbour].astype(np.float64), graph.nodes)
        sums = np.column_stack([sum_at(node, axis, graph.nodes) for axis in points[neighbour].T])
        reached = counts > 0
        points[reached] = sums[reached] / counts[reached, None]
        placed |= reached
    points[~placed] = points[known].mean(axis=0)
    spread = 0.3 * np.ptp(points[known], axis=0).max() / np.sqrt(graph.nodes)
    points[~known] += np.random.RandomState(0).uniform(-spread, spread, points[~known].shape) / 3
    return points
