"""Read GEXF, Gephi's format, in any version."""

import numpy as np

from psipm_core.files.formats.nested.xml_events import parse_xml
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.table import TableBuilder

_TIME_ATTRIBUTES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}


def read_gexf(file: InputFile, _choices: Choices) -> Contents:
    handler = _GexfHandler(file)
    parse_xml(file, handler.start, handler.end)
    edges = handler.records["edge"]
    if handler.has_times:
        file.warn(
            "the graph is dynamic: it changes over time. The edges of all times were read, each "
            "with its last values. To use one time only, filter the graph in Gephi and export that."
        )
    if "weight" in edges.table().columns:
        edges.defaults.setdefault("weight", "1")  # the format's default, which Gephi leaves out
    return Contents(
        format="GEXF",
        edges=edges.table("source", "target"),
        nodes=handler.records["node"].table("id"),
        ends=("source", "target"),
        directed=np.array(handler.directed, bool),
    )


class _GexfHandler:
    """Collects nodes and edges from the start and end events of the XML parser."""

    def __init__(self, file: InputFile) -> None:
        self.records = {"node": TableBuilder(file), "edge": TableBuilder(file)}
        self.directed: list[bool] = []
        self.has_times = False
        self._edge_type = "undirected"
        self._titles: dict[tuple[str, str], str] = {}
        self._domain, self._title = "node", ""
        self._open: list[tuple[str, int]] = []  # a stack, because a node can contain nodes

    def start(self, tag: str, attributes: dict[str, str], line: int) -> None:
        get = attributes.get
        if tag in ("node", "edge", "attvalue", "spell", "slice"):
            self.has_times |= not _TIME_ATTRIBUTES.isdisjoint(attributes)
        if tag == "graph":
            self._edge_type = get("defaultedgetype", self._edge_type)
        elif tag == "attributes":
            self._domain = get("class", "node")
        elif tag == "attribute":
            title = get("title") or get("id", "")
            title = "weight" if title.lower() == "weight" else title
            self._title = f"{title} (data)" if title in ("id", "source", "target") else title
            if title == "networkx_key":  # it tells parallel edges apart
                self._title = "key"
            self._titles[self._domain, get("id", "")] = self._title
        elif tag in self.records:
            wanted = ("id", "label") if tag == "node" else ("source", "target", "weight")
            self._open.append((tag, self.records[tag].add(line, {n: get(n) for n in wanted})))
            if tag == "edge":
                self.directed.append(get("type", self._edge_type).lower() == "directed")
        elif tag in ("attvalue", "position") and self._open:
            kind, row = self._open[-1]
            key = get("for") or get("id", "")
            values = {self._titles.get((kind, key), key): get("value")}
            for name, value in (values if tag == "attvalue" else {n: get(n) for n in "xy"}).items():
                self.records[kind].put(row, name, value)

    def end(self, tag: str, text: str) -> None:
        if tag in self.records:
            self._open.pop()
        elif tag == "default" and text and self._domain in self.records:
            self.records[self._domain].defaults[self._title] = text
