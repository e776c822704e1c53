"""Read GraphML, as OSMnx, yEd, Gephi and NetworkX write it."""

import numpy as np

from psipm_core.files.formats.nested.xml_events import parse_xml
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.cells import matches
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.table import TableBuilder

# Our exports set this graph attribute, so that their bounds are enforced when read back.
BOUNDS_ATTRIBUTE = "psipm_bounds"
# NetworkX refuses a mix of one-way and two-way edges, so our exports then write a two-way edge as
# two arcs. This edge attribute is "forward" on the first of them, and "backward" on the second.
TWO_WAY_ATTRIBUTE = "psipm_two_way"


def read_graphml(file: InputFile, _choices: Choices) -> Contents:
    handler = _GraphmlHandler(file)
    parse_xml(file, handler.start, handler.end)
    edges, crs = handler.records["edge"].table("source", "target"), handler.graph_data.get("crs")
    directed = np.array(handler.directed, bool)
    if TWO_WAY_ATTRIBUTE in edges.columns:
        half = edges.text(TWO_WAY_ATTRIBUTE)
        kept = np.flatnonzero(~matches(half, "^backward$"))
        edges, directed = edges.only(kept), (directed & ~matches(half, "^forward$"))[kept]
    if handler.graphs > 1:
        file.warn(f"it holds {handler.graphs} graphs, and they were read as one.")
    bounds = {
        n: n
        for n in ("lower", "capacity")
        if BOUNDS_ATTRIBUTE in handler.graph_data and n in edges.columns
    }
    return Contents(
        format="GraphML",
        edges=edges,
        nodes=handler.records["node"].table("id"),
        ends=("source", "target"),
        directed=directed,
        lower=bounds.get("lower"),
        capacity=bounds.get("capacity"),
        geographic=None if crs is None else "4326" in crs or "longlat" in crs,
    )


class _GraphmlHandler:
    """Collects nodes and edges from the start and end events of the XML parser."""

    def __init__(self, file: InputFile) -> None:
        self.file = file
        self.records = {"node": TableBuilder(file), "edge": TableBuilder(file)}
        self.directed: list[bool] = []
        self.graph_data: dict[str, str] = {}
        self.graphs = 0  # not counting those inside nodes
        self._names: dict[str, str] = {}
        self._key, self._domain = "", ""
        self._open: list[tuple[str, int]] = []  # graphs nest inside nodes
        self._edge_defaults: list[bool] = []
        self._labelled: set[int] = set()

    def start(self, tag: str, attributes: dict[str, str], line: int) -> None:
        get = attributes.get
        if tag == "key":
            name = get("attr.name") or get("id", "")
            self._key = f"{name} (data)" if name in ("id", "source", "target") else name
            self._names[get("id", "")], self._domain = self._key, get("for", "all")
        elif tag == "graph":
            self.graphs += not self._open
            self._edge_defaults.append(get("edgedefault", "").lower() == "directed")
            self._open.append((tag, 0))
        elif tag == "node":
            self._open.append((tag, self.records[tag].add(line, {"id": get("id")})))
        elif tag == "edge":
            ends = {"source": get("source"), "target": get("target")}
            self._open.append((tag, self.records[tag].add(line, ends)))
            own = get("directed", "").lower()
            self.directed.append(own in ("true", "1") if own else any(self._edge_defaults[-1:]))
        elif tag == "hyperedge":
            raise self.file.error(
                "a hyperedge joins more than two nodes, which a flow cannot use", line
            )
        elif tag == "data":
            self._key = self._names.get(get("key", ""), get("key", ""))
        elif tag == "Geometry":  # yEd gives a box's top left corner, with y downwards
            try:
                x, y, width, height = (
                    float(get(name, 0)) for name in ("x", "y", "width", "height")
                )
            except ValueError:
                raise self.file.error("a node's geometry is not numbers", line) from None
            self._put("x", x + width / 2)
            self._put("y", -y - height / 2)

    def end(self, tag: str, text: str) -> None:
        if tag in ("graph", "node", "edge"):
            self._open.pop()
            if tag == "graph":
                self._edge_defaults.pop()
        elif tag == "default" and text:
            for domain in self.records.keys() & (
                {"node", "edge"} if self._domain == "all" else {self._domain}
            ):
                self.records[domain].defaults[self._key] = text
        elif tag == "data":
            self._put(self._key, text)
        elif tag == "NodeLabel" and text and self._open and self._open[-1][1] not in self._labelled:
            self._labelled.add(self._open[-1][1])
            self._put("label", text)

    def _put(self, name: str, value: object) -> None:
        kind, row = self._open[-1] if self._open else ("graph", 0)
        if kind == "graph":
            self.graph_data[name] = str(value)
        else:
            self.records[kind].put(row, name, value)
