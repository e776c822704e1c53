"""Find, read and validate the lessons' TOML files. docs/teaching.md describes the format."""

import math
import re
import tomllib
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields, replace
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl

import numpy as np

from psipm_core import InputError, Scenario, Settings, generate, load_sample
from psipm_core.files.samples import BLANK
from psipm_core.files.stored.link import from_query
from psipm_core.graphs.generators import GraphSpec
from psipm_core.graphs.mass import PRESETS
from psipm_core.settings import DECLARED, with_stated

FOLDERS = [Path(__file__).with_name("content")]
VIEWS = ("flow", "matrix", "potentials", "proof")
ROUTE = "route"  # the control of a step that is routed by hand
SIZE = "size"  # the control that sets the size of a generated graph
_TYPE_NAMES = {str: "text in quotes", int: "a whole number without quotes", bool: "true or false"}
Values = Mapping[str, Any]  # of a step's controls, by name


@dataclass(frozen=True)
class Option:
    """One of the predictions that a student can choose."""

    text: str
    when: str  # the expression that says whether this is what happened
    because: str = ""  # said when this is what happened
    why_not: str = ""  # said to a student who predicted this, when something else happened


@dataclass(frozen=True, eq=False, kw_only=True)
class Step:
    """One screen of a lesson: its text, starting scenario, controls and question."""

    title: str
    text: str
    formula: str = ""
    start: Scenario
    mass: str = ""  # a preset that replaces the graph's own
    view: str = "flow"
    figure: str = "charts"
    controls: Mapping[str, list[Any]] = field(default_factory=dict)
    question: str
    options: tuple[Option, ...]
    experiment: Values  # what "Try it" sets
    answer: int  # the option that the experiment confirms, from 1; only tests rely on it
    told: str

    def value(self, name: str) -> Any:
        """The initial value of the control `name`."""
        if name == ROUTE:
            return ""
        if name == SIZE:
            return self._graph_spec.size
        if name in DECLARED:
            return setting_value(self.start.settings, name)
        return float(self.start.graph.costs[self._edge(name)])

    def scenario(self, values: Values) -> Scenario:
        """The step's scenario with its controls set to `values`."""
        changed = {name: v for name, v in values.items() if name != ROUTE and v != self.value(name)}
        settings = with_stated(
            self.start.settings, {n: v for n, v in changed.items() if n in DECLARED}
        )
        start = self.start
        if size := changed.pop(SIZE, None):
            start = _with_preset_mass(
                generate(**asdict(self._graph_spec) | {"size": size}), self.mass
            )
        edits = [("cost", self._edge(n), v) for n, v in changed.items() if n not in DECLARED]
        return replace(start.edited(*edits), settings=settings)

    @property
    def _graph_spec(self) -> GraphSpec:
        if not isinstance(self.start.origin, GraphSpec):
            raise InputError("The control 'size' needs a generated graph.")
        return self.start.origin

    def _edge(self, control: str) -> int:
        kind, *ends = control.split() or [""]
        if kind != "cost" or len(ends) != 2:
            raise InputError(
                f"A control is a setting, 'size', 'route' or like 'cost A B'; got {control!r}."
            )
        return edge_between(self.start, *ends)


@dataclass(frozen=True, eq=False)
class Lesson:
    title: str
    steps: tuple[Step, ...]
    assumes: str = ""  # what the student should know already
    learned: tuple[str, ...] = ()  # the summary after the last step
    commentary: bool = True  # whether the player describes each iteration


def setting_value(settings: Settings, name: str) -> Any:
    """A setting's value as a lesson writes it. TOML has no None, so no time limit is `inf`."""
    value = getattr(settings, name)
    return math.inf if value is None else value


def edge_between(scenario: Scenario, one: str, other: str) -> int:
    graph = scenario.graph
    ends = [graph.find(one), graph.find(other)]
    joining = (graph.tails + graph.heads == sum(ends)) & np.isin(graph.tails, ends)
    if not joining.any():
        raise InputError(f"No edge joins {one} and {other}.")
    return int(joining.argmax())


def add_lessons(folder: Path) -> None:
    """Add a folder of lessons. They are validated now, so that no error appears during a class."""
    if not (paths := sorted(folder.glob("*.toml"))):
        raise InputError(f"{folder}: there is no lesson (.toml) in this folder.")
    for path in paths:
        read_lesson(path)
    FOLDERS.append(folder.resolve())


def lesson_files() -> dict[str, Path]:
    """The lesson files by their names in links: the file's stem without its leading number."""
    paths = [path for folder in FOLDERS for path in sorted(folder.glob("*.toml"))]
    return {re.sub(r"^\d+-", "", path.stem): path for path in paths}


