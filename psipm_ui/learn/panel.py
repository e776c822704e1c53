"""A step's words and controls: read, predict, try, and be told what happened."""

from functools import partial
from typing import Any

import streamlit as st

from psipm_core import InputError
from psipm_core.formatting import short
from psipm_core.settings import DECLARED
from psipm_ui.controls.binding import bind
from psipm_ui.controls.share_link import show_link
from psipm_ui.display.page import go_to
from psipm_ui.learn.expressions import Facts, fill_in
from psipm_ui.learn.facts import borne_out, facts_of, first_run
from psipm_ui.learn.lesson import ROUTE, SIZE, lesson_files, read_lesson
from psipm_ui.learn.manual_routing import Walk
from psipm_ui.learn.state import Reader
from psipm_ui.text.escaping import as_text
from psipm_ui.text.setting_labels import describe
from psipm_ui.workspace.input_errors import attempt
from psipm_ui.workspace.outcome import Outcome
from psipm_ui.workspace.state import Workspace
from psipm_ui.workspace.url import link_with


def show_contents(reader: Reader) -> None:
    """The choice of lesson, and the way from step to step."""
    titles = {}
    for number, (name, path) in enumerate(lesson_files().items(), 1):
        try:
            titles[name] = f"{number}. {read_lesson(path).title}"
        except InputError:
            titles[name] = f"{number}. {path.name} (faulty)"
    st.space("stretch")
    st.selectbox(
        "Lesson",
        list(titles),
        format_func=titles.__getitem__,
        label_visibility="collapsed",
        width=250,
        **bind("lesson choice", reader.name, reader.go),
    )
    for label, by, key in (("Back", -1, "PageUp"), ("Next", 1, "PageDown")):
        there = reader.neighbour(by)
        st.button(
            label,
            help=f"Go one step {'on' if by > 0 else 'back'}.",
            on_click=partial(reader.go, *there) if there else None,
            disabled=there is None,
            shortcut=key,
        )


def show_step(reader: Reader, outcome: Outcome, own: Workspace) -> None:
    """`own` is the visitor's workspace in Explore."""
    step, walk = reader.step, reader.walk
    opening = facts_of(step, first_run(step))
    st.caption(f"Step {reader.number} of {len(reader.lesson.steps)}")
    st.subheader(step.title, anchor=False)
    st.markdown(fill_in(step.text, opening))
    if step.formula:
        st.latex(step.formula)
    st.markdown(f"**{fill_in(step.question, opening)}**")
    if reader.guess is None and not reader.turned:
        _options(reader)
    else:
        if reader.guess:
            st.caption(f"You predict: {step.options[reader.guess - 1].text}")
        _controls(reader, walk)
        if (run := reader.run_of(outcome)) and reader.turned and (walk is None or walk.done):
            _verdict(reader, facts_of(step, run, walk))
    with st.container(horizontal=True, gap="small"):
        if st.button("Open in Explore", type="tertiary", help="Go on from this very run."):
            own.open(outcome.scenario)
            go_to("Explore")
        with st.popover("Link to this step", type="tertiary", help="An address to hand out."):
            show_link(link_with({"lesson": reader.name, "step": str(reader.number)}))


def _options(reader: Reader) -> None:
    with st.container(key="options", gap="xsmall"):
        for number, option in enumerate(reader.step.options, 1):
            st.button(
                option.text,
                key=f"option {number}",
                on_click=partial(setattr, reader, "guess", number),
                shortcut=str(number),
                width="stretch",
                wrap=True,
            )


def _controls(reader: Reader, walk: Walk | None) -> None:
    step = reader.step
    if walk:
        _route_buttons(reader, walk)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for name in (name for name in step.controls if name != ROUTE):
            _control(reader, name)
        tried = all(reader.turned.get(n, step.value(n)) == v for n, v in step.experiment.items())
        st.button(
            "Start again" if tried else "Try it",
            key="try",
            type="secondary" if tried or walk else "primary",
            help="Go back to the start."
            if tried
            else "Make the change that the question asks about.",
            on_click=lambda: _try(reader, again=tried),
            shortcut="T",
        )


def _try(reader: Reader, *, again: bool) -> None:
    reader.turned = {}
    if not again:
        attempt(lambda: reader.turn(reader.step.experiment))


def _control(reader: Reader, name: str) -> None:
    offered = reader.step.controls[name]
    if name in DECLARED:
        label, meaning = DECLARED[name].label, DECLARED[name].meaning
    elif name == SIZE:
        label, meaning = "Nodes", "About how many nodes to generate."
    else:
        label, meaning = "Cost of {}–{}".format(*name.split()[1:]), "For each unit of mass."

    def say(index: int) -> str:
        return describe(name, offered[index]) if name in DECLARED else short(offered[index], 6)

    now = offered.index(reader.turned.get(name, reader.step.value(name)))
    key = f"{reader.name} {reader.number} {name}"
    bound: Any = bind(key, now, lambda index: reader.turn({name: offered[index]}))
    st.segmented_control(
        label, range(len(offered)), required=True, format_func=say, help=meaning, **bound
    )


def _route_buttons(reader: Reader, walk: Walk) -> None:
    graph = walk.scenario.graph
    with st.container(horizontal=True, gap="xsmall"):
        for node, edge in walk.choices.items():
            name = as_text(graph.node_name(node))
            st.button(
                f"Start at {name}" if edge is None else f"To {name}",
                help="Or click the node on the stage.",
                on_click=partial(attempt, partial(reader.walk_to, node)),
                type="primary",
            )
        if walk.trail:
            shorter = {ROUTE: walk.names.rpartition(" ")[0]}
            st.button("Undo", help="Take back one move.", on_click=partial(reader.turn, shorter))
            st.button(
                "Clear", help="Remove all your routes.", on_click=partial(reader.turn, {ROUTE: ""})
            )


def _verdict(reader: Reader, facts: Facts) -> None:
    """What is said follows from the run, wherever the controls have been put."""
    step = reader.step
    words = fill_in(step.told, facts)
    happened = next(iter(borne_out(step, facts)), None)
    if happened is None:
        st.info(words)
        return
    words += f" {fill_in(happened.because, facts)}"
    # A prediction is about the experiment that the question names, and no other.
    asked = {name: value for name, value in step.experiment.items() if value != step.value(name)}
    if reader.guess is None or reader.turned != asked:
        st.info(words)
    elif happened is step.options[reader.guess - 1]:
        st.success(f"**As you predicted.** {words}")
    else:
        st.warning(f"**Not this time.** {words}")
