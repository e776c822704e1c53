import re
from dataclasses import replace
from urllib.parse import urlsplit

import numpy as np
from playwright.sync_api import expect

from psipm_core import load_sample, solve
from psipm_core.files.samples import FOLDER
from psipm_core.formatting import format_cost
from tests.browser.driver import PSIPM, serving
from tests.browser.test_files import LABELS, download, upload

GRAPH = load_sample("four-nodes").graph


def click_edge(app, edge):
    ends = [app.where(GRAPH, node) for node in (GRAPH.tails[edge], GRAPH.heads[edge])]
    app.page.mouse.click(*np.mean(ends, axis=0))


def test_select_close_an_edge_and_undo(visit, address):
    app = visit(address + "plan?v=1&sample=four-nodes")
    selection, cost = app.page.locator(".st-key-selection"), app.player.locator("strong")
    expect(selection).to_contain_text("The whole plan")
    whole = app.picture()
    app.click_node(GRAPH, 3)
    expect(selection).to_contain_text("It receives 0.5 from 1 source")
    assert app.eventually(lambda: app.picture() != whole)
    app.page.get_by_role("textbox", name="Find a node").fill("c")
    app.page.keyboard.press("Enter")
    expect(selection).to_contain_text("Node C")

    click_edge(app, 2)
    expect(selection).to_contain_text("Flow 0.5, on 1 route")
    app.press("Close it")
    expect(cost).to_have_text("W₁ = 3")
    expect(app.page.get_by_test_id("shift")).to_have_text("0.5 (20%) more than before")
    with app.page_run():
        app.page.get_by_role("radio", name="Spanning tree").click()
    app.tab("Why it is optimal")
    expect(app.page.get_by_text("This plan costs exactly that: 3.")).to_be_visible()
    pictures = set()
    for view in ("Why optimal", "Change", "Flow"):
        app.press(view)
        pictures.add(app.picture())
    app.press("Show all")
    expect(selection).to_contain_text("The whole plan")
    app.settle()
    app.page.get_by_role("slider", name="Time").fill("50")
    assert len({*pictures, app.picture()}) == 4

    expect(visit(app.page.url).player.locator("strong")).to_have_text("W₁ = 3")
    app.press("Undo")
    expect(cost).to_have_text("W₁ = 2.5")
    for tab, words in (("Routes", "2 routes"), ("Distances", "2.5 on average")):
        app.tab(tab)
        expect(app.page.get_by_role("tabpanel", name=tab)).to_contain_text(words)


def test_edit_an_edge_in_explore(visit, address):
    app = visit(address + "?v=1&sample=four-nodes")
    app.press("Edit")
    click_edge(app, 3)
    app.page.keyboard.type("2")
    app.page.keyboard.press("Enter")
    expect(app.player.locator("strong")).to_have_text("W₁ = 2")
    click_edge(app, 3)
    app.page.get_by_role("combobox", name="Direction").select_option(label="to B only")
    app.press("Apply")
    expect(app.player.locator("strong")).to_have_text("W₁ = 2.5")
    app.click_node(GRAPH, 2)
    app.press("Delete node")
    expect(app.player).to_have_attribute("data-status", "infeasible")


def test_draw_a_graph_on_an_empty_stage(visit, address):
    app = visit(address + "plan")
    app.settle()
    app.choose("Graph", "Draw your own")
    expect(app.player).to_contain_text("With the Draw tool")
    mouse, places = app.page.mouse, [(450, 300), (650, 420), (850, 300), (850, 500)]

    def drag(start, end):
        mouse.move(*places[start])
        mouse.down()
        mouse.move(*places[end])
        mouse.up()

    mouse.click(*places[0])
    expect(app.player).to_contain_text("1 node, 0 edges")
    for node in (1, 2):
        drag(node - 1, node)
        expect(app.player).to_contain_text(f"{node + 1} nodes")
    app.press("Edit")
    drag(2, 3)
    expect(app.player).to_contain_text("6 edits")
    for tool, place in (("Source", 0), ("Sink", 3)):
        app.press(tool)
        mouse.click(*places[place])
    expect(app.player.locator("strong")).to_have_text("W₁ = 2")
    mouse.move(*places[3])
    expect(app.player.get_by_role("tooltip")).to_contain_text("Node C")


def test_a_click_before_a_new_graph_is_painted_acts_on_the_new_graph(visit, address):
    app = visit(address + "?v=1&sample=four-nodes")
    app.settle()
    old_node = app.where(GRAPH, 1)
    app.page.evaluate("() => { window.requestAnimationFrame = () => 0; }")
    app.choose("Graph", "Draw your own")
    expect(app.player).to_contain_text("With the Draw tool")
    app.page.mouse.click(*old_node)
    expect(app.player).to_contain_text("1 node, 0 edges")


