"""From a click or a slider to the right cost on the screen."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from psipm_core.files.samples import DEFAULT_SAMPLE, load_sample
from psipm_core.graphs.mass import Mass, corner_to_corner
from psipm_core.scenario import generate
from tests.browser.driver import WINDOW, serving
from tests.reference import highs

TERRAIN = load_sample(DEFAULT_SAMPLE)


def assert_shows(app, scenario):
    cost = highs(scenario.problem())
    expect(app.player).to_have_attribute("data-status", "optimal")
    expect(app.player.locator("strong")).to_have_text(f"{scenario.figure_name} = {cost:.6g}")
    assert float(app.fact("cost")) == pytest.approx(cost, rel=1e-8)


def test_place_mass_and_the_automatic_method_survives_each_far_end(visit, cholesky):
    with serving() as address:
        app = visit(address)
        assert_shows(app, TERRAIN)
        expect(app.player).to_contain_text(cholesky)

        app.press("Clear")
        expect(app.player).to_contain_text("click a node to place a source")
        app.click_node(TERRAIN.graph, 100)
        expect(app.player).to_contain_text("click a node to place a sink")
        app.press("Sink")
        with app.new_run():
            app.click_node(TERRAIN.graph, 500)
        mass = Mass.none(TERRAIN.graph.nodes).painted("source", [100]).painted("sink", [500])
        assert_shows(app, replace(TERRAIN, mass=mass))

        with app.new_run():
            app.use_method("Automatic")
        for label, reading in (("ρ", "rho"), ("δ", "delta"), ("Cₜ", "arcs_kept")):
            shown = app.player.locator(f"[data-reading={reading}]")
            app.page.get_by_role("slider", name="Iteration").fill("1")
            expect(app.player).to_have_attribute("data-iteration", "1")
            before = shown.inner_text()
            with app.new_run():
                app.page.get_by_role("slider", name=label).press("End")
            assert_shows(app, replace(TERRAIN, mass=mass))
            expect(app.player).to_contain_text(f"previous run ({label}: ")
            app.page.get_by_role("slider", name="Iteration").fill("1")
            expect(app.player).to_have_attribute("data-iteration", "1")
            assert shown.inner_text() != before
        app.close()


def test_quick_clicks_all_arrive_and_undo_one_by_one(app):
    nodes = range(200, 420, 11)
    for place in [app.where(TERRAIN.graph, node) for node in nodes]:
        app.page.mouse.click(*place)
    assert_shows(app, replace(TERRAIN, mass=TERRAIN.mass.painted("source", nodes)))
    app.press("Undo")
    assert_shows(app, replace(TERRAIN, mass=TERRAIN.mass.painted("source", nodes[:-1])))
    app.press("Redo")
    assert_shows(app, replace(TERRAIN, mass=TERRAIN.mass.painted("source", nodes)))


def test_paint_erase_swap_and_raw_amounts(app):
    grid = load_sample("tied-routes")
    with app.new_run():
        app.choose("Graph", "Tied routes")
    app.page.mouse.move(*app.where(grid.graph, 8))
    app.page.mouse.down()
    app.page.mouse.move(*app.where(grid.graph, 11))
    app.page.mouse.up()
    app.press("Erase")
    app.click_node(grid.graph, 0)
    mass = grid.mass.painted("source", range(8, 12)).painted("erase", [0])
    assert_shows(app, replace(grid, mass=mass))
    with app.new_run():
        app.press("Swap")
    app.switch("Scale each side to 1")
    expect(app.player).to_contain_text("The sources total 1 but the sinks total 4")


def test_generate_a_graph_and_choose_another_method(app):
    with app.new_run():
        app.choose("Graph", "Generate: Kleinberg")
    with app.new_run():
        app.choose("Costs", "random")
    with app.new_run():
        app.choose("Mass", "Corner to corner")
    app.page.get_by_text("Advanced").click()
    with app.new_run():
        app.choose("Step rule", "Algorithm 2")
    with app.new_run():
        app.choose("Linear solver", "CG, incomplete Cholesky")
    scenario = generate("kleinberg", costs="random")
    assert_shows(app, replace(scenario, mass=corner_to_corner(scenario.graph)))
    expect(app.player).to_contain_text("incomplete Cholesky")
    app.page.get_by_role("slider", name="σ̄").press("Home")
    expect(app.page.get_by_test_id("stToast")).to_contain_text("Algorithm 2 needs sigma")


def test_a_failed_run_is_played_with_advice_that_helps(app):
    with app.new_run():
        app.use_method("Published")
    assert app.fact("cost") == ""
    expect(app.page.get_by_test_id("sentence")).to_contain_text("Try a smaller Cₜ")
    app.press("Play")
    expect(app.page.get_by_test_id("sentence")).to_contain_text("Newton step")
    with app.new_run():
        app.page.get_by_role("slider", name="Cₜ").press("Home")
    assert float(app.fact("cost")) == pytest.approx(highs(TERRAIN.problem()), rel=1e-5)


def test_a_time_limit_stops_the_run_and_can_be_cleared(app):
    app.page.get_by_text("Advanced").click()
    limit = app.page.get_by_role("spinbutton", name="Time limit")
    limit.fill("0")
    limit.press("Enter")
    expect(app.player).to_have_attribute("data-status", "time_limit")
    expect(app.page.get_by_test_id("sentence")).to_contain_text("clear the time limit")
    app.settle()
    limit.fill("")
    limit.press("Enter")
    assert_shows(app, TERRAIN)


def test_a_long_solve_shows_progress_and_can_be_cancelled(app, holding_solves):
    with app.new_run():
        app.choose("Graph", "Generate: Delaunay mesh")
    with holding_solves(nodes=5000):
        app.choose("Nodes", "5,000")
        expect(app.page.get_by_text(" · μ = ")).to_be_visible()
        app.press("Cancel")
        expect(app.player).to_have_attribute("data-status", "cancelled")
        app.press("Solve again")
        expect(app.player).to_have_attribute("data-status", "solving")
        expect(app.page.get_by_role("button", name="Cancel")).to_be_visible()
        app.choose("Graph", "Maze")
        assert_shows(app, load_sample("hedge-maze"))


def test_a_result_that_comes_while_the_player_is_still_loading_is_shown(visit, address):
    app, held = visit(address, viewport=WINDOW), []
    app.page.route("**/streamlit.js", lambda route: held.append(route))
    app.page.reload()
    expect(app.page.get_by_text("Certificate")).to_be_attached()
    app.choose("Graph", "Four nodes, by hand")
    expect(app.page).to_have_url(re.compile("four-nodes"))
    app.settle()
    assert app.eventually(lambda: held)
    held[0].continue_()
    expect(app.player.locator("strong")).to_have_text("W₁ = 2.5")
