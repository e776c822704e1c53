"""Uploads, links and downloads."""

from xml.etree import ElementTree

import pytest
from PIL import Image
from playwright.sync_api import expect

from psipm_core import read_graph, solve
from tests.browser.driver import PSIPM, serving
from tests.core.files.helpers import FIXTURES

LABELS = ["<b>bold</b>", "</script><img src=x>", "**x**", "=1+1"]


def upload(app, index, name, text):
    field = app.page.get_by_role("dialog").locator("input[type=file]").nth(index)
    field.set_input_files({"name": name, "mimeType": "text/plain", "buffer": text.encode()})


def download(app, name, folder):
    with app.page.expect_download() as started:
        app.press(name)
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def test_upload_change_a_guess_and_save_the_scenario(app, tmp_path):
    app.press("Open…")
    upload(app, 0, "roads.csv", (FIXTURES / "edges.csv").read_text("utf-8"))
    dialog = app.page.get_by_role("dialog")
    expect(dialog).to_contain_text("Costs from 'cost'")
    upload(app, 1, "towns.csv", (FIXTURES / "nodes.csv").read_text("utf-8"))
    expect(dialog).to_contain_text("1 source, 2 sinks")
    app.choose("Cost", "1 for every edge")
    expect(dialog).not_to_contain_text("Costs from 'cost'")
    with app.new_run():
        app.press("Use this graph")
    expect(app.player.locator("strong")).to_have_text("Cost = 6")

    app.press("Export…")
    expect(dialog).to_contain_text("A link cannot hold a graph of your own")
    saved = download(app, "Scenario", tmp_path)
    assert solve(read_graph(saved).problem()).cost == pytest.approx(6)
    app.page.reload()
    expect(app.player.locator("strong")).to_have_text("Cost = 6")
    app.choose("Graph", "Four nodes, by hand")
    expect(app.player.locator("strong")).not_to_have_text("Cost = 6")
    app.press("Open…")
    upload(app, 0, saved.name, saved.read_text())
    app.press("Use this graph")
    expect(app.player.locator("strong")).to_have_text("Cost = 6")


def test_a_warning_offers_the_other_reading(app):
    app.press("Open…")
    upload(app, 0, "costs.csv", "0,2,7\n2,0,3\n7,3,0\n")
    dialog = app.page.get_by_role("dialog")
    expect(dialog.get_by_test_id("stAlert").first).to_contain_text("may be a 3 × 3 matrix")
    app.press("Read it as a matrix")
    expect(dialog).to_contain_text("3 nodes, 3 edges")
    expect(dialog.get_by_test_id("stAlert")).to_have_count(0)


def test_a_plan_over_an_unused_capacity_is_warned_of(app):
    app.press("Open…")
    upload(app, 0, "pipes.csv", "from,to,cost,capacity\na,b,2,1\n")
    upload(app, 2, "mass.csv", "node,supply\na,4\nb,-4\n")
    expect(app.page.get_by_role("dialog")).to_contain_text("1 source, 1 sink")
    with app.new_run():
        app.press("Use this graph")
    expect(app.page.get_by_test_id("stAlert")).to_contain_text("set “Capacity” to “capacity”")


def test_a_visitor_who_comes_through_a_proxy_gets_a_rooms_limits(visit, address):
    app = visit(address, extra_http_headers={"X-Forwarded-For": "192.0.2.7"})
    app.press("Open…")
    upload(app, 0, "large.gr", "p sp 70000 1\na 1 2 3\n")
    expect(app.page.get_by_role("dialog")).to_contain_text("over the limit of 60,000")


def test_a_bad_upload_is_explained_as_text_and_changes_nothing(app):
    with app.new_run():
        app.press("Swap")
    before = app.fact("run")
    app.press("Open…")
    upload(app, 0, "bad.csv", "from,to,cost\na,b,1\nb,c,![x](http://example.invalid/x) **far**\n")
    alert = app.page.get_by_role("dialog").get_by_test_id("stAlert")
    expect(alert).to_contain_text(
        "bad.csv, line 3: cost is '![x](http://example.invalid/x) **far**'"
    )
    expect(app.page.get_by_role("button", name="Use this graph")).to_have_count(0)
    with app.page_run():
        app.page.keyboard.press("Escape")
    assert app.fact("run") == before


def test_the_address_restores_the_work_on_a_fresh_server(app, visit):
    with app.new_run():
        app.choose("Graph", "Generate: Random geometric")
    with app.new_run():
        app.stage.click()
    with app.new_run():
        app.page.get_by_role("slider", name="ρ").press("Home")
    app.page.wait_for_url("**rho=1e-10**")
    with serving() as other:
        again = visit(other + "?" + app.page.url.partition("?")[2])
        expect(again.player).to_have_attribute("data-cost", app.fact("cost"))
        expect(again.page.get_by_role("slider", name="ρ")).to_have_attribute(
            "aria-valuetext", "1e-10"
        )
        again.close()


def test_a_bad_link_says_why_and_opens_the_example(visit, address):
    app = visit(address + "?v=1&sample=terrain&rho=-1")
    expect(app.page.get_by_test_id("stAlert")).to_contain_text("rho must be above 0")
    expect(app.player).to_have_attribute("data-status", "optimal")


def test_labels_stay_text_in_the_app_the_pictures_and_the_offline_page(visit, tmp_path):
    path = tmp_path / "labels.csv"
    path.write_text("from,to\n" + "".join(f"{a},{LABELS[-1]}\n" for a in LABELS[:-1]))
    command = [PSIPM, "app", str(path), "--source", LABELS[0], "--sink", LABELS[1]]
    with serving(command) as address:
        app = visit(address, reduced_motion="reduce")
        expect(app.player).to_have_attribute("data-cost", "2")
        drawing = ElementTree.parse(download(app, "Save as SVG", tmp_path))
        assert set(LABELS) <= {
            text.text for text in drawing.iter("{http://www.w3.org/2000/svg}text")
        }
        with Image.open(download(app, "Save as PNG", tmp_path)) as picture:
            assert (11, 102, 178, 255) in {colour for _, colour in picture.getcolors(10**6)}
        app.press("Export…")
        page = download(app, "Animation (HTML)", tmp_path)
        app.close()

    offline = visit(page.as_uri(), offline=True)
    expect(offline.page.locator(".js-plotly-plot")).to_have_count(3)
    expect(offline.player).to_have_attribute("data-cost", "2")
    expect(offline.page.get_by_test_id("sentence")).to_contain_text("optimal")
    offline.page.mouse.move(*offline.where(read_graph(path).graph, 1))
    expect(offline.player.get_by_role("tooltip")).to_contain_text(LABELS[1])
    expect(offline.page.locator("img")).to_have_count(0)