def test_labels_stay_text_in_the_diagrams_and_the_network_works_offline(visit, tmp_path):
    labels = [*LABELS[:2], "<a href=x>y</a>"]
    path = tmp_path / "labels.csv"
    path.write_text(f"from,to\n{labels[0]},{labels[2]}\n{labels[2]},{labels[1]}\n")
    with serving([PSIPM, "app", str(path), "--source", labels[0], "--sink", labels[1]]) as address:
        app = visit(address + "plan")
        expect(app.page.locator(".sankey .node-label")).to_have_text(
            [f"{labels[0]} sends 1", f"{labels[1]} gets 1"]
        )
        app.page.get_by_role("radio", name="Matrix").click()
        for axis, label in zip("yx", labels, strict=False):
            expect(app.page.locator(f".{axis}tick").last).to_have_text(label)
        app.tab("Network")
        expect(app.page.frame_locator("iframe").locator("canvas")).to_be_visible()
        page = download(app, "Download network", tmp_path)
        app.close()
    app = visit(page.as_uri(), ready="canvas", offline=True)
    assert sorted(app.page.evaluate("network.body.data.nodes.map((n) => n.label)")) == sorted(
        labels
    )
    expect(app.page.locator("img, a")).to_have_count(0)


def test_from_streets_and_sites_to_a_report_with_a_reload_and_a_restart(visit, tmp_path):
    town, data = load_sample("river-town"), {"PSIPM_DATA": str(tmp_path / "data")}
    bridge, lines = town.graph.edge_names.index("Market Bridge"), town.graph.edge_lines()
    before, after = (
        f"Cost = {format_cost(solve(each.problem()).cost)}"
        for each in (town, town.edited(("close", bridge)))
    )
    with serving(
        [PSIPM, "app", str(FOLDER / "four-nodes.json"), "--max-iterations", "1"], data
    ) as address:
        app = visit(address + "plan")
        cost, selection = app.player.locator("strong"), app.page.locator(".st-key-selection")
        expect(cost).to_have_text("W₁ = 2.5")
        app.press("Open…")
        dialog = app.page.get_by_role("dialog")
        upload(app, 0, "streets.geojson", (FOLDER / "river-town.geojson").read_text())
        expect(dialog).to_contain_text("street names from 'name'")
        upload(app, 2, "sites.csv", (FOLDER / "river-town-sites.csv").read_text())
        expect(dialog).to_contain_text("moved to the nearest usable node")
        app.choose("Capacity", "capacity")
        expect(dialog).to_contain_text("so no limit")
        app.press("Use this graph")
        expect(dialog).to_have_count(0)
        expect(app.page.get_by_text("the two totals must be equal").first).to_be_visible()
        app.switch("Totals may differ")
        expect(cost).to_have_text(before)
        expect(selection).to_contain_text("Unused supply: 80.")
        expect(app.player).to_contain_text("bottleneck, by rank")
        app.press("Set as baseline")
        expect(app.page.get_by_test_id("shift")).to_have_text("the same cost as the baseline")
        app.tab("Bottlenecks")
        expect(
            app.page.get_by_text("More capacity would lower the cost on 2 edges.")
        ).to_be_visible()

        # The stage fits the bends too, so they count as nodes in finding the bridge on the page.
        points = np.r_[lines.points, [lines.middle(bridge)]]
        app.stage.scroll_into_view_if_needed()
        app.click_node(replace(town.graph, ids=[""] * len(points), coordinates=points), -1)
        expect(selection).to_contain_text("Market Bridge")
        app.press("Close it")
        expect(cost).to_have_text(after)
        expect(app.page.get_by_test_id("shift")).to_contain_text("more than the baseline")
        app.page.reload()
        expect(cost).to_have_text(after)
        query = urlsplit(app.page.url).query
        app.close()
    with serving(environment=data) as address:
        app = visit(f"{address}plan?{query}")
        app.tab("Changes")
        expect(app.page.get_by_text(re.compile("Closed .*Market Bridge"))).to_be_visible()
        app.page.get_by_role("button", name="Report").click()
        report = download(app, "Page to print (.html)", tmp_path).read_text("utf-8")
        assert all(
            words in report for words in ("Market Bridge", "Pharmacy", "nearest usable node")
        )
        app.page.goto(address + "plan")
        expect(app.player).to_contain_text("W₁")
        menu = app.page.get_by_role("button", name="Recent work")
        assert menu.bounding_box()["width"] < 200, "it would lie under the progress bar"
        menu.click()
        app.page.get_by_role("button", name="Continue").first.click()
        expect(app.player.locator("strong")).to_have_text(after)
        app.close()
