import pytest

from psipm_core import InputError
from tests.core.files.helpers import cost_of, read

PATH = "from,to,cost\na,b,1\nb,c,2\n"
TOWNS = (
    "ID;Name;Latitude;Longitude;people;area\nc;Cee;60,1;10,5;0;3\na;Ay;59,5;10;5;1\nb;Bee;;;5;0\n"
)


def test_a_node_table_gives_labels_positions_and_columns():
    scenario = read(PATH, nodes=TOWNS, source_column="people", sink_column="Area")
    graph = scenario.graph
    assert (graph.ids, graph.labels, graph.geographic) == (
        ["c", "a", "b"],
        ["Cee", "Ay", "Bee"],
        True,
    )
    assert graph.coordinates[2] == pytest.approx([10.25, 59.8], abs=0.05)
    assert cost_of(scenario) == 0.25 * 1 + 0.75 * 2
    assert cost_of(scenario.with_mass({"Ay": 2}, {"c": 2})) == 6


@pytest.mark.parametrize(
    "table",
    [
        "node,supply\na,2\nc,-2\n",
        "a 1\na 1\nc -2\n",
        "id,demand\na,-2\nc,2\n",
        "node,source,sink\na,2,\nb,1,1\nc,,2\n",
        "node,role,amount\na,Source,2\nc,Sink,2\n",
        ",town,value\n0,a,2\n1,c,-2\n",
        ",supply\na,2\nc,-2\n",
        ",demand\na,-2\nc,2\n",
        "supply,town\n2,a\n-2,c\n",
        "node,source,mass\na,survey,2\nc,census,-2\n",
    ],
)
def test_a_mass_table_brings_raw_supplies(table):
    assert (cost_of(read(PATH, mass=table)), read(PATH, mass=table).warnings) == (6, ())


@pytest.mark.parametrize(
    "table",
    [
        ",people,demand\n0,70,-1\n1,80,1\n2,90,0\n",
        "Unnamed: 0,demand\n0,-1\n1,1\n2,0\n",
        ",stop,demand\n7,1,1\n8,0,-1\n9,2,0\n",
        "demand,x,y,stop\n1,0,0,1\n-1,1,2,0\n0,2,1,2\n",
        "x,y,demand\n2,0,-1\n0,1,1\n1,1,0\n",
        '"x","demand"\n"0",5,-1\n"1",6,1\n"2",7,0\n',
        "id,source,demand\n0,survey,-1\n1,survey,1\n2,map,0\n",
    ],
)
def test_the_ids_of_a_node_table_are_those_that_match_the_edges(table):
    scenario = read("from,to,cost\n0,1,1\n1,2,10\n", nodes=table)
    assert (scenario.graph.nodes, cost_of(scenario), scenario.warnings) == (3, 1, ())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (
            {"nodes": "id,x,y\na,0,0\nb,1,1\na,2,2\n"},
            r"nodes.csv, line 4: node 'a' was already given \(line 2\)",
        ),
        ({"nodes": "id,x,y\n1,0,0\n"}, "no id in its column 'id' is the end of an edge"),
        ({"nodes": TOWNS, "source_column": "Name"}, "line 2: Name is 'Cee'"),
        ({"nodes": TOWNS, "sink_column": "size"}, "no column 'size'"),
        ({"mass": "node,mass\na,1\nz,-1\n"}, "mass.csv, line 3: There is no node 'z'"),
        ({"mass": "node,mass\na,1\nc,\n"}, "line 3: mass has no value"),
        ({"mass": "from,to,amount\na,c,1\n"}, "its rows are trips from 'from' to 'to'"),
        ({"cost": "price"}, "the columns are 'from', 'to', 'cost'"),
        ({"lower": "cost"}, "line 2: an edge with a lower bound must be directed"),
    ],
)
def test_faults_are_named(options, message):
    with pytest.raises(InputError, match=message):
        read(PATH, **options)
