"""The list of changes from a baseline, and the changes in shipments."""

from dataclasses import replace

import pytest

from psipm_core import Site, analyse, load_sample, shipments, solve
from psipm_core.files.stored.scenario_file import write_scenario
from psipm_core.plans.comparison import cost_change, list_changes, shipment_changes, site_changes
from tests.core.files.helpers import read

SITES = [Site("North", 0, "source", 9), Site("South", 2, "source", 9), Site("Shop", 1, "sink", 4)]
BASELINE = load_sample("four-nodes").with_sites(SITES, partial=True)


def test_changes_are_listed_also_after_saving_and_a_reversed_edit_is_not():
    edits = [("close", 0), ("cost", 1, 8), ("cost", 1, 3), ("capacity", 2, 5), ("delete_edge", 3)]
    edited = BASELINE.edited(*edits, ("direction", 3, "backward"), ("add_edge", 0, 3, 7))
    edited = edited.with_sites([*SITES[:2], Site("Shop", 1, "sink", 6)], partial=True)
    expected = [
        "Removed the edge B – D.",
        "Added the edge A – D, at a cost of 7.",
        "Closed A – B.",
        "Changed the capacity of B – C from no limit to 5.",
        "Made D → C one-way.",
        "Changed the demand of Shop from 4 to 6.",
    ]
    assert list_changes(BASELINE, edited) == expected
    saved = read(write_scenario(replace(edited, baseline=BASELINE, origin=None)))
    assert list_changes(saved.baseline, saved) == expected


def test_a_dearer_road_moves_shipments_to_the_other_depot():
    scenarios = BASELINE.edited(("cost", 2, 2)), BASELINE.edited(("cost", 2, 2), ("cost", 0, 3))
    before, now = (shipments(each, analyse(each, solve(each.problem()))) for each in scenarios)
    pairs = {row[:2]: row[2:] for row in shipment_changes(before, now)}
    assert pairs == {
        ("North", "Shop"): pytest.approx((4, 0)),
        ("South", "Shop"): pytest.approx((0, 4)),
    }
    sites = {row.name: row[2:] for row in site_changes(before, now)}
    assert sites["Shop"] == pytest.approx((4, 4, 4, 8))
    assert site_changes(now, now) == shipment_changes(now, now) == []


def test_a_large_change_in_cost_keeps_every_whole_digit():
    assert cost_change(267_454.7, 333_321.8, "before") == "65,867 (25%) more than before"
