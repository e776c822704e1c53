"""The text and controls of a lesson's step: the question, the prediction and the feedback."""

from functools import partial
from typing import Any

import streamlit as st

from psipm_core import InputError
from psipm_core.formatting import format_number
from psipm_core.settings import DECLARED
from psipm_ui.controls.binding import bind
from psipm_ui.controls.share_link import show_link
from psipm_ui.display.page import go_to
from psipm_ui.learn.expressions import Facts, fill_in
from psipm_ui.learn.facts import facts_of, first_run, true_options
from psipm_ui.learn.lesson import ROUTE, SIZE, lesson_files, read_lesson
from psipm_ui.learn.manual_routing import ManualRouting
from psipm_ui.learn.state import LearnState
from psipm_ui.text.escaping import escape_markdown
from psipm_ui.text.setting_labels import format_setting
from psipm_ui.workspace.input_errors import run_or_report
from psipm_ui.workspace.outcome import Outcome
from psipm_ui.workspace.state import Workspace
from psipm_ui.workspace.url import link_with


def show_navigation(state: LearnState) -> None:
    """Show the choice of lesson, and the Back and Next buttons."""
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
        **bind("lesson choice", state.name, state.go_to_step),
    )
    for label, by, key in (("Back", -1, "PageUp"), ("Next", 1, "PageDown")):
        target = state.neighbour(by)
        st.button(
            label,
            help=f"Go one step {'forward' if by > 0 else 'back'}.",
            on_click=partial(state.go_to_step, *target) if target else None,
            disabled=target is None,
            shortcut=key,
        )


def show_step(state: LearnState, outcome: Outcome, explore_workspace: Workspace) -> None:
    """Show the current step. "Open in Explore" copies its scenario to `explore_workspace`."""
    step, routing = state.step, state.routing
    initial_facts = facts_of(step, first_run(step))
    st.caption(f"Step {state.number} of {len(state.lesson.steps)}")
    st.subheader(step.title, anchor=False)
    st.markdown(fill_in(step.text, initial_facts))
    if step.formula:
        st.latex(step.formula)
    st.markdown(f"**{fill_in(step.question, initial_facts)}**")
    if state.guess is None and not state.changed_controls:
        _prediction_buttons(state)
    else:
        if state.guess:
            st.caption(f"You predict: {step.options[state.guess - 1].text}")
        _controls(state, routing)
        if (
            (run := state.run_of(outcome))
            and state.changed_controls
            and (routing is None or routing.done)
        ):
            _show_feedback(state, facts_of(step, run, routing))
    with st.container(horizontal=True, gap="small"):
        if st.button(
            "Open in Explore",
            type="tertiary",
            help="Open this graph and these settings on the Explore page.",
        ):
            explore_workspace.open(outcome.scenario)
            go_to("Explore")
        with st.popover("Link to this step", type="tertiary", help="A link to give to students."):
            show_link(link_with({"lesson": state.name, "step": str(state.number)}))


def _prediction_buttons(state: LearnState) -> None:
    with st.container(key="options", gap="xsmall"):
        for number, option in enumerate(state.step.options, 1):
            st.button(
                option.text,
                key=f"option {number}",
                on_click=partial(setattr, state, "guess", number),
                shortcut=str(number),
                width="stretch",
                wrap=True,
            )


def _controls(state: LearnState, routing: ManualRouting | None) -> None:
    step = state.step
    if routing:
        _route_buttons(state, routing)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for name in (name for name in step.controls if name != ROUTE):
            _control(state, name)
        tried = all(
            state.changed_controls.get(n, step.value(n)) == v for n, v in step.experiment.items()
        )
        st.button(
            "Start again" if tried else "Try it",
            key="try",
            type="secondary" if tried or routing else "primary",
            help="Go back to the start."
            if tried
            else "Make the change that the question asks about.",
            on_click=lambda: _try(state, again=tried),
            shortcut="T",
        )


def _try(state: LearnState, *, again: bool) -> None:
    state.changed_controls = {}
    if not again:
        run_or_report(lambda: state.set_controls(state.step.experiment))


def _control(state: LearnState, name: str) -> None:
    offered = state.step.controls[name]
    if name in DECLARED:
        label, meaning = DECLARED[name].label, DECLARED[name].meaning
    elif name == SIZE:
        label, meaning = "Nodes", "About how many nodes to generate."
    else:
        label, meaning = "Cost of {}–{}".format(*name.split()[1:]), "For each unit of mass."

    def format_option(index: int) -> str:
        return (
            format_setting(name, offered[index])
            if name in DECLARED
            else format_number(offered[index], 6)
        )

    now = offered.index(state.changed_controls.get(name, state.step.value(name)))
    key = f"{state.name} {state.number} {name}"
    bound: Any = bind(key, now, lambda index: state.set_controls({name: offered[index]}))
    st.segmented_control(
        label, range(len(offered)), required=True, format_func=format_option, help=meaning, **bound
    )


def _route_buttons(state: LearnState, routing: ManualRouting) -> None:
    graph = routing.scenario.graph
    with st.container(horizontal=True, gap="xsmall"):
        for node, edge in routing.choices.items():
            name = escape_markdown(graph.node_name(node))
            st.button(
                f"Start at {name}" if edge is None else f"To {name}",
                help="Or click the node in the graph.",
                on_click=partial(run_or_report, partial(state.extend_route, node)),
                type="primary",
            )
        if routing.visited:
            shorter = {ROUTE: routing.names.rpartition(" ")[0]}
            st.button(
                "Undo", help="Undo the last move.", on_click=partial(state.set_controls, shorter)
            )
            st.button(
                "Clear",
                help="Remove all your routes.",
                on_click=partial(state.set_controls, {ROUTE: ""}),
            )


def _show_feedback(state: LearnState, facts: Facts) -> None:
    """Explain the current run, and say whether the prediction was right."""
    step = state.step
    words = fill_in(step.told, facts)
    happened = next(iter(true_options(step, facts)), None)
    if happened is None:
        st.info(words)
        return
    words += f" {fill_in(happened.because, facts)}"
    # Judge the prediction only if the controls are set as the question asks.
    asked = {name: value for name, value in step.experiment.items() if value != step.value(name)}
    if state.guess is None or state.changed_controls != asked:
        st.info(words)
    elif happened is step.options[state.guess - 1]:
        st.success(f"**As you predicted.** {words}")
    else:
        st.warning(f"**Not this time.** {words}")
