import json
import re
from pathlib import Path

import pytest

from psipm_ui.learn import lesson
from psipm_ui.learn.facts import Run
from psipm_ui.learn.figures import measured
from psipm_ui.learn.markup import formula_html, text_html
from psipm_ui.learn.page import LearnState
from psipm_ui.learn.position import Position
from psipm_ui.learn.view import pack_view
from psipm_ui.workspace.outcome import Outcome

RELEASED = Path(__file__).parents[2] / "fixtures/lessons-1"


def view_of(position):
    run = Run.of(position.scenario)
    data = pack_view(position, Outcome(run.scenario, run.result), run)
    return json.loads(data[4 : 4 + int.from_bytes(data[:4], "little")])


@pytest.mark.parametrize("name", ["regularization", "theory-and-practice"])
def test_a_lesson_in_the_first_released_format_opens(name, monkeypatch):
    monkeypatch.setattr(lesson, "FOLDERS", [RELEASED])
    for number in (1, 2, 3):
        view = view_of(Position(name, number).experiment)
        assert view["feedback"]["told"].startswith("<p>")
        assert (view["step"]["assumes"], view["step"]["learned"]) == ("", [])
        assert "\\" not in view["step"]["text"] + view["step"]["formula"]


def test_a_prediction_is_judged_only_on_the_questions_own_change():
    start = Position("prices", 2)
    assert view_of(start)["feedback"] is None
    assert view_of(start.experiment)["feedback"]["right"] == 3
    assert view_of(start.with_values({"cost A C": 1.5}))["feedback"]["right"] is None


def test_every_setting_that_is_not_at_its_default_is_shown():
    shown = re.sub("<.*?>", "", view_of(Position("theory-and-practice", 2))["settings"])
    assert "Method: Manual · Cₜ: off · Step rule: Algorithm 2 · Lower γ: 0.5" in shown


def test_an_older_link_with_safeguards_sets_the_control_of_the_method():
    position = Position("sparsification", 4).with_values({"method": "manual"})
    assert position.with_values({"safeguards": False}).changed == {}


def test_a_link_to_a_value_that_is_no_longer_offered_still_opens_its_step():
    state = LearnState.from_query({"lesson": "prices", "step": "2", "turned": '{"cost A C": 2}'})
    assert state.position == Position("prices", 2)
    assert "no control 'cost A C' with that value" in state.warning


@pytest.mark.parametrize(
    "text",
    ["<img src=x>", "$<img src=x>$", r"$\text{<img src=x>}$", r"$\text{&lt;img src=x&gt;}$"],
)
def test_html_in_a_lesson_stays_text(text):
    assert "<img" not in text_html(text, link_terms=True)


def test_a_formula_holds_no_link_and_a_faulty_one_is_shown_as_written():
    assert "href" not in formula_html(r"\href{notes.html}{x}")
    assert formula_html("x^1^2 <") == "<code>x^1^2 &lt;</code>"


def test_only_the_first_use_of_a_term_opens_the_glossary():
    shown = text_html("An [arc](a.html), two arcs, an arc and an arch.", link_terms=True)
    assert shown.count("<button") == 1
    assert '<button type="button" data-term="Arc">arcs</button>' in shown


@pytest.mark.parametrize(
    ("sizes", "legend"),
    [
        ((100, 1000, 10_000, 100_000), "Automatic method: exponent 1.5"),
        ((100, 10_000, 30_000), "Automatic method"),
        ((100,), "Automatic method"),
    ],
)
def test_an_exponent_leaves_out_the_graphs_with_large_fixed_costs(sizes, legend, monkeypatch):
    rows = [{"nodes": n, "arcs": 5 * n, "ours": max(n, 1000) ** 1.5} for n in sizes]
    monkeypatch.setattr(measured, "recorded", lambda _: rows)
    figure = measured.growth()
    assert figure["backdrop"][-1]["name"] == legend
    assert ("10,000 to 100,000 nodes" in figure["frames"][0]["caption"]) == (100_000 in sizes)
