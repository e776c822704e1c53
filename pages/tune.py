"""The Tune page: see what ρ, δ and C_t do on one graph or a family, and find good values."""

import streamlit as st

from psipm_ui.controls.file_buttons import file_controls
from psipm_ui.controls.graph import graph_controls
from psipm_ui.controls.settings import settings_controls
from psipm_ui.controls.undo import undo_controls
from psipm_ui.display.page import start_page
from psipm_ui.tune.compare import show_comparison
from psipm_ui.tune.diagnose import show_diagnosis
from psipm_ui.tune.recommend import show_recommendation
from psipm_ui.tune.state import current_tune_state
from psipm_ui.tune.sweep import show_sweep

workspace, _ = start_page("Tune")
with st.sidebar:
    graph_controls(workspace)
    file_controls(workspace)
    undo_controls(workspace, *st.columns(2, gap="xsmall"))
    settings_controls(workspace)

state = current_tune_state(workspace.scenario)
if isinstance(state, str):
    st.info(f"There is no problem to tune yet. Set one up in Explore: {state}")
    st.stop()

titles = ["Sweep", "Compare", "Recommend", "Diagnose"]
sweep, compare, recommend, diagnose = st.tabs(titles, key="tab", on_change="rerun")
if sweep.open:
    with sweep:
        show_sweep(workspace, state)
elif compare.open:
    with compare:
        show_comparison(workspace, state)
elif recommend.open:
    with recommend:
        show_recommendation(workspace, state)
else:
    with diagnose:
        show_diagnosis(workspace, state)
