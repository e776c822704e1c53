"""A workbook's special cells, and the choice of its sheets."""

import io
import re
import zipfile

import pytest

from psipm_core import InputError
from tests.core.files.helpers import cost_of, edges, hiding, read, workbook

HEADER = ["from", "to", "cost", "capacity"]


def with_stored_value(content, value):
    """Give a workbook's formula the value that a spreadsheet would store."""
    with (
        zipfile.ZipFile(stream := io.BytesIO(), "w") as copy,
        zipfile.ZipFile(io.BytesIO(content)) as old,
    ):
        for name in old.namelist():
            copy.writestr(name, re.sub(rb"<v ?/>|<v></v>", b"<v>%d</v>" % value, old.read(name)))
    return stream.getvalue()


@pytest.mark.parametrize("decimal", [None, ","])
def test_a_stored_number_keeps_its_value_beside_typed_decimal_commas(decimal):
    content = workbook({"x": [HEADER, ["a", "b", 1.125], ["b", "c", "9,5"]]})
    assert list(read(content, decimal=decimal).graph.costs) == [1.125, 9.5]


def test_a_formula_gives_its_stored_value_and_is_refused_without_one():
    content = workbook({"x": [HEADER, ["a", "b", 1, "=1+1"]]})
    assert list(read(with_stored_value(content, 2), capacity="capacity").graph.capacity) == [2]
    assert edges(read(content)) == [("a", "--", "b", 1)]
    for uncomputed in (content, with_stored_value(content, 0)):
        with pytest.raises(InputError, match=r"line 2: capacity is '=1\+1', a formula with no"):
            read(uncomputed, capacity="capacity")


@pytest.mark.parametrize(
    ("row", "merged", "message"),
    [
        (["a", "b", 1, "#N/A"], [], "capacity is '#N/A', which is a spreadsheet's error"),
        (["#DIV/0!", "b", 1], [], "from is '#DIV/0!'"),
        (["a", "=A2", 1], [], "to is '=A2', a formula"),
        (["a", "b", 1], ["C3:D3"], "capacity is part of the merged cells C3:D3"),
    ],
)
def test_a_cell_with_no_value_of_its_own_is_refused(row, merged, message):
    with pytest.raises(InputError, match=f"line 3: {message}"):
        read(workbook({"x": [HEADER, ["b", "c", 2, 5], row]}, merged), capacity="capacity")


def test_cells_merged_downwards_repeat_their_value():
    rows = [["Roads"], HEADER, ["a", "b", 1, 5], [None, "c", 2]]
    scenario = read(workbook({"x": rows}, ["A1:D1", "A3:A4", "D3:D4"]), capacity="capacity")
    assert edges(scenario) == [("a", "--", "b", 1), ("a", "--", "c", 2)]
    assert list(scenario.graph.capacity) == [5, 5]


ROADS = [HEADER[:3], ["a", "b", 1], ["b", "c", 2]]


@pytest.mark.parametrize(
    "others",
    [
        {"Supply": [["site", "t"], ["a", 2]], "Demand": [["site", "t"], ["c", 2]]},
        {"Sheet2": [["node", "supply", "demand"], ["a", 2, None], ["c", None, 2]]},
        {"Towns": [["id", "x", "y", "supply"], ["a", 0, 0, 2], ["b", 1, 0], ["c", 1, 1, -2]]},
        {
            "Nodes": [["id", "name"], ["a", "Ay"]],
            "Mass": [["node", "amount"], ["Ay", 2], ["c", -2]],
        },
    ],
)
def test_edges_nodes_and_mass_on_separate_sheets(others):
    scenario = read(workbook(others | {"Roads": ROADS}))
    assert (cost_of(scenario), scenario.warnings) == (6, ())


def test_a_second_sheet_of_edges_is_warned_of_and_can_be_chosen():
    content = workbook({"2023": ROADS, "2024": [*ROADS, ["c", "d", 3]]})
    assert "sheet='2024'" in read(content).warnings[0]
    assert (read(content, sheet="2024").graph.edges, read(content, sheet="2024").warnings) == (
        3,
        (),
    )


WIDE = [["Roads"], [None, "from", "to", "remark", "cost", "oneway", "id"]]
WIDE += [[None, "a", "b", "new", 1, "yes", 7], [None, "b", "c", "old", 2, "no", 8]]
BOOK = {"Roads": WIDE, "Mass": [["node", "amount"], ["a", 2], ["c", -2]], "About": [["Made by us"]]}
COSTS = [["", "X", "Y", "Supply"], ["P", 1, 2, 3], ["Q", 4, 1, 3], ["Demand", 3, 3]]


@pytest.mark.parametrize(
    ("sheets", "part", "warning"),
    [
        (BOOK, 4, "'Roads' has 1 hidden or filtered row, from line 4"),
        (BOOK, "D:E", "column E is hidden"),
        (BOOK, "F", "column F is hidden"),
        (BOOK, "Roads", "'Roads' is hidden, but it was read"),
        (BOOK, "Mass", "'Mass' is hidden, but it was read"),
        ({"Mass": []} | BOOK, "B", "column B is hidden"),
        ({"Costs": COSTS}, "C", "column C is hidden"),
        ({"Costs": COSTS}, "D", "column D is hidden"),
    ],
)
def test_hidden_data_is_read_with_a_warning(sheets, part, warning):
    shown, hidden = read(workbook(sheets)), read(hiding(workbook(sheets), part))
    assert (edges(hidden), cost_of(hidden), shown.warnings) == (edges(shown), 6, ())
    assert [warning in text for text in hidden.warnings] == [True]


@pytest.mark.parametrize(
    ("parts", "choices"),
    [((1, 9, "A", "D", "G:Z", "About"), {}), (("E", "Roads"), {"cost": "cost", "sheet": "Roads"})],
)
def test_what_is_hidden_but_unused_or_chosen_gets_no_warning(parts, choices):
    assert read(hiding(workbook(BOOK), *parts), **choices).warnings == ()


@pytest.mark.parametrize(
    ("role", "graph", "rows"),
    [
        ("mass", "a,b\nb,c", BOOK["Mass"]),
        ("nodes", "a,b\nb,c", [["id", "supply"], ["a", 2], ["c", -2]]),
        ("onto", "1,0\n0,5", [[4, 2], [3, 7]]),
    ],
)
@pytest.mark.parametrize(("part", "warning"), [(2, "from line 2"), ("B", "column B is hidden")])
def test_hidden_data_in_a_second_file_gets_a_warning(role, graph, rows, part, warning):
    scenario = read(graph, **{role: hiding(workbook({"x": rows}), part)})
    assert [warning in text for text in scenario.warnings] == [True]
