"""Read a Parquet file as an edge list, a labelled matrix, a node table or a mass table."""

import io
import re
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from psipm_core.files.formats.tabular.layouts import read_layout
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables import column_names
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.rows import Rows, to_list_array
from psipm_core.files.tables.table import MAX_COLUMNS, TEXT, Column, Table

INDEX = "column 1"  # the name that every reader gives to an index with no heading


def read_parquet(file: InputFile, choices: Choices) -> Contents:
    table = read_parquet_table(file, choices)
    if column_names.find_ends(table.columns) or not table.named or len(table) > MAX_COLUMNS:
        return Contents(format="an edge list in Parquet", edges=table)
    # A small table with other headings may be a matrix, so it is read as a sheet would be.
    cells = [table.text(name).fill_null("").to_pylist() for name in table.columns]
    header = ["" if name == INDEX else name for name in table.columns]
    lists = to_list_array([header, *zip(*cells, strict=True)])
    is_number = [column().type != TEXT for column in table.columns.values()]
    stored = np.r_[np.zeros(len(header), bool), np.tile(is_number, len(table))]
    rows = replace(Rows.of(file, lists, np.arange(len(lists))), stored_numbers=stored)
    return read_layout(rows, replace(choices, header=True))


def read_parquet_table(file: InputFile, _choices: Choices) -> Table:
    if file.data.startswith(b"PAR1") and not re.search(rb"PAR[1E]", file.data[-16:]):
        raise file.cut_short("Parquet file")
    try:
        stored, index = _read_columns(file)
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise file.error(f"the Parquet file is damaged ({str(error)[:120].strip()})") from None
    if not stored:
        raise file.error("it has no column of text or numbers")
    columns = {
        INDEX if name.startswith("__index_level_") else name: stored[name]
        for name in sorted(stored, key=lambda name: name not in index)
    }
    numbered = list(columns) == [str(i) for i in range(len(columns))] and len(columns) < 5
    return replace(Table.of_arrays(file, "row", columns), named=not numbered)


def _read_columns(file: InputFile) -> tuple[dict[str, Column], list[Any]]:
    """The columns of plain values, and the names of those that pandas stored as its index."""
    import pyarrow.parquet as pq

    source = pq.ParquetFile(io.BytesIO(file.data))
    schema, metadata = source.schema_arrow, source.metadata
    names = [field.name for field in schema if not pa.types.is_nested(field.type)]
    if len(names) > MAX_COLUMNS:
        raise file.error(f"it has more than {MAX_COLUMNS:,} columns")
    groups = [metadata.row_group(i) for i in range(metadata.num_row_groups)]
    rows = max(metadata.num_rows, sum(group.num_rows for group in groups))
    file.require_size(rows)
    # Repeated values take no room in the file, so count two bytes for each, as in a CSV file.
    limit = file.limits.max_unpacked_size(len(file.data))
    if max(2 * rows * len(names), sum(group.total_byte_size for group in groups)) > limit:
        raise file.too_large(limit)
    table = pq.read_table(
        io.BytesIO(file.data), columns=names, read_dictionary=names, use_threads=False
    )
    table.validate(full=True)
    if sum(_text_size(chunk) for column in table.columns for chunk in column.chunks) > limit:
        raise file.too_large(limit)
    columns = {name: _plain(table.column(i)) for i, name in enumerate(table.column_names)}
    try:
        index = list(schema.pandas_metadata["index_columns"])
    except (TypeError, KeyError, ValueError):
        index = []
    return {name: column for name, column in columns.items() if column is not None}, index


def _text_size(chunk: Column) -> int:
    """The bytes that a dictionary of text takes once it is written out for every row."""
    if not pa.types.is_dictionary(chunk.type) or pa.types.is_primitive(chunk.type.value_type):
        return 0
    lengths = pc.binary_length(pc.cast(chunk.dictionary, pa.large_binary()))
    return int(pc.sum(lengths.take(chunk.indices)).as_py() or 0)


def _plain(column: Any) -> Column | None:
    """The column as numbers or as text. None if it is neither, as a geometry is."""
    if pa.types.is_integer(column.type):
        return column.combine_chunks()
    if pa.types.is_floating(column.type):
        return pa.array(pc.cast(column, pa.float64()).to_numpy(), from_pandas=True)  # NaN is blank
    try:
        return pc.cast(column, TEXT).combine_chunks()
    except pa.ArrowException:
        return None
