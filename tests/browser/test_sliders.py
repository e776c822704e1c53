"""The sliders in the player, what they show, and the demonstrations."""

from dataclasses import replace
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from psipm_core import Settings, load_sample, solve
from psipm_core.graphs.mass import Mass
from psipm_ui.explore.demonstrations import DEMONSTRATIONS
from tests.reference import highs

TERRAIN = load_sample("terrain")
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
NAMES = ("rho", "delta", "c_t")


def slider(app, name):
    return app.page.get_by_test_id(f"slider-{name}")


def sentence(app):
    return app.page.get_by_test_id("what-changed")


def test_end_on_each_slider_doubles_the_iterations_and_there_is_a_way_back(app):
    expect(app.page.get_by_role("radio", name="Manual")).to_be_checked()
    usual = app.fact("iterations")
    for name, change in zip(NAMES, ("ρ 1e-4 → 10", "δ 1e-6 → 10", "Cₜ 0.4 → 1000"), strict=True):
        with app.new_run():
            slider(app, name).press("End")
        assert int(app.fact("iterations")) >= 2 * int(usual)
        expect(sentence(app)).to_contain_text(f"{change}: ")
        expect(sentence(app)).to_contain_text(f"{app.fact('iterations')} iterations")
        if name == "c_t":
            slider(app, name).dblclick()
        else:
            expect(sentence(app)).to_contain_text(f"{change[0]} is too large")
            app.page.get_by_role("button", name="Back to").click()
        expect(app.player).to_have_attribute("data-iterations", usual)
    expect(app.page.get_by_role("slider", name="Cₜ, sparsification")).to_have_attribute(
        "aria-valuetext", "0.4"
    )


def test_the_answer_follows_a_drag_which_is_one_undo_step(app):
    app.await_paint()
    box, mouse = slider(app, "c_t").bounding_box(), app.page.mouse
    y = box["y"] + box["height"] - 8
    mouse.move(box["x"] + box["width"] / 3, y)
    mouse.down()
    for stop, value in ((8, 4), (11, 40)):
        mouse.move(box["x"] + 8 + (box["width"] - 16) * stop / 15, y, steps=6)
        expect(sentence(app)).to_contain_text(f"Cₜ 0.4 → {value}: the factor is")
    mouse.up()
    app.settle()
    run = solve(TERRAIN.problem(), Settings(method="manual", c_t=40))
    expect(app.player).to_have_attribute("data-iterations", str(run.iterations))
    app.press("Undo")
    expect(slider(app, "c_t")).to_have_attribute("aria-valuetext", "0.4")
    expect(app.page.get_by_role("button", name="Undo")).to_be_disabled()


def test_curves_fill_in_and_automatic_offers_manual(visit, address):
    app = visit(address + "?v=1&sample=four-nodes&max_iterations=15")
    expect(app.page.get_by_role("radio", name="Automatic")).to_be_checked()
    slider(app, "rho").press("ArrowLeft")
    expect(sentence(app)).to_contain_text("ρ auto → 1e-5")
    app.press("Switch to manual")
    expect(app.page.get_by_role("radio", name="Manual")).to_be_checked()
    expect(app.page.get_by_role("button", name="Switch to manual")).to_be_hidden()
    app.settle()
    app.press("Export…")
    expect(app.page.locator(".ps-sliders")).to_have_attribute("data-curves", "complete")
    expect(app.page.get_by_role("dialog")).to_be_visible()
    expect(app.page.locator(".ps-response [data-state=unknown]")).to_have_count(0)
    last_bar = app.page.locator(".ps-response").nth(1).locator("span").last
    expect(last_bar).to_have_attribute("data-state", "failed")


def test_a_source_is_dragged_to_another_node_and_the_flow_follows(visit, address):
    four, app = load_sample("four-nodes"), visit(address + "?v=1&sample=four-nodes")
    app.settle()
    app.page.mouse.move(*app.where(four.graph, 0))
    app.page.mouse.down()
    for node in (3, 2):
        app.page.mouse.move(*app.where(four.graph, node), steps=4)
        source = [four.mass.source[0] * (each == node) for each in range(4)]
        cost = highs(replace(four, mass=Mass(source, four.mass.sink)).problem())
        expect(app.player.locator("strong")).to_have_text(f"W₁ = {cost:.6g}")
    app.page.mouse.up()
    app.settle()
    app.press("Undo")
    expect(app.player.locator("strong")).to_have_text("W₁ = 2.5")


def test_demonstrations_open_the_mechanism_and_a_picture_carries_its_caption(app, tmp_path):
    app.page.get_by_text("Show me…").click()
    app.press("Sparsification that pays")
    expect(app.player).to_contain_text(DEMONSTRATIONS["sparsification-pays"].watch)
    expect(sentence(app)).to_contain_text("Cₜ off → 10: the factor is")
    expect(app.page.get_by_test_id("histogram").locator(".bars").first).to_be_visible()
    expect(app.page.get_by_role("combobox", name="Nodes")).to_have_value("600")

    app.press("The two loops")
    expect(app.player.locator("[data-reading=least_eigenvalue]")).to_have_text("1e-6")
    run = solve(TERRAIN.problem(), DEMONSTRATIONS["two-loops"].scenario.settings)
    bands = app.page.get_by_test_id("loops").locator("span")
    expect(bands).to_have_count(run.history[-1].proximal_step + 1)

    app.page.get_by_role("slider", name="Iteration").fill("3")
    pictures = {app.picture()}
    for view in ("Imbalance", "Weights"):
        app.page.get_by_role("combobox", name="More views").select_option(label=view)
        pictures.add(app.picture())
    assert len(pictures) == 3
    expect(app.page.locator(".ps-stage-legend")).to_contain_text("weight/μ")
    with app.page.expect_download() as started:
        app.press("Save as SVG")
    started.value.save_as(path := tmp_path / "stage.svg")
    assert started.value.suggested_filename == "ridges-and-valleys-weights-3.svg"
    picture = ElementTree.parse(path).getroot()
    assert all(float(each.get("textLength")) > 0 for each in picture.findall("{*}text[.!='']"))
    text = " ".join(picture.itertext())
    assert "source sink weight/μ 0.01 10000 dropped" in text
    assert (
        f"Iteration 3 of {run.iterations} manual method, ρ = 1e-4, δ = 1e-6, Cₜ = 0.4, τ₁ = 100"
        in text
    )


@pytest.mark.parametrize("screen", ["phone", "presentation"])
def test_the_stage_and_the_sliders_share_the_screen(visit, address, screen):
    app = visit(address, **(PHONE if screen == "phone" else {}))
    if screen == "presentation":
        app.press("Present")
        expect(app.page.get_by_role("button", name="Exit presentation")).to_have_text("Exit")
    for part in (app.stage, sentence(app), *(slider(app, name) for name in NAMES)):
        expect(part).to_be_in_viewport(ratio=1)
        part.click(trial=True)  # nothing covers it
    if screen == "phone":
        opener = app.page.get_by_test_id("stExpandSidebarButton").bounding_box()
        link = app.page.get_by_role("link", name="Explore").bounding_box()
        assert opener["x"] + opener["width"] <= link["x"]
