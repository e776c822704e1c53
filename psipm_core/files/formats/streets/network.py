"""Turn the lines of a GIS file into the tables of a street network, with measured lengths."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from psipm_core.arrays import Floats, Ints
from psipm_core.files.formats.streets.features import (
    MAX_SCALE_ERROR,
    Features,
    Reference,
    reference_of,
)
from psipm_core.files.formats.streets.joining import (
    Network,
    join_at_shared_points,
    join_by_ids,
    number_points,
)
from psipm_core.files.input.choices import UNIT_COST, Choices
from psipm_core.files.tables import cells, column_names
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.table import TEXT, Table
from psipm_core.formatting import counted
from psipm_core.graphs.shapes import Polylines
from psipm_core.messages import Remedy

LENGTH, ENDS = "measured length", ("start junction", "end junction")
JOIN_METRES, METRES_PER_DEGREE = 0.05, 111_000  # points as close as this are one point
_NAME_COLUMNS = (
    *("name", "streetname", "street", "roadname", "fullname", "stname", "name1", "road"),
    *("strasse", "strassenname", "nom", "nombre", "naam", "label", "ref"),
)


def read_streets(features: Features, choices: Choices) -> Contents:
    table, file = _with_osm_tags(features.table), features.table.file
    table = replace(table, name_column=table.find(_NAME_COLUMNS))
    is_line = np.flatnonzero(features.parts.counts > 1)
    parts, rows = features.parts.take(is_line), features.rows[is_line]
    if not len(parts):
        remedies = [Remedy("use its points as sites", "mass")] * bool(len(features.parts))
        raise file.error("it has no lines, so there are no streets to read", None, *remedies)
    if skipped := len(table) - len(np.unique(rows)):
        file.note(f"skipped {counted(skipped, 'feature')} with no line.")
    reference = reference_of(replace(features, parts=parts), choices.geographic)
    if features.crs is None and reference.to_degrees and choices.geographic is None:
        file.warn(
            "it names no coordinate system, and was read as longitude and latitude.",
            Remedy("read plain x and y", "geographic", False),
        )
    network = _join(table, parts, rows, reference, choices)
    if not len(network.rows):
        raise file.error("all its lines have a length of 0")
    lengths, network = _measure(table, network, reference)

    edges = _with_shared_costs(table.only(network.rows), network.rows, lengths, choices)
    edges = edges.with_arrays({LENGTH: lengths, ENDS[0]: network.tails, ENDS[1]: network.heads})
    axes = ("lon", "lat") if reference.to_degrees else ("x", "y")
    nodes = dict(zip(axes, network.node_points().T.copy(), strict=True))
    return Contents(
        format=f"streets in {features.format}",
        edges=edges,
        nodes=Table.of_arrays(file, "node", {"id": pa.array(network.ids, TEXT), **nodes}),
        ends=ENDS,
        cost=_default_cost(table, rows, choices),
        geographic=reference.to_degrees is not None,
        lines=network.lines,
        to_degrees=reference.to_degrees if reference.metres_per_unit else None,
        sheets=features.layers,
    )


def _join(
    table: Table, parts: Polylines, rows: Ints, reference: Reference, choices: Choices
) -> Network:
    tolerance = 1e-9 * float(np.ptp(parts.points, axis=0).max()) or 1.0
    if reference.to_degrees:
        tolerance = JOIN_METRES / (reference.metres_per_unit or METRES_PER_DEGREE)
    number = number_points(parts.points, tolerance)
    ends = column_names.find_ends(table.columns)
    if choices.ends:
        ends = table.lookup(choices.ends[0]), table.lookup(choices.ends[1])
    if ends and (choices.ends or not any(table.only(rows).text(end).null_count for end in ends)):
        for end in ends:
            cells.ids(table.only(rows), end)  # this refuses a blank
        first, second = (cells.canonical_ids(table.text(end)).to_pylist() for end in ends)
        network, agrees = join_by_ids(parts, rows, number, (first, second))
        if agrees or choices.ends:
            table.file.note("joined the lines by the ids in {!r} and {!r}.".format(*ends))
            return network
    table.file.note("joined the lines at the points that they share.")
    return join_at_shared_points(parts, rows, number)


def _measure(table: Table, network: Network, reference: Reference) -> tuple[Floats, Network]:
    """The length of each edge, and the network in degrees if its place on Earth is known."""
    lines, (to_degrees, unit) = network.lines, reference
    flat = lines.lengths(on_globe=False)
    if to_degrees is None:
        table.file.note("lengths are in the units of the file's coordinates.")
        return flat, network
    lines = replace(lines, points=to_degrees(lines.points))
    lengths, how = lines.lengths(on_globe=True), "on the globe"
    if unit and abs(unit * flat.sum() - lengths.sum()) <= MAX_SCALE_ERROR * lengths.sum():
        lengths, how = unit * flat, "in the file's projection"
    elif unit:
        how += ", because the file's projection distorts them"
    table.file.note(f"lengths are in metres, measured {how}.")
    return lengths, network._replace(lines=lines)


def _default_cost(table: Table, rows: Ints, choices: Choices) -> str:
    """A complete column called "cost", or else the measured length."""
    cost = table.find(("cost",))
    if cost and cells.is_numeric(table, cost) and not table.only(rows).text(cost).null_count:
        return cost
    if not choices.cost and (other := table.find(column_names.COSTS)):
        remedy = Remedy("take the costs from it", "cost", other)
        table.file.note(f"the column {other!r} is not used.", remedy)
    return LENGTH


def _with_shared_costs(edges: Table, rows: Ints, lengths: Floats, choices: Choices) -> Table:
    """Divide the cost of a feature among its edges, in proportion to their lengths."""
    totals = np.bincount(rows, lengths)[rows]
    shares = np.divide(lengths, totals, out=np.ones(len(rows)), where=totals > 0)
    if (shares == 1).all():
        return edges
    stems = ["cost"]
    if choices.cost and column_names.normalize(choices.cost) not in (UNIT_COST, "measuredlength"):
        stems.append(column_names.normalize(edges.lookup(choices.cost)))
    names = [
        name
        for name in edges.columns
        if any(stem in column_names.normalize(name) for stem in stems)
        and name not in (choices.capacity, choices.lower)
        and cells.is_numeric(edges, name)
    ]
    return edges.with_arrays({n: cells.numbers(edges, n, choices.decimal) * shares for n in names})


def _with_osm_tags(table: Table) -> Table:
    """Find the one-way marks that OpenStreetMap implies, or that GDAL puts in "other_tags"."""

    def tag(key: str) -> tuple[str, object]:
        if column := table.find((key,)):
            return column, table.text(column)
        if "other_tags" in table.columns:
            found = pc.extract_regex(table.text("other_tags"), f'"{key}"=>"(?P<value>[^"]*)"')
            return key, pc.struct_field(found, "value")
        return key, pa.nulls(len(table), TEXT)

    (column, stated), (_, junction) = tag("oneway"), tag("junction")
    implied = pc.if_else(pc.equal(junction, "roundabout"), "yes", None).cast(TEXT)
    marks = pc.coalesce(stated, implied)
    return table if marks.null_count == len(table) else table.with_arrays({column: marks})
