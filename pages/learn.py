"""Learn: lessons that run on the live solver."""

import streamlit as st

from psipm_core import InputError
from psipm_ui.display.page import start_page
from psipm_ui.display.progress import show_progress
from psipm_ui.learn.panel import show_contents, show_step
from psipm_ui.learn.player import show_step_player
from psipm_ui.learn.state import current_reader
from psipm_ui.text.escaping import as_text

workspace, links = start_page("Learn")
reader, faults = current_reader(), st.container()
if reader.fault:
    faults.warning(as_text(reader.fault))

try:
    with links:
        show_contents(reader)
    outcome = reader.outcome()
    words, player = st.columns([1, 2], gap="medium")
    with player:
        show_step_player(reader, outcome)
    with words.container(key="lesson"):
        show_step(reader, outcome, workspace)
    show_progress(reader.workspace, outcome)
except InputError as error:
    faults.error(as_text(f"This lesson cannot be shown. {error}"))
