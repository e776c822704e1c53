"""Write and read a scenario as versioned JSON. The file contains the whole graph."""

import json
from contextlib import suppress
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from psipm_core.arrays import Floats, as_nodes, as_numbers
from psipm_core.errors import InputError
from psipm_core.files.formats.nested.json_file import SCENARIO_TAG
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.stored import serialization
from psipm_core.graphs.generators import GraphSpec
from psipm_core.graphs.graph import Graph
from psipm_core.graphs.shapes import Polylines
from psipm_core.messages import as_message
from psipm_core.scenario import Scenario
from psipm_core.settings import Settings, values_of


def write_scenario(scenario: Scenario) -> str:
    parts = {
        "format": SCENARIO_TAG,
        "version": serialization.VERSION,
        "settings": values_of(scenario.settings),
        **_pack_problem(scenario),
    }
    if baseline := scenario.baseline:
        parts["baseline"] = _pack_problem(baseline, with_graph=baseline.graph is not scenario.graph)
    if scenario.origin is None:
        # The remedies are options for reading the original file, so they no longer apply.
        for name, remarks in (("notes", scenario.notes), ("warnings", scenario.warnings)):
            if remarks:
                parts[name] = [as_message(remark).statement for remark in remarks]
    lines = (f'"{name}": {json.dumps(part, allow_nan=False)}' for name, part in parts.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _pack_problem(scenario: Scenario, *, with_graph: bool = True) -> dict[str, Any]:
    """The parts that a scenario and its baseline both have. Unused newer parts are left out."""
    origin = scenario.origin
    parts: dict[str, Any] = {
        "normalize": scenario.normalize,
        "origin": asdict(origin) if isinstance(origin, GraphSpec) else origin,
        "mass": serialization.pack_mass(scenario.mass),
    }
    if scenario.partial:
        parts["partial"] = True
    if scenario.site_list:
        parts["sites"] = serialization.pack_sites(scenario.site_list)
    if with_graph:
        parts["graph"] = _pack_graph(scenario.graph)
        if origin and scenario.edits:
            parts["edits"] = scenario.edits
    return parts


def read_scenario(file: InputFile, data: dict[str, Any]) -> Scenario:
    try:
        serialization.require_version(data.get("version"))
        scenario = _unpack_problem(data)
        baseline = None
        if (stored := data.get("baseline")) is not None:
            baseline = _unpack_problem(stored, None if "graph" in stored else scenario)
        notes, warnings = data.get("notes", []), data.get("warnings", [])
        scenario = replace(
            scenario,
            settings=serialization.unpack_settings(data["settings"]),
            baseline=baseline and replace(baseline, settings=Settings()),
            notes=(*scenario.notes, *_texts("notes", notes, len(notes))),
            warnings=(*scenario.warnings, *_texts("warnings", warnings, len(warnings))),
        )
    except InputError as error:
        raise file.error(str(error)) from None
    except KeyError as error:
        raise file.error(f"the scenario has no {error}") from None
    except (TypeError, AttributeError):
        raise file.error("a part of the scenario is of the wrong kind") from None
    for each in (scenario, baseline or scenario):
        file.require_size(each.graph.edges, each.graph.nodes)
    return scenario


def _unpack_problem(data: dict[str, Any], same_graph_as: Scenario | None = None) -> Scenario:
    graph = same_graph_as.graph if same_graph_as else _unpack_graph(data["graph"])
    mass = serialization.unpack_mass(data["mass"], graph.nodes)
    return replace(
        same_graph_as or _rebuild_from_origin(data) or Scenario(graph, mass),
        mass=mass,
        normalize=serialization.require_flag("normalize", data["normalize"]),
        partial=serialization.require_flag("partial", data.get("partial", False)),
        site_list=serialization.unpack_sites(data.get("sites", []), graph.nodes),
    )


def _rebuild_from_origin(data: dict[str, Any]) -> Scenario | None:
    """Rebuild the graph from its origin and edits. Return None if it differs from the stored one.

    Only a scenario that can be rebuilt in this way can later be shared as a link.
    """
    if data.get("origin"):
        with suppress(InputError):
            # Limit the size, so that a small file cannot make us generate a huge graph.
            max_nodes = min(
                serialization.MAX_GENERATED_NODES,
                2 * len(data["graph"]["ids"]) + serialization.MAX_STORED_EDITS,
            )
            rebuilt = serialization.replay_edits(
                serialization.from_origin(data["origin"], max_nodes), data.get("edits", [])
            )
            if _pack_graph(rebuilt.graph) == data["graph"]:
                return rebuilt
    return None


def _pack_graph(graph: Graph) -> dict[str, Any]:
    def to_list(values: Floats | None) -> list[float | None] | None:
        """JSON has neither NaN nor infinity, so null stands for a value that is not there."""
        return None if values is None else [v if np.isfinite(v) else None for v in values.tolist()]

    points = graph.coordinates
    return {
        "name": graph.name,
        "ids": list(graph.ids),
        "labels": None if graph.labels is None else list(graph.labels),
        "x": to_list(None if points is None else points[:, 0]),
        "y": to_list(None if points is None else points[:, 1]),
        "geographic": graph.geographic,
        "columns": {name: to_list(values) for name, values in graph.columns.items()},
        "tails": graph.tails.tolist(),
        "heads": graph.heads.tolist(),
        "directed": graph.directed.astype(int).tolist(),
        "costs": graph.costs.tolist(),
        "lower": to_list(graph.lower),
        "capacity": to_list(graph.capacity),
        **({} if graph.closed is None else {"closed": graph.closed.astype(int).tolist()}),
        **({} if graph.edge_names is None else {"edge_names": list(graph.edge_names)}),
        **({} if graph.bends is None else {"bends": _pack_bends(graph.bends)}),
    }


def _pack_bends(bends: Polylines) -> dict[str, Any]:
    x, y = bends.points.T.tolist()
    return {"counts": bends.counts.tolist(), "x": x, "y": y}


def _unpack_bends(data: dict[str, Any], edges: int) -> Polylines:
    x, y = as_numbers("bends", data["x"]), as_numbers("bends", data["y"])
    counts = as_nodes("counts of bends", data["counts"], len(x) + 1)
    if len(counts) != edges or not counts.sum() == len(x) == len(y):
        raise InputError("The bends need a count for each edge, and that many x and y in all.")
    return Polylines.of_counts(np.column_stack([x, y]), counts)


def _unpack_graph(data: dict[str, Any]) -> Graph:
    ids, edges = _texts("ids", data["ids"], len(data["ids"])), len(data["tails"])
    if len(set(ids)) < len(ids):
        raise InputError("The ids must be distinct.")

    def numbers(name: str, values: Any, count: int, null: float | None = None) -> Floats:
        if len(values) != count:
            raise InputError(f"{name} has {len(values)} entries, and should have {count}.")
        if null is None:
            return as_numbers(name, values)
        given = as_numbers(name, [0 if value is None else value for value in values])
        return np.where([value is None for value in values], null, given)

    def optional(name: str, count: int, null: float | None = None) -> Floats | None:
        return None if data[name] is None else numbers(name, data[name], count, null)

    x, y = optional("x", len(ids)), optional("y", len(ids))
    graph = Graph(
        name=_texts("name", [data["name"]], 1)[0],
        ids=ids,
        labels=None if data["labels"] is None else _texts("labels", data["labels"], len(ids)),
        coordinates=None if x is None or y is None else np.column_stack([x, y]),
        geographic=serialization.require_flag("geographic", data["geographic"]),
        columns={
            name: numbers(name, values, len(ids), np.nan)
            for name, values in data["columns"].items()
        },
        tails=as_nodes("tails", data["tails"], len(ids)),
        heads=as_nodes("heads", numbers("heads", data["heads"], edges), len(ids)),
        directed=numbers("directed", data["directed"], edges) != 0,
        costs=numbers("costs", data["costs"], edges),
        lower=optional("lower", edges),
        capacity=optional("capacity", edges, np.inf),
        closed=numbers("closed", data["closed"], edges) != 0 if "closed" in data else None,
        edge_names=_texts("edge_names", data["edge_names"], edges)
        if "edge_names" in data
        else None,
        bends=_unpack_bends(data["bends"], edges) if "bends" in data else None,
    )
    # This checks the bounds and the sizes of the costs. A drawing may have no node yet.
    replace(graph, closed=None).problem(np.zeros(graph.nodes or 1))
    return graph if ids else replace(graph, coordinates=np.zeros((0, 2)))


def _texts(name: str, values: Any, count: int) -> list[str]:
    if (
        not isinstance(values, list)
        or len(values) != count
        or not all(isinstance(v, str) for v in values)
    ):
        raise InputError(f"{name} must be text, with {count} entries.")
    return [value.encode(errors="replace").decode() for value in values]
