"""The Plan page: who ships what to whom, where capacity would help, and what edits changed."""

from functools import partial

import streamlit as st

from psipm_ui.controls.file_buttons import file_controls
from psipm_ui.controls.graph import graph_controls
from psipm_ui.controls.mass import mass_controls
from psipm_ui.display.page import start_page
from psipm_ui.display.progress import show_progress
from psipm_ui.display.reading_warnings import show_reading_warnings
from psipm_ui.plan.baseline import baseline_button, show_changes
from psipm_ui.plan.panel import show_panel
from psipm_ui.plan.player import show_plan_player
from psipm_ui.plan.report import report_button
from psipm_ui.plan.state import current_plan_state
from psipm_ui.plan.tabs.bottlenecks import show_bottlenecks
from psipm_ui.plan.tabs.network import show_network
from psipm_ui.plan.tabs.optimality import show_optimality
from psipm_ui.plan.tabs.routes import show_distances, show_routes
from psipm_ui.plan.tabs.shipments import show_shipments
from psipm_ui.plan.tabs.sites import show_sites

workspace, _ = start_page("Plan")
state = current_plan_state()
outcome = state.solver.outcome(workspace.scenario)
baseline_outcome = state.baseline_outcome(workspace.scenario)
analysis, baseline = state.analysis_of(outcome), state.analysis_of(baseline_outcome)

stage, panel = st.container(key="plan_columns").columns([8, 3])
with stage:
    show_plan_player(workspace, outcome, analysis, baseline)
with panel:
    with st.container(horizontal=True, gap="xsmall"):
        baseline_button(workspace, analysis)
        report_button(analysis, baseline or baseline_outcome)
    show_panel(workspace, state, outcome)

with st.sidebar:
    graph_controls(workspace)
    file_controls(workspace, analysis.outcome if analysis else outcome)
    mass_controls(workspace)

with st.container():
    if baseline_outcome and outcome.answer:
        show_progress(state.baseline_solver, baseline_outcome)
    else:
        show_progress(state.solver, outcome)
    show_reading_warnings(outcome)
if analysis:
    tabs = {
        "Who ships to whom": partial(show_shipments, analysis),
        "Sites": partial(show_sites, analysis),
        "Bottlenecks": partial(show_bottlenecks, workspace, analysis),
        "Changes": partial(show_changes, workspace, analysis, baseline),
        "Routes": partial(show_routes, analysis, workspace.selection),
        "Distances": partial(show_distances, analysis, workspace.selection),
        "Why it is optimal": partial(show_optimality, analysis),
        "Network": partial(show_network, analysis),
    }
    for tab, show in zip(
        st.tabs(list(tabs), key="details", on_change="rerun"), tabs.values(), strict=True
    ):
        if tab.open:
            with tab:
                show()
