"""Rows of cells as people type them: matrices, transportation tables and adjacency lists."""

import pytest

from psipm_core import InputError
from tests.core.files.helpers import arcs, cost_of, edges, read, workbook

PATH = {("A", "B", 4), ("B", "A", 4), ("B", "C", 2), ("C", "B", 2)}
TRIANGLE = PATH | {("A", "C", 9), ("C", "A", 9)}
STAR = {(a, b, 1) for leaf in "bcd" for a, b in (("a", leaf), (leaf, "a"))}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("from/to,A,B,C\nA,0,4,0\nB,4,0,2\nC,0,2,0", PATH),
        ("Distances in km\n\n,A,B,C\nA,-,4,-\nB,4,-,2\nC,-,2,-", PATH),
        (",C,A,B\nA,∞,0,4\nB,2,4,0\nC,0,∞,2", PATH),
        ("  A B C\nA 0 4 0\nB 4 0 2\nC 0 2 0", PATH),
        ("A,0,4,0\nB,4,0,2\nC,0,2,0", PATH),
        ("A,B,C\n0,4,0\n4,0,2\n0,2,0", PATH),
        ('"","V1","V2","V3"\n"A",0,4,0\n"B",4,0,2\n"C",0,2,0', PATH),
        (",A,B,C,Total\nA,0,4,0,4\nB,4,0,2,6\nC,0,2,0,2\nTotal,4,6,2,12", PATH),
        (",A,B,C\nA,0,4,0\nB,4,0,2\nC,0,2,0\nTotal,4,6,2", PATH),
        ("```\n,A,B,C\nA,0,4,0\nB,4,0,2\nC,0,2,0\n```", PATH),
        (",A,B,C\nA\nB,4\nC,9,2", TRIANGLE),
        (",A,B,C\nA,0,4,9\nB,,0,2\nC,,,0", TRIANGLE),
        (",a,b,c,d\na,,x,x,x\nb,x\nc,x\nd,x", STAR),
        (
            ",source,m,sink\nsource,0,2,0\nm,0,0,3\nsink,0,0,0",
            {("source", "m", 2), ("m", "sink", 3)},
        ),
        (",X,Y\nP,4,\nQ,5,3", {("P", "X", 4), ("Q", "X", 5), ("Q", "Y", 3)}),
        ("a b c d\nb a\nc a\nd a", STAR),
        ("a,b,c,d\nb\nc\nd", STAR),
        ("a: b, c, d\nb: a\nc: a\nd: a", STAR),
        ("a: ['b', 'c', 'd']", STAR),
        ("node,neighbours\na,b,c,d\nb,a\nc,a\nd,a", STAR),
        ('node,neighbours\na,"b, c, d"\nb,a\nc,a\nd,a', STAR),
        ("a -> b c\nb -> c", {("a", "b", 1), ("a", "c", 1), ("b", "c", 1)}),
        ("A - B 4\nB - C 2", PATH),
        ("A -> B 4\nB -> C 2", {("A", "B", 4), ("B", "C", 2)}),
        ("0,1,2\nA,B,4\nB,C,2", PATH),
        (",0,1,2\n0,A,B,4\n1,B,C,2", PATH),
        ("3 2\n1 2 4\n2 3 5", {("1", "2", 4), ("2", "1", 4), ("2", "3", 5), ("3", "2", 5)}),
    ],
)
def test_a_typed_layout_is_recognized_with_no_warning(text, expected):
    scenario = read(text)
    assert (arcs(scenario), scenario.warnings) == (expected, ())


TABLE = [["", "Oslo", "Bergen", "Bodø", "Supply"], ["Mill", 4, 6, 9, 30], ["Quarry", 5, 0, "", 25]]
TABLE += [["Demand", 20, 20, 15, ""]]
TURNED = [list(column) for column in zip(*TABLE, strict=True)]


