"""Give a street network's edges their names and shapes, and warn if it is in several pieces."""

from dataclasses import replace

import numpy as np

from psipm_core.arrays import Bools, Ints
from psipm_core.connectivity import components
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables import cells
from psipm_core.files.tables.contents import Contents
from psipm_core.formatting import counted
from psipm_core.graphs.graph import Graph


def with_streets(graph: Graph, contents: Contents, rows: Ints, turned: Bools) -> Graph:
    """Edge i has the line `rows[i]` of `contents`. It runs against that line if `turned[i]`."""
    if contents.lines is None:
        return graph
    edges, bends = contents.edges, contents.lines.take(rows, turned).without_ends()
    if column := edges.name_column:
        edges.file.note(f"street names from {column!r}.")
        names = cells.normalize_text(edges.text(column)).to_pylist()
        graph = replace(graph, edge_names=[name or "" for name in names])
    graph = replace(graph, bends=bends if len(bends.points) else None)
    _warn_of_pieces(edges.file, graph)
    return graph


def _warn_of_pieces(file: InputFile, graph: Graph) -> None:
    piece = components(graph.tails, graph.heads, graph.nodes)[graph.tails]
    if (count := len(np.unique(piece))) < 2:
        return
    apart = np.flatnonzero(piece != np.bincount(piece).argmax())
    example = next(filter(None, map(graph.street_name, apart.tolist())), "")
    such_as = f", such as {example[:60]!r}" * bool(example)
    file.warn(
        f"the network falls into {count:,} pieces that are not connected. The largest leaves out "
        f"{counted(len(apart), 'edge')} of {graph.edges:,}{such_as}. Lines are joined only where "
        "they share a point."
    )
