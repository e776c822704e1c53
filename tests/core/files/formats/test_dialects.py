"""The variants of METIS, Pajek, TNTP, JSON, Matrix Market, MATLAB and GEXF."""

import json

import numpy as np
import pytest
import scipy.io

from psipm_core import InputError, read_graph, solve, write_file
from tests.core.files.helpers import cost_of, edges, read, saved

ARC, EDGE = ("1", "->", "2", 3), ("2", "--", "3", 4)
LINKS = [{"source": "1", "target": "2", "weight": 3}, {"source": "2", "target": "3", "weight": 4}]
NODES = {name: {"label": f"town {name}"} for name in "123"}
MTX = "%%MatrixMarket matrix coordinate {} general\n2 2 1\n1 2 {}"


def wrapped(link, key, **others):
    return {
        "source": link["source"],
        "target": link["target"],
        key: {"weight": link["weight"]},
    } | others


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("4 2 11\n7 2 3\n% c\n7 1 3 4 4\n7\n7 2 4", [("1", "--", "2", 3), ("2", "--", "4", 4)]),
        ("4 2\n3\n\n1 4\n3\n", [("1", "--", "3", 1), ("3", "--", "4", 1)]),
        ('*Vertices 3\n1 "a b" 0.1 0.2\n*Arcs :1 "x"\n1 2 3 c Blue\n*Edges\n2 3 4', [ARC, EDGE]),
        ("*vertices 3\n*arcslist\n1 2 3", [("1", "->", "2", 1), ("1", "->", "3", 1)]),
        ("*Vertices 2\n*Matrix\n0 3\n0 0\n*Partition p\n*Vertices 2\n1\n2", [ARC]),
        (MTX.format("real", "0.3D+01"), [ARC]),
        (MTX.format("real", "2,5"), [("1", "->", "2", 2.5)]),
        (MTX.format("integer", "2.5"), [("1", "->", "2", 2.5)]),
        (
            {
                "graph": {
                    "nodes": NODES,
                    "edges": [
                        wrapped(LINKS[0], "metadata"),
                        wrapped(LINKS[1], "metadata", directed=False),
                    ],
                }
            },
            [ARC, EDGE],
        ),
        ({"graphs": [{"directed": False, "nodes": NODES, "edges": LINKS[1:]}]}, [EDGE]),
        (
            {
                "options": {"type": "mixed"},
                "nodes": [{"key": name, "attributes": {"id": f"x{name}"}} for name in "123"],
                "edges": [
                    wrapped(LINKS[0], "attributes"),
                    wrapped(LINKS[1], "attributes", undirected=True),
                ],
            },
            [ARC, EDGE],
        ),
        ([{"data": {"id": "2"}}, {"data": {"id": "3"}}, {"data": LINKS[1]}], [EDGE]),
        ({"directed": False, "links": [LINKS[0] | {"directed": True}, LINKS[1]]}, [ARC, EDGE]),
        ([LINKS[0] | {"oneway": True}, LINKS[1] | {"oneway": False}], [ARC, EDGE]),
        (
            [LINKS[0] | {"weight": 1.125}, LINKS[1] | {"weight": "9,5"}],
            [("1", "--", "2", 1.125), ("2", "--", "3", 9.5)],
        ),
    ],
)
def test_dialects(content, expected):
    scenario = read(content if isinstance(content, str) else json.dumps(content), "data")
    assert (edges(scenario), scenario.warnings) == (expected, ())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("3 2\n2\n1 3\n", "must list 4 neighbours, but it lists 3"),
        ("3 2\n2\n1 3\n1\n", "line 3: node 2 lists 3, which does not list it"),
        ("*Vertices 2\n*Edges\n1 3", "line 3: to 3 is not a node from 1 to 2"),
        (MTX.format("real", "1.5x"), "line 3: entry is '1.5x'"),
        ("<NUMBER OF ZONES> 1\nOrigin 1\n1 : 2;", "trip table"),
    ],
)
def test_faults_are_named(content, message):
    with pytest.raises(InputError, match=message):
        read(content, "g.graph")


ZONES = "<FIRST THRU NODE> 4\n<END OF METADATA>\n" + "".join(
    f"{link} 99 1 {time} ;\n"
    for link, time in {"1 4": 0, "4 5": 10, "5 2": 0, "4 3": 1, "3 5": 1}.items()
)


def test_no_route_passes_through_a_zone_even_one_with_mass():
    assert cost_of(read(ZONES).with_mass({1: 1}, {2: 1})) == 10
    assert cost_of(read(ZONES).with_mass({1: 2}, {2: 1, 3: 1})) == 11
    assert cost_of(read(ZONES).with_mass({1: 1, 3: 1}, {2: 2})) == 11


@pytest.mark.parametrize("name", ["s.json", "g.graphml", "p.min"])
def test_trips_are_departures_less_arrivals_and_zones_survive_an_export(name, tmp_path):
    trips = "<NUMBER OF ZONES> 3\n<END OF METADATA>\nOrigin 1\n1 : 9; 2 : 5.5;\nOrigin 2\n1:1.5;"
    scenario = read(ZONES, mass=trips)
    write_file(tmp_path / name, scenario, solve(scenario.problem()))
    assert cost_of(scenario) == cost_of(read_graph(tmp_path / name)).expected == pytest.approx(40)


def test_the_matrices_of_a_matlab_file_can_be_chosen():
    matrices = {"limit": np.array([[0, 1], [0, 0]]), "cost": np.array([[0, 3], [0, 0]])}
    content = saved(lambda stream: scipy.io.savemat(stream, matrices))
    guessed, chosen = read(content), read(content, capacity="limit")
    assert (edges(guessed), "cost='limit'" in guessed.warnings[0]) == ([ARC], True)
    assert (edges(chosen), list(chosen.graph.capacity), chosen.warnings) == ([ARC], [1], ())


def test_a_graph_that_changes_over_time_is_warned_of():
    gexf = '<gexf><node id="1"/><node id="2"/><edge source="1" target="2">{}</edge></gexf>'
    assert read(gexf.format("")).warnings == ()
    assert "over time" in read(gexf.format('<spell start="1" end="2"/>')).warnings[0]
