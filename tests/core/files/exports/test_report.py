"""The report, as a workbook and as a page."""

from dataclasses import replace
from html.parser import HTMLParser

import openpyxl
import pytest

from psipm_core import InputError, Site, load_sample, solve, write_report

NAMES = ["=HYPERLINK(1)", "<script>alert(1)</script>", "007", "Čas\x01"]
BASELINE = load_sample("four-nodes").with_sites(
    [
        Site(NAMES[0], 0, "source", 9),
        Site(NAMES[1], 3, "sink", 3),
        Site(NAMES[2], 3, "sink", 2),
        Site(NAMES[3], 3, "sink", 0),
    ],
    partial=True,
)
PLAN = replace(BASELINE.edited(("capacity", 0, 2)), baseline=BASELINE, notes=("<b>A guess.",))


def test_the_workbook_has_every_part_and_names_stay_text(tmp_path):
    write_report(tmp_path / "plan.xlsx", PLAN, solve(PLAN.problem()))
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    rows = {sheet.title: list(sheet.values)[1:] for sheet in book}
    totals = dict(rows["Totals"])
    assert (totals["Total cost"], totals["Change from the baseline"]) == (23, 3)
    assert [row[:3] for row in rows["Who ships to whom"][:2]] == [
        (NAMES[0], NAMES[1], 3),
        (NAMES[0], NAMES[2], 2),
    ]
    assert rows["Supply and unused supply"] == [(NAMES[0], 9, 5, 4)]
    assert rows["Bottlenecks"][0] == (1, "A → B", 2, 1, 3)
    assert rows["Changes from the baseline"] == [
        ("Changed the capacity of A – B from no limit to 2.",)
    ]
    assert ("Reading", "<b>A guess.") in rows["Assumptions"]
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    assert len(book["Map"]._images) == 1


def test_the_page_has_the_map_and_names_stay_text(tmp_path):
    write_report(tmp_path / "plan.HTML", PLAN, solve(PLAN.problem()))
    tags, texts, parser = [], [], HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, _: tags.append(tag), texts.append
    parser.feed((tmp_path / "plan.HTML").read_text("utf-8"))
    assert "svg" in tags
    assert "script" not in tags
    assert {*NAMES, "<b>A guess.", "Bottlenecks", "Sites that changed"} <= set(texts)


def test_a_baseline_with_no_plan_is_said_to_have_none(tmp_path):
    scenario = replace(PLAN, baseline=BASELINE.edited(("close", 0), ("close", 1)))
    write_report(tmp_path / "plan.html", scenario, solve(scenario.problem()))
    assert "The baseline has no plan" in (tmp_path / "plan.html").read_text("utf-8")


def test_a_wrong_ending_or_a_failed_run_gets_no_report(tmp_path):
    with pytest.raises(InputError, match=r"must end in \.xlsx or \.html"):
        write_report(tmp_path / "plan.pdf", PLAN, solve(PLAN.problem()))
    closed = PLAN.edited(("close", 0), ("close", 1))
    with pytest.raises(InputError, match="infeasible"):
        write_report(tmp_path / "plan.html", closed, solve(closed.problem()))
    assert not list(tmp_path.iterdir())


def test_edits_are_stated_without_a_baseline_and_absent_things_are_not(tmp_path):
    sites = [Site("Mill", 0, "source", 9), Site("Shop", 3, "sink", 3)]
    scenario = BASELINE.with_sites(sites, partial=True).edited(("cost", 1, 8))
    write_report(tmp_path / "plan.html", scenario, solve(scenario.problem()))
    page = (tmp_path / "plan.html").read_text("utf-8")
    assert "Changed the cost of A – C from 3 to 8." in page
    assert "flow, wider for more" in page
    assert not any(words in page for words in ("closed edge", "with its rank", "share a node"))
