"""The Recommend tab: search for the fastest settings within a time budget."""

import math
from functools import partial

import streamlit as st

from psipm_core import InputError, Problem, Recommendation, Settings
from psipm_core.tuning.instances import Problems
from psipm_core.tuning.recommending import search_problems, split
from psipm_core.tuning.reports.figure import Axis, Chart, Panel, Point, Series
from psipm_core.tuning.reports.labels import problems_label, shared_settings
from psipm_core.tuning.search import defaults_for
from psipm_ui.display.progress import poll_task
from psipm_ui.text.setting_labels import format_differences
from psipm_ui.text.wording import for_page
from psipm_ui.tune.figures import show_figure
from psipm_ui.tune.options import problem_options
from psipm_ui.tune.problems import chosen_problems, source_control
from psipm_ui.tune.state import TuneState
from psipm_ui.workspace.limits import current_limits
from psipm_ui.workspace.state import Workspace
from psipm_ui.workspace.tasks import Task

BUDGETS = (3, 10, 30, 120, 600)  # seconds
ARCS_PER_NODE = 5  # typical of the generated families
SECONDS_PER_ARC = 4e-4  # about forty solves, enough to search and then to time the best again


def show_recommendation(workspace: Workspace, state: TuneState) -> None:
    source_control(problem_options(), saved=False)
    with st.container():
        problems = chosen_problems(problem_options(), state)
    if problems is None:
        return
    try:
        size = _size(problems)
    except InputError as error:
        st.info(for_page(error))
        return
    again = "again" if isinstance(problems, Problem) else "on problems that the search never saw"
    st.markdown(
        "Search Cₜ, the linear solver, ρ and δ for the fastest certified answer. The best settings "
        f"and the defaults are then timed {again}, to tell a gain from noise."
    )
    settings = workspace.scenario.settings
    if state.searched != (searched := (problems, defaults_for(settings))):
        if state.search_task:
            state.search_task.cancel()
        state.searched, state.search_task = searched, None
    task = state.search_task
    budgets = [seconds for seconds in BUDGETS if seconds < current_limits().seconds]
    enough = max(BUDGETS[1], SECONDS_PER_ARC * size)
    usual = next((seconds for seconds in budgets if seconds >= enough), budgets[-1])
    with st.container(horizontal=True, vertical_alignment="bottom"):
        budget = st.segmented_control(
            "Budget",
            budgets,
            default=usual,
            required=True,
            format_func="{} s".format,
            help="The time to spend solving, repeated runs included.",
        )
        st.button(
            "Search",
            type="primary",
            help="The method, the tolerance and the limits stay as they are.",
            on_click=lambda: _start(state, problems, settings, budget or usual),
            disabled=bool(task and not task.done()),
        )
    if task and not task.done():
        poll_task(task, "searching", "Stop the search.")
    elif task and (found := task.result()):
        _show(workspace, found)
    elif task:
        st.info("The search was stopped before it had an answer.")


def _size(problems: Problems) -> int:
    """About how many arcs the search has to solve for each setting."""
    if isinstance(problems, Problem):
        return problems.arcs
    return sum(each.arcs or ARCS_PER_NODE * (each.size or 0) for each, _ in split(problems)[0])


def _start(state: TuneState, problems: Problems, settings: Settings, budget: float) -> None:
    def work(task: Task[Recommendation]) -> Recommendation:
        task.caption = "Searching, then timing again"
        on_run = partial(setattr, task, "progress")
        return search_problems(problems, settings, budget, on_run, task.tuning_solve)

    state.search_task = Task(work)


def _show(workspace: Workspace, found: Recommendation) -> None:
    with st.container(border=True):
        if found.candidate and found.candidate != found.defaults:
            st.markdown(
                f"The fastest of {found.tried} tried differs from the defaults in "
                f"**{format_differences(found.candidate, found.defaults)}**."
            )
        (st.success if found.confirmed else st.info)(found.message)
        if found.candidate:
            st.button(
                "Apply" if found.confirmed else "Use the defaults",
                type="primary" if found.confirmed else "secondary",
                help="Use these settings. Undo restores the previous ones.",
                on_click=partial(workspace.change, settings=found.settings),
                disabled=workspace.scenario.settings == found.settings,
            )
        if found.default_seconds:
            show_figure(_times_chart(found), "recommendation", 260)


def _times_chart(found: Recommendation) -> Chart:
    changes = format_differences(found.candidate or found.defaults, found.defaults)
    times = {"Defaults": found.default_seconds, changes: found.candidate_seconds}
    series = (
        Series(name, tuple(Point(n, t, n) for n, t in enumerate(seconds, 1)), joined=False)
        for name, seconds in times.items()
    )
    caption = f"The defaults: {shared_settings([found.defaults])}"
    if found.confirmed_on:
        caption = (
            f"Searched on: {problems_label(found.searched_on)} "
            f"Timed here: {problems_label(found.confirmed_on)} {caption}"
        )
    if math.inf in found.default_seconds + found.candidate_seconds:
        caption += " A cross above the plot is a run that is not certified."
    x = Axis("Problem that the search never saw" if found.confirmed_on else "Repeated run")
    panel = Panel(Axis("Total time (s)"), tuple(series))
    return Chart("The best settings of the search, and the defaults", caption, x, (panel,))
