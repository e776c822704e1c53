"""The Explore page: place mass on a graph, change ρ, δ and C_t, and watch PS-IPM converge."""

import streamlit as st

from psipm_ui.controls.file_buttons import file_controls
from psipm_ui.controls.graph import graph_controls
from psipm_ui.controls.mass import mass_controls
from psipm_ui.controls.settings import advanced_controls, method_control
from psipm_ui.display.page import start_page
from psipm_ui.display.progress import show_progress
from psipm_ui.display.reading_warnings import show_reading_warnings
from psipm_ui.explore.player import send_response_curves, show_explore_player
from psipm_ui.explore.run_details import show_notes, show_run_details
from psipm_ui.explore.show_me import show_me_controls
from psipm_ui.explore.state import current_explore_state

workspace, _ = start_page("Explore")
outcome, state = workspace.outcome(), current_explore_state()
show_explore_player(workspace, state, outcome)

with st.sidebar:
    graph_controls(workspace)
    file_controls(workspace, outcome)
    mass_controls(workspace)
    method_control(workspace)
    show_me_controls(workspace, state)
    advanced_controls(workspace)

send_response_curves(workspace, state, outcome)
with st.container():
    show_progress(workspace, outcome)
    show_reading_warnings(outcome)
    if outcome.result:
        show_run_details(outcome.result)
    show_notes(outcome)
