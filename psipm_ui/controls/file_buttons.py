"""The sidebar's Open, Export and Pin buttons."""

import streamlit as st

from psipm_ui.controls.dialogs import dialog_button
from psipm_ui.controls.export_dialog import export_dialog
from psipm_ui.controls.upload_dialog import open_dialog
from psipm_ui.workspace.outcome import Outcome, setup_prompt
from psipm_ui.workspace.pins import pin
from psipm_ui.workspace.state import Workspace


def file_controls(workspace: Workspace, outcome: Outcome | None = None) -> None:
    """On a page that shows no `outcome`, the scenario is solved only when a button needs it."""
    left, right, last = st.container(key="files").columns([4, 4, 3], gap="xsmall")
    if dialog_button(left, "Open…", "Load your own graph, or a saved scenario."):
        open_dialog(workspace)
    if dialog_button(right, "Export…", "Get a link, files or Python for this run."):
        export_dialog(outcome or workspace.outcome())
    last.button(
        "Pin",
        help="Keep this run, to compare it with others on the Tune page.",
        on_click=lambda: pin(outcome or workspace.outcome()),
        disabled=outcome.result is None if outcome else bool(setup_prompt(workspace.scenario)),
        width="stretch",
    )
