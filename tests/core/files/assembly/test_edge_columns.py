"""Which columns give the ends, the directions and the costs, and when that is warned of."""

import pytest

from psipm_core import InputError, solve
from tests.core.files.helpers import edges, read

MIXED = [("a", "->", "b", 2), ("b", "--", "c", 3)]
PATH = [("a", "--", "b", 2), ("b", "--", "c", 3)]


@pytest.mark.parametrize(
    ("column", "one_way", "two_way"),
    [
        ("oneway", "yes", "no"),
        ("One-way", "TRUE", ""),
        ("is_directed", "1.0", "0.0"),
        ("bidirectional", "false", "true"),
        ("direction", "forward", "both"),
        ("oneway", "F", "B"),
        ("oneway", "FT", ""),
    ],
)
def test_a_column_of_directions(column, one_way, two_way):
    text = f"from,to,cost,{column}\na,b,2,{one_way}\nb,c,3,{two_way}\n"
    assert (edges(read(text)), read(text).warnings) == (MIXED, ())
    assert edges(read(text, directed=False)) == PATH


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("from,to,cost,oneway\nb,a,2,-1\nb,c,3,no", MIXED),
        ("source,target,cost,reverse_cost\na,b,2,-1\nb,c,3,3\nc,a,-1,-1", MIXED),
        ("source,target,cost,reverse_cost\nb,a,-1,2\nb,c,3,3", MIXED[::-1]),
        ("source,target,cost,reverse_cost\na,b,2,5", [MIXED[0], ("b", "->", "a", 5)]),
        (
            "u,v,key,osmid,oneway,length\na,b,0,7,False,2\nb,a,0,7,False,5",
            [MIXED[0], ("b", "->", "a", 5)],
        ),
        ("from,to,cost,direction\na,b,2,north\nb,c,3,east", PATH),
        ("from,to,cost\na,b,2\na,c,∞\nb,c,3\nc,a,Infinity", PATH),
        ("from,to,cost\na,b,0.2D+01\nb,c,3d0", PATH),
        ("line,start_stop,end_stop,start_time,end_time,cost\nx,a,b,1,2,2\nx,b,c,2,3,3", PATH),
        ("Unnamed: 0,here,there,cost\n0,a,b,2\n1,b,c,3", PATH),
        ("edge_id,here,there,cost\n7,a,b,2\n9,b,c,3", PATH),
        ("colour,here,there,cost\nred,a,b,2\nred,b,c,3", PATH),
        ("cost,here,there\n2,a,b\n3,b,c", PATH),
        ("e1 a b 2\ne2 b c 3", PATH),
        ("source,from,to,cost\nsurvey,a,b,2\nmap,b,c,3", PATH),
        ("id,parent,weight\na,b,2\nb,c,3", PATH),
        ("id,p,q,cost\n1,1,2,2\n2,2,3,3", [("1", "--", "2", 2), ("2", "--", "3", 3)]),
        ("from,to,link_id,name\na,b,17,x", [("a", "--", "b", 1)]),
        ("a b {'weight': 2}\nb c {}", [PATH[0], ("b", "--", "c", 1)]),
    ],
)
def test_a_clear_table_is_read_with_no_warning(text, expected):
    assert (edges(read(text)), read(text).warnings) == (expected, ())


def test_reverse_costs_give_only_the_direction_when_another_column_is_the_cost():
    text = "source,target,cost,reverse_cost,km\na,b,9,-1,2\nb,c,9,8,3"
    assert edges(read(text, cost="km")) == MIXED


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("from,to,minutes\na,b,2", "cost='minutes'"),
        ("from,to,weight,km\na,b,1,2", "cost='km'"),
        ("a,b,1,5\nb,c,2,25", "decimal mark"),
        ("from,to,cost\na,b,2\nb,a,9", "directed=True"),
        ("# Directed graph: a crawl\n1 2\n2 3", "directed=True"),
        ("from,to,cost\na,b,-1", "negative cost"),
        ("from,to,cost,direction\na,b,2,1\nb,c,3,0", "not understood"),
        ("0,5,6,2\n1,6,7,3\n2,7,5,4", "ends=('column 2', 'column 3')"),
        ("from,to\nNew York,b\nnewyork,c", "'New York' and 'newyork'"),
        ("from,to\nＡ,b\nA,c", "'Ａ' and 'A'"),
        ("from,to\nZoë,b\nZoe\u0308,c", "two Unicode forms"),
        ("0.5 1.5\n2.5 0.25\n0.5 0.25", "fractions"),
        ("town,people\nOslo,700\nBergen,290\nBodø,50", "no two edges meet"),
        ("from;to;cost;km\na;b;1.125;2,5", "was read as 1125"),
    ],
)
def test_a_doubtful_table_is_warned_of(text, warning):
    assert warning in " ".join(read(text).warnings)


def test_an_unknown_direction_is_refused():
    with pytest.raises(InputError, match="line 3: oneway is 'maybe'"):
        read("from,to,oneway\na,b,yes\nb,c,maybe")


@pytest.mark.parametrize(
    ("amount", "choices", "count"),
    [(1, {}, 0), (4, {}, 1), (4, {"capacity": "capacity"}, 0), (4, {"capacity": "none"}, 0)],
)
def test_a_plan_that_exceeds_an_unused_capacity_is_warned_of(amount, choices, count):
    text = "from,to,cost,capacity\nx,a,inf,0\nc,a,1,1\na,b,2,\nb,c,3,9"
    scenario = read(text, **choices).with_mass({"a": amount}, {"c": amount})
    assert len(scenario.plan_warnings(solve(scenario.problem()).flow)) == count
