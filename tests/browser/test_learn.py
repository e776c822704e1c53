import re

from playwright.sync_api import expect

from psipm_core import load_sample
from psipm_ui.learn.lesson import lesson_files, read_lesson
from tests.browser.driver import PSIPM, serving

LESSONS = {name: read_lesson(path) for name, path in lesson_files().items()}
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}


def test_every_lesson_can_be_presented_by_keyboard_alone(visit, address):
    app = visit(address + "learn", color_scheme="dark", has_touch=False)
    page, words = app.page, app.page.get_by_test_id("lesson")
    page.keyboard.press("f")
    page.wait_for_function("document.fullscreenElement")
    expect(app.player).to_have_css("font-size", "19px")
    expect(words).to_have_css("color", "rgb(231, 236, 242)")
    steps = [step for lesson in LESSONS.values() for step in lesson.steps]
    for step in steps:
        expect(words.get_by_role("heading", level=2)).to_have_text(step.title)
        page.keyboard.press(str(step.answer))
        page.keyboard.press("t")
        expect(page.get_by_test_id("feedback")).to_contain_text("As you predicted")
        if step.figure not in ("charts", "none"):
            expect(page.get_by_test_id("exhibit").locator(".main-svg").first).to_be_visible()
        page.keyboard.press("PageDown")
    expect(words).to_contain_text("What you learned")
    page.goto(address + "learn")
    expect(page.get_by_role("progressbar")).to_have_attribute("aria-valuenow", str(len(steps)))


def test_routes_by_touch_a_reload_and_opening_in_explore(visit, address):
    app = visit(address + "learn", has_touch=True)
    graph = LESSONS["moving-mass"].steps[0].start.graph
    for name in "ACBD":
        app.page.touchscreen.tap(*app.where(graph, graph.find(name)))
        app.await_paint()
    expect(app.page.get_by_test_id("feedback")).to_contain_text("cost 6. The best plan costs 6")
    app.page.wait_for_url(re.compile(r"A\+C\+B\+D"))
    app.page.reload()
    expect(app.player).to_contain_text("Your cost = 6")
    app.press("Open in Explore")
    expect(app.player).to_contain_text("Cost = 6optimal")


def test_a_steps_link_a_wrong_prediction_and_the_glossary(visit, address):
    app = visit(address + "learn?lesson=prices&step=2")
    feedback = app.page.get_by_test_id("feedback")
    app.press("Yes, a part of it")
    app.press("2.5")
    expect(feedback).to_contain_text("Not this time. Flow does not move over little by little.")
    app.press("1.5")
    expect(feedback).to_have_text(re.compile("^A–C carries 1,"))
    app.press("reduced cost")
    expect(app.page.locator("dialog [aria-current=true]")).to_contain_text("minus the rise")
    app.page.goto(address + "learn?lesson=prices&step=9")
    expect(app.page.get_by_role("alert")).to_contain_text("no step 9")


def test_on_a_phone_the_picture_stays_in_view(visit, address):
    app = visit(address + "learn?lesson=central-path", **PHONE)
    figure = app.page.get_by_test_id("exhibit")
    app.press("At C's corner")
    app.press("Try it")
    expect(app.page.get_by_test_id("feedback")).to_be_in_viewport(ratio=0.99)
    expect(figure).to_be_in_viewport(ratio=0.99)
    app.press("Graph")
    expect(app.stage).to_be_in_viewport(ratio=0.99)


def test_mass_can_be_placed_by_keyboard(visit, address):
    app = visit(address + "?v=1&sample=four-nodes")
    app.stage.focus()
    for key in ("Shift+ArrowDown", "Enter"):
        app.page.keyboard.press(key)
    expect(app.player.get_by_role("tooltip")).to_contain_text("Node C")
    expect(app.player.locator("strong")).to_have_text("W₁ = 1.83333")


def test_visitors_to_a_room_have_their_own_work_limits_and_its_address(visit):
    shared = {"PSIPM_ROOM_ADDRESS": "http://lectern.invalid:8501/"}
    with serving([PSIPM, "app", "--room"], shared) as address:
        one, other = visit(address), visit(address + "?v=1&family=grid&size=20000")
        expect(other.page.get_by_test_id("stAlert")).to_contain_text("at most 10,000")
        opening = other.fact("cost")
        with one.new_run():
            one.click_node(load_sample("terrain").graph, 300)
        other.page.goto(address)
        expect(other.player).to_have_attribute("data-cost", opening)
        assert one.fact("cost") != opening
        other.page.get_by_role("button", name="Join").click()
        invitation = other.page.get_by_test_id("stPopoverBody")
        expect(invitation).to_contain_text("http://lectern.invalid:8501")
        expect(invitation.locator("img")).to_be_visible()
        one.close()
        other.close()
