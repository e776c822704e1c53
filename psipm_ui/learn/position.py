"""A position: a step of a lesson, with its controls set. Each one has a run of its own."""

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from psipm_core import InputError, Scenario, Settings
from psipm_ui.learn.lesson import ROUTE, Lesson, Step, Values, lesson_files, read_lesson
from psipm_ui.learn.manual_routing import ManualRouting


@dataclass(frozen=True)
class Position:
    name: str  # of the lesson
    number: int = 1  # of the step
    changed: Values = field(default_factory=dict)  # the controls that are not at their start

    @cached_property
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

    @cached_property
    def scenario(self) -> Scenario:
        return self.step.scenario(self.changed)

    @cached_property
    def routing(self) -> ManualRouting | None:
        if ROUTE not in self.step.controls:
            return None
        return ManualRouting.along(self.scenario, self.changed.get(ROUTE, ""))

    @property
    def problem_values(self) -> Values:
        """The changed controls that the solver's run depends on."""
        return {name: value for name, value in self.changed.items() if name != ROUTE}

    @property
    def choices(self) -> dict[str, int | str]:
        """`changed` as the browser holds it: the route, and the index of each other value."""
        return {
            name: value if name == ROUTE else self.step.controls[name].index(value)
            for name, value in self.changed.items()
        }

    def with_choices(self, choices: Mapping[str, Any]) -> "Position":
        controls = self.step.controls
        return self.with_values(
            {name: at if name == ROUTE else controls[name][at] for name, at in choices.items()}
        )

    def with_values(self, values: Values) -> "Position":
        """Set some controls. Raises `InputError` for a value that the step does not offer."""
        step, values = self.step, dict(values)
        if "safeguards" in values and "method" in step.controls:  # an older link to this step
            values["method"] = Settings(safeguards=values.pop("safeguards")).method
        for name, value in values.items():
            if name == ROUTE and name in step.controls:
                values[name] = ManualRouting.along(step.start, str(value)).names
            elif value not in step.controls.get(name, ()):
                raise InputError(f"This step has no control {name[:40]!r} with that value.")
        values = {**self.changed, **values}
        return replace(self, changed={n: v for n, v in values.items() if v != step.value(n)})

    @property
    def experiment(self) -> "Position":
        """The position that the step's question asks about."""
        return Position(self.name, self.number).with_values(self.step.experiment)

    def every_setting(self) -> Iterator["Position"]:
        """The step with each combination of its controls' values, and no route."""
        offered = {name: values for name, values in self.step.controls.items() if name != ROUTE}
        for values in itertools.product(*offered.values()):
            yield self.with_values(dict(zip(offered, values, strict=True)))
