"""Transportation tables in unusual forms are read rightly, or refused with their real fault."""

import pytest

from psipm_core import InputError
from tests.core.files.helpers import arcs, cost_of, read

HEADER, DEMAND = ",A,B,C,Supply\n", "Demand,20,15,20\n"
BODY = "P,4,6,8,30\nQ,5,-,3,25\n"
ROUTES = {("P", "A", 4), ("P", "B", 6), ("P", "C", 8), ("Q", "A", 5), ("Q", "C", 3)}

READABLE = {
    "long title": "Table 8,Costs\nAuthor,Lee\nDate,2024-03-01\nUnit,$/t\n" + HEADER + BODY + DEMAND,
    "supply before the labels": "Supply,Plant,A,B,C\n30,P,4,6,8\n25,Q,5,-,3\n,Demand,20,15,20",
    "demand above the header": DEMAND + HEADER + BODY,
    "both outside the labels": ",Demand,20,15,20\nSupply,,A,B,C\n30,P,4,6,8\n25,Q,5,M,3",
    "turned, both outside": ",Supply,30,25\nDemand,,P,Q\n20,A,4,5\n15,B,6,—\n20,C,8,3",
    "units and a corner total": "Costs,per ton\nPlant,Capacity (t),A,B,C\n,,$/t,$/t,$/t\n"
    "Demand (t),55,20,15,20\nP,30,4,6,8\nQ,25,5,M,3\nFrom a survey",
    "right to left": "Supply,C,B,A,\n30,8,6,4,P\n25,3,-,5,Q\n,20,15,20,Demand",
    "labels last": "A,B,C,Supply,Plant\n4,6,8,30,P\n5,-,3,25,Q\n20,15,20,,Demand",
    "supply first, totals last": ",Supply,A,B,C,Total\nP,30,4,6,8,18\nQ,25,5,-,3,8\n"
    "Demand,,20,15,20,55",
    "demand first, totals last": HEADER + DEMAND + BODY + "Total,9,6,11,55",
    "units in the margins": HEADER + "P,$4,$6,$8,30 tons\nQ,$5,-,$3,25 tons\n"
    "Demand,20 tons,15 tons,20 Tons",
    "units in the costs": HEADER + "P,Rs. 4,Rs. 6,Rs 8,30\nQ,Rs. 5,-,Rs. 3,25\n" + DEMAND,
    "bold": "||A|B|C|**Supply**|\n|P|4|6|8|30|\n|Q|5|-|3|25|\n|**Demand**|20|15|20||",
    "German": "von/nach;A;B;C;Vorrat\nP;4,0;6,0;8,0;30\nQ;5,0;–;3,0;25\nBedarf;20;15;20;55",
    **{mark: HEADER + BODY.replace("-", mark) + DEMAND for mark in ("Big M", "no route", "*")},
}


@pytest.mark.parametrize("text", READABLE.values(), ids=READABLE)
def test_an_unusual_table_is_read_with_no_warning(text):
    scenario = read(text)
    assert (arcs(scenario), cost_of(scenario), scenario.warnings) == (ROUTES, 235, ())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER + "P,4,6,8,30 t\nQ,5,-,3,25000 kg\n" + DEMAND, "line 3: .*'30 t' and '25000 kg'"),
        (HEADER + "P,4,6,8,<= 30\nQ,5,-,3,<= 25\n" + DEMAND, "'<= 30', which is not a number"),
        (HEADER + BODY.replace("Q", "P") + DEMAND, "line 3: two rows are labelled 'P'"),
        (HEADER.replace("B", "") + BODY + DEMAND, "line 1: a column has no label"),
        (HEADER + BODY + "Demand,-20,-15,-20", "line 4: the amount for 'A' is negative"),
        (BODY + DEMAND, "the columns have no names"),
        ("A,B,C,Supply\n4,6,8,30\n5,-,3,25\n20,15,20", "the rows have no names"),
        ("Plant,A,B,C\nP,4,6,8\nQ,5,-,3\n" + DEMAND, "a row 'Demand', but no column 'supply'"),
        (",,A,B\n,Supply \\ Demand,20,35\nP,30,4,6\nQ,25,5,3", "labels both margins"),
        (",A,B,C\nP,4,6,8\nQ,5,-,3\nPlant,Supply\nP,30\nQ,25", "line 4: .* in a separate list"),
        ("Plant A B Supply\nOld Mill 4 6 30\nQ 5 3 25\nDemand 20 35", "name with a space"),
        ("& A & B & Supply \\\\\nP & 4 & 6 & 3 \\\\\nDemand & 1 & 2 & \\\\", "LaTeX"),
    ],
)
def test_a_faulty_table_is_refused_with_its_fault(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_table_with_no_row_of_demands_stays_an_edge_list_with_a_warning():
    assert "add a row 'demand'" in read("Plant" + HEADER + BODY).warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "a,b,km,capacity\ndemand,1,2,3\n1,2,3,4\n1,3,1,5",
        "a,b,km,capacity\n1,2,3,4\n1,3,2,2\ndemand,2,1,5",
        "capacity,a,b,km\n5,demand,x,3\n4,x,y,2\n6,y,z,1",
        "i,j,km,demand\n1,2,3,4\n2,3,1,5\n1,3,2,2",
        "demand,4,7,11,19\nstock,demand,19,16,11\nstock,3,3,20,5\n1,4,13,20,16",
        "from,to,capacity,cost\n3,Orders,20,18\nstock,2,,8\n1,stock,9,7",
    ],
)
def test_an_edge_list_with_the_words_of_the_margins_stays_one(text):
    assert read(text).notes[0] == "Read as an edge list."
