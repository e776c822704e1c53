"""Write a graph with its flow and potentials as GraphML."""

import re
from collections.abc import Iterator
from xml.sax.saxutils import escape, quoteattr

from psipm_core.files.exports.result_columns import Columns, edge_columns, node_columns
from psipm_core.files.formats.nested.graphml import BOUNDS_ATTRIBUTE
from psipm_core.result import Result
from psipm_core.scenario import Scenario

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def write_graphml(scenario: Scenario, result: Result) -> Iterator[str]:
    graph, nodes, edges = (
        scenario.graph,
        node_columns(scenario, result),
        edge_columns(scenario, result),
    )
    ids, sources, targets = nodes.pop("id"), edges.pop("source"), edges.pop("target")
    del edges["type"]
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    yield f'<key id="bounds" for="graph" attr.name="{BOUNDS_ATTRIBUTE}" attr.type="boolean"/>\n'
    for domain, columns in (("node", nodes), ("edge", edges)):
        for name in columns:
            kind = "string" if name in ("label", "sites") else "double"
            yield f'<key id="{name}" for="{domain}" attr.name="{name}" attr.type="{kind}"/>\n'
    one_way = bool(graph.directed.all())
    yield f'<graph edgedefault="{"directed" if one_way else "undirected"}">\n'
    yield '<data key="bounds">true</data>\n'
    for row, node in enumerate(ids):
        yield f"<node id={_quoted(node)}>{_data(nodes, row)}</node>\n"
    for row, (tail, head) in enumerate(zip(sources, targets, strict=True)):
        own = ' directed="true"' if graph.directed[row] and not one_way else ""
        ends = f"source={_quoted(tail)} target={_quoted(head)}"
        yield f"<edge {ends}{own}>{_data(edges, row)}</edge>\n"
    yield "</graph>\n</graphml>\n"


def _quoted(text: object) -> str:
    return quoteattr(_NOT_XML.sub("\ufffd", str(text)))


def _data(columns: Columns, row: int) -> str:
    return "".join(
        f'<data key="{name}">{escape(_NOT_XML.sub("?", str(values[row])))}</data>'
        for name, values in columns.items()
        if values[row] not in (None, "")
    )
