"""Map the node ids in a file's tables to node numbers, and refuse repeated or unknown ids."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from psipm_core.arrays import Ints
from psipm_core.files.tables import cells
from psipm_core.files.tables.table import TEXT, Column, Table


def number_ids(columns: Sequence[Column]) -> tuple[Column, list[Ints]]:
    """The distinct ids in order of first appearance, and each column as indices into them."""
    encoded = pc.dictionary_encode(pa.concat_arrays([pa.array([], TEXT), *columns]))
    merged = pc.dictionary_encode(cells.canonical_ids(encoded.dictionary))
    numbers = merged.indices.to_numpy().astype(np.intp)[encoded.indices.to_numpy()]
    return merged.dictionary, np.split(numbers, np.cumsum([len(c) for c in columns])[:-1])


def require_distinct(table: Table, numbers: Ints, ids: Column) -> None:
    first = np.full(len(ids), len(numbers))
    np.minimum.at(first, numbers, np.arange(len(numbers)))
    if (repeated := first[numbers] != np.arange(len(numbers))).any():
        node = numbers[repeated.argmax()]
        earlier = f"{table.location_kind} {table.locations[first[node]]}"
        raise table.error(
            repeated.argmax(), f"node {ids[node].as_py()!r} was already given ({earlier})"
        )


def require_known_nodes(
    table: Table, numbers: Ints, count: int, ids: Column, missing_from: str
) -> None:
    """Refuse a row whose node is not among the first `count`, which are the declared nodes."""
    if (unknown := numbers >= count).any():
        name = ids[numbers[unknown.argmax()]].as_py()
        raise table.error(unknown.argmax(), f"node {name[:60]!r} is not in {missing_from}")
