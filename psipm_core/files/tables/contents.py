"""What every reader returns: a file's tables, and what the format says about their meaning."""

from dataclasses import dataclass

from psipm_core.arrays import Bools
from psipm_core.files.tables.table import Table


@dataclass(frozen=True, eq=False, kw_only=True)
class Contents:
    """A file's tables, and what its format says they mean. A field that is None is guessed."""

    format: str
    edges: Table
    nodes: Table | None = None  # if present, all the nodes; its column "id" names them
    ends: tuple[str, str] | None = None  # columns of ids, or of integer rows of `nodes`
    cost: str | None = None
    directed: Bools | bool | None = None
    symmetric: bool = False  # each edge stands for two entries of a matrix
    lower: str | None = None
    capacity: str | None = None
    geographic: bool | None = None
    normalize: bool = False  # the mass is two distributions, and not supplies
    mass: Table | None = None
    extra_nodes: Table | None = None  # a node table from a separate file or sheet
