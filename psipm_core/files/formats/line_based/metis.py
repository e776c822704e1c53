"""Read METIS graphs, the format of the 10th DIMACS challenge.

The first line is "nodes edges [format [constraints]]". Line i then lists the neighbours of node i,
so a blank line is a node with no edge, and each edge appears twice.
"""

import re
from typing import NamedTuple

import numpy as np

from psipm_core.arrays import Floats, Ints, sum_at
from psipm_core.errors import InputError
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.cells import finite, matches, node_indices
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.rows import WHITESPACE, split
from psipm_core.files.tables.table import Table
from psipm_core.messages import Remedy

SUFFIXES = (".graph", ".metis", ".mgraph")
_HEADER = re.compile(r"([0-9]{1,12})\s+([0-9]{1,12})(?:\s+([01]{1,3})(?:\s+([0-9]{1,3}))?)?")


class _Header(NamedTuple):
    nodes: int
    edges: int
    node_values: int  # how many numbers describe the node, at the start of its line
    weighted: bool  # whether a weight follows each neighbour


def is_metis(file: InputFile) -> bool:
    """Whether the file is METIS. Warns of a file that is valid both as that and as an edge list."""
    lines = [line for line in file.head if not line.startswith("%")]
    if not lines or (header := _parse_header(lines[0])) is None:
        return False
    widths = [len(line.split()) for line in lines]
    fits_edge_list = len(set(widths)) == 1
    if file.suffix in SUFFIXES and len(set(widths[1:])) > 1:
        return True  # if it is damaged, the reader says how
    if not header.edges or not header.nodes <= file.text.count("\n") <= 2 * header.nodes + 1000:
        return False
    try:
        read_metis(InputFile(file.name, file.data, file.limits, file.encoding), Choices())
    except InputError:
        return False
    if fits_edge_list and file.suffix not in SUFFIXES:
        file.warn(
            "it was read as an edge list, but it is also a valid METIS graph.",
            Remedy("read it as METIS", "format", "metis"),
        )
        return False
    return True


def read_metis(file: InputFile, choices: Choices) -> Contents:
    rows = split(file, file.text, WHITESPACE)
    is_comment = matches(rows.column(0), "^%")
    comments, rows = rows.lines[is_comment], rows.only(~is_comment)
    header = _parse_header(" ".join(rows.row(0))) if len(rows) else None
    if header is None:
        raise file.error("a METIS graph starts with its numbers of nodes and edges")
    file.require_size(header.edges, header.nodes)
    positions = rows.lines - np.searchsorted(comments, rows.lines)
    rows, node_of_row = rows.only(slice(1, None)), positions[1:] - positions[0] - 1
    if (extra := node_of_row >= header.nodes).any():
        cause = f"it declares {header.nodes:,} nodes, and has more lines than that"
        raise file.error(cause, int(rows.lines[extra.argmax()]))
    lists, step = rows.without_columns(header.node_values), 1 + header.weighted
    if (odd := lists.widths % step != 0).any():
        raise file.error("a neighbour has no weight", int(rows.lines[odd.argmax()]))
    cells, row, column = lists.flattened("neighbour")
    if len(row) != 2 * step * header.edges:
        raise file.error(
            f"it declares {header.edges:,} edges, so it must list {2 * header.edges:,} "
            f"neighbours, but it lists {len(row) // step:,}"
        )
    at = np.flatnonzero(column % step == 0)
    edges = cells.only(at)
    tails, heads = node_of_row[row[at]], node_indices(edges, "neighbour", header.nodes)
    columns: dict[str, Ints | Floats] = {"node": tails, "neighbour": heads}
    if (one_sided := ~np.isin(tails * header.nodes + heads, heads * header.nodes + tails)).any():
        node, other = tails[one_sided][0] + 1, heads[one_sided][0] + 1
        raise edges.error(one_sided.argmax(), f"node {node} lists {other}, which does not list it")
    if header.weighted:
        weights = cells.only(at + 1).renamed({"neighbour": "weight"})
        columns["weight"] = finite(weights, "weight", choices.decimal)

    nodes: dict[str, Ints | Floats] = {"id": np.arange(1, header.nodes + 1)}
    described = rows.table([f"node weight {i + 1}" for i in range(header.node_values)])
    for name in described.columns:
        values = finite(described, name, choices.decimal)
        nodes[name] = sum_at(node_of_row, values, header.nodes)
    return Contents(
        format="METIS",
        edges=edges.with_arrays(columns).only(np.flatnonzero(tails <= heads)),
        nodes=Table.of_arrays(file, "node", nodes),
        ends=("node", "neighbour"),
        directed=False,
        symmetric=True,
    )


def _parse_header(line: str) -> _Header | None:
    if not (found := _HEADER.fullmatch(line)):
        return None
    has_sizes, has_node_weights, weighted = (digit == "1" for digit in (found[3] or "").zfill(3))
    node_values = has_sizes + has_node_weights * max(1, int(found[4] or 1))
    return _Header(int(found[1]), int(found[2]), node_values, weighted)
