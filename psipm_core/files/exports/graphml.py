"""Write a graph with its flow and potentials as GraphML."""

import re
from collections.abc import Iterator
from xml.sax.saxutils import escape, quoteattr

from psipm_core.files.exports.result_columns import Columns, edge_columns, node_columns
from psipm_core.files.formats.nested.graphml import BOUNDS_ATTRIBUTE, TWO_WAY_ATTRIBUTE
from psipm_core.result import Result
from psipm_core.scenario import Scenario

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def write_graphml(scenario: Scenario, result: Result) -> Iterator[str]:
    graph, nodes, edges = (
        scenario.graph,
        node_columns(scenario, result),
        edge_columns(scenario, result),
    )
    is_mixed = graph.directed.any() and not graph.directed.all()
    if is_mixed:
        edges = _as_arcs(edges, scenario, result)
    ids, sources, targets = nodes.pop("id"), edges.pop("source"), edges.pop("target")
    del edges["type"]
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    yield f'<key id="bounds" for="graph" attr.name="{BOUNDS_ATTRIBUTE}" attr.type="boolean"/>\n'
    for domain, columns in (("node", nodes), ("edge", edges)):
        for name in columns:
            kind = "string" if name in ("label", "sites", TWO_WAY_ATTRIBUTE) else "double"
            yield f'<key id="{name}" for="{domain}" attr.name="{name}" attr.type="{kind}"/>\n'
    default = "directed" if is_mixed or graph.directed.all() else "undirected"
    yield f'<graph edgedefault="{default}">\n'
    yield '<data key="bounds">true</data>\n'
    for row, node in enumerate(ids):
        yield f"<node id={_quoted(node)}>{_data(nodes, row)}</node>\n"
    for row, (tail, head) in enumerate(zip(sources, targets, strict=True)):
        yield f"<edge source={_quoted(tail)} target={_quoted(head)}>{_data(edges, row)}</edge>\n"
    yield "</graph>\n</graphml>\n"


def _as_arcs(edges: Columns, scenario: Scenario, result: Result) -> Columns:
    """A row for each arc, so that a two-way edge becomes two one-way edges with their own flows."""
    graph = scenario.graph
    arcs = {name: [values[e] for e in graph.edge_of_arc.tolist()] for name, values in edges.items()}
    back = slice(graph.edges, None)
    arcs["source"][back], arcs["target"][back] = arcs["target"][back], arcs["source"][back]
    arcs["flow"] = result.flow[: len(graph.edge_of_arc)].tolist()
    reduced = scenario.problem().reduced_costs(result.potential)
    arcs["reduced_cost"] = reduced[: len(graph.edge_of_arc)].tolist()
    arcs[TWO_WAY_ATTRIBUTE] = [None if one_way else "forward" for one_way in graph.directed]
    arcs[TWO_WAY_ATTRIBUTE] += ["backward"] * int((~graph.directed).sum())
    return arcs


def _quoted(text: object) -> str:
    return quoteattr(_NOT_XML.sub("\ufffd", str(text)))


def _data(columns: Columns, row: int) -> str:
    return "".join(
        f'<data key="{name}">{escape(_NOT_XML.sub("?", str(values[row])))}</data>'
        for name, values in columns.items()
        if values[row] not in (None, "")
    )
