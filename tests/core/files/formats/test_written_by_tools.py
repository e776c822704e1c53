"""Random graphs, written by NetworkX, pandas and SciPy, read back exactly and with no warning."""

import json
from functools import partial

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse as sp

from tests.core.files.helpers import arcs, read, saved

SEEDS = 4


def random_graph(seed, names, directed):
    random = np.random.default_rng(seed)
    size = int(random.integers(5, 13))
    shape = nx.connected_watts_strogatz_graph(size, 4, 0.5, seed=seed)
    graph = nx.DiGraph() if directed else nx.Graph()
    graph.add_nodes_from(map(names, shape))
    for edge in shape.edges:
        ends = map(names, random.permutation(edge).tolist())
        graph.add_edge(*ends, weight=int(random.integers(2, 40)) / (1, 4)[seed % 2])
    return graph


def dumped(convert):
    return lambda graph: json.dumps(convert(graph))


def edge_table(write, **options):
    return lambda graph: saved(write, nx.to_pandas_edgelist(graph), **options)


def matrix(write, nonedge=0.0, **options):
    return lambda graph: saved(write, nx.to_pandas_adjacency(graph, nonedge=nonedge), **options)


def array(write, convert=nx.to_scipy_sparse_array, **options):
    return lambda graph: saved(lambda stream: write(stream, convert(graph), **options))


def metis(graph):
    number = {node: i + 1 for i, node in enumerate(graph)}
    lines = (" ".join(f"{number[b]} {d['weight']}" for b, d in graph[a].items()) for a in graph)
    return "\n".join(["% a comment", f"{len(graph)} {graph.size()} 001", *lines])


CSV, EXCEL, PARQUET = pd.DataFrame.to_csv, pd.DataFrame.to_excel, pd.DataFrame.to_parquet
# Each writer has what its files lose: the "direction", the "weights" or the "names" of the nodes.
WRITERS = {
    "edge list": (partial(saved, nx.write_edgelist), "direction"),
    "edge list, commas": (partial(saved, nx.write_edgelist, delimiter=","), "direction"),
    "edge list, tabs": (partial(saved, nx.write_edgelist, delimiter="\t"), "direction"),
    "edge list, no data": (partial(saved, nx.write_edgelist, data=False), "direction weights"),
    "weighted edge list": (partial(saved, nx.write_weighted_edgelist), "direction"),
    "adjacency list": (partial(saved, nx.write_adjlist), "direction weights"),
    "multiline adjacency list": (partial(saved, nx.write_multiline_adjlist), "direction"),
    "graphml": (partial(saved, nx.write_graphml), ""),
    "gexf": (partial(saved, nx.write_gexf), ""),
    "node-link": (dumped(partial(nx.node_link_data, edges="links")), ""),
    "adjacency data": (dumped(nx.adjacency_data), ""),
    "cytoscape": (dumped(nx.cytoscape_data), ""),
    "dict of dicts": (dumped(nx.to_dict_of_dicts), ""),
    "dict of lists": (dumped(nx.to_dict_of_lists), "weights"),
    "csv": (edge_table(CSV), "direction"),
    "csv, German": (edge_table(CSV, sep=";", decimal=","), "direction"),
    "excel": (edge_table(EXCEL, startrow=2, startcol=1), "direction"),
    "parquet": (edge_table(PARQUET, index=True), "direction"),
    "json columns": (edge_table(pd.DataFrame.to_json), "direction"),
    "json lines": (edge_table(pd.DataFrame.to_json, orient="records", lines=True), "direction"),
    "matrix": (matrix(CSV), ""),
    "matrix, named index": (matrix(CSV, index_label="node"), ""),
    "matrix, no corner": (matrix(CSV, index_label=False, sep=" "), ""),
    "matrix, header only": (matrix(CSV, index=False), ""),
    "matrix, blanks": (matrix(CSV, np.nan, sep="\t"), ""),
    "matrix, infinities": (matrix(CSV, np.inf, sep=";", decimal=","), ""),
    "matrix, excel": (matrix(EXCEL, startrow=1, startcol=2), ""),
    "matrix, parquet": (matrix(PARQUET, index=True), ""),
    "matrix, bare": (matrix(CSV, index=False, header=False), "names"),
    "savetxt": (array(np.savetxt, nx.to_numpy_array), "names"),
    "npy": (array(np.save, nx.to_numpy_array), "names"),
    "mtx": (array(scipy.io.mmwrite), "names"),
    "mtx, dense": (array(scipy.io.mmwrite, nx.to_numpy_array), "names"),
    **{
        f"npz, {kind}": (
            array(sp.save_npz, partial(nx.to_scipy_sparse_array, format=kind)),
            "names",
        )
        for kind in ("csr", "csc", "coo", "dia")
    },
}


def expected_arcs(graph, lost):
    name = {node: str(i + 1 if "names" in lost else node) for i, node in enumerate(graph)}
    both = graph.to_undirected() if "direction" in lost else graph
    links = both.to_directed().edges(data="weight")
    return {(name[a], name[b], 1 if "weights" in lost else cost) for a, b, cost in links}


@pytest.mark.parametrize("writer", WRITERS)
def test_a_written_graph_reads_back(writer):
    write, lost = WRITERS[writer]
    for seed in range(SEEDS):
        graph = random_graph(seed, (int, "n{}".format)[seed // 2 % 2], directed=seed % 3 == 0)
        scenario = read(write(graph), "data")
        assert (arcs(scenario), scenario.warnings) == (expected_arcs(graph, lost), ())


@pytest.mark.parametrize("seed", range(3))
def test_metis_and_pajek(seed):
    graph = random_graph(seed, "town {}".format, directed=False)
    for content in (metis(graph), saved(nx.write_pajek, graph)):
        scenario = read(content, "data")
        assert (arcs(scenario), scenario.warnings) == (expected_arcs(graph, "names"), ())


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_pajek])
def test_numbered_nodes_that_were_renumbered_are_warned_of_and_can_be_restored(write):
    graph = random_graph(0, lambda node: node + 3, directed=True)
    assert "node_id='label'" in read(saved(write, graph)).warnings[0]
    restored = read(saved(write, graph), node_id="label")
    assert (arcs(restored), restored.warnings) == (expected_arcs(graph, ""), ())


@pytest.mark.parametrize(
    "write", [nx.write_edgelist, nx.write_weighted_edgelist, nx.write_multiline_adjlist]
)
def test_nodes_that_are_tuples_and_attributes_of_any_kind(write):
    graph = nx.grid_2d_graph(2, 3)
    for cost, edge in enumerate(graph.edges, 2):
        extras = {"old": {"weight": 99}, "via": [1, 2], "source": "a, b"}
        graph.edges[edge].update(extras, weight=np.float64(cost))
    scenario = read(saved(write, graph))
    assert (arcs(scenario), scenario.warnings) == (expected_arcs(graph, ""), ())
