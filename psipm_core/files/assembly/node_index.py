"""Map the node ids in a file's tables to node numbers, and refuse repeated or unknown ids."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from psipm_core.arrays import Ints
from psipm_core.files.assembly.id_column import choose_node_id_column
from psipm_core.files.assembly.node_data import NodeData
from psipm_core.files.assembly.node_names import warn_of_merged_ids, warn_of_similar_ids
from psipm_core.files.input.choices import Choices
from psipm_core.files.tables import cells
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.table import TEXT, Column, Table
from psipm_core.formatting import counted
from psipm_core.messages import Remedy

_IdColumn = tuple[Table, str]


def index_nodes(
    contents: Contents, ends: tuple[str, str], choices: Choices, notes: list[str]
) -> tuple[list[str], Ints, Ints, NodeData]:
    """Number the nodes. Return their ids, the edges' tails and heads, and the node columns."""
    edges, own = contents.edges, contents.nodes
    by_row = own is not None and pa.types.is_integer(edges.columns[ends[0]]().type)
    named_ends = [] if by_row else [(edges, end) for end in ends]
    own_ids = [] if own is None else [(own, "id")]
    extra = _extra_node_ids(contents, own_ids or named_ends, choices, notes)
    if contents.exact_ids is None:
        ids, numbers = _number_ids([*own_ids, *extra, *named_ends])
    else:
        ids, numbers = pa.array(contents.exact_ids, TEXT), [np.arange(len(contents.exact_ids))]
    edges.file.require_size(max(len(edges), len(ids)))
    if not len(ids):
        raise edges.file.error("there are no nodes")
    tails, heads = (
        [edges.columns[end]().to_numpy().astype(np.intp) for end in ends]
        if by_row
        else numbers[-2:]
    )

    data = NodeData(len(ids), choices, notes)
    for (table, column), rows in zip([*own_ids, *extra], numbers, strict=False):
        _require_distinct(table, rows, ids)
        data.add(table, column, rows)
    if own is not None:
        _require_known_nodes(edges, np.maximum(tails, heads), len(own), ids, "the list of nodes")
        if extra:
            _require_known_nodes(extra[0][0], numbers[1], len(own), ids, edges.file.name)
        elif choices.node_id:
            ids = _ids_from_column(own, own.lookup(choices.node_id))
    elif extra and len(edges):
        _check_coverage(*extra[0], ids, np.r_[tails, heads], notes)
    warn_of_similar_ids(edges.file, ids)
    return ids.to_pylist(), tails, heads, data


def _extra_node_ids(
    contents: Contents, known: list[_IdColumn], choices: Choices, notes: list[str]
) -> list[_IdColumn]:
    """The ids of the separate node table, if there is one. `known` are the graph's own ids."""
    if (table := contents.extra_nodes) is None:
        return []
    if choices.node_id:
        return [(table, table.lookup(choices.node_id))]
    table, column = choose_node_id_column(table, _number_ids(known)[0])
    notes.append(f"{table.file.name}: node ids from {column!r}.")
    return [(table, column)]


def _number_ids(columns: Sequence[_IdColumn]) -> tuple[Column, list[Ints]]:
    """The distinct ids in order of first appearance, and each column as indices into them."""
    texts = [cells.ids(table, name) for table, name in columns]
    encoded = pc.dictionary_encode(pa.concat_arrays([pa.array([], TEXT), *texts]))
    ids, numbers = encoded.dictionary, encoded.indices.to_numpy().astype(np.intp)
    if not cells.to_bools(pc.ascii_is_alnum(ids)).all():  # else there is nothing to normalize
        if cells.matches(ids, cells.NOT_AN_ID).any():
            for table, name in columns:
                cells.require_real_ids(table, name)
        merged = pc.dictionary_encode(cells.canonical_ids(ids))
        if len(merged.dictionary) < len(ids):
            warn_of_merged_ids(columns[-1][0].file, ids, merged)
        ids, numbers = merged.dictionary, merged.indices.to_numpy().astype(np.intp)[numbers]
    return ids, np.split(numbers, np.cumsum([len(text) for text in texts])[:-1])


def _ids_from_column(nodes: Table, column: str) -> Column:
    ids, (numbers,) = _number_ids([(nodes, column)])
    _require_distinct(nodes, numbers, ids)
    return ids


def _check_coverage(table: Table, column: str, ids: Column, ends: Ints, notes: list[str]) -> None:
    """Compare a node table with the edges. Its nodes are the first of `ids`."""
    if ends.min() >= len(table):
        cause = f"no id in its column {column!r} is the end of an edge"
        raise table.file.error(cause, None, Remedy("choose the column of ids", "node_id"))
    if unlisted := len(ids) - len(table):
        example = ids[len(table)].as_py()
        unused = np.setdiff1d(np.arange(len(table)), ends)
        if len(unused):
            table.file.warn(
                f"it lacks the node {example!r}, and has {ids[unused[0]].as_py()!r}, which no edge "
                "uses. Check that the two files spell and number their nodes in the same way."
            )
        notes.append(f"{table.file.name} lacks {counted(unlisted, 'node')}, such as {example!r}.")


def _require_distinct(table: Table, numbers: Ints, ids: Column) -> None:
    first = np.full(len(ids), len(numbers))
    np.minimum.at(first, numbers, np.arange(len(numbers)))
    if (repeated := first[numbers] != np.arange(len(numbers))).any():
        node = numbers[repeated.argmax()]
        earlier = f"{table.location_kind} {table.locations[first[node]]}"
        raise table.error(
            repeated.argmax(), f"node {ids[node].as_py()!r} was already given ({earlier})"
        )


def _require_known_nodes(
    table: Table, numbers: Ints, count: int, ids: Column, missing_from: str
) -> None:
    """Refuse a row whose node is not among the first `count`, which are the declared nodes."""
    if (unknown := numbers >= count).any():
        name = ids[numbers[unknown.argmax()]].as_py()
        raise table.error(unknown.argmax(), f"node {name[:60]!r} is not in {missing_from}")
