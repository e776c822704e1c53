"""The entry points for reading a graph: from files, from NetworkX or from SciPy."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike

from psipm_core.errors import InputError
from psipm_core.files.assembly.assemble import assemble
from psipm_core.files.formats.detection import read_contents, read_side_table
from psipm_core.files.formats.matrices.adjacency import from_matrix
from psipm_core.files.formats.nested.json_file import ScenarioJson
from psipm_core.files.formats.nested.node_link import flatten_attributes, tabulate
from psipm_core.files.formats.registry import format_named
from psipm_core.files.formats.tabular.grids import read_grid_pair
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile, PathOrStream
from psipm_core.files.stored.scenario_file import read_scenario
from psipm_core.files.tables.contents import Contents
from psipm_core.scenario import Scenario

if TYPE_CHECKING:
    import networkx as nx


def read_graph(
    graph: PathOrStream,
    *,
    nodes: PathOrStream | None = None,
    mass: PathOrStream | None = None,
    onto: PathOrStream | None = None,
    **choices: Any,
) -> Scenario:
    """Read a graph in any supported format, or a saved scenario, from a path or a binary file.

    `nodes` and `mass` are optional tables. With `onto`, `graph` and it are two images or grids of
    numbers. `choices`, such as `cost="time"` or `directed=True`, overrule the guesses, which the
    scenario's `notes` list.

    >>> import io
    >>> scenario = read_graph(io.BytesIO(b"from;to;Cost\\nA;B;1,5\\nB;C;2\\n"))
    >>> scenario.graph.ids, scenario.graph.costs
    (['A', 'B', 'C'], array([1.5, 2. ]))

    Raises:
        InputError: naming the file, the line and the cause.
    """
    chosen = _validated_choices(choices)
    given = {"graph": graph, "nodes": nodes, "mass": mass, "onto": onto}
    files = {role: InputFile.open(f, chosen.encoding) for role, f in given.items() if f is not None}
    found = read_files(files, chosen)
    return found if isinstance(found, Scenario) else assemble(found, chosen)


def read_files(files: Mapping[str, InputFile], choices: Choices) -> Contents | Scenario:
    """Read files into tables, or open a saved scenario.

    The keys of `files` are the names of `read_graph`'s arguments: "graph", "nodes", "mass", "onto".
    """
    graph = files["graph"]
    if "onto" in files:
        found: Contents | ScenarioJson = read_grid_pair(
            graph, files["onto"], choices.decimal, choices.ink
        )
        graph.notes += files["onto"].notes
    else:
        found = read_contents(graph, choices)
    if isinstance(found, ScenarioJson):
        scenario = read_scenario(graph, found.data)
        if len(files) > 1 or replace(choices, format=None, encoding=None) != Choices():
            raise graph.error("a saved scenario is complete, and takes no tables or column choices")
        return scenario
    if "nodes" in files:
        found = replace(found, extra_nodes=read_side_table(files["nodes"], choices))
    if "mass" in files:
        found = replace(found, mass=read_side_table(files["mass"], choices))
    return found


def from_networkx(graph: "nx.Graph[Any]", **choices: Any) -> Scenario:
    """Take any NetworkX graph, with the same guesses and choices as `read_graph`.

    Nodes keep their order, and a node's id is `str(node)`. A `demand` attribute is the mass.
    """
    file, row = InputFile("NetworkX graph", b"-"), {node: i for i, node in enumerate(graph)}
    links = list(graph.edges(data=True))
    edges = tabulate(file, "edge", (flatten_attributes(data) for *_, data in links))
    ends = {
        f"{end} node": np.array([row[link[i]] for link in links], np.intp)
        for i, end in enumerate(("tail", "head"))
    }
    contents = Contents(
        format="a NetworkX graph",
        edges=edges.with_arrays(ends),
        nodes=tabulate(
            file,
            "node",
            (flatten_attributes(data) | {"id": node} for node, data in graph.nodes(data=True)),
            "id",
        ),
        ends=("tail node", "head node"),
        directed=graph.is_directed(),
    )
    return assemble(contents, _validated_choices(choices))


def from_scipy(matrix: Any, positions: ArrayLike | None = None, **choices: Any) -> Scenario:
    """Take a square matrix, sparse or dense, whose entry (i, j) is the cost from i to j.

    Nodes count from 0. A symmetric matrix gives an undirected graph.
    """
    matrix = matrix if sp.issparse(matrix) else np.atleast_1d(matrix)
    nodes: dict[str, Any] = {"id": np.arange(matrix.shape[0])}
    if positions is not None:
        if np.shape(positions) != (matrix.shape[0], 2):
            raise InputError(
                f"positions must have a row of x and y for each of {matrix.shape[0]} nodes."
            )
        nodes["x"], nodes["y"] = np.asarray(positions, np.float64).T
    contents = from_matrix(InputFile("SciPy matrix", b"-"), matrix, "a matrix", nodes)
    return assemble(contents, _validated_choices(choices))


def _validated_choices(choices: Mapping[str, Any]) -> Choices:
    """Refuse an unknown format at once, as `Choices` does for its other fields."""
    if choices.get("format") is not None:
        format_named(choices["format"])
    return Choices(**choices)
