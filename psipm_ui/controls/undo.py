"""The Undo and Redo buttons."""

from streamlit.delta_generator import DeltaGenerator

from psipm_ui.workspace.state import Workspace


def undo_controls(workspace: Workspace, left: DeltaGenerator, right: DeltaGenerator) -> None:
    for container, label, meaning, action, steps in (
        (left, "Undo", "Take back the last change.", workspace.undo, workspace.past),
        (right, "Redo", "Make the change again.", workspace.redo, workspace.future),
    ):
        container.button(label, help=meaning, on_click=action, disabled=not steps, width="stretch")
