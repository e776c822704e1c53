"""A dialog keeps what was typed when background work ends, and stays closed once closed."""

from dataclasses import replace

from playwright.sync_api import expect

from psipm_core import load_sample
from psipm_core.graphs.mass import Mass
from tests.browser.test_files import upload
from tests.browser.test_solving import assert_shows

FOUR_NODES = "?v=1&sample=four-nodes"
FINISHED = "The result appears when you close the dialog."


def type_amount(app, amount, totals):
    """Type a sink's amount in the middle row of the Amounts table, until it shows `totals`."""
    dialog, editor = app.page.get_by_role("dialog"), app.page.locator("#portal input")
    table = dialog.get_by_test_id("stDataFrame")
    expect(table.locator("canvas").first).to_be_visible()

    # The table is a canvas. Nothing says when it is ready for a click, or has taken a value.
    def attempt():
        if editor.count():
            editor.fill(amount)
            app.page.wait_for_timeout(300)
            editor.press("Enter")
            expect(editor).to_have_count(0)
        else:
            box = table.bounding_box()
            app.page.mouse.click(box["x"] + 0.9 * box["width"], box["y"] + 0.5 * box["height"])
        app.page.wait_for_timeout(300)
        app.settle()
        return not editor.count() and totals in dialog.inner_text()

    assert app.eventually(attempt), dialog.inner_text()


def test_typed_amounts_and_uploads_outlast_the_end_of_a_solve(visit, address, holding_solves):
    app = visit(address + FOUR_NODES)
    dialog, cost = app.page.get_by_role("dialog"), app.player.locator("strong")
    with holding_solves(nodes=4):
        app.use_method("Manual")
        expect(app.player).to_have_attribute("data-status", "solving")
        app.press("Amounts…")
        type_amount(app, "3", "the sinks 4")
    expect(app.page.get_by_text(FINISHED)).to_be_visible()
    expect(dialog).to_contain_text("the sinks 4")
    app.press("Apply")
    assert_shows(app, replace(load_sample("four-nodes"), mass=Mass([2, 0, 0, 0], [0, 3, 0, 1])))
    expect(dialog).to_have_count(0)

    with holding_solves(nodes=4):
        app.press("Swap")
        expect(app.player).to_have_attribute("data-status", "solving")
        app.press("Open…")
        upload(app, 0, "pipes.csv", "from,to,cost\na,b,2\n")
        upload(app, 2, "mass.csv", "node,supply\na,4\nb,-4\n")
        expect(dialog).to_contain_text("1 source, 1 sink")
        app.choose("Cost", "1 for every edge")
        expect(dialog).not_to_contain_text("Costs from 'cost'")
    expect(app.page.get_by_text(FINISHED)).to_be_visible()
    with app.new_run():
        app.press("Use this graph")
    expect(cost).to_have_text("Cost = 4")
    expect(dialog).to_have_count(0)


def test_half_typed_text_outlasts_the_end_of_a_solve(visit, address, holding_solves):
    app = visit(address + FOUR_NODES)
    dialog = app.page.get_by_role("dialog")
    with holding_solves(nodes=4):
        app.press("Swap")
        expect(app.player).to_have_attribute("data-status", "solving")
        app.press("Open…")
        dialog.get_by_text("Pasted text").click()
        dialog.locator("textarea").press_sequentially("a,b")
    expect(app.page.get_by_text(FINISHED)).to_be_visible()
    expect(dialog.locator("textarea")).to_have_value("a,b")
    expect(dialog.locator("textarea")).to_be_focused()
    app.page.keyboard.press("Escape")
    expect(app.player).to_have_attribute("data-status", "optimal")


def test_export_offers_the_flows_when_they_come_and_does_not_return(visit, address, holding_solves):
    """The Tune page does not show the solve, so only the dialog can notice that it has ended."""
    app = visit(address + "tune" + FOUR_NODES)
    expect(app.page.get_by_text("25 of 25 runs made")).to_be_visible()
    dialog = app.page.get_by_role("dialog")
    flows = dialog.get_by_role("button", name="Flows (CSV)")
    with holding_solves(nodes=4):
        app.press("Export…")
        expect(dialog).to_contain_text("still solving")
        expect(flows).to_be_disabled()
    expect(flows).to_be_enabled()
    with app.page_run():
        app.press("Close")
    with app.page_run():
        app.tab("Compare")
    expect(dialog).to_have_count(0)

    # The dialog covers the links, but the browser's Back button can still change the page.
    app.press("Export…")
    expect(flows).to_be_enabled()
    with app.page_run():
        app.page.get_by_test_id("stPageLink-NavLink").first.dispatch_event("click")
    expect(app.player).to_have_attribute("data-status", "optimal")
    expect(dialog).to_have_count(0)
    with app.page_run():
        app.go("Tune")
    expect(dialog).to_have_count(0)
