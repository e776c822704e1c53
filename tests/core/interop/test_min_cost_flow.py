"""`min_cost_flow` and `min_cost_flow_cost` against NetworkX's own."""

import copy
import math

import networkx as nx
import numpy as np
import pytest

from psipm_core import min_cost_flow, min_cost_flow_cost
from psipm_core.interop import min_cost_flow as module


def random_graph(seed, nodes=6):
    """Loops, parallel edges, negative costs, missing attributes, and nodes of several types."""
    random = np.random.default_rng(seed)
    graph = nx.MultiDiGraph() if seed % 2 else nx.DiGraph()
    names = [0, "0", (1, 2), 2.5, "e", frozenset("f"), *range(6, nodes)]
    demands = random.integers(-3, 4, nodes).tolist()
    demands[0] -= sum(demands)
    graph.add_nodes_from(
        (n, {"demand": d} if d else {}) for n, d in zip(names, demands, strict=True)
    )
    for tail, head in random.integers(nodes, size=(random.integers(2, 7) * nodes, 2)):
        data = {"weight": int(random.integers(-2, 9)), "capacity": int(random.integers(0, 9))}
        if random.random() < 0.1:
            data["capacity"] = math.inf
        graph.add_edge(
            names[tail], names[head], **{k: v for k, v in data.items() if random.random() < 0.9}
        )
    return graph


def outcome(function, graph):
    try:
        return function(graph)
    except nx.NetworkXException as error:
        return type(error), str(error)


def cost_of_valid_flow(graph, flow):
    left, cost = dict(graph.nodes(data="demand", default=0)), 0
    for *edge, data in graph.edges(data=True, **{"keys": True} if graph.is_multigraph() else {}):
        amount = flow
        for part in edge:
            amount = amount[part]
        assert type(amount) is int
        assert 0 <= amount <= data.get("capacity", math.inf)
        left[edge[0]] += amount
        left[edge[1]] -= amount
        cost += amount * data.get("weight", 0)
    assert not any(left.values())
    return cost


def test_results_and_exceptions_are_those_of_networkx_on_random_graphs(monkeypatch):
    monkeypatch.setattr(module, "simplex_flow", lambda _: pytest.fail("PS-IPM was not enough"))
    kinds = set()
    for seed in range(120):
        graph = random_graph(seed, 6 if seed < 110 else 40)
        expected, flow = outcome(nx.min_cost_flow_cost, graph), outcome(min_cost_flow, graph)
        if isinstance(expected, tuple):
            kinds.add(expected[0])
            assert flow == expected, seed
        else:
            kinds.add(int)
            assert cost_of_valid_flow(graph, flow) == expected, seed
            theirs = nx.min_cost_flow(graph)
            assert {u: set(row) for u, row in flow.items()} == {u: set(theirs[u]) for u in theirs}
    assert kinds == {int, nx.NetworkXUnfeasible, nx.NetworkXUnbounded}


@pytest.mark.parametrize("seed", range(12))
def test_fractional_data_give_the_scaled_cost(seed):
    graph = random_graph(seed)
    scaled, expected = copy.deepcopy(graph), outcome(nx.min_cost_flow_cost, graph)
    for *_, data in (*scaled.nodes(data=True), *scaled.edges(data=True)):
        data.update({name: value * 0.1 for name, value in data.items()})
    if not isinstance(expected, tuple):
        expected = pytest.approx(expected / 100, abs=1e-9)
    assert outcome(min_cost_flow_cost, scaled) == expected


def pair(demands=(-1, 1), *edges):
    graph = nx.MultiDiGraph([(0, 1, data) for data in edges])
    graph.add_nodes_from((node, {"demand": amount}) for node, amount in enumerate(demands))
    return graph


@pytest.mark.parametrize(
    "graph",
    [
        nx.path_graph(2),
        nx.DiGraph(),
        pair((0, 0)),
        pair(),
        pair((-1, 2), {}),
        pair((-math.inf, math.inf), {}),
        pair((-1, 1), {"weight": math.inf}),
        pair((-1, 1), {"weight": math.inf, "capacity": 0}, {"weight": np.int64(2)}),
        pair((-1, 1), {"capacity": -1}),
        pair((-(10**15), 10**15), {"capacity": 10**15 - 1}),
        pair((-(10**20) - 1, 10**20 + 1), {"weight": 3}),
        pair((-5, 5), {"weight": 10**17 + 1}, {"weight": 10**17}, {"weight": 10**17 + 2}),
        pair((-1, 1), {"weight": 10**200}),
    ],
)
def test_unusual_graphs_are_treated_as_networkx_treats_them(graph):
    for ours, theirs in (
        (min_cost_flow, nx.min_cost_flow),
        (min_cost_flow_cost, nx.min_cost_flow_cost),
    ):
        assert outcome(ours, graph) == outcome(theirs, graph)


def test_attributes_can_have_other_names():
    graph = nx.DiGraph([(0, 1, {"km": 4, "most": 1}), (0, 2, {"km": 3}), (2, 1, {"km": 3})])
    nx.set_node_attributes(graph, {0: -2, 1: 2}, "needs")
    assert min_cost_flow_cost(G=graph, demand="needs", capacity="most", weight="km") == 10
