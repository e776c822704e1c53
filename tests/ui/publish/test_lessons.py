from psipm_ui.learn.position import Position
from psipm_ui.publish import lessons
from psipm_ui.publish.files import SiteFiles


def stored_choices(start):
    return [view["choices"] for view in lessons.store_step(start, SiteFiles())]


def test_every_move_that_the_first_step_offers_is_stored():
    start = Position("moving-mass")
    routes = {choices.get("route", "") for choices in stored_choices(start)}
    assert "A C B D" in routes
    for route in routes:
        routing = start.with_values({"route": route}).routing
        assert {routing.to(node).names for node in routing.new_choices} <= routes


def test_the_questions_own_change_is_stored_whatever_the_limits(monkeypatch):
    monkeypatch.setattr(lessons, "MAX_SETTINGS", 1)
    monkeypatch.setattr(lessons, "MAX_ROUTES", 0)
    assert stored_choices(Position("prices", 2)) == [{}, {"cost A C": 1}]
    assert len(stored_choices(Position("moving-mass"))) == 7  # its six moves, and the start
