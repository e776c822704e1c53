"""One visitor's position in the lessons. It is kept in the URL, so a reload loses nothing."""

import json
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from psipm_core import InputError, Settings
from psipm_ui.learn.facts import Run
from psipm_ui.learn.lesson import ROUTE, Lesson, Step, Values, lesson_files, read_lesson
from psipm_ui.learn.manual_routing import ManualRouting
from psipm_ui.workspace.outcome import Outcome
from psipm_ui.workspace.session import session_value
from psipm_ui.workspace.state import Workspace

KEYS = ("lesson", "step", "guess", "turned")


@dataclass
class LearnState:
    """The current lesson and step, the visitor's prediction, and the controls they have changed."""

    name: str
    number: int = 1
    guess: int | None = None  # the number of the predicted option, from 1
    changed_controls: dict[str, Any] = field(default_factory=dict)  # values by name
    error_message: str = ""
    # A step's runs are kept apart from the visitor's own scenario.
    workspace: Workspace = field(default_factory=lambda: Workspace(Workspace.initial_scenario))
    _solved_for: tuple[Step, Values] | None = None
    _run: Run | None = None

    @property
    def lesson(self) -> Lesson:
        files = lesson_files()
        if self.name not in files:
            raise InputError(f"There is no lesson called {self.name[:40]!r}.")
        return read_lesson(files[self.name])

    @property
    def step(self) -> Step:
        steps = self.lesson.steps
        if not 1 <= self.number <= len(steps):
            raise InputError(f"That lesson has steps 1 to {len(steps)}, and no step {self.number}.")
        return steps[self.number - 1]

    @property
    def routing(self) -> ManualRouting | None:
        if ROUTE not in self.step.controls:
            return None
        return ManualRouting.along(
            self.step.scenario(self.changed_controls), self.changed_controls.get(ROUTE, "")
        )

    def go_to_step(self, name: str, number: int = 1) -> None:
        self.name, self.number, self.guess, self.changed_controls, self.error_message = (
            name,
            number,
            None,
            {},
            "",
        )

    def neighbour(self, by: int) -> tuple[str, int] | None:
        """The lesson and number of the next (`by=1`) or previous (`by=-1`) step, if any."""
        if 1 <= self.number + by <= len(self.lesson.steps):
            return self.name, self.number + by
        files = lesson_files()
        for name in list(files)[::by][list(files)[::by].index(self.name) + 1 :]:
            with suppress(InputError):
                steps = len(read_lesson(files[name]).steps)
                return name, 1 if by > 0 else steps
        return None

    def set_controls(self, values: Values) -> None:
        step = self.step
        if "safeguards" in values and "method" in step.controls:  # an older link to this step
            values = dict(values)
            values["method"] = Settings(safeguards=values.pop("safeguards")).method
        for name, value in values.items():
            if name == ROUTE and name in step.controls:
                ManualRouting.along(step.start, str(value))
            elif value not in step.controls.get(name, ()):
                raise InputError(f"This step has no control {name[:40]!r} with that value.")
        changed_controls = self.changed_controls | {
            n: str(v) if n == ROUTE else v for n, v in values.items()
        }
        step.scenario(changed_controls)
        self.changed_controls = {
            name: value for name, value in changed_controls.items() if value != step.value(name)
        }

    def extend_route(self, node: int) -> None:
        if routing := self.routing:
            self.set_controls({ROUTE: routing.to(node).names})

    def outcome(self) -> Outcome:
        wanted = (
            self.step,
            {name: value for name, value in self.changed_controls.items() if name != ROUTE},
        )
        if wanted != self._solved_for:
            self.workspace.scenario = self.step.scenario(self.changed_controls)
            if not self._solved_for or wanted[0] is not self._solved_for[0]:
                self.workspace.forget_runs()
            self._solved_for = wanted
        return self.workspace.outcome()

    def run_of(self, outcome: Outcome) -> Run | None:
        if outcome.result and not (self._run and self._run.result is outcome.result):
            self._run = Run(outcome.scenario, outcome.result)
        return self._run if outcome.result else None

    @property
    def query(self) -> dict[str, str]:
        query = {"lesson": self.name, "step": str(self.number)}
        query |= {"guess": str(self.guess)} if self.guess else {}
        return query | (
            {"turned": json.dumps(self.changed_controls)} if self.changed_controls else {}
        )


def current_learn_state() -> LearnState:
    state = session_value("learn state", _from_url)
    now = st.query_params.to_dict()
    wanted = {key: value for key, value in now.items() if key not in KEYS} | state.query
    if wanted != now:
        st.query_params.from_dict(wanted)
    return state


def _from_url() -> LearnState:
    query, first = st.query_params, next(iter(lesson_files()))
    try:
        state = LearnState(query.get("lesson", first), int(query.get("step", "1")))
        state.set_controls(json.loads(query.get("turned", "{}")))
        if "guess" in query:
            state.guess = range(1, len(state.step.options) + 1).index(int(query["guess"])) + 1
    except (ValueError, AttributeError, TypeError, RecursionError) as error:
        cause = str(error) if isinstance(error, InputError) else "A part of it is damaged."
        return LearnState(first, error_message=f"The link could not be opened. {cause}")
    return state
