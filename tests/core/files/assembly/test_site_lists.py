import json

import pytest

from psipm_core import InputError
from psipm_core.files.stored.scenario_file import write_scenario
from tests.core.files.helpers import cost_of, read, workbook

ROADS = "from,to,length\nAsh,Birch,4\nBirch,Cedar,3\nCedar,Elm,5\n"
TOWNS = "id,lon,lat\nAsh,-3.0,52\nBirch,-2.95,52\nCedar,-2.9,52.01\nElm,-2.85,52\nLone,-3,52.001\n"
DEPOTS, SHOPS = [["Town", "Stock"], ["Ash", 5]], [["Town", "Order"], ["Cedar", 2], ["Elm", 3]]
POINTS = [("Depot", -3, 5), ("Shop", -2.9, 2), ("Shop", -2.85, 3)]


def sites(content):
    return read(ROADS, nodes=TOWNS, mass=content)


@pytest.mark.parametrize(
    "content",
    [
        "Town,Supply,Demand\nASH,5,\n cedar ,,2\nelm,,3\nAll towns,5,5\n",
        "Week 12\n\nTown,Stock (t),Weekly need\nAsh,5,\nCedar,,2\nElm,,3\nSumme,5,5\nBy Jo\n",
        "Town,Supply,Demand\nGrand total,5,5\nAsh,5,\nCedar,,2\nElm,,3\n",
        "Site,Town,Kind,Order no,Qty\nA,ash,Warehouse,7,5\nTotal depots,,,,5\n"
        "B,cedar,Retail store,8,2\nC,elm,Retail store,9,3\nSubtotal,,,,5\nTOTAL,,,,10\n",
        "Ort;Typ;Menge\nAsh;Lager;5,0\nCedar;Kunde;2,0\nElm;Kunde;3,0\nGesamt;;10\n",
        "id,type,lat,lng,pallets\n1,DC,52.0009,-3,5\n2,shop,52.01,-2.9,2\n3,shop,52,-2.85,3\n,,,,10",
        "Name;Lat;Long;Supply;Demand\nElm;52,000;3,000 W;5;\nB;52°0'36\"N;2°54'W;;2\nC;52;-2.85;;3",
        "Name,GPS Lat,GPS Lon,Stock,Order\nA,5.2e+01,-3,5,0\nCedar,,,0,2\nC,52,-2.85,0,3\n",
        "Town,Stock,Order\nAsh,5,\nCedar,,2\nElm,,3\n",
        "Name,Type,Lat,Lon,Zip,Kegs\nA,Depot,52,-3,11,5\nB,Shop,52,-2.9,12,2\nC,Shop,52,-2.85,13,3\n"
        "Total,,156,-8.75,,10\n",
        workbook(
            {
                "A": [["Depot", "Qty"], ["Ash", 5], ["Yhteensä", 5]],
                "B": [["Shop", "Qty"], *SHOPS[1:]],
            }
        ),
        workbook({"Read me": [["Figures for May"]], "Depots": DEPOTS, "Customers": SHOPS}),
        workbook({"One": [["Our stock"], [], *DEPOTS], "Two": [*SHOPS, ["Both", "=SUM(B2:B3)"]]}),
        workbook(
            {
                "Plants": [
                    ["Name", "Lat", "Lon", "Capacity"],
                    ["P", 52, -3, 5],
                    ["Total", None, None, 5],
                ],
                "Shops": [
                    ["Name", "Lat", "Lon", "Tonnes"],
                    ["S", 52.01, -2.9, 2],
                    ["T", 52, -2.85, 3],
                ],
            }
        ),
        json.dumps(
            [
                {
                    "type": "Feature",
                    "properties": {"role": role, "amount": amount},
                    "geometry": {"type": "Point", "coordinates": [longitude, 52]},
                }
                for role, longitude, amount in POINTS
            ]
        ),
    ],
    ids=range(15),
)
def test_lists_as_people_write_them(content):
    scenario = sites(content)
    assert scenario.mass.source.tolist() == [5, 0, 0, 0, 0]
    assert scenario.mass.sink.tolist() == [0, 0, 2, 3, 0]
    assert all("sum of other rows" in warning for warning in scenario.warnings)


def test_one_workbook_holds_the_roads_and_both_sides():
    roads = [line.split(",") for line in ROADS.split()]
    book = workbook({"Depots": DEPOTS, "Roads": roads, "Customers": SHOPS})
    assert cost_of(read(book, "all.xlsx")) == 50


def test_a_total_with_no_usual_word_is_skipped_with_a_warning():
    scenario = sites("Town,Supply,Demand\nAsh,5,\nCedar,,2\nElm,,3\nYhteensä,5,5\n")
    assert scenario.mass.sink.sum() == 5
    assert "'Yhteensä'" in scenario.warnings[0]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Town,Group,Qty,Lat,Lon\nAsh,A,5,52,-3\nElm,B,5,52,-2.85\n", "'Group'"),
        ("Town,Type,Qty\nAsh,Depot,5\nElm,Partner,5\n", "line 3.*'Type' has 'Partner'"),
        ("Town,Type,Qty\nAsh,Store,5\nElm,Customer,5\n", "'Type' means a sink"),
        ("Town,Supply,Demand\nAsh,5,\nCedar,,2\nElmm,,2\n", "did you mean 'Elm'"),
        ("Name,Lat,Lon,Supply,Demand\nA,52,-3,5,\nB,,,,5\n", "line 3.*no usable position"),
        ("Name,Type,Lat,Lon,Qty\nA,Depot,52,-3,5\nTotal Oil,Shop,,,2\n", "no usable position"),
        ("Name,Lat,Lon,Supply,Demand\nA,52,(3),5,\n", "no usable position"),
        ("Name,Lat,Lon,Supply,Demand\nA,152,-3,5,\n", "not a place on Earth"),
    ],
)
def test_unclear_lists_are_refused(content, words):
    with pytest.raises(InputError, match=words):
        sites(content)


def test_sites_keep_their_names_and_distances_on_one_node_and_in_a_file():
    listed = sites("Name,Lat,Lon,Supply,Demand\nA,52.001,-3,5,\nB,52,-2.85,,2\nC,52,-2.85,,3\n")
    assert [(site.name, site.node) for site in listed.sites] == [("A", 0), ("B", 3), ("C", 3)]
    assert listed.sites[0].snap_distance == pytest.approx(111.2, abs=0.1)
    assert any("'A' 111 m" in note for note in listed.notes)
    assert read(write_scenario(listed)).sites == listed.sites


def test_swapped_coordinates_are_warned_of():
    (warning,) = sites("Name,Lat,Lon,Supply,Demand\nA,-3,52,5,\nB,-2.85,52,,5\n").warnings
    assert " km" in warning
    assert "swapped" in warning


def test_a_source_avoids_a_dead_end_and_a_separate_piece():
    roads = "from,to,oneway\na,b,no\nb,c,no\nc,end,yes\np,q,no\n"
    nodes = "id,x,y\na,0,0\nb,1,0\nc,2,0\nend,3,0\np,0,1\nq,0,2\n"
    scenario = read(roads, nodes=nodes, mass="x,y,supply,demand\n3,0,1,\n0,0.9,1,\n3,0,,2\n")
    assert [scenario.graph.ids[site.node] for site in scenario.sites] == ["c", "a", "end"]
    assert "not joined to the main network" in scenario.warnings[-1]
