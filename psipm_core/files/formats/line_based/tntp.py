"""Read TNTP, the format of the Transportation Networks collection."""

import re

import numpy as np

from psipm_core.arrays import sum_at
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.cells import finite, matches, node_indices
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.delimited import as_table
from psipm_core.files.tables.rows import WHITESPACE, split
from psipm_core.files.tables.table import Table
from psipm_core.messages import Remedy

COLUMNS = (
    "init_node",
    "term_node",
    "capacity",
    "length",
    "free_flow_time",
    "b",
    "power",
    "speed",
    "toll",
    "link_type",
)


def read_tntp(file: InputFile, _choices: Choices) -> Contents:
    if _is_trip_table(file):
        raise file.error(
            "this is a TNTP trip table, and the graph is in the network file that goes with it",
            None,
            Remedy("use the trips as mass on that network", "mass"),
        )
    rows = split(file, file.text.replace(";", " "), WHITESPACE)
    links = rows.only(~matches(rows.column(0), r"^[<~#]"))
    links.require_width(5, 30, f"the columns {', '.join(COLUMNS[:5])}, …")
    metadata = dict(re.findall(r"<([A-Z ]+)>[ \t]*(\d{1,12})", file.text[:5000].upper()))
    if (declared := int(metadata.get("NUMBER OF LINKS", len(links)))) != len(links):
        file.note(f"it declares {declared:,} links but has {len(links):,}; is it complete?")
    if zones := max(0, int(metadata.get("FIRST THRU NODE", 1)) - 1):
        file.note(
            f"nodes 1 to {zones} are zones: routes may start or end there, but not pass through."
        )
    return Contents(
        format="TNTP",
        edges=links.table(COLUMNS[: links.widths.max(initial=5)]),
        ends=COLUMNS[:2],
        cost="free_flow_time",
        directed=True,
        zones=zones,
    )


def is_tntp_node_table(file: InputFile) -> bool:
    """A TNTP node file has no metadata, so only its header line identifies it."""
    return bool(re.match(r"(?i)\s*node\w*\s+x\w*\s+y\w*\s*;", file.text))


def read_tntp_side_table(file: InputFile, choices: Choices) -> Table:
    """Read a trip table, or else a node table. The semicolon that ends a row is no delimiter."""
    if _is_trip_table(file):
        return _read_trips(file, choices)
    rows = split(file, file.text.replace(";", " "), WHITESPACE)
    return as_table(rows.only(~matches(rows.column(0), "^[<~]")), None, choices.columns)


def _is_trip_table(file: InputFile) -> bool:
    return any(re.match(r"(?i)origin\s+\d", line) for line in file.head)


def _read_trips(file: InputFile, choices: Choices) -> Table:
    """Each zone's supply: the trips that leave it, less those that arrive.

    After a line "Origin 1" come entries "destination : trips;".
    """
    rows = split(file, file.text.replace(";", " ").replace(":", " "), WHITESPACE)
    rows = rows.only(~matches(rows.column(0), "^[<~#]"))
    is_origin = matches(rows.column(0), "(?i)^origin$")
    if (odd := rows.widths % 2 == 1).any() or not is_origin[:1].all():
        cause = "expected 'Origin ZONE', and then entries like 'ZONE : TRIPS;'"
        raise file.error(cause, int(rows.lines[odd.argmax()]))
    cells, row, column = rows.flattened("zone")
    first = np.flatnonzero(column % 2 == 0)
    starts, entries = (
        first[is_origin[row[first]] & (column[first] == 0)],
        first[~is_origin[row[first]] | (column[first] > 0)],
    )
    origins = node_indices(cells.only(starts + 1), "zone", file.limits.edges)
    tails = origins[np.searchsorted(starts, entries) - 1]
    heads = node_indices(cells.only(entries), "zone", file.limits.edges)
    trips = finite(cells.only(entries + 1).renamed({"zone": "trips"}), "trips", choices.decimal)
    zones, ends = np.unique(np.r_[tails, heads], return_inverse=True)
    supply = sum_at(ends, np.r_[trips, -trips], len(zones))
    supply[np.abs(supply) <= 1e-12 * np.abs(trips).sum()] = 0  # rounding, where trips cancel
    file.note("each zone's supply is its departures less its arrivals.")
    if not supply.any():
        file.warn("every zone has as many arrivals as departures, so there is no mass to move.")
    return Table.of_arrays(file, "zone", {"node": zones + 1, "supply": supply})
