"""A street map, in which a two-way street is a pair of one-way edges."""

import csv

import numpy as np
import pytest
from playwright.sync_api import expect

from psipm_core import read_graph
from tests.browser.driver import PSIPM, serving
from tests.browser.test_files import download

SIDE = 20


@pytest.fixture
def town(tmp_path):
    """A grid of two-way streets, and a yard that only has a way in."""
    places = {f"{x}-{y}": (x, y) for x in range(SIDE) for y in range(SIDE)} | {"yard": (-2, 0)}
    streets = [("0-0", "yard")] + [
        (name, other)
        for name, (x, y) in list(places.items())[:-1]
        for other in (f"{x + 1}-{y}", f"{x - 1}-{y}", f"{x}-{y + 1}", f"{x}-{y - 1}")
        if other in places
    ]
    edges, nodes = tmp_path / "streets.csv", tmp_path / "corners.csv"
    edges.write_text("from,to\n" + "".join(f"{a},{b}\n" for a, b in streets))
    nodes.write_text("id,x,y\n" + "".join(f"{n},{x},{y}\n" for n, (x, y) in places.items()))
    flags = ["--nodes", str(nodes), "--directed", "--source", "yard", "--sink", "2-5"]
    with serving([PSIPM, "app", str(edges), *flags]) as address:
        yield address, read_graph(edges, nodes=nodes, directed=True).graph


def test_move_a_stuck_depot_close_a_street_and_export_the_routes(town, visit, tmp_path):
    address, graph = town
    app = visit(address + "plan")
    expect(app.page.locator(".st-key-reason")).to_contain_text("node yard, but no arc leads out")
    for tool, node in (("Erase", "yard"), ("Source", "8-5")):
        app.press(tool)
        app.click_node(graph, graph.find(node))
    cost, panel = app.player.locator("strong"), app.page.locator(".st-key-selection")
    expect(cost).to_contain_text("= 6")

    app.press("Ask")
    app.page.mouse.click(
        *np.mean([app.where(graph, graph.find(n)) for n in ("4-5", "5-5")], axis=0)
    )
    expect(panel).to_contain_text("Edge 5-5 → 4-5")  # of the two, the one that is used
    app.press("Close both ways")
    expect(cost).to_contain_text("= 8")
    app.press("Swap")
    expect(app.page.get_by_test_id("shift")).to_have_text("the same cost as before")

    app.settle()
    app.press("Export…")
    with download(app, "Routes (CSV)", tmp_path).open() as file:
        routes = list(csv.DictReader(file))
    assert {(route["source"], route["sink"]) for route in routes} == {("2-5", "8-5")}
    assert sum(float(route["cost"]) for route in routes) == pytest.approx(8)
    assert not any("4-5 > 5-5" in route["way"] for route in routes)
    app.close()
