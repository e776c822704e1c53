"""The Plan page: see who ships what to whom, and how an edit changes the plan."""

import streamlit as st

from psipm_ui.controls.file_buttons import file_controls
from psipm_ui.controls.graph import graph_controls
from psipm_ui.controls.mass import mass_controls
from psipm_ui.display.page import start_page
from psipm_ui.display.progress import show_progress
from psipm_ui.plan.network import show_network
from psipm_ui.plan.optimality import show_optimality
from psipm_ui.plan.panel import show_panel
from psipm_ui.plan.player import show_plan_player
from psipm_ui.plan.routes import show_distances, show_routes
from psipm_ui.plan.shipments import show_shipments
from psipm_ui.plan.sites import show_sites
from psipm_ui.plan.state import current_plan_state

workspace, _ = start_page("Plan")
outcome, state = workspace.outcome(), current_plan_state()
analysis = state.analysis_of(outcome)

stage, panel = st.container(key="plan_columns").columns([8, 3])
with stage:
    show_plan_player(workspace, outcome, analysis)
with panel:
    show_panel(workspace, state, outcome)

with st.sidebar:
    graph_controls(workspace)
    file_controls(workspace, analysis.outcome if analysis else outcome)
    mass_controls(workspace)

with st.container():
    show_progress(workspace, outcome)
if analysis:
    titles = ["Who ships to whom", "Sites", "Routes", "Distances", "Why it is optimal", "Network"]
    shipments, sites, routes, distances, optimality, network = st.tabs(
        titles, key="details", on_change="rerun"
    )
    if shipments.open:
        with shipments:
            show_shipments(analysis)
    elif sites.open:
        with sites:
            show_sites(analysis)
    elif routes.open:
        with routes:
            show_routes(analysis, workspace.selection)
    elif distances.open:
        with distances:
            show_distances(analysis, workspace.selection)
    elif optimality.open:
        with optimality:
            show_optimality(analysis)
    else:
        with network:
            show_network(analysis)
