"""Read Pajek networks (.net): vertices, then arcs and edges as pairs, lists or a matrix."""

import re
from contextlib import suppress

import numpy as np

from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.cells import node_indices
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.delimited import NUMBER
from psipm_core.files.tables.table import Table, TableBuilder

_TOKEN = re.compile(r'"[^"]*"|\S+')
_TIME_INTERVAL = re.compile(r"\[[\d*][\d*,\- ]*\]$")
_EDGE_SECTIONS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")
_DRAWING_KEYS = ("w", "c", "p", "s", "a", "ap", "l", "lp", "lr", "lphi", "lc", "la", "fos", "font")


def read_pajek(file: InputFile, _choices: Choices) -> Contents:
    parser = _PajekParser(file)
    for number, line in enumerate(file.text.split("\n"), 1):
        if (line := line.strip()) and not line.startswith(("%", "#")):
            parser.read_line(line, number)
    return parser.contents()


class _PajekParser:
    def __init__(self, file: InputFile) -> None:
        self._file, self._section = file, ""
        self._vertices, self._edges = TableBuilder(file), TableBuilder(file)
        self._directed: list[bool] = []
        self._count: int | None = None
        self._first_mode = 0  # in a two-mode network, the number of vertices of the first kind
        self._matrix_cells = 0  # how many cells of the current matrix have been read
        self._has_times = False

    def read_line(self, line: str, number: int) -> None:
        line, intervals = _TIME_INTERVAL.subn("", line) if line.endswith("]") else (line, 0)
        self._has_times |= bool(intervals)
        if not (tokens := [token.strip('"') for token in _TOKEN.findall(line)]):
            return
        if line.startswith("*"):
            self._start_section(tokens, number)
        elif self._section == "*vertices":
            self._add_vertex(tokens, number)
        elif self._section in ("*arcs", "*edges"):
            has_weight = len(tokens) > 2 and (len(tokens) % 2 or not tokens[2][:1].isalpha())
            attributes = _pairs(tokens[2 + bool(has_weight) :])
            weight = tokens[2] if has_weight else "1"
            self._add_edge(tokens[0], "".join(tokens[1:2]), number, attributes | {"weight": weight})
        elif self._section in ("*arcslist", "*edgeslist"):
            for head in tokens[1:]:
                self._add_edge(tokens[0][:20], head, number, {"weight": "1"})
        elif self._section == "*matrix":
            self._add_matrix_cells(tokens, number)

    def _start_section(self, tokens: list[str], number: int) -> None:
        previous, self._section = self._section, tokens[0].lower()
        self._matrix_cells = 0
        if self._section == "*vertices" and previous not in ("", "*network", "*description"):
            if previous in _EDGE_SECTIONS or previous == "*vertices":
                raise self._file.error("a second network begins; save each to its own file", number)
            self._section = "*values"  # of a partition or a vector, in a project file
        elif self._section == "*vertices":
            sizes = [int(token) for token in tokens[1:3] if re.fullmatch("[0-9]{1,12}", token)]
            if not sizes or self._count is not None:
                raise self._file.error("expected one line like '*Vertices 25'", number)
            self._count, self._first_mode = sizes[0], sum(sizes[1:])

    def _add_vertex(self, tokens: list[str], number: int) -> None:
        values = {"id": tokens[0], "label": "".join(tokens[1:2])}
        if len(tokens) > 3 and all(map(NUMBER.fullmatch, tokens[2:4])):
            values |= {"x": tokens[2], "y": tokens[3]}
            # NetworkX writes a shape, and then pairs of a name and a value.
            values = (_pairs(tokens[5:]) if len(tokens) % 2 else {}) | values
        self._vertices.add(number, values)

    def _add_matrix_cells(self, tokens: list[str], number: int) -> None:
        width = max(1, (self._count or 0) - self._first_mode)
        for token in tokens:
            row, column = divmod(self._matrix_cells, width)
            self._matrix_cells += 1
            with suppress(ValueError):
                if float(token) == 0:
                    continue
            head = self._first_mode + column + 1
            self._add_edge(str(row + 1), str(head), number, {"weight": token})

    def _add_edge(self, tail: str, head: str, number: int, values: dict[str, str]) -> None:
        self._edges.add(number, values | {"from": tail, "to": head})
        is_two_mode_matrix = self._section == "*matrix" and self._first_mode > 0
        self._directed.append(not (self._section.startswith("*edges") or is_two_mode_matrix))

    def contents(self) -> Contents:
        if self._count is None:
            raise self._file.error("a Pajek network starts with a line like '*Vertices 25'")
        if self._has_times:
            self._file.warn(
                "the network changes over time. All its edges were read, from all times."
            )
        self._file.require_size(len(self._edges), self._count)
        edges = self._edges.table("from", "to")
        ends = {end: node_indices(edges, end, self._count) for end in ("from", "to")}
        return Contents(
            format="Pajek",
            edges=edges.with_arrays(ends),
            nodes=self._node_table(self._count),
            ends=("from", "to"),
            directed=np.array(self._directed, bool),
            geographic=False,
        )

    def _node_table(self, count: int) -> Table:
        """A row for every vertex, whether or not the file has a line for it."""
        listed = len(self._vertices)
        row_of = np.full(count, listed)
        row_of[node_indices(self._vertices.table("id"), "id", count)] = np.arange(listed)
        self._vertices.add(1, {})
        return self._vertices.table().only(row_of).with_arrays({"id": np.arange(1, count + 1)})


def _pairs(tokens: list[str]) -> dict[str, str]:
    pairs = zip(tokens[::2], tokens[1::2], strict=False)
    return {name: value for name, value in pairs if name.lower() not in _DRAWING_KEYS}
