"""The player's own controls."""

import pytest
from playwright.sync_api import expect
from plotly.colors import hex_to_rgb, sequential

from psipm_core.files.samples import DEFAULT_SAMPLE, load_sample


def test_buttons_keys_and_charts_move_one_cursor(app):
    expect(app.page.locator(".js-plotly-plot")).to_have_count(3)
    app.press("First iteration")
    start = app.picture()
    app.page.keyboard.press("ArrowRight")
    app.press("Step forward")
    expect(app.player).to_have_attribute("data-iteration", "2")
    assert app.picture() != start

    track = app.page.locator(".ps-seek-area").nth(1)
    track.click(position={"x": track.bounding_box()["width"] / 2, "y": 20})
    last = int(app.page.get_by_role("slider", name="Iteration").get_attribute("max"))
    assert abs(int(app.fact("iteration")) - last / 2) <= 0.5
    assert len({cursor.bounding_box()["x"] for cursor in app.page.locator(".ps-cursor").all()}) == 1

    app.page.keyboard.press("Space")
    expect(app.player).to_have_attribute("data-iteration", str(last))
    expect(app.page.get_by_role("button", name="Play")).to_be_visible()


def test_the_three_views_differ(app):
    app.press("Last iteration")
    pictures = set()
    for view in ("Flow", "Newton matrix", "Potentials"):
        app.press(view)
        pictures.add(app.picture())
    assert len(pictures) == 3


def test_zoom_and_pan_survive_a_new_solve(app):
    graph, tooltip = load_sample(DEFAULT_SAMPLE).graph, app.player.get_by_role("tooltip")
    x, y = app.where(graph, 300)
    app.press("Pan")
    app.page.mouse.move(x, y)
    app.page.mouse.wheel(0, -300)
    app.await_paint()
    app.page.mouse.down()
    app.page.mouse.move(x + 90, y + 40)
    app.page.mouse.up()
    with app.new_run():
        app.press("Swap")
    app.page.mouse.move(x + 90, y + 40)
    expect(tooltip).to_contain_text("Node 300")


def test_hover_tells_an_edges_values(app):
    graph = load_sample("four-nodes").graph
    with app.new_run():
        app.choose("Graph", "Four nodes, by hand")
    (x0, y0), (x1, y1) = app.where(graph, 2), app.where(graph, 3)
    app.page.mouse.move((x0 + x1) / 2, (y0 + y1) / 2)
    expect(app.player.get_by_role("tooltip")).to_contain_text("C → Dcost 2flow 0.5reduced cost 0")


@pytest.mark.parametrize(
    ("scheme", "background"), [("light", "255, 255, 255"), ("dark", "16, 21, 28")]
)
def test_everything_fits_the_first_screen_in_both_themes(visit, address, scheme, background):
    app = visit(address, color_scheme=scheme)
    expect(app.page.locator(".js-plotly-plot")).to_have_count(3)
    expect(app.page.locator(".ps-graph-panel")).to_have_css(
        "background-color", f"rgb({background})"
    )
    with app.new_run():
        app.choose("Graph", "Generate: Grid")
    expect(app.player).to_be_in_viewport(ratio=1)
    for part in (".ps-stage", ".ps-timeline", ".ps-slider", ".js-plotly-plot", ".ps-captions"):
        for each in app.page.locator(part).all():
            expect(each).to_be_in_viewport(ratio=1)
    expect(app.page.get_by_text("Advanced")).to_be_in_viewport(ratio=1)


def test_it_opens_playing(visit, address):
    app = visit(address, reduced_motion="no-preference")
    expect(app.page.get_by_role("button", name="Pause")).to_be_visible()


def test_reduced_motion_opens_on_the_answer(visit, address):
    app = visit(address, reduced_motion="reduce")
    expect(app.page.get_by_test_id("sentence")).to_contain_text("optimal")
    expect(app.page.locator(".ps-particles")).to_be_hidden()


def test_the_potentials_use_plotlys_viridis_scale(app):
    app.press("Potentials")
    stops = ", ".join(f"rgb{hex_to_rgb(colour)}" for colour in sequential.Viridis)
    bar = app.page.locator(".ps-colour-bar")
    expect(bar).to_have_css("background-image", f"linear-gradient(90deg, {stops})")
