"""Rewrite the JSON of each graph library in one form, which `node_link` reads."""

from itertools import islice
from typing import Any

from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables import column_names

_EDGE_KEYS, _NODE_KEYS = ("edges", "links", "arcs"), ("nodes", "vertices")


def as_node_link(file: InputFile, data: Any) -> dict[str, Any]:
    """Return a dictionary with "edges", and perhaps with "nodes", "directed" and "graph"."""
    if isinstance(data, list):
        data = _from_list(file, data)
    if not isinstance(data, dict):
        raise file.error('there is no list of "edges" or "links"')
    if data.get("type") == "Topology":
        raise file.error("TopoJSON cannot be read. Save the lines as GeoJSON")
    data = _unwrapped(file, data)
    edges, nodes = _value(data, _EDGE_KEYS), _value(data, _NODE_KEYS)
    if isinstance(edges, dict) and all(isinstance(edge, dict) for edge in edges.values()):
        edges = list(edges.values())
    if edges is None and isinstance(data.get("adjacency"), list) and isinstance(nodes, list):
        return _from_adjacency_data(file, data, nodes)
    if edges is None and "hyperedges" in data:
        raise file.error("a hyperedge joins more than two nodes, which a flow cannot use")
    if (
        edges is None
        and isinstance(data.get("columns"), list)
        and isinstance(data.get("data"), list)
    ):
        rows = (row for row in data["data"] if isinstance(row, list))  # pandas, orient="split"
        return {"edges": [dict(zip(map(str, data["columns"]), r, strict=False)) for r in rows]}
    if edges is None and nodes is None and data:
        return _from_mapping(file, data)
    if not isinstance(edges, list):
        raise file.error('there is no list of "edges" or "links"')
    options = data.get("options")
    if isinstance(options, dict) and "type" in options and "directed" not in data:  # graphology
        data = data | {"directed": options["type"] != "undirected"}
    return {**data, "edges": edges, "nodes": nodes}


def _value(data: dict[str, Any], keys: tuple[str, ...]) -> Any:
    found = column_names.find(data, keys)
    return None if found is None else data[found]


def _unwrapped(file: InputFile, data: dict[str, Any]) -> dict[str, Any]:
    """Take the graph out of JSON Graph Format's "graph" or "graphs", or Cytoscape's "elements"."""
    if _value(data, _EDGE_KEYS) is not None or "adjacency" in data:
        return data
    if isinstance(graphs := data.get("graphs"), list) and graphs:
        if len(graphs) > 1:
            file.warn(f"it holds {len(graphs)} graphs, and only the first was read.")
        data = {"graph": graphs[0]}
    if isinstance(inner := data.get("graph"), dict) and "elements" not in data:
        # In JSON Graph Format, a graph is directed unless it says otherwise.
        return {"directed": True if _is_json_graph_format(inner) else None} | data | inner
    if isinstance(inner := data.get("elements"), list):
        inner = _from_list(file, inner)
    return data | inner if isinstance(inner, dict) else data


def _is_json_graph_format(graph: dict[str, Any]) -> bool:
    return "edges" in graph and "nodes" in graph


def _from_list(file: InputFile, items: list[Any]) -> dict[str, Any]:
    """Read a list of edges, or Cytoscape's list of nodes and edges together."""
    if items and all(isinstance(i, dict) and isinstance(i.get("data"), dict) for i in items):
        is_edge = [
            item.get("group", "edges") == "edges" and {"source", "target"} <= item["data"].keys()
            for item in items
        ]
        return {
            "edges": [item for item, edge in zip(items, is_edge, strict=True) if edge],
            "nodes": [item for item, edge in zip(items, is_edge, strict=True) if not edge],
        }
    is_square = len(items) > 2 and all(isinstance(i, list) and len(i) == len(items) for i in items)
    if is_square and (len(items) > 4 or all(not row[i] for i, row in enumerate(items))):
        cause = "a matrix. Save a matrix as CSV or with numpy.save"
        if len(items) > 3:
            raise file.error(f"this is not a list of edges, but {cause}")
        file.warn(f"it was read as a list of edges, but it may be {cause}.")
    return {"edges": items}


def _from_adjacency_data(file: InputFile, data: dict[str, Any], nodes: list[Any]) -> dict[str, Any]:
    """Read what NetworkX's `adjacency_data` writes. It lists an undirected edge at both ends."""
    lists, edges = data["adjacency"], []
    if len(lists) != len(nodes) or not all(isinstance(node, dict) for node in nodes):
        raise file.error('"adjacency" must have one list for each node')
    earlier, copied = set(), 0
    for node, neighbours in zip(nodes, lists, strict=True):
        if not isinstance(neighbours, list) or not all(isinstance(n, dict) for n in neighbours):
            raise file.error('"adjacency" must have one list for each node')
        copied += len(str(node.get("id"))) * len(neighbours)
        file.require_expansion(copied)
        for link in neighbours:
            if data.get("directed") or str(link.get("id")) not in earlier:
                edges.append(
                    link | {"source": node.get("id"), "target": link.get("id"), "id": None}
                )
        earlier.add(str(node.get("id")))
    return data | {"edges": edges}


def _from_mapping(file: InputFile, data: dict[str, Any]) -> dict[str, Any]:
    """Read columns of edges as pandas writes them, or a mapping from nodes to their neighbours."""
    if not all(isinstance(value, list | dict) for value in data.values()):
        raise file.error('there is no list of "edges" or "links"')
    items = {k: v if isinstance(v, dict) else dict(enumerate(v)) for k, v in data.items()}
    rows: dict[Any, dict[str, Any]] = {}
    ends = column_names.find_ends(data)
    if ends and items[ends[0]].keys() == items[ends[1]].keys():
        for name, column in items.items():
            for row, value in column.items():
                rows.setdefault(row, {})[name] = value
        return {"edges": list(rows.values())}
    top = list(islice(data.values(), 5))
    are_edges = all(isinstance(row, dict) and column_names.find_ends(row) for row in top)
    if are_edges and not any(name in data for row in top for name in row):
        return {"edges": list(data.values())}  # pandas, orient="index"
    file.require_expansion(sum(len(node) * len(neighbours) for node, neighbours in data.items()))
    edges = [
        _neighbour_edge(file, node, *entry)
        for node, neighbours in data.items()
        for entry in (
            neighbours.items() if isinstance(neighbours, dict) else map(_entry, neighbours)
        )
    ]
    file.note("read each key as a node, with an arc to each of its neighbours.")
    ids = dict.fromkeys([*data, *(edge["target"] for edge in edges)])
    return {"edges": edges, "nodes": list(ids), "directed": True}


def _entry(item: Any) -> tuple[Any, Any]:
    """A neighbour and its weight, from a list that holds neighbours or such pairs."""
    return (item[0], item[1]) if isinstance(item, list) and len(item) == 2 else (item, {})


def _neighbour_edge(file: InputFile, node: str, neighbour: Any, value: Any) -> dict[str, Any]:
    if isinstance(neighbour, list | dict):
        raise file.error('there is no list of "edges" or "links"')
    attributes = value if isinstance(value, dict) else {"weight": value}
    if any(isinstance(inner, dict) for inner in attributes.values()):
        raise file.error("the attributes of an edge are nested. Save the graph in node-link form")
    return attributes | {"source": node, "target": str(neighbour)}
