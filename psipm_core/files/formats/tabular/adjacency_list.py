"""Read adjacency lists: a node and then its neighbours, on one line or on several."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from psipm_core.files.formats.tabular.networkx_edges import attribute_columns
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables import column_names
from psipm_core.files.tables.cells import NUMBER_LIKE, matches, to_bools
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.delimited import read_rows, without_comments
from psipm_core.files.tables.rows import Rows, to_list_array
from psipm_core.files.tables.table import TEXT, Table
from psipm_core.messages import Remedy

AS_ADJACENCY_LIST = Remedy("read each row as a node and its neighbours", "format", "adjlist")
_NETWORKX_HEADER = r"\A#.*\n# GMT .*\n#"
_SEPARATOR = re.compile(r":(?:\s|$)|->|→")  # as in "a: b, c"
_ARROW_WITH_COST = re.compile(r"\S+\s+(->|→)\s+[^\s,]+\s+[-\d.,]+")


def is_adjacency_list(file: InputFile) -> bool:
    """Recognize NetworkX's header, or a colon or an arrow after the node on every line."""
    return bool(re.match(_NETWORKX_HEADER, file.text[:5000])) or _has_separators(file)


def _has_separators(file: InputFile) -> bool:
    lines = [line for line in file.head if not line.startswith("#")]
    if all(_ARROW_WITH_COST.fullmatch(line) for line in lines):
        return False
    parts = [_SEPARATOR.split(line) for line in lines]
    return bool(parts) and all(len(p) == 2 and not re.search(r"[,;\t{]", p[0]) for p in parts)


def read_adjacency_text(file: InputFile, _choices: Choices) -> Contents:
    if _has_separators(file):
        return _read_separated(file)
    lines = [line for line in file.head if not line.startswith("#")]
    if any(line.endswith("}") for line in lines):
        return _read_multiline(file)
    return read_adjacency_rows(without_comments(read_rows(file))[0])


def recognize_adjacency_list(rows: Rows) -> Contents | None:
    """Read `rows` if they are surely an adjacency list. Warn if they may be one."""
    top = rows.only(slice(1000))
    if len(top) < 3 or pc.count_distinct(top.column(0)).as_py() < len(top):
        return None
    header = rows.row(0)
    if column_names.normalize("".join(header[1:2])).startswith(("neighbo", "adjacent")):
        below = rows.only(slice(1, None))
        if below.widths.max() <= 2:  # one cell holds all the neighbours
            return _read_lists(
                rows.file,
                [[*below.row(i), ""][:2] for i in range(len(below))],
                below.lines.tolist(),
            )
        if len(header) == 2 or all(re.match("(?i)neighbo|adjacent", name) for name in header[1:]):
            return read_adjacency_rows(below)
    if rows.widths.min() == rows.widths.max() < 3 or any(
        column_names.is_usual_header(top.row(i)) for i in range(3)
    ):
        return None
    table, row, column = rows.flattened("cell")
    cells, first = table.text("cell"), rows.column(0)
    node = pc.fill_null(pc.index_in(cells, first), -1).to_numpy().astype(np.int64)
    if (node[column == 0] != row[column == 0]).any() or not (column > 0).any():
        return None  # a node has two rows
    tails, heads = row[column > 0], node[column > 0]
    all_have_rows = bool((heads >= 0).all())
    mutual = all_have_rows and np.array_equal(
        np.sort(tails * len(rows) + heads), np.sort(heads * len(rows) + tails)
    )
    lengths = len(np.unique(rows.widths))
    later, earlier = cells.filter(column > 1), cells.filter(column < 2)
    known = to_bools(pc.is_in(later, earlier)).sum() / max(1, len(later))
    if not len(later):
        sure = all_have_rows
    elif not matches(later, NUMBER_LIKE).any():  # names where an edge list has its costs
        sure = (known >= 0.5 and lengths > 1) or mutual or (all_have_rows and rows.widths.max() > 3)
    else:
        uneven = lengths > 2 or (lengths > 1 and (mutual or rows.widths.min() == 1))
        sure = uneven and (all_have_rows or known >= 0.5)
    if sure:
        return read_adjacency_rows(rows)
    if mutual or (all_have_rows and rows.widths.max() > 3):
        text = "it was read as an edge list, but it may be an adjacency list."
        rows.file.warn(text, AS_ADJACENCY_LIST)
    return None


