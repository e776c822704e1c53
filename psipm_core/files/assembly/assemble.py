"""Build a scenario from a file's tables: choose the ends, costs, directions, bounds and mass.

Whatever the format and the user leave open is guessed, and each guess is recorded in a note.
"""

from dataclasses import replace

import numpy as np
import pyarrow as pa

from psipm_core.arrays import Bools, Floats, Ints
from psipm_core.files.assembly.mass_table import mass_from_table
from psipm_core.files.assembly.node_data import NodeData
from psipm_core.files.assembly.node_index import number_ids, require_distinct, require_known_nodes
from psipm_core.files.input.choices import NO_BOUND, UNIT_COST, Choices
from psipm_core.files.tables import cells, column_names
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.table import Table
from psipm_core.formatting import counted
from psipm_core.graphs.graph import Graph
from psipm_core.messages import Remedy
from psipm_core.problem import LARGEST
from psipm_core.scenario import Scenario


def assemble(contents: Contents, choices: Choices) -> Scenario:
    edges, notes = contents.edges, [f"Read as {contents.format}."]
    ends = _choose_end_columns(contents, choices, notes)
    ids, tails, heads, data = _index_nodes(contents, ends, choices, notes)
    graph = Graph(
        ids=ids,
        tails=tails,
        heads=heads,
        costs=_read_costs(contents, ends, choices, notes),
        directed=_read_directions(contents, choices, notes),
        name=edges.file.name,
    )
    graph = data.add_to_graph(_with_bounds(graph, contents, choices, notes), contents.geographic)
    if len(isolated := np.flatnonzero(np.bincount(np.r_[tails, heads], minlength=len(ids)) == 0)):
        notes.append(
            f"No edge meets {counted(len(isolated), 'node')}, such as {ids[isolated[0]]!r}."
        )
    if (graph.costs[~graph.directed] < 0).any():
        edges.file.warn(
            "an undirected edge has a negative cost, so sending mass back and forth on it lowers "
            "the total cost.",
            Remedy("read every edge as one way", "directed", True),
        )

    chosen = bool(choices.source_column or choices.sink_column)
    if contents.mass is not None and not chosen:
        mass = mass_from_table(contents.mass, graph, choices.decimal)
    else:
        mass = data.mass()
    supplied = (mass.source.any() or mass.sink.any()) and not (chosen or contents.normalize)
    tables = (edges, contents.extra_nodes, contents.mass)
    notes[1:1] = (note for table in tables if table is not None for note in table.file.notes)
    warnings = (text for table in tables if table is not None for text in table.file.warnings)
    return Scenario(
        graph,
        mass,
        not (supplied or graph.bounded),
        notes=tuple(dict.fromkeys(notes)),
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _choose_end_columns(contents: Contents, choices: Choices, notes: list[str]) -> tuple[str, str]:
    edges = contents.edges
    if choices.ends:
        first, second = map(edges.lookup, choices.ends)
        if first == second:
            raise edges.file.error(f"the two ends cannot both be the column {first!r}")
        return first, second
    if contents.ends:
        return contents.ends
    if not len(edges):
        raise edges.file.error("there are no edges")
    ends = column_names.find_ends(edges.columns)
    if ends is None:
        columns = [name for name in edges.columns if _is_data(edges, name)]
        if len(columns) < 2:
            raise edges.error(0, "an edge needs two columns for its ends, but only one was found")
        ends = columns[0], columns[1]
    notes.append("The ends of each edge are {!r} and {!r}.".format(*ends))
    return ends


def _is_data(table: Table, name: str) -> bool:
    """False for a blank column, and for the unnamed index column that pandas and R put first."""
    return not (table.named and name == "column 1") and table.columns[name]().null_count < len(
        table
    )


def _index_nodes(
    contents: Contents, ends: tuple[str, str], choices: Choices, notes: list[str]
) -> tuple[list[str], Ints, Ints, NodeData]:
    """Number the nodes. Return their ids, the edges' tails and heads, and the node columns."""
    edges, own, extra = contents.edges, contents.nodes, contents.extra_nodes
    listed = [(own, "id")] if own is not None else []
    if extra is not None:
        listed.append((extra, _id_column(extra, choices, notes)))
    id_columns = [cells.ids(table, column) for table, column in listed]
    by_row = own is not None and pa.types.is_integer(edges.columns[ends[0]]().type)
    if not by_row:
        id_columns += [cells.ids(edges, end) for end in ends]
    ids, numbers = number_ids(id_columns)
    edges.file.require_size(max(len(edges), len(ids)))
    if not len(ids):
        raise edges.file.error("there are no nodes")
    tails, heads = (
        [edges.columns[end]().to_numpy().astype(np.intp) for end in ends]
        if by_row
        else numbers[-2:]
    )

    data = NodeData(len(ids), choices, notes)
    for (table, column), rows in zip(listed, numbers, strict=False):
        require_distinct(table, rows, ids)
        data.add(table, column, rows)
    if own is not None:
        require_known_nodes(edges, np.maximum(tails, heads), len(own), ids, "the list of nodes")
        if extra is not None:
            require_known_nodes(extra, numbers[1], len(own), ids, edges.file.name)
    elif extra is not None and len(edges):
        if min(tails.min(), heads.min()) >= len(extra):
            raise extra.file.error(f"no id in its column {listed[0][1]!r} is the end of an edge")
        if unlisted := len(ids) - len(extra):
            example = ids[len(extra)].as_py()
            notes.append(
                f"{extra.file.name} lacks {counted(unlisted, 'node')}, such as {example!r}."
            )
    return ids.to_pylist(), tails, heads, data


def _id_column(table: Table, choices: Choices, notes: list[str]) -> str:
    if choices.node_id:
        return table.lookup(choices.node_id)
    data = (name for name in table.columns if _is_data(table, name))
    column = table.find(column_names.IDS) or next(data, next(iter(table.columns)))
    notes.append(f"{table.file.name}: node ids from {column!r}.")
    return column


def _read_costs(
    contents: Contents, ends: tuple[str, str], choices: Choices, notes: list[str]
) -> Floats:
    edges = contents.edges
    others = [name for name in edges.columns if name not in ends]
    if choices.cost == UNIT_COST:
        return np.ones(len(edges))
    if choices.cost:
        column: str | None = edges.lookup(choices.cost)
    else:
        column = contents.cost or column_names.find(others, column_names.COSTS)
        if not edges.named:
            column = next((name for name in others if _is_data(edges, name)), None)
        unused = f" Not used: {', '.join(map(repr, others[:8]))}." if others else ""
        notes.append(f"Costs from {column!r}." if column else f"Every edge costs 1.{unused}")
    if column is None:
        return np.ones(len(edges))
    costs = cells.finite(edges, column, choices.decimal)
    if (too_large := np.abs(costs) > LARGEST).any():
        raise edges.error(too_large.argmax(), f"{column} is beyond ±{LARGEST:g}")
    return costs


def _read_directions(contents: Contents, choices: Choices, notes: list[str]) -> Bools:
    edges = contents.edges
    if choices.directed is not None:
        return np.full(len(edges), choices.directed and not contents.symmetric)
    stated, why = contents.directed, "as the file says"
    if stated is None:
        kind = edges.find(("type",))  # Gephi's column
        if kind and cells.matches(edges.text(kind), "(?i)^(un)?directed$").all():
            stated, why = cells.matches(edges.text(kind), "(?i)^directed$"), f"as {kind!r} says"
        else:
            stated, why = False, "since the file does not say"
    directed = np.broadcast_to(stated, len(edges)).copy()
    how = (
        "undirected" if not directed.any() else "directed" if directed.all() else "partly directed"
    )
    notes.append(f"The edges are {how}, {why}.")
    return directed


def _with_bounds(graph: Graph, contents: Contents, choices: Choices, notes: list[str]) -> Graph:
    edges = contents.edges

    def bound(chosen: str | None, stated: str | None, blank: float) -> Floats | None:
        column = None if chosen == NO_BOUND else edges.lookup(chosen) if chosen else stated
        return cells.finite(edges, column, choices.decimal, blank) if column else None

    lower, capacity = (
        bound(choices.lower, contents.lower, 0),
        bound(choices.capacity, contents.capacity, np.inf),
    )
    if capacity is None and not choices.capacity and (unused := edges.find(("capacity",))):
        notes.append(f"The column {unused!r} limits nothing unless you choose it as the capacity.")
    lower_or_zero = np.zeros(graph.edges) if lower is None else lower
    if capacity is not None and (below_lower := capacity < lower_or_zero).any():
        raise edges.error(below_lower.argmax(), "the capacity is below the lower bound")
    if (two_way := (lower_or_zero != 0) & ~graph.directed).any():
        raise edges.error(two_way.argmax(), "an edge with a lower bound must be directed")
    return replace(graph, lower=lower, capacity=capacity)
