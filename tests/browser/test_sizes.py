"""Tablets, a presentation, and graphs that crowd the stage."""

import base64
import io

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.driver import PSIPM, serving

TABLETS = {"upright": {"width": 820, "height": 1180}, "sideways": {"width": 1024, "height": 768}}
CUT_OFF = """() =>
    [...document.querySelectorAll(
        'button, button p, .ps-timeline, .ps-slider-title, [role=radiogroup]')]
    .filter((e) => e.checkVisibility() && e.clientWidth && e.scrollWidth > e.clientWidth + 1)
    .map((e) => e.textContent)"""


def assert_nothing_is_cut_off(app):
    app.await_paint()
    assert app.eventually(lambda: not app.page.evaluate(CUT_OFF)), app.page.evaluate(CUT_OFF)


@pytest.mark.parametrize("size", TABLETS)
def test_no_control_is_cut_off_on_a_tablet(visit, address, size):
    app = visit(address, viewport=TABLETS[size], has_touch=True, is_mobile=True)
    for page, last in (
        ("Explore", "Certificate"),
        ("Plan", "The whole plan"),
        ("Tune", "runs made"),
    ):
        app.go(page)
        expect(app.page.get_by_text(last).last).to_be_attached(timeout=120_000)
        app.settle()
        assert_nothing_is_cut_off(app)
    points = app.page.get_by_role("combobox", name="Points")
    assert app.eventually(lambda: points.bounding_box()["width"] > 25)


def test_no_control_is_cut_off_in_a_presentation(app):
    app.press("Present")
    expect(app.page.get_by_role("button", name="Export…")).to_be_hidden()
    expect(app.page.locator(".ps-factor")).to_be_visible()
    assert_nothing_is_cut_off(app)


def test_a_finger_paints_and_two_zoom_without_painting(visit, address):
    app = visit(address, viewport=TABLETS["sideways"], has_touch=True, is_mobile=True)
    app.settle()
    app.await_paint()
    screen, box = app.page.context.new_cdp_session(app.page), app.stage.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def touch(*moments):
        for kind, offsets in zip(["Start", *["Move"] * 2, "End"], [*moments, []], strict=True):
            points = [{"x": x + offset, "y": y} for offset in offsets]
            screen.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})

    whole = app.picture()
    touch([-20, 20], [-50, 50], [-90, 90])
    assert app.eventually(lambda: app.picture() != whole)
    with app.new_run():
        touch([0], [40], [80])
    with app.new_run():
        app.press("Undo")
    expect(app.page.get_by_role("button", name="Undo")).to_be_disabled()


def test_mass_on_every_node_does_not_hide_the_flow(visit, tmp_path):
    """One half of a grid moves onto the other, by the few ways that are cheap."""
    grid = np.arange(3600).reshape(60, 60)
    pairs = [(grid[:, :-1], grid[:, 1:]), (grid[:-1], grid[1:])]
    costs = np.random.default_rng(0)
    edges, nodes = tmp_path / "edges.csv", tmp_path / "nodes.csv"
    rows = (zip(a.flat, b.flat, strict=True) for a, b in pairs)
    edges.write_text(
        "from,to,cost\n" + "".join(f"{a},{b},{costs.lognormal(0, 2)}\n" for r in rows for a, b in r)
    )
    nodes.write_text(
        "id,x,y,supply,demand\n"
        + "".join(f"{n},{n % 60},{n // 60},{int(n < 1800)},{int(n >= 1800)}\n" for n in grid.flat)
    )
    with serving([PSIPM, "app", str(edges), "--nodes", str(nodes)]) as address:
        app = visit(address)
        expect(app.player).to_have_attribute("data-status", "optimal")
        expect(app.player).to_contain_text("net source")
        picture = Image.open(io.BytesIO(base64.b64decode(app.picture().split(",")[1])))
        app.close()
    pixels = np.asarray(picture).reshape(-1, 4)
    assert np.all(pixels == [0x0B, 0x66, 0xB2, 255], axis=1).sum() > 1000  # the flow's blue
    assert not np.all(pixels == [0xD5, 0x5E, 0x00, 255], axis=1).any()  # a source's solid disc