def read_adjacency_rows(rows: Rows) -> Contents:
    id_lengths = pc.binary_length(rows.column(0)).fill_null(0).to_numpy()
    rows.file.require_expansion(int(id_lengths @ rows.widths))
    table, row, column = rows.flattened("to")
    neighbours = np.flatnonzero(column > 0)
    edges = table.only(neighbours).with_arrays({"from": rows.column(0).take(row[neighbours])})
    return _contents(edges, table.text("to"))


def _contents(edges: Table, mentioned: pa.Array) -> Contents:
    """`mentioned` holds every id in the file, since a node may have no edge."""
    ids = pc.unique(mentioned)
    tails, heads = (
        pc.index_in(edges.text(end), ids).fill_null(-1).to_numpy().astype(np.int64)
        for end in ("from", "to")
    )
    if (tails < 0).any():
        raise edges.error((tails < 0).argmax(), "the row does not start with a node")
    forward, backward = tails * len(ids) + heads, heads * len(ids) + tails
    mirrored = np.isin(forward, backward)
    symmetric = bool(len(edges) and mirrored.all() and len(edges.columns) == 2)
    directed = None
    if symmetric:
        edges, directed = edges.only(np.flatnonzero(tails <= heads)), False
    elif (mirrored & (tails != heads)).any():
        # An undirected list gives each edge once, or else gives every edge twice.
        directed = True
    return Contents(
        format="an adjacency list",
        edges=edges,
        nodes=Table.of_arrays(edges.file, "node", {"id": ids}),
        ends=("from", "to"),
        missing_cost=1,
        directed=directed,
        symmetric=symmetric,
    )


def _read_separated(file: InputFile) -> Contents:
    """Read lines like "a: b c" or "a -> b, c". Arrows make the edges directed."""
    lines, numbers = [], []
    for number, line in enumerate(file.text.split("\n"), 1):
        if line.strip() and not line.lstrip().startswith("#"):
            lines.append([*_SEPARATOR.split(line, maxsplit=1), ""][:2])
            numbers.append(number)
    contents = _read_lists(file, lines, numbers)
    has_arrows = any(re.search("->|→", line) for line in file.head)
    return replace(contents, directed=True) if has_arrows and not contents.symmetric else contents


def _read_lists(file: InputFile, lines: list[list[str]], numbers: list[int]) -> Contents:
    """Each of `lines` is a node and one text that lists its neighbours."""
    nodes = {node.strip() for node, _ in lines}
    by_comma = any(re.search("[,;]", rest) for _, rest in lines) or any(" " in n for n in nodes)

    def cells(node: str, rest: str) -> list[str]:
        names = re.split("[,;]" if by_comma else r"\s", rest.strip().strip("[]{}"))
        return [name.strip().strip("'\"") for name in (node, *names)]

    rows = Rows.of(file, to_list_array(cells(*line) for line in lines), np.array(numbers, np.intp))
    table, _, column = rows.flattened("to")
    names = table.text("to")
    weights = matches(names, r"[(:=]\s*[\d.]|^[\d.]+\)$")
    if not matches(rows.column(0), NUMBER_LIKE).any():
        weights |= matches(names, NUMBER_LIKE)
    if (weights := weights & (column > 0)).any():
        raise table.error(
            weights.argmax(),
            f"{names[weights.argmax()].as_py()[:40]!r} looks like a cost, but an adjacency list "
            "holds only neighbours. Write one edge on each line, as from,to,cost",
        )
    return read_adjacency_rows(rows)


def _read_multiline(file: InputFile) -> Contents:
    """Read NetworkX's multiline form: "node degree", then a line for each of its edges."""
    tails, heads, attributes, locations, mentioned = [], [], [], [], []
    node, remaining = "", 0
    for number, line in enumerate(file.text.split("\n"), 1):
        if not line.strip() or line.startswith("#"):
            continue
        if remaining:
            head, _, data = line.strip().partition("{")
            tails.append(node)
            heads.append(head.rstrip(" \t,;|"))
            attributes.append(data.removesuffix("}"))
            locations.append(number)
            remaining -= 1
        elif found := re.fullmatch(r"(.+)[\s,;|](\d{1,9})", line.strip()):
            node, remaining = found[1], int(found[2])
            mentioned.append(node)
        else:
            raise file.error("expected a node and the number of its edges", number)
    file.require_expansion(sum(map(len, tails)))
    if remaining:
        raise file.error(f"the file ends before all the edges of {node[:40]!r} are given")
    edges = Table(
        file, attribute_columns(file, pa.array(attributes, TEXT)), np.array(locations, np.intp)
    )
    ends = {"from": pa.array(tails, TEXT), "to": pa.array(heads, TEXT)}
    return _contents(edges.with_arrays(ends), pa.array([*mentioned, *heads], TEXT))
