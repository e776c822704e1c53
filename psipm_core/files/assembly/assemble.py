"""Build a scenario from a file's tables: choose the ends, costs, directions, bounds and mass.

Whatever the format and the user leave open is guessed. A routine guess is recorded in a note, and
a doubtful one in a warning.
"""

from dataclasses import replace

import numpy as np

from psipm_core.files.assembly.bounds import unused_capacity, with_bounds
from psipm_core.files.assembly.costs import choose_cost_column, read_costs, warn_of_unused_numbers
from psipm_core.files.assembly.directions import orient_edges
from psipm_core.files.assembly.end_columns import choose_end_columns
from psipm_core.files.assembly.node_data import NodeData
from psipm_core.files.assembly.node_index import index_nodes
from psipm_core.files.assembly.node_names import warn_of_labels_that_are_ids
from psipm_core.files.assembly.sites.mass_table import mass_from_tables
from psipm_core.files.assembly.streets import with_streets
from psipm_core.files.input.choices import Choices
from psipm_core.files.tables.contents import Contents
from psipm_core.formatting import counted
from psipm_core.graphs.graph import NO_THROUGH_TRAFFIC, Graph
from psipm_core.graphs.mass import Mass
from psipm_core.graphs.sites import Site
from psipm_core.scenario import Scenario


def assemble(contents: Contents, choices: Choices) -> Scenario:
    notes = [f"Read as {contents.format}."]
    ends = choose_end_columns(contents, choices, notes)
    ids, tails, heads, data = index_nodes(contents, ends, choices, notes)
    cost_column = choose_cost_column(contents, ends, choices, notes)
    costs = read_costs(contents, cost_column, choices)
    warn_of_unused_numbers(contents, ends, cost_column, costs, choices)
    edges = orient_edges(contents, tails, heads, cost_column, costs, choices, notes)
    graph = Graph(
        ids=ids,
        tails=edges.tails,
        heads=edges.heads,
        costs=edges.costs,
        directed=edges.directed,
        name=contents.edges.file.name,
    )
    contents = replace(contents, edges=edges.table)
    graph = data.add_to_graph(with_bounds(graph, contents, choices, notes), contents.geographic)
    graph = with_streets(graph, contents, edges.rows, edges.tails != tails[edges.rows])
    graph = _with_zones(graph, contents.zones)
    _note_isolated_nodes(graph, notes)
    if not choices.node_id:
        warn_of_labels_that_are_ids(graph, data)
    mass, sites, is_supply = _read_mass(contents, graph, data, choices)

    tables = (contents.edges, contents.extra_nodes, *(sheet.table for sheet in contents.mass))
    files = [table.file for table in tables if table is not None]
    notes[1:1] = (note for file in files for note in file.notes)
    return Scenario(
        graph,
        mass,
        normalize=not (is_supply or graph.bounded),
        notes=tuple(dict.fromkeys(notes)),
        warnings=tuple(dict.fromkeys(warning for file in files for warning in file.warnings)),
        site_list=sites,
        unused_capacity=unused_capacity(graph, contents, choices),
    )


def _with_zones(graph: Graph, zones: int) -> Graph:
    if not zones:
        return graph
    is_zone = [name.isdecimal() and int(name[:15]) <= zones for name in graph.ids]
    return replace(graph, columns={**graph.columns, NO_THROUGH_TRAFFIC: np.array(is_zone, float)})


def _note_isolated_nodes(graph: Graph, notes: list[str]) -> None:
    has_edge = np.zeros(graph.nodes, bool)
    has_edge[graph.tails] = has_edge[graph.heads] = True
    if len(isolated := np.flatnonzero(~has_edge)):
        example = graph.ids[isolated[0]]
        notes.append(f"There is no edge at {counted(len(isolated), 'node')}, such as {example!r}.")


def _read_mass(
    contents: Contents, graph: Graph, data: NodeData, choices: Choices
) -> tuple[Mass, tuple[Site, ...], bool]:
    """Return the mass, any sites, and whether the mass moves as it is or is two distributions."""
    chosen = bool(choices.source_column or choices.sink_column)
    if contents.mass and not chosen:
        (mass, sites), is_supply = mass_from_tables(contents, graph, choices.decimal), True
    else:
        mass, sites, is_supply = data.mass(), (), not (chosen or contents.normalize)
    return mass, sites, is_supply and bool(mass.source.any() or mass.sink.any())
