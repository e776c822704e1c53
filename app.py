"""The Explore page: place mass on a graph, change ρ, δ and C_t, and watch PS-IPM converge."""

import streamlit as st

from psipm_ui.controls.file_buttons import file_controls
from psipm_ui.controls.graph import graph_controls
from psipm_ui.controls.mass import mass_controls
from psipm_ui.controls.settings import settings_controls
from psipm_ui.display.page import start_page
from psipm_ui.display.progress import show_progress
from psipm_ui.explore.run_details import show_notes, show_run_details
from psipm_ui.player.component import show_player
from psipm_ui.player.options import PlayerOptions
from psipm_ui.player.plan_change import plan_change_after_edit

workspace, _ = start_page("Explore")
outcome = workspace.outcome()
show_player(workspace, outcome, PlayerOptions(change=plan_change_after_edit(outcome)))

with st.sidebar:
    graph_controls(workspace)
    file_controls(workspace, outcome)
    mass_controls(workspace)
    settings_controls(workspace)

with st.container():
    show_progress(workspace, outcome)
    if outcome.result:
        show_run_details(outcome.result)
    show_notes(outcome)
