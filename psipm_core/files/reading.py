"""The entry points for reading a graph: from files, from NetworkX or from SciPy."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike

from psipm_core.errors import InputError, warnings_in_errors
from psipm_core.files.assembly.assemble import assemble
from psipm_core.files.formats.detection import read_contents, read_mass_tables, read_side_table
from psipm_core.files.formats.grids.pair import read_grid_pair
from psipm_core.files.formats.matrices.adjacency import from_matrix, with_repeats_added
from psipm_core.files.formats.nested.json_file import ScenarioJson
from psipm_core.files.formats.nested.node_link import flatten_attributes, tabulate
from psipm_core.files.formats.registry import format_named
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile, PathOrStream
from psipm_core.files.stored.scenario_file import read_scenario
from psipm_core.files.tables.contents import Contents
from psipm_core.scenario import Scenario, plain_id, typed_id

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
    """Read a graph in any supported format, or a saved scenario.

    The format is found from the content. Whatever the file leaves open is guessed. The result's
    `notes` list the routine guesses, and its `warnings` name any likely misreading.

    Args:
        graph: A path, or a file that is open in binary mode. It may be gzipped.
        nodes: A table with a row for each node: its id, and its position, label or mass.
        mass: A table of nodes and amounts, a list of sites with names or positions, or a TNTP
            trip table.
        onto: A second image or grid of numbers. `graph` is then the first, and is moved onto it.
        **choices: Overrule the guesses. `format`, `sheet`, `encoding`, `header`, `decimal` and
            `ink` say how to read the file. `ends` (a pair), `cost` (or "unit"), `lower` and
            `capacity` (or "none") name edge columns. `node_id`, `xy` (a pair), `source_column`
            and `sink_column` name node columns. `directed` and `geographic` are True or False.
            `partial=True` lets the totals differ: all of the smaller side moves, and the larger
            side's amounts are upper limits.

    Returns:
        The graph with any mass that the files gave, and the default settings.

    Raises:
        InputError: If a file cannot be used. The message names the file, the line and the cause.

    Examples:
        >>> import io
        >>> scenario = read_graph(io.BytesIO(b"from;to;Cost\\nA;B;1,5\\nB;C;2\\n"))
        >>> scenario.graph.ids, scenario.graph.costs, scenario.warnings
        (['A', 'B', 'C'], array([1.5, 2. ]), ())
        >>> print(*read_graph(io.BytesIO(b"from,to,km\\nA,B,7\\n")).warnings)
        data: every edge costs 1, although the edges have numbers in 'km'. To take the costs from \
'km', pass cost='km'.
    """
    partial = choices.pop("partial", False)
    chosen = _validated_choices(choices)
    given = {"graph": graph, "nodes": nodes, "mass": mass, "onto": onto}
    files = {role: InputFile.open(f, chosen.encoding) for role, f in given.items() if f is not None}
    with warnings_in_errors(files["graph"].warnings):
        found = read_files(files, chosen)
        scenario = found if isinstance(found, Scenario) else assemble(found, chosen)
    return replace(scenario, partial=True, normalize=False) if partial else scenario


def read_files(files: Mapping[str, InputFile], choices: Choices) -> Contents | Scenario:
    """Read files into tables, or open a saved scenario.

    The keys of `files` are the names of `read_graph`'s arguments: "graph", "nodes", "mass", "onto".
    """
    graph = files["graph"]
    if "onto" in files:
        found: Contents | ScenarioJson = read_grid_pair(graph, files["onto"], choices)
        graph.notes += files["onto"].notes
        graph.warnings += files["onto"].warnings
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
        found = replace(found, mass=read_mass_tables(files["mass"], choices))
    return found


def from_networkx(graph: "nx.Graph[Any]", **choices: Any) -> Scenario:
    """Convert any NetworkX graph, with the same guesses as `read_graph`.

    As in NetworkX, an edge with no weight costs 1, and a node's `demand` is positive at a sink.
    Nodes keep their order, and a node's id is `str(node)`. If two nodes would then share an id,
    as 1 and "1" do, the one that is not text gets its type too: "1 (int)".

    Args:
        graph: A graph or a multigraph, directed or not. It is not changed.
        **choices: As for `read_graph`, such as `cost="length"` or `capacity="capacity"`.

    Returns:
        The graph with any mass in its node attributes, and the default settings.

    Raises:
        InputError: If the graph has no nodes, or an attribute in use is not a number.

    Examples:
        >>> import networkx as nx
        >>> from psipm_core import solve
        >>> roads = nx.Graph([("a", "b", {"weight": 2}), ("b", "c")])
        >>> trip = from_networkx(roads).with_mass({"a": 1}, {"c": 1})
        >>> round(solve(trip.problem()).cost, 9)
        3.0
    """
    file, row = InputFile("NetworkX graph", b"-"), {node: i for i, node in enumerate(graph)}
    links = list(graph.edges(data=True))
    edges = tabulate(file, "edge", (flatten_attributes(data) for *_, data in links))
    ends = {
        f"{end} node": np.array([row[link[i]] for link in links], np.intp)
        for i, end in enumerate(("tail", "head"))
    }
    attributes = (flatten_attributes(data) for _, data in graph.nodes(data=True))
    contents = Contents(
        format="a NetworkX graph",
        edges=edges.with_arrays(ends),
        nodes=tabulate(file, "node", attributes),
        exact_ids=_distinct_ids(list(graph)),
        ends=("tail node", "head node"),
        missing_cost=1,
        directed=graph.is_directed(),
    )
    return assemble(contents, _validated_choices(choices))


def _distinct_ids(nodes: list[Any]) -> list[str]:
    texts = [plain_id(node) for node in nodes]
    count = Counter(texts)
    ids = [
        typed_id(node) if count[text] > 1 else text for node, text in zip(nodes, texts, strict=True)
    ]
    if len(set(ids)) < len(ids):
        twice = Counter(ids).most_common(1)[0][0]
        raise InputError(f"Two nodes are both written as {twice!r}. Relabel one of them.")
    return ids


def from_scipy(matrix: Any, positions: ArrayLike | None = None, **choices: Any) -> Scenario:
    """Convert a square matrix whose entry (i, j) is the cost from node i to node j.

    The conventions are those of `scipy.sparse.csgraph`. Infinity, NaN and a masked entry are no
    edge. Zero is no edge in a plain dense matrix. It is an edge of cost 0 if a sparse matrix
    stores it, or if a masked matrix leaves it unmasked. Repeated entries in COO form add up.

    Args:
        matrix: A sparse, dense or masked matrix of shape (n, n). It is not changed. A symmetric
            one gives an undirected graph.
        positions: Where to draw the nodes, of shape (n, 2).
        **choices: As for `read_graph`, such as `cost="unit"`.

    Returns:
        The graph with no mass, and the default settings. The ids are "0" to "n-1".

    Raises:
        InputError: If the matrix is not square or not real, or `positions` has another shape.

    Examples:
        >>> from psipm_core import solve
        >>> trip = from_scipy([[0, 2, 9], [0, 0, 3], [0, 0, 0]]).with_mass({0: 1}, {2: 1})
        >>> round(solve(trip.problem()).cost, 9)
        5.0
    """
    matrix = with_repeats_added(matrix) if sp.issparse(matrix) else np.atleast_1d(matrix)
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
