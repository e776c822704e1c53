"""The Explore page's player, with its sliders, their response curves and the mechanism's views."""

from typing import Any

import streamlit as st

from psipm_ui.display.progress import poll_task
from psipm_ui.explore.state import ExploreState, can_trace
from psipm_ui.player.component import serve_folder, show_player, web_component
from psipm_ui.player.geometry import Arrays
from psipm_ui.player.options import PlayerOptions
from psipm_ui.player.plan_change import plan_change_after_edit
from psipm_ui.sliders.mechanism import MAX_ARCS
from psipm_ui.workspace.outcome import Outcome
from psipm_ui.workspace.state import Workspace

VIEWS = ("flow", "matrix", "potentials", "weights", "imbalance")


def show_explore_player(workspace: Workspace, state: ExploreState, outcome: Outcome) -> None:
    header: dict[str, Any] = {"setting": str(state.demonstrations_opened)}
    arrays: Arrays = {}
    if (shown := state.demonstration) and shown.scenario == outcome.scenario:
        header["demonstration"] = {"watch": shown.watch, "view": shown.view, "charts": shown.charts}
    task = state.mechanism_task(outcome)
    if task and (mechanism := task.result()):
        header["mechanism"], arrays["shades"] = mechanism.header, mechanism.shades
    elif outcome.result and not can_trace(outcome):
        header["noMechanism"] = (
            f"Shown only on graphs of up to {MAX_ARCS:,} arcs."
            if outcome.result.iterations
            else "This run took no Newton step."
        )
    elif task and task.cancelled:
        header["noMechanism"] = "The recording of this run was stopped."
    options = PlayerOptions(
        views=VIEWS,
        sliders=True,
        change=plan_change_after_edit(outcome),
        header=header,
        arrays=arrays,
    )
    show_player(workspace, outcome, options, on_request=state.handle_request)
    with st.container():
        if task and not arrays and not task.cancelled:
            poll_task(task, "progress", "Stop recording the matrices.")


def send_response_curves(workspace: Workspace, state: ExploreState, outcome: Outcome) -> None:
    """Send the curves apart from the payload, which would be sent again with every new point."""
    path = state.curve_file.path
    data = {
        "curves": state.curves.update(workspace, outcome),
        "url": serve_folder(path.parent) + path.name,
    }
    with st.container(key="curves"):
        web_component("bridge/curve-updates.js", "")(key="response curves", data=data)
