import json
from urllib.parse import parse_qsl

import pytest

from psipm_core import InputError, generate, load_sample, read_graph, solve, write_file
from psipm_core.files.exports.python_script import python_script
from psipm_core.files.stored.link import from_query, to_query
from psipm_core.files.stored.scenario_file import write_scenario
from psipm_core.plans.change import flow_change
from tests.core.files.helpers import FIXTURES, read

FOUR = load_sample("four-nodes")  # A–B 1, A–C 3, B–C 1, B–D 4, C–D 2; half to B and half to D
EVERY_KIND = (
    ("close", 2),
    ("close", 1),
    ("open", 1),
    ("cost", 3, 2.5),
    ("capacity", 0, 0.75),
    ("direction", 4, "forward"),
    ("add_node", 1, 3),
    ("add_node", 2, 3),
    ("add_edge", 0, 5, 7),
    ("add_edge", 5, 3, 7),
    ("move_node", 5, 2, 4),
    ("delete_node", 4),
    ("delete_edge", 6),
)
EVERY_KIND_COST = 0.75 * 1 + 0.25 * 2.5 + 0.25 * (3 + 2)


def cost(scenario):
    return solve(scenario.problem()).cost


@pytest.mark.parametrize(
    ("edits", "expected"),
    [
        ([("close", 2)], 3),
        ([("close", 2), ("open", 2)], 2.5),
        ([("cost", 3, 2)], 2),
        ([("capacity", 0, 0.5)], 3),
        ([("capacity", 0, 0.5), ("capacity", 0, None)], 2.5),
        ([("direction", 2, "backward")], 3),
        ([("direction", 2, "forward")], 2.5),
        ([("delete_node", 2)], 3),
        ([("add_node", 1, 1), ("add_edge", 0, 4, 1), ("add_edge", 4, 3, 0)], 1),
        ([("move_node", 0, -5, 9)], 2.5),
        (EVERY_KIND, EVERY_KIND_COST),
    ],
)
def test_each_edit_changes_the_cost_as_by_hand(edits, expected):
    assert cost(FOUR.edited(*edits)) == pytest.approx(expected)
    assert cost(FOUR) == pytest.approx(2.5)


def test_edits_travel_in_links_files_python_and_exports(tmp_path):
    edited = FOUR.edited(*EVERY_KIND)
    text = write_scenario(edited)
    assert write_scenario(from_query(to_query(edited))) == text
    assert to_query(read(text)) == to_query(edited)
    names = {}
    exec(python_script(edited), names)
    assert names["result"].cost == pytest.approx(EVERY_KIND_COST)
    for name in ("g.graphml", "p.min"):
        write_file(tmp_path / name, edited, names["result"])
        assert cost(read_graph(tmp_path / name)) == pytest.approx(EVERY_KIND_COST)


def test_version_1_edits_open_whole():
    from_file = read_graph(FIXTURES / "edited-v1.json")
    from_link = from_query(dict(parse_qsl((FIXTURES / "edited-v1.link").read_text().strip())))
    assert from_file.edits == from_link.edits == EVERY_KIND
    assert cost(from_file) == cost(from_link) == pytest.approx(EVERY_KIND_COST)


def test_an_uploaded_graph_keeps_its_closure_in_a_saved_scenario():
    own = read("from,to\na,b\nb,c\n").edited(("close", 1))
    assert read(write_scenario(own)).graph.closed.tolist() == [False, True]


def test_an_empty_stage_saves_and_opens():
    data = json.loads(write_scenario(load_sample("blank"))) | {"origin": None}
    assert read(json.dumps(data)).edited(("add_node", 0, 0)).graph.ids == ["A"]


def test_no_other_node_moves_when_a_laid_out_graph_changes_shape():
    scenario = generate("erdos-renyi", 30)
    edited = scenario.edited(("delete_edge", 0), ("add_node", 0, 0))
    assert edited.graph.positions[:-1].tolist() == scenario.graph.positions.tolist()


def test_the_change_in_flow_follows_edges_through_a_deletion():
    after = FOUR.edited(("delete_node", 2))
    flows = [solve(each.problem()).flow for each in (FOUR, after)]
    assert flow_change(FOUR.graph, flows[0], after.graph, flows[1]) == pytest.approx([0, 0.5])


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ("close", "must start with one of"),
        ([["close"]], "must start with one of"),
        (("close",), "takes edge"),
        (("close", 5), "no edge number 5"),
        (("close", -1), "no edge number -1"),
        (("add_edge", 0, 1.5, 1), "no node number 1.5"),
        (("cost", 0, float("nan")), "cost must be a number"),
        (("cost", 0, "1"), "cost must be a number"),
        (("capacity", 0, -1), "at least 0"),
        (("direction", 0, "up"), "one of both, forward"),
    ],
)
def test_a_bad_edit_names_its_cause(edit, message):
    with pytest.raises(InputError, match=message):
        FOUR.edited(edit)
