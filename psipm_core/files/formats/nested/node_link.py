"""Read node-link JSON: a list of edges, and perhaps one of nodes, each with its attributes."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from psipm_core.arrays import Bools
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables import column_names
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.table import Table, TableBuilder


def read_node_link(file: InputFile, data: dict[str, Any]) -> Contents:
    """`data` has a list of "edges", and may have "nodes", "directed" and attributes in "graph"."""
    listed = data.get("nodes") or []
    if isinstance(listed, dict):
        listed = [{**(v if isinstance(v, dict) else {}), "id": key} for key, v in listed.items()]
    if not isinstance(listed, list):
        raise file.error('"nodes" is not a list')
    nodes = [
        flatten_attributes(node) if isinstance(node, dict) else {"id": node} for node in listed
    ]
    edges = [_edge(link) for link in data["edges"]]
    ends = column_names.find_ends(edges[0]) if edges else ("source", "target")
    nodes = _with_ids(nodes, edges, ends) if nodes else []
    table = tabulate(file, "edge", edges, *ends or ())
    # The shipped samples use these attributes, so that they need no options.
    attributes = data["graph"] if isinstance(data.get("graph"), dict) else {}
    binds = attributes.get("psipm_bounds") is True
    return Contents(
        format="node-link JSON",
        edges=table,
        nodes=tabulate(file, "node", nodes, "id") if nodes else None,
        ends=ends,
        directed=_directions(data.get("directed"), edges),
        lower="lower" if binds and "lower" in table.columns else None,
        capacity="capacity" if binds and "capacity" in table.columns else None,
        normalize=attributes.get("psipm_normalize") is True,
    )


def _directions(default: object, edges: list[dict[str, Any]]) -> Bools | bool | None:
    """An edge's own "directed" or "undirected" overrules the graph's. None if neither is given."""

    def is_true(value: object) -> bool:
        return str(value).lower() in ("true", "1")

    def is_directed(edge: dict[str, Any]) -> bool:
        if edge.get("directed") is not None:
            return is_true(edge["directed"])
        if edge.get("undirected") is not None:
            return not is_true(edge["undirected"])
        return is_true(default) or "to" in str(edge.get("arrows", ""))  # as vis.js marks it

    if any("directed" in edge or "undirected" in edge or "arrows" in edge for edge in edges):
        return np.array([is_directed(edge) for edge in edges], bool)
    return None if default is None else is_true(default)


def _edge(link: Any) -> dict[str, Any]:
    if isinstance(link, list):
        link = dict(zip(("source", "target", "weight"), link, strict=False))
    if not isinstance(link, dict):
        return {}
    for end in ("source", "target"):  # d3 replaces an end by the node itself
        if isinstance(node := link.get(end), dict):
            link = link | {end: node.get("id", node.get("index"))}
    return flatten_attributes(link)


def flatten_attributes(item: Mapping[Any, Any]) -> dict[str, Any]:
    """Move nested attributes and positions to the top level of a node's or edge's dictionary."""
    flat: dict[str, Any] = {}
    for key, value in item.items():
        if key in ("data", "attributes", "metadata", "position") and isinstance(value, dict):
            flat = {str(name): inner for name, inner in value.items()} | flat
        elif (
            key in ("pos", "position") and hasattr(value, "__len__") and not isinstance(value, str)
        ):
            flat = dict(zip("xy", value, strict=False)) | flat
        else:
            flat[str(key)] = value
    return flat


def _with_ids(
    nodes: list[dict[str, Any]], edges: list[dict[str, Any]], ends: tuple[str, str] | None
) -> list[dict[str, Any]]:
    """Give every node the id that the edges use for it: its id, its name or its list index."""
    used = [edge.get(end) for edge in edges for end in ends or ()]
    by_position = bool(used) and all(type(end) is int and 0 <= end < len(nodes) for end in used)
    key = column_names.find(
        nodes[0], column_names.IDS if by_position else column_names.IDS + column_names.LABELS
    )
    if key and all("key" in node for node in nodes) and not _covers(nodes, key, used):
        key = "key" if _covers(nodes, "key", used) else key  # graphology's id
    if key is None:
        return [node | {"id": position} for position, node in enumerate(nodes)]
    if by_position and not _covers(nodes, key, used):
        # Older NetworkX and d3 give nodes ids, and yet link them by position.
        for edge in edges:
            edge.update({end: nodes[edge[end]].get(key) for end in ends or ()})
    return [node | {"id": node.get(key)} for node in nodes]


def _covers(nodes: list[dict[str, Any]], key: str, ends: list[Any]) -> bool:
    return {str(end) for end in ends} <= {str(node.get(key)) for node in nodes}


def tabulate(file: InputFile, kind: str, items: Iterable[Mapping[str, Any]], *always: str) -> Table:
    """Make a table from dictionaries. The columns in `always` exist even if no item has them."""
    records = TableBuilder(file, kind)
    for number, item in enumerate(items, 1):
        records.add(number, item)
    return records.table(*always)
