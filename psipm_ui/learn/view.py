"""Pack what the lesson page shows, for the app and for a published site alike.

`player/web/lessons/view.js` unpacks a view, and documents every field.
"""

import json
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from psipm_core import InputError, Settings
from psipm_core.formatting import format_cost, format_number
from psipm_core.settings import DECLARED, changed_values
from psipm_ui.learn.expressions import Facts, fill_in
from psipm_ui.learn.facts import Run, facts_of, first_run, true_options
from psipm_ui.learn.figures.registry import build_figure
from psipm_ui.learn.lesson import ROUTE, SIZE, Step, lesson_files, read_lesson, setting_value
from psipm_ui.learn.manual_routing import ManualRouting
from psipm_ui.learn.markup import formula_html, glossary, line_html, text_html
from psipm_ui.learn.position import Position
from psipm_ui.player.frames import to_float32
from psipm_ui.player.options import PlayerOptions
from psipm_ui.player.payload import pack
from psipm_ui.text.setting_labels import format_setting
from psipm_ui.workspace.outcome import Outcome

Data = dict[str, Any]
_cached_figure = lru_cache(maxsize=32)(build_figure)


def course_data() -> Data:
    """The list of lessons, and the glossary."""
    lessons = []
    for name, path in lesson_files().items():
        try:
            lesson = read_lesson(path)
            title, steps = lesson.title, [step.title for step in lesson.steps]
        except InputError:
            title, steps = f"{path.name} (faulty)", [path.name]
        lessons.append({"name": name, "title": title, "steps": steps})
    return {"lessons": lessons, "glossary": _glossary_data()}


@lru_cache(maxsize=1)
def _glossary_data() -> list[Data]:
    return [{"name": term.name, "meaning": line_html(term.meaning)} for term in glossary()]


def pack_view(
    position: Position, outcome: Outcome, run: Run | None, extra: Data | None = None
) -> bytes:
    """The text and the player's payload for a position. `run` is None while it is being solved."""
    routing = position.routing
    finished = run and position.changed and (routing is None or routing.done)
    view = {
        "place": place_data(position),
        "step": _step_data(position),
        "settings": _settings_html(position),
        "moves": routing and _moves(routing),
        "feedback": _feedback(position, run) if run and finished else None,
    }
    return _join(view | (extra or {}), _player_payload(position, outcome, run))


def pack_error(position: Position, message: str, extra: Data) -> bytes:
    """A view that only says why the position cannot be shown."""
    return _join({"place": place_data(position), "error": message} | extra, b"")


def place_data(position: Position) -> Data:
    try:
        choices = position.choices
    except (ValueError, KeyError):  # the lesson's file has changed since the controls were set
        choices = {}
    return {"lesson": position.name, "step": position.number, "choices": choices}


def _join(view: Data, payload: bytes) -> bytes:
    text = json.dumps(view, allow_nan=False, separators=(",", ":")).encode()
    return len(text).to_bytes(4, "little") + text + payload


def _step_data(position: Position) -> Data:
    lesson, step = position.lesson, position.step
    is_first, is_last = position.number == 1, position.number == len(lesson.steps)
    return _step_text(step) | {
        "assumes": line_html(lesson.assumes) if is_first else "",
        "learned": [line_html(line) for line in lesson.learned if is_last],
        "commentary": lesson.commentary,
        "experiment": position.experiment.choices,
    }


@lru_cache(maxsize=64)
def _step_text(step: Step) -> Data:
    facts = facts_of(step, first_run(step))
    return {
        "title": line_html(step.title),
        "text": text_html(fill_in(step.text, facts), link_terms=True),
        "formula": step.formula and formula_html(step.formula),
        "question": line_html(fill_in(step.question, facts)),
        "options": [line_html(option.text) for option in step.options],
        "controls": [_control(step, name) for name in step.controls if name != ROUTE],
        "pictures": _pictures(step),
    }


def _pictures(step: Step) -> list[str]:
    """What a phone can show, one at a time. The first is what the step is most about."""
    if step.figure == "none":
        return ["graph"]
    is_about_graph = step.figure == "charts" and step.view != "flow"
    return ["graph", "figure"] if is_about_graph else ["figure", "graph"]


def _control(step: Step, name: str) -> Data:
    offered = step.controls[name]
    if name in DECLARED:
        label, meaning = DECLARED[name].label, DECLARED[name].meaning
    elif name == SIZE:
        label, meaning = "Nodes", "About how many nodes to generate."
    else:
        label, meaning = "Cost of {}–{}".format(*name.split()[1:]), "For each unit of mass."
    labels = [format_setting(name, v) if name in DECLARED else format_number(v, 6) for v in offered]
    start = offered.index(step.value(name))
    return {"name": name, "label": label, "help": meaning, "values": labels, "start": start}


def _settings_html(position: Position) -> str:
    """Every setting of the run that is not at its default, so that none is hidden."""
    settings = position.scenario.settings
    names = [name for name in changed_values(settings, Settings()) if name != "safeguards"]
    line = " · ".join(
        f"{DECLARED[name].label}: {format_setting(name, setting_value(settings, name))}"
        for name in names
    )
    return line and text_html(f"Settings of this run. {line}", link_terms=True)


def _moves(routing: ManualRouting) -> list[Data]:
    graph, verb = routing.scenario.graph, "Start at" if routing.at is None else "To"
    return [
        {"node": node, "label": f"{verb} {graph.node_name(node)}", "route": routing.to(node).names}
        for node in routing.new_choices
    ]


def _feedback(position: Position, run: Run) -> Data:
    """What the run did. A prediction is judged only if the controls are as the question asks."""
    step = position.step
    facts: Facts = facts_of(step, run, position.routing)
    happened = next(iter(true_options(step, facts)), None)
    is_judged = happened and position.changed == position.experiment.changed
    return {
        "told": text_html(fill_in(f"{step.told} {happened.because if happened else ''}", facts)),
        "right": step.options.index(happened) + 1 if happened and is_judged else None,
        "whyNot": [line_html(fill_in(each.why_not, facts)) for each in step.options if is_judged],
    }


def _player_payload(position: Position, outcome: Outcome, run: Run | None) -> bytes:
    step, routing, key = position.step, position.routing, f"{position.name} {position.number}"
    header: Data = {
        "setting": key,
        "lineage": f"{key} {position.changed.get(SIZE, '')}",
        "canvas": False,
        "notice": "",
        "title": "No answer" if run else step.title,  # a run's cost replaces it
        "exhibit": run and _cached_figure(step.figure, run),
    }
    options = PlayerOptions(
        tools=("pan",),
        views=tuple(dict.fromkeys((step.view, "flow"))),
        charts=step.figure == "charts",
        autoplay=False,
        header=header,
    )
    if routing is None:
        return pack(outcome, options)
    # Show the student's routes instead of the solver's, which would reveal the answer.
    header |= {
        "title": f"Your cost = {format_cost(routing.cost)}",
        "status": "manual",
        "notice": routing.hint,
        "selection": None if routing.at is None else {"node": routing.at},
        "litScale": float(np.abs(routing.scenario.moved_mass.source).sum()),
    }
    larger, opposite = map(to_float32, routing.flows)
    options = replace(options, tools=("walk",), arrays={"lit": larger, "litOpposite": opposite})
    return pack(Outcome(outcome.scenario), options)
