"""The lesson page in the app. The browser asks for a position, and the server solves and sends it.

The position is kept in the URL, so a reload loses nothing.
"""

import json
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from psipm_core import InputError
from psipm_ui.display.page import go_to
from psipm_ui.display.progress import show_progress
from psipm_ui.learn.facts import Run
from psipm_ui.learn.lesson import Step, Values, lesson_files
from psipm_ui.learn.position import Position
from psipm_ui.learn.view import course_data, pack_error, pack_view
from psipm_ui.player.assets import LESSON_STYLES, styles
from psipm_ui.player.component import web_component
from psipm_ui.workspace.outcome import Outcome
from psipm_ui.workspace.session import session_value
from psipm_ui.workspace.state import Workspace

KEYS = ("lesson", "step", "guess", "turned")
_COMPONENT = "lesson"
_MALFORMED = (ValueError, LookupError, AttributeError, TypeError, RecursionError)


@dataclass
class LearnState:
    """One visitor's position and prediction, and the run for that position."""

    position: Position
    guess: int | None = None  # the number of the predicted option, from 1
    warning: str = ""
    request: str = ""  # the name of the browser's last request, which the next view repeats
    wants_explore: bool = False
    # A step's runs are kept apart from the visitor's own scenario.
    workspace: Workspace = field(default_factory=lambda: Workspace(Workspace.initial_scenario))
    _solved_for: tuple[Step, Values] | None = None
    _run: Run | None = None

    @classmethod
    def from_query(cls, query: dict[str, str]) -> "LearnState":
        """Open a link. If a part of it is wrong, open as much as comes before that part."""
        state = cls(Position(next(iter(lesson_files()))))
        try:
            linked = Position(query.get("lesson", state.position.name), int(query.get("step", "1")))
            options = linked.step.options
            state.position = linked
            state.position = linked.with_values(json.loads(query.get("turned", "{}")))
            if "guess" in query:
                state.guess = range(1, len(options) + 1).index(int(query["guess"])) + 1
        except _MALFORMED as error:
            cause = str(error) if isinstance(error, InputError) else "A part of it is damaged."
            state.warning = f"The link could not be opened completely. {cause}"
        return state

    @property
    def query(self) -> dict[str, str]:
        changed = self.position.changed
        query = {"lesson": self.position.name, "step": str(self.position.number)}
        query |= {"guess": str(self.guess)} if self.guess else {}
        return query | ({"turned": json.dumps(changed)} if changed else {})

    def receive(self, request: Any) -> None:
        """Go to the place that the browser asks for."""
        try:
            self.request, self.warning = str(request["name"]), ""
            self.position = Position(str(request["lesson"]), int(request["step"]))
            self.guess = int(request["guess"]) if request["guess"] else None
            self.wants_explore = bool(request.get("explore"))
            if request["choices"]:
                self.position = self.position.with_choices(request["choices"])
        except _MALFORMED:
            self.warning = "The controls could not be set. The lesson may have changed."

    def outcome(self) -> Outcome:
        wanted = (self.position.step, self.position.problem_values)
        if wanted != self._solved_for:
            self.workspace.scenario = self.position.scenario
            if not self._solved_for or wanted[0] is not self._solved_for[0]:
                self.workspace.forget_runs()
            self._solved_for = wanted
        return self.workspace.outcome()

    def run_of(self, outcome: Outcome) -> Run | None:
        if outcome.result and not (self._run and self._run.result is outcome.result):
            self._run = Run(outcome.scenario, outcome.result)
        return self._run if outcome.result else None


def show_lesson(explore_workspace: Workspace) -> None:
    """Show the visitor's step. "Open in Explore" copies its scenario to `explore_workspace`."""
    state = session_value("learn state", lambda: LearnState.from_query(st.query_params.to_dict()))
    _write_query(state.query)
    # A new `Position` reads the lesson's file again, so that a saved change appears.
    position = state.position = replace(state.position)
    extra = {
        "course": course_data(),
        "guess": state.guess,
        "warning": state.warning,
        "request": state.request,
    }
    outcome = None
    try:
        if state.wants_explore:
            state.wants_explore = False
            explore_workspace.open(position.scenario)
            go_to("Explore")
        outcome = state.outcome()
        data = pack_view(position, outcome, state.run_of(outcome), extra)
    except InputError as error:
        data = pack_error(position, f"This lesson cannot be shown. {error}", extra)
    web_component("bridge/streamlit-lesson.js", styles() + styles(*LESSON_STYLES))(
        key=_COMPONENT,
        data=data,
        on_request_change=lambda: state.receive(st.session_state[_COMPONENT]["request"]),
    )
    if outcome:
        show_progress(state.workspace, outcome)


def _write_query(query: dict[str, str]) -> None:
    now = st.query_params.to_dict()
    wanted = {key: value for key, value in now.items() if key not in KEYS} | query
    if wanted != now:
        st.query_params.from_dict(wanted)
