"""The static site and the exported file, opened from the disk with no network."""

import subprocess
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from psipm_ui.explore.demonstrations import DEMONSTRATIONS
from tests.browser.driver import PSIPM

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
TITLE = "Mine </script><img src=x> & more"
OWN_LESSON = f"""title = "{TITLE}"
[[step]]
title = "One"
text = "Text."
graph = "v=1&sample=four-nodes"
controls = {{ safeguards = [true, false] }}
try = {{ safeguards = false }}
question = "Is there an answer?"
options = [{{ text = "Yes", when = "answered" }}, {{ text = "No", when = "not answered" }}]
answer = 1
told = "It took {{{{ iterations }}}} iterations."
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    own = tmp_path_factory.mktemp("lessons")
    (own / "my lesson #1.toml").write_text(OWN_LESSON, "utf-8")
    folder = tmp_path_factory.mktemp("www") / "course" / "week 1"
    subprocess.run([PSIPM, "publish", folder, "--lessons", own], check=True)
    return folder


def test_the_site_is_at_most_40_mb(site):
    assert sum(path.stat().st_size for path in site.rglob("*")) <= 40e6


@pytest.mark.parametrize("device", [{}, PHONE], ids=["desktop", "phone"])
def test_move_a_slider_and_finish_a_lesson(site, visit, device):
    app = visit((site / "index.html").as_uri(), offline=True, **device)
    page, loaded = app.page, []
    page.on("request", lambda request: "/runs/" in request.url and loaded.append(request.url))
    iterations, slider = int(app.fact("iterations")), page.get_by_test_id("slider-c_t")
    for part in (app.stage, slider):
        expect(part).to_be_in_viewport(ratio=0.99)
    slider.press("End")
    expect(page.get_by_test_id("what-changed")).to_contain_text("Cₜ 0.4 → 1")
    assert int(app.fact("iterations")) >= 2 * iterations
    assert len(loaded) == 1
    page.get_by_test_id("slider-rho").press("End")
    page.get_by_role("button", name="Back to ρ").click()
    expect(app.player).to_have_attribute("data-iterations", str(iterations))
    expect(slider).to_have_attribute("aria-valuetext", "0.4")

    page.get_by_role("link", name="Moving mass on a graph").click()
    feedback = page.get_by_test_id("feedback")
    for name in ("It is the cheapest plan", "Start at A", "To C", "Start at B", "To D"):
        app.press(name)
    expect(feedback).to_contain_text("These routes cost 6.")
    for option, verdict in (
        ("It stays as it is", "Not this"),
        ("It grows with the side", "As you"),
    ):
        app.press("Next step")
        page.get_by_role("button", name=option).click()
        app.press("Try it")
        expect(feedback).to_contain_text(verdict)
        for part in (app.stage, feedback):
            expect(part).to_be_in_viewport(ratio=0.99)
    page.reload()
    expect(page.get_by_test_id("lesson")).to_contain_text("What you learned")
    expect(page.get_by_role("progressbar")).to_have_attribute("aria-valuenow", "3")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_the_demonstrations_and_an_own_lesson_open_under_a_sub_path(site, visit):
    handler = partial(SimpleHTTPRequestHandler, directory=site.parents[1])
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            app = visit(f"http://127.0.0.1:{server.server_port}/course/week%201/")
            for shown in DEMONSTRATIONS.values():
                app.page.get_by_role("link", name=shown.title).click()
                expect(app.player).to_contain_text(shown.watch)
                expect(app.page.get_by_test_id("comparison")).to_contain_text("→")
            app.page.get_by_role("navigation").get_by_role("link", name="Explore").click()
            app.page.get_by_role("link", name=TITLE).click()
            app.press("Yes")
            app.press("Try it")
            expect(app.page.get_by_test_id("feedback")).to_contain_text("As you predicted")
            app.page.evaluate("location.hash = 'lesson=gone'")
            expect(app.page.get_by_role("alert")).to_contain_text("no such lesson")
            app.close()
        finally:
            server.shutdown()


def test_the_exported_file_has_the_sliders(visit, tmp_path):
    (graph := tmp_path / "roads.csv").write_text("from,to,cost\na,b,1\nb,c,2\na,c,4\n")
    options = ["--source", "a", "--sink", "c", "--out", tmp_path / "run.html"]
    subprocess.run([PSIPM, "solve", graph, *options], check=True)
    app = visit((tmp_path / "run.html").as_uri(), offline=True)
    sentence = app.page.get_by_test_id("what-changed")
    app.page.get_by_test_id("slider-delta").press("ArrowRight")
    expect(sentence).to_contain_text("δ auto →")
    app.press("Switch to manual")
    expect(app.page.get_by_role("button", name="Switch to manual")).to_be_hidden()
    expect(sentence).to_contain_text("anual")
    iterations = int(app.fact("iterations"))
    app.page.get_by_test_id("slider-delta").press("End")
    expect(sentence).to_contain_text("δ 1e-6 → 10")
    assert int(app.fact("iterations")) > iterations
