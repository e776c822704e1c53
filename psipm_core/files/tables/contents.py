"""What every reader returns: a file's tables, and what the format says about their meaning."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from psipm_core.arrays import Bools, Floats
from psipm_core.files.tables.table import Table
from psipm_core.graphs.shapes import Polylines


class MassTable(NamedTuple):
    """A table of nodes and amounts. `side` is "source" or "sink" if its sheet's name says so."""

    table: Table
    side: str | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Contents:
    """A file's tables, and what its format says they mean. A field that is None is guessed."""

    format: str
    edges: Table
    nodes: Table | None = None  # if present, all the nodes; its column "id" names them
    exact_ids: Sequence[str] | None = None  # replaces that column, and is never normalized
    ends: tuple[str, str] | None = None  # columns of ids, or of integer rows of `nodes`
    cost: str | None = None
    missing_cost: float | None = None  # the cost of an edge that states none; None refuses it
    directed: Bools | bool | None = None
    comment_says_directed: bool = False  # this is warned of, but does not decide
    symmetric: bool = False  # each edge stands for two entries of a matrix
    lower: str | None = None
    capacity: str | None = None
    geographic: bool | None = None
    normalize: bool = False  # the mass is two distributions, and not supplies
    mass: tuple[MassTable, ...] = ()  # their amounts add up
    extra_nodes: Table | None = None  # a node table from a separate file or sheet
    zones: int = 0  # nodes whose id is a number up to this carry no through traffic
    sheets: tuple[str, ...] = ()  # the sheets of a workbook, or the layers of a GIS file
    lines: Polylines | None = None  # the points of each edge, if the edges are streets
    to_degrees: Callable[[Floats], Floats] | None = None  # from the projection that the file used
