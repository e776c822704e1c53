import csv
import re

from playwright.sync_api import expect

from psipm_core import Settings, load_sample, solve
from tests.browser.test_files import download


def cell(app, name):
    return app.page.get_by_test_id("sweep").get_by_role("button", name=f"{name}:")


def test_sweep_open_pin_and_compare(visit, address, tmp_path):
    app = visit(address + "tune?v=1&sample=hedge-maze")
    expect(app.page.get_by_text("25 of 25 runs made")).to_be_visible()
    alone = solve(load_sample("hedge-maze").problem(), Settings(rho=0.01, delta=1))
    expect(cell(app, "δ = 1, ρ = 0.01")).to_have_text(str(alone.iterations))
    with download(app, "Download CSV", tmp_path).open() as file:
        assert len(list(csv.DictReader(file))) == 25

    cell(app, "δ = 1, ρ = 0.01").click()
    expect(app.player).to_contain_text(f"{alone.iterations} iterations")
    expect(app.page.get_by_role("slider", name="δ")).to_have_attribute("aria-valuetext", "1")
    app.press("Pin")
    expect(app.page.get_by_test_id("stToast")).to_contain_text("Pinned as Run 1")

    app.go("Tune")
    app.page.get_by_role("radio", name="Pins it").click()
    app.settle()
    cell(app, "δ = 1e-6, ρ = 0.01").click()
    expect(app.page.get_by_text("Pinned as Run 2")).to_be_visible()
    app.tab("Compare")
    headings = app.page.get_by_test_id("stDataFrame").get_by_role(
        "columnheader", include_hidden=True
    )
    expect(headings.nth(1)).to_have_text("δ")
    expect(headings.nth(2)).to_have_text("Status")
    app.page.get_by_role("slider", name="Iteration").fill("3")
    expect(app.page.get_by_test_id("reading")).to_contain_text(["iteration 3 ·"] * 2)

    app.press("Compare the strategies")
    expect(app.page.get_by_text("Cross-check by HiGHS")).to_contain_text(f"cost {alone.cost:.6g}")
    expect(app.page.get_by_test_id("duet")).to_contain_text("Ours: automatic")


def test_finished_cells_outlast_a_cancel_and_a_change_of_page(visit, address):
    app = visit(address + "tune?v=1&sample=minnesota&safeguards=false&max_iterations=300")
    finished = app.page.locator("[data-testid=sweep] button:not([data-state=pending])")
    expect(finished.first).to_be_visible()
    app.press("Cancel")
    expect(app.page.get_by_role("button", name="Continue")).to_be_visible()
    made = int(app.page.get_by_text("runs made").inner_text().split()[0])
    assert 0 < made < 25
    app.go("Learn")
    app.go("Tune")
    expect(finished).to_have_count(made)
    expect(app.page.get_by_role("radio", name="Published")).to_be_checked()


def test_a_diagnosis_and_a_recommendation_apply_with_one_click(visit, address):
    app = visit(
        address + "tune?v=1&family=delaunay&size=30&costs=random&safeguards=false&max_iterations=30"
    )
    app.tab("Diagnose")
    app.press("Set Cₜ: off")
    app.page.wait_for_url("**c_t=0.0**")
    app.tab("Recommend")
    app.press("Search")
    expect(app.page.get_by_test_id("stAlert")).to_contain_text("The defaults do not")
    if app.page.get_by_role("button", name="Apply").is_enabled():
        app.press("Apply")
    expect(app.page.get_by_role("button", name="Apply")).to_be_disabled()
    app.go("Explore")
    expect(app.player).to_have_attribute("data-status", "optimal")


def test_settings_are_exported_and_undone_without_leaving_the_page(visit, address):
    app = visit(address + "tune?v=1&sample=four-nodes&c_t=4")
    app.settle()
    app.use_method("Published")
    expect(app.page.get_by_role("button", name="Undo")).to_be_enabled()
    app.press("Export…")
    dialog = app.page.get_by_role("dialog")
    expect(dialog).to_contain_text("method='published'")
    expect(dialog).to_contain_text("anyone who runs psipm on their own computer")
    app.press("Close")
    app.press("Undo")
    expect(app.page).not_to_have_url(re.compile("published"))
