import io
from pathlib import Path

import pytest

from psipm_core import read_graph, solve

FIXTURES = Path(__file__).parents[2] / "fixtures"


def file(content, name="g.csv"):
    stream = io.BytesIO(content.encode() if isinstance(content, str) else content)
    stream.name = name
    return stream


def read(content, name="g.csv", **options):
    for role in {"nodes", "mass", "onto"} & options.keys():
        options[role] = file(options[role], f"{role}.csv")
    return read_graph(file(content, name), **options)


def edges(scenario):
    """Each edge as (tail, "->" or "--", head, cost)."""
    graph = scenario.graph
    parts = zip(graph.tails, graph.directed, graph.heads, graph.costs, strict=True)
    return [(graph.ids[a], "->" if way else "--", graph.ids[b], cost) for a, way, b, cost in parts]


def cost_of(scenario):
    return pytest.approx(solve(scenario.problem()).cost)