def read_lesson(path: Path) -> Lesson:
    """Read a lesson. Parsing is cached by content, so a changed file is parsed again."""
    try:
        return _parse_lesson(path.name, path.read_text("utf-8-sig"))
    except (OSError, UnicodeError) as error:
        raise InputError(f"{path.name}: cannot be read as UTF-8 text ({error}).") from None


@cache
def _parse_lesson(name: str, text: str) -> Lesson:
    location = name
    try:
        data = tomllib.loads(text)
        graphs = {key: _build_graph(**graph) for key, graph in data.get("graphs", {}).items()}
        steps = []
        for number, entry in enumerate(data["step"], 1):
            location = f"{name}, step {number}"
            steps.append(_parse_step(dict(entry), graphs))
        location = name
        lines = data.get("learned", [])
        lesson = Lesson(
            str(data["title"]),
            (steps[0], *steps[1:]),
            data.get("assumes", ""),
            tuple(map(str, lines if isinstance(lines, list) else [lines])),
            data.get("commentary", True),
        )
        _check_types(lesson)
        return lesson
    except KeyError as error:
        raise InputError(f"{location}: {error} is missing.") from None
    except (ValueError, TypeError, AttributeError, IndexError) as error:
        cause = re.sub(r"^[\w.]+\(\) ", "it ", str(error)).replace("keyword argument", "key")
        raise InputError(f"{location}: {cause.rstrip('.')}.") from None


def _build_graph(
    nodes: list[list[float]],
    edges: list[list[Any]],
    sources: dict[str, float],
    sinks: dict[str, float],
    directed: bool = False,
) -> Scenario:
    """Build a graph by edits of the blank sample, so that a link can hold it. Nodes are A, B, C…"""
    scenario = load_sample(BLANK).edited(*(("add_node", *location) for location in nodes))
    for index, (tail, head, cost) in enumerate(edges):
        ends = scenario.graph.find(tail), scenario.graph.find(head)
        one_way = [("direction", index, "forward")] * directed
        scenario = scenario.edited(("add_edge", *ends, cost), *one_way)
    return scenario.with_mass(sources, sinks)


def _with_preset_mass(scenario: Scenario, preset: str) -> Scenario:
    """Replace the mass by a preset, if one is named. It is not normalized, as in the paper."""
    if not preset:
        return scenario
    if preset not in PRESETS:
        raise InputError(f"The mass must be one of {', '.join(PRESETS)}; got {preset!r}.")
    return replace(scenario, mass=PRESETS[preset](scenario.graph), normalize=False)


def _parse_step(entry: dict[str, Any], graphs: dict[str, Scenario]) -> Step:
    graph = entry.pop("graph")
    if graph not in graphs and "=" not in graph:
        raise InputError(f"The graph {graph!r} is neither under [graphs] nor a link.")
    start = graphs.get(graph) or from_query(dict(parse_qsl(graph.rpartition("?")[2])))
    start = _with_preset_mass(start, entry.get("mass", ""))
    start = replace(start, settings=with_stated(start.settings, entry.pop("settings", {})))
    options = tuple(Option(**option) for option in entry.pop("options"))
    step = Step(start=start, options=options, experiment=entry.pop("try"), **entry)
    _check_types(step)
    for option in options:
        _check_types(option)
    if step.view not in VIEWS:
        raise InputError(f"The view must be one of {', '.join(VIEWS)}; got {step.view!r}.")
    if not 1 <= step.answer <= len(options) <= 9:
        raise InputError("The answer must be the number of one of the options, from 1.")
    if "method" in step.controls and "safeguards" in step.controls:
        raise InputError("The controls 'method' and 'safeguards' can conflict. Keep 'method'.")
    for name, offered in step.controls.items():
        if name != ROUTE and step.value(name) not in offered:
            raise InputError(f"The control {name!r} must offer its start, {step.value(name)}.")
        for value in offered:
            step.scenario({name: value})
    for name, value in step.experiment.items():
        if name not in step.controls or (name != ROUTE and value not in step.controls[name]):
            raise InputError(f"`try` sets {name!r} to a value that no control offers.")
    return step


def _check_types(part: Lesson | Step | Option) -> None:
    for key in fields(part):
        value = getattr(part, key.name)
        for kind, wanted in _TYPE_NAMES.items():
            if key.type is kind and type(value) is not kind:
                raise InputError(f"{key.name!r} must be {wanted}; got {value!r}.")