def text_of(rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


@pytest.mark.parametrize(
    "content",
    [
        text_of(TABLE),
        text_of(TURNED),
        text_of([*TABLE, ["Total", 29, 26, 24, 55]]),
        text_of([[row[0], row[-1], *row[1:-1]] for row in (TABLE[0], TABLE[3], *TABLE[1:3])]),
        "Plant,Oslo,Bergen,Bodø,Capacity (t)\nMill,4,6,9,30\nQuarry,5,0,M,25\nRequired,20,20,15,55",
        "Oslo Bergen Bodø supply\nMill 4 6 9 30\nQuarry 5 0 - 25\ndemand 20 20 15",
        ",1,2,3,supply\n1,4,6,9,30\n2,5,0,,25\ndemand,20,20,15",
        "From/To;A;B;C;Total\nX;4,0;6;9;30\nY;5;0;;25\nTotal;20;20;15;55",
        "Source,A,B,C,Supply\nX,4,6,9,30\nY,5,0,,25\nDemand,20,20,15",
        ",A,B,C,\nX,4,6,9,30\nY,5,0,,25\n,20,20,15\n\nAll costs in euro",
        ",,To\n,,A,B,C,Supply\nFrom,X,4,6,9,30\n,Y,5,0,,25\n,Demand,20,20,15",
        "||A|B|C|Supply|\n|---|---|---|---|---|\n|X|4|6|9|30|\n|Y|5|0||25|\n|Demand|20|20|15||",
        workbook({"Sheet": [["Shipping costs"], [], *TABLE]}),
        workbook({"Sheet": [["", "Destination"], *TABLE]}, merged=["B1:D1"]),
        ",A,B,C,Supply,Remarks\nX,4,6,9,30,old\nY,5,0,,25\nDemand,20,20,15",
        ",X,Y,Demand\nA,4,5,20\nB,6,0,20\nC,9,,15\nSupply,30,25\nRemarks,old,new",
        "From,To,,,Supply\n,A,B,C\nX,4,6,9,30\nY,5,0,,25\nDemand,20,20,15",
        ",A,B,C,Supply\n,$/t,$/t,$/t,t\nX,4,6,9,30\nY,5,0,,25\nDemand,20,20,15",
        ",A,B,C,Supply\n,1,2,3\nX,4,6,9,30\nY,5,0,,25\nDemand,20,20,15",
        "No.,Plant,Area,A,B,C,Supply\n1,X,N,4,6,9,30\n2,Y,N,5,0,,25\n,Demand,,20,20,15",
        workbook({"Sheet": [*TABLE[:-1], ["Demand", 20, 20, 15, "=SUM(E2:E3)"]]}),
        workbook({"Read me": [["Made by", "us"]], "Costs": TURNED}),
        workbook(
            {
                "costs": [row[:-1] for row in TABLE[:-1]],
                "Supply": [["plant", "tonnes"], ["Mill", 30], ["Quarry", 25]],
                "Markets": [["market", "demand"], ["Oslo", 20], ["Bergen", 20], ["Bodø", 15]],
            }
        ),
    ],
    ids=range(23),
)
def test_in_a_transportation_table_a_blank_is_no_route_and_zero_is_a_free_one(content):
    scenario = read(content)
    assert (cost_of(scenario), scenario.graph.edges, scenario.warnings) == (220, 5, ())


@pytest.mark.parametrize(
    ("text", "choice"),
    [
        ("0,2,7\n2,0,3\n7,3,0", {"format": "matrix"}),
        ("4 4\n2 4\n1 3\n2 4\n1 3", {"format": "metis"}),
        ("1 2 4\n2 1 3\n3 2 4\n4 1 3", {"format": "adjlist"}),
        ("plant,Oslo,Bergen\nMill,4,6\nQuarry,5,3", {"format": "transport"}),
        ("4,6,9\n5,3,8", {"format": "transport"}),
        ("4,6,9,30\n5,0,7,25\n20,20,15", {"format": "transport"}),
        ("0,1,2\n0,2,5\n2,1,5\n1,3,1", {"header": True}),
        ("4 3\n1 2\n2 3\n3 4", {"header": True}),
    ],
)
def test_an_edge_list_that_may_be_something_else_stays_one_with_a_warning(text, choice):
    guessed, chosen = read(text), read(text, **choice)
    assert guessed.notes[0] == "Read as an edge list."
    assert "{}={!r}".format(*next(iter(choice.items()))) in " ".join(guessed.warnings)
    assert (edges(chosen) != edges(guessed), chosen.warnings) == (True, ())


@pytest.mark.parametrize(
    "text",
    [
        "1 2 5\n2 3 1\n1 3 7",
        "0 1 1\n1 2 2\n2 0 1",
        "0 1 2\n1 2 4\n2 3 1\n0 3 9",
        "a,b,cost,capacity\nSH,GZ,5,9\nGZ,BJ,4,9\nBJ,SH,3,9",
        "a,b,cost,capacity\nSH,GZ,5,9\nGZ,SH,5,9\nXA,SH,4,9\nBJ,SH,3,9",
        "101,205,4\n205,317,2",
        "plant,market,cost\nP,X,2\nP,Y,3\nQ,X,2\nQ,Y,2",
        "from,to,cost\nA,B,1.250\nB,C,95.000",
        "from,to,cost,status\nA,B,2,open\nB,C,3,open\nTotal,,5",
        "1 2\n2 3",
        "1 2\n2 3\n3 1",
        "0 1\n1 2\n2 3\n3 0",
        "source,target,cost\n0,1,2\n1,0,2\n2,1,0",
        ",source,target,cost\n0,0,1,2\n1,1,2,3\n2,2,0,4",
        "from,to,cost,capacity\nsupply,1,2,3\n1,2,3,4\ndemand,2,1,5",
        "alice 12 5\nbob 12 3\nalice 14 2",
    ],
)
def test_a_small_edge_list_is_not_mistaken_for_another_layout(text):
    scenario = read(text)
    assert (scenario.notes[0], scenario.warnings) == ("Read as an edge list.", ())


@pytest.mark.parametrize(
    ("text", "warning", "choice"),
    [
        ("plant,market,cost\nP,X,1\nP,Y,9\nQ,X,1\nQ,Y,1", "way back", {"directed": True}),
        (",A,B,C,D\nA\nB,4\nC,,2\nD,1,,3", "one triangle", {"directed": False}),
        (",B,C,D\nA,4,2,9\nB,,1,5\nC,,,8", "one triangle", {"directed": False}),
        (",1,2,3\n1,9,2,7\n2,6,4,3\n3,5,8,1", "assignment", {"format": "transport"}),
        ("from;to;cost\nA;B;1.200\nB;C;950", "may be 1200", {"decimal": ","}),
        ("x,y\n1,2\n2,7\n9,3", "list of points", {"ends": ("y", "x")}),
    ],
)
def test_a_warning_offers_the_choice_that_ends_it(text, warning, choice):
    guessed, chosen = read(text), read(text, **choice)
    assert [warning in text for text in guessed.warnings] == [True]
    assert f"{next(iter(choice))}=" in guessed.warnings[0]
    assert (edges(chosen) != edges(guessed), chosen.warnings) == (True, ())


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Profit per tonne\n" + text_of(TABLE), "says 'Profit'"),
        (text_of([*TABLE, ["Price", 7, 8, 9]]), "numbers in line 5 were not used"),
        (",A,B,Supply,Toll\nX,4,6,3,1\nY,5,2,2,2\nDemand,1,4", "column 'Toll' were not used"),
        ("plant,market,cost\n1,1,5\n1,2,9\n2,1,9\n2,2,1", "share ids"),
        ("from,to,cost,status\nA,B,1,open\nB,C,2,Closed", "'Closed' on line 3"),
        ("from,to,cost,active\nA,B,1,FALSE\nB,C,2,TRUE", "'FALSE' on line 2"),
    ],
)
def test_what_the_file_says_but_the_problem_leaves_out_gets_a_warning(text, warning):
    assert [warning in text for text in read(text).warnings] == [True]


def test_a_table_with_no_labels_has_margins_if_its_last_row_is_short():
    assert cost_of(read("4,6,9,30\n5,0,M,25\n20,20,15", format="transport")) == 220


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",A,B,C\nA,0,4,0\nB,4,0,far\nC,0,2,0", "line 3: entry is 'far'"),
        (",X,Y,supply\nP,1,2,\nQ,3,4,5\ndemand,2,3", "no finite amount for 'P'"),
        (",X,X,supply\nP,1,2,5\ndemand,2,3", "two columns are labelled 'X'"),
        ("a: b(2), c(3)\nb: c(1)", "looks like a cost"),
    ],
)
def test_faults_are_named(text, message):
    with pytest.raises(InputError, match=message):
        read(text)
