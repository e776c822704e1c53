import gzip
import io
import json
import pickle
import zipfile

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp

from psipm_core import InputError, solve
from tests.core.files.helpers import edges, read

GRAPHML = """<?xml version="1.0"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
<key id="w" for="edge" attr.name="length" attr.type="string"><default>7</default></key>
<graph edgedefault="directed">
<node id="1"><data key="g"><y:Geometry x="0" y="0" width="2" height="2"/>
<y:NodeLabel>One</y:NodeLabel></data></node>
<node id="2"><data key="g"><y:Geometry x="4" y="6" width="2" height="2"/></data>
<graph><node id="3"/></graph></node>
<edge source="1" target="2"><data key="w">2.5</data></edge>
<edge source="2" target="3" directed="false"/>
</graph></graphml>"""
GEXF = """<gexf xmlns="http://gexf.net/9.9"><graph defaultedgetype="directed">
<nodes><node id="1"/><node id="2"/><node id="3"/></nodes>
<edges><edge source="1" target="2" weight="2.5"/><edge source="2" target="3" type="mutual"/></edges>
</graph></gexf>"""
GML = """Creator "me" # a remark
graph [ directed 1 node [ id 1 label "same" ] node [ id 2 label "same" ]
edge [ source 1 target 2 weight 2.5 ] edge [ source 1 target 2 weight 3 ] ]"""
TNTP = "<NUMBER OF LINKS> 1\n<END OF METADATA>\n~ init term\n\t1\t2\t900\t6\t2.5\t0.15\t4\t;\n"
ONE = [("1", "->", "2", 2.5)]
FORMATS = {
    "graphml": (GRAPHML, [*ONE, ("2", "--", "3", 7)]),
    "gexf": (GEXF, [*ONE, ("2", "--", "3", 1)]),
    "gml": (GML, [*ONE, ("1", "->", "2", 3)]),
    "d3 by position": (
        '{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":1,"target":0}]}',
        [("1", "--", "0", 1)],
    ),
    "d3 by name": (
        '{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":"b","target":"a"}]}',
        [("b", "--", "a", 1)],
    ),
    "ids, linked by position": (
        '{"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":1,"target":0}]}',
        [("b", "--", "a", 1)],
    ),
    "cytoscape": (
        '{"elements":{"nodes":[{"data":{"id":1}},{"data":{"id":2}}],"edges":[{"data":{"source":1,"target":2,"cost":"2.5"}}]},"directed":true}',
        ONE,
    ),
    "mtx": ("%%MatrixMarket matrix coordinate real general\n% c\n2 2 1\n1 2 2.5\n", ONE),
    "mtx symmetric": (
        "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n",
        [("2", "--", "1", 1)],
    ),
    "gr": ("c roads, <number of nodes> 2\np sp 2 1\na 1 2 2.5\n", ONE),
    "tntp": (TNTP, ONE),
}


@pytest.mark.parametrize("pack", [str.encode, lambda text: gzip.compress(text.encode("utf-16"))])
@pytest.mark.parametrize("name", FORMATS)
def test_each_format_is_told_by_its_content(name, pack):
    text, expected = FORMATS[name]
    scenario = read(pack(text), "data.txt")
    assert edges(scenario) == expected
    assert not scenario.graph.bounded


def test_yed_boxes_give_labels_and_positions_with_y_upwards():
    graph = read(GRAPHML).graph
    assert (graph.node_name(0), graph.coordinates[:2].tolist()) == ("One", [[1, -1], [5, -7]])


def test_dimacs_bounds_bind_and_its_supplies_are_raw():
    scenario = read("p min 3 3\nn 1 5\nn 3 -5\na 1 2 0 3 1\na 2 3 0 -1 1\na 1 3 1 9 4\n")
    assert solve(scenario.problem()).cost == pytest.approx(3 * 2 + 2 * 4)


@pytest.mark.parametrize(
    ("graph", "nodes"),
    [
        (
            FORMATS["mtx"][0],
            "%%MatrixMarket matrix array real general\n2 2\n-96.75\n-96.5\n43.61\n43.55\n",
        ),
        (TNTP, "Node\tX\tY\t;\n1\t-96.75\t43.61\t;\n2\t-96.5\t43.55\t;\n"),
        (FORMATS["gr"][0], "p aux sp co 2\nv 1 -96750000 43610000\nv 2 -96500000 43550000\n"),
    ],
)
def test_each_formats_coordinate_file(graph, nodes):
    read_in = read(graph, nodes=nodes).graph
    assert read_in.coordinates == pytest.approx(np.array([[-96.75, 43.61], [-96.5, 43.55]]))
    assert read_in.geographic


def matlab(variables):
    scipy.io.savemat(stream := io.BytesIO(), variables, do_compression=True)
    return stream.getvalue()


def test_a_suitesparse_problem_with_its_auxiliary_columns():
    matrix = sp.csc_array([[0, 2.0, 0], [2, 0, 3], [0, 3, 0]])
    aux = {"coord": [[0, 0], [1, 0], [1, 1]], "people": [[4], [0], [0]], "area": [[0], [1], [1]]}
    scenario = read(
        matlab({"Problem": {"A": matrix, "aux": aux}}), source_column="people", sink_column="area"
    )
    assert scenario.graph.coordinates.tolist() == aux["coord"]
    assert solve(scenario.problem()).cost == pytest.approx(3.5)


def zipped(size):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(size))
    return stream.getvalue()


REFUSALS = {
    "entities": (
        '<!DOCTYPE graphml [<!ENTITY a "aaaa">]>\n<graphml>&a;</graphml>',
        "line 1: it declares XML entities",
    ),
    "gzip bomb": (lambda: gzip.compress(b"1 2\n" * 2_000_000), "unpacks to more than 2 MB"),
    "zip bomb": (lambda: zipped(5_000_000), "unpacks to more than 2 MB"),
    "matlab bomb": (lambda: matlab({"A": np.zeros((2300, 2300))}), "unpacks to more than 32 MB"),
    "cut gzip": (gzip.compress(GML.encode())[:-9], "damaged"),
    "not a workbook": (zipped(9), "not a workbook"),
    "no matrix": (lambda: matlab({"v": [1, 2, 3]}), "no square matrix"),
    "pickle": (pickle.dumps(nx.Graph()), "never opened"),
    "declared nodes": ("p sp 90000000 1\na 1 2 3\n", "declares 90,000,000 nodes"),
    "declared arcs": ("p sp 2 9000000000\n", "over the limit"),
    "declared entries": ("%%MatrixMarket matrix array real general\n9000 9000\n1\n", "too short"),
    "deep json": ("[" * 100_000, "nests too deeply"),
    "cut dimacs": ("p sp 3 2\na 1 2 3\n", "declares 2 arcs but has only 1"),
    "dimacs node": ("p sp 2 1\nc\na 1 3 3\n", "line 3: head 3 is not a node from 1 to 2"),
    "dimacs bounds": ("p min 2 1\na 1 2 5 4 1\n", "line 2: the capacity is below the lower bound"),
    "cut xml": (GRAPHML[:-20], "line 10: the XML is broken"),
    "unknown end": (
        GEXF.replace('target="3"', 'target="9"'),
        "line 3: node '9' is not in the list",
    ),
    "cut gml": (GML[:-1], "ends inside graph"),
    "mtx entry": ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 5 2\n", "line 3"),
    "json weight": (json.dumps({"edges": [[1, 2, 3], [2, 3]]}), "edge 2: weight has no value"),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_refusals(name):
    content, message = REFUSALS[name]
    with pytest.raises(InputError, match=f"^g.csv.*{message}"):
        read(content() if callable(content) else content)
