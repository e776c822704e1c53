"""Read node-link JSON, as NetworkX, d3, vis.js, Cytoscape and Graphology write it."""

from collections.abc import Iterable, Mapping
from typing import Any

from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables import column_names
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.table import Table, TableBuilder


def read_node_link(file: InputFile, data: Any) -> Contents:
    if isinstance(data, list):
        data = {"edges": data}
    for wrapper in ("graph", "elements"):
        if isinstance(data, dict) and _find_value(data, "edges", "links", "arcs") is None:
            data = data | inner if isinstance(inner := data.get(wrapper), dict) else data
    links = _find_value(data, "edges", "links", "arcs") if isinstance(data, dict) else None
    if not isinstance(links, list):
        raise file.error('there is no list of "edges" or "links"')
    listed = _find_value(data, "nodes", "vertices") or []
    if isinstance(listed, dict):
        listed = [{**(v if isinstance(v, dict) else {}), "id": key} for key, v in listed.items()]
    if not isinstance(listed, list):
        raise file.error('"nodes" is not a list')
    nodes = [
        flatten_attributes(node) if isinstance(node, dict) else {"id": node} for node in listed
    ]
    edges = [_edge(link) for link in links]
    ends = column_names.find_ends(edges[0]) if edges else ("source", "target")
    nodes = _with_ids(nodes, edges, ends) if nodes else []
    directed = data.get("directed")
    return Contents(
        format="node-link JSON",
        edges=tabulate(file, "edge", edges, *ends or ()),
        nodes=tabulate(file, "node", nodes, "id") if nodes else None,
        ends=ends,
        directed=None if directed is None else str(directed).lower() in ("true", "1"),
    )


def _find_value(data: dict[str, Any], *keys: str) -> Any:
    found = column_names.find(data, keys)
    return None if found is None else data[found]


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
            flat = value | flat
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
    if key is None:
        return [node | {"id": position} for position, node in enumerate(nodes)]
    if by_position and not {str(end) for end in used} <= {str(node.get(key)) for node in nodes}:
        # Older NetworkX and d3 give nodes ids, and yet link them by position.
        for edge in edges:
            edge.update({end: nodes[edge[end]].get(key) for end in ends or ()})
    return [node | {"id": node.get(key)} for node in nodes]


def tabulate(file: InputFile, kind: str, items: Iterable[Mapping[str, Any]], *always: str) -> Table:
    """Make a table from dictionaries. The columns in `always` exist even if no item has them."""
    records = TableBuilder(file, kind)
    for number, item in enumerate(items, 1):
        records.add(number, item)
    return records.table(*always)
