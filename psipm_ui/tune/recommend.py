"""The Recommend tab: search for the fastest settings within a time budget."""

from functools import partial

import streamlit as st

from psipm_core import Recommendation, Settings
from psipm_core.tuning.search import search
from psipm_core.tuning.trial import TrialRunner
from psipm_ui.display.charts import PALETTE, show_chart
from psipm_ui.display.progress import poll_task
from psipm_ui.text.setting_labels import format_differences
from psipm_ui.tune.state import TuneState
from psipm_ui.workspace.limits import current_limits
from psipm_ui.workspace.state import Workspace
from psipm_ui.workspace.tasks import Task

BUDGETS = (3, 10, 30, 120, 600)  # seconds
SECONDS_PER_ARC = 4e-4  # about forty solves, enough to search and then to time the best again


def show_recommendation(workspace: Workspace, state: TuneState) -> None:
    st.markdown(
        "Search Cₜ, the linear solver, ρ and δ for the fastest certified answer on this problem. "
        "The best settings and the defaults are then timed again, to tell a gain from noise."
    )
    task = state.search_task
    budgets = [seconds for seconds in BUDGETS if seconds < current_limits().seconds]
    enough = max(BUDGETS[1], SECONDS_PER_ARC * state.problem.arcs)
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
            on_click=lambda: _start(state, workspace.scenario.settings, budget or usual),
            disabled=bool(task and not task.done()),
        )
    if task and not task.done():
        poll_task(task, "searching", "Stop the search.")
    elif task and (found := task.result()):
        _show(workspace, found)
    elif task:
        st.info("The search was stopped before it had an answer.")


def _start(state: TuneState, settings: Settings, budget: float) -> None:
    def work(task: Task[Recommendation]) -> Recommendation:
        task.caption = "Searching, then timing again"
        runner = TrialRunner(state.problem, task.tuning_solve)
        return search(runner, settings, budget, partial(setattr, task, "progress"))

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
        repeats = {"Candidate": found.candidate_seconds, "Defaults": found.default_seconds}
        if found.default_seconds:
            traces = [
                {
                    "x": times,
                    "y": [name] * len(times),
                    "mode": "markers",
                    "marker": {"size": 12, "opacity": 0.55, "color": colour},
                }
                for colour, (name, times) in zip(PALETTE, repeats.items(), strict=False)
            ]
            axis = {"title": "Seconds, a dot for each repeated run", "rangemode": "tozero"}
            show_chart(traces, "The repeated runs", 170, xaxis=axis, showlegend=False)
