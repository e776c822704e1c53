"""Warn of node names that are easy to confuse."""

import unicodedata

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from psipm_core.files.assembly.node_data import NodeData
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.cells import to_bools
from psipm_core.files.tables.table import TEXT, Column
from psipm_core.graphs.graph import Graph
from psipm_core.messages import Remedy


def warn_of_similar_ids(file: InputFile, ids: Column) -> None:
    """Warn if two distinct `ids` differ only by case, spacing, a last dot or Unicode form."""
    if to_bools(pc.ascii_is_decimal(ids)).all():
        return
    if to_bools(pc.string_is_ascii(ids)).all():
        keys = pc.ascii_lower(ids)
    else:
        keys = pa.array([_folded(name) for name in ids.to_pylist()], TEXT)
    for space in " \t\n":
        keys = pc.replace_substring(keys, space, "")
    keys = pc.utf8_rtrim(keys, ".")
    if keys.equals(ids):
        return
    groups = pc.dictionary_encode(keys).indices.to_numpy()
    if len(repeats := np.flatnonzero(groups <= np.maximum.accumulate(np.r_[-1, groups[:-1]]))):
        first, second = ids[(groups == groups[repeats[0]]).argmax()], ids[repeats[0]]
        more = f" The file has {len(repeats) - 1:,} more like this." * (len(repeats) > 1)
        file.warn(
            f"{first.as_py()[:60]!r} and {second.as_py()[:60]!r} were read as two nodes, but they "
            "differ only in capital letters, spaces, a last dot or the form of a character. If "
            f"they are one node, spell them alike.{more}"
        )


def warn_of_merged_ids(file: InputFile, written: Column, merged: Column) -> None:
    """Warn if ids that look the same became one node. `merged` encodes `written` as nodes."""
    nodes = merged.indices.to_numpy()
    is_merged = (np.bincount(nodes) > 1)[nodes] & ~to_bools(pc.string_is_ascii(written))
    if is_merged.any():
        name = merged.dictionary[nodes[is_merged.argmax()]].as_py()[:60]
        file.warn(
            f"{name!r} is written in two Unicode forms that look alike. They were read as one node."
        )


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold().replace("\xad", "")


def warn_of_labels_that_are_ids(graph: Graph, data: NodeData) -> None:
    """Warn if a name can mean two nodes. NetworkX writes such files for numbered nodes."""
    if not graph.labels or data.label_source is None:
        return
    labels, ids = pa.array(graph.labels, TEXT), pa.array(graph.ids, TEXT)
    clashes = to_bools(pc.is_in(labels, ids)) & to_bools(pc.not_equal(labels, ids))
    if clashes.any():
        (file, column), node = data.label_source, int(clashes.argmax())
        are_distinct = all(graph.labels) and len(set(graph.labels)) == graph.nodes
        file.warn(
            f"{graph.labels[node]!r} is the label of the node with the id {graph.ids[node]!r}, and "
            "is also the id of another node. A name is always taken as an id first.",
            *[Remedy("use the labels as the ids", "node_id", column)] * are_distinct,
        )
