"""Read the edge lists of NetworkX that end each line with a dictionary, as in a b {'weight': 2}."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables import column_names
from psipm_core.files.tables.cells import matches, to_bools
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.delimited import read_rows, without_comments
from psipm_core.files.tables.table import TEXT, Column

MAX_ATTRIBUTES = 100
_ENDS_WITH_DICTIONARY = re.compile(r"""[^{]*[\s,;|]\{(['"].*)?\}""")
_KEY = r"""(?:^|, )['"]({})['"]: """


def has_dictionaries(file: InputFile) -> bool:
    """Look at two lines, because the first may be a header."""
    lines = [line for line in file.head if not line.startswith("#")]
    return any(map(_ENDS_WITH_DICTIONARY.fullmatch, lines[:2]))


def read_networkx_edges(file: InputFile) -> Contents:
    lines = pc.split_pattern(pa.array([file.text], TEXT), "\n").values
    parts = pc.extract_regex(lines, r"^(?P<ends>[^{]*)\{?(?P<data>.*)")
    ends, data = parts.field("ends"), pc.utf8_rtrim_whitespace(parts.field("data"))
    joined = pc.binary_join(
        pa.LargeListArray.from_arrays([0, len(ends)], ends), pa.scalar("\n", TEXT)
    )
    rows, _ = without_comments(read_rows(file, joined[0].as_py()))
    if len(rows) and column_names.find_ends(rows.row(0)) and not data[rows.lines[0] - 1].as_py():
        rows = rows.only(slice(1, None))
    rows.require_width(
        2, 2, "two nodes before the attributes (names with spaces need another delimiter)"
    )
    edges, data = rows.table(("from", "to")), data.take(rows.lines - 1)
    if (unclosed := ~matches(data, r"^$|\}$")).any():
        raise edges.error(unclosed.argmax(), "the attributes do not end with }")
    attributes = attribute_columns(file, pc.utf8_slice_codeunits(data, 0, -1))
    return Contents(
        format="an edge list of NetworkX",
        edges=replace(edges, columns={**edges.columns, **attributes}),
        ends=("from", "to"),
        missing_cost=1,
    )


def attribute_columns(file: InputFile, data: Column) -> dict[str, Callable[[], Column]]:
    """A column for each key. A cell of `data` is a Python dictionary without its outer braces."""
    for _ in range(10):  # blank out inner dictionaries, so that their keys are not mistaken
        if not to_bools(pc.match_substring(data, "{")).any():
            break
        data = pc.replace_substring_regex(data, r"\{[^{}]*\}", "…")
    # Without their digits, the dictionaries of a large file are only a few different texts.
    shapes = pc.unique(pc.replace_substring_regex(data, r": [-+.\de]+", ": "))
    keys = {key: None for s in shapes.to_pylist() for key in re.findall(_KEY.format("[^'\"]+"), s)}
    if len(keys) > MAX_ATTRIBUTES:
        raise file.error(f"its edges have more than {MAX_ATTRIBUTES} different attributes")
    return {
        f"{key} (data)" if key in ("from", "to") else key: partial(_values, data, key)
        for key in keys
        if len(key) < 200
    }


def _values(data: Column, key: str) -> Column:
    literal = "".join(rf"\x{{{ord(character):x}}}" for character in key)
    value = r"""(?:(?:np\.\w+|Decimal)\()?(?P<value>'[^']*'|"[^"]*"|[^,)]*)"""
    found = pc.extract_regex(data, _KEY.format(literal).replace("](", "](?:") + value)
    values = pc.utf8_trim(found.field("value"), "'\"")
    return pc.if_else(np.asarray(found.is_valid()), values, pa.scalar(None, TEXT))
