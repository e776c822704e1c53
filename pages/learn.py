"""The Learn page: lessons in which a student predicts a result and then runs the solver."""

import streamlit as st

from psipm_core import InputError
from psipm_ui.display.page import start_page
from psipm_ui.display.progress import show_progress
from psipm_ui.learn.panel import show_navigation, show_step
from psipm_ui.learn.player import show_step_player
from psipm_ui.learn.state import current_learn_state
from psipm_ui.text.escaping import escape_markdown

workspace, links = start_page("Learn")
state, messages = current_learn_state(), st.container()
if state.error_message:
    messages.warning(escape_markdown(state.error_message))

try:
    with links:
        show_navigation(state)
    outcome = state.outcome()
    text, player = st.columns([1, 2], gap="medium")
    with player:
        show_step_player(state, outcome)
    with text.container(key="lesson"):
        show_step(state, outcome, workspace)
    show_progress(state.workspace, outcome)
except InputError as error:
    messages.error(escape_markdown(f"This lesson cannot be shown. {error}"))
