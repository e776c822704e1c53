"""Live progress of long work, and the buttons that stop and restart it."""

import time
from typing import Any

import streamlit as st

from psipm_core import Status
from psipm_ui.workspace.outcome import NOT_BEGUN, Outcome
from psipm_ui.workspace.state import Workspace
from psipm_ui.workspace.tasks import Task


def show_progress(workspace: Workspace, outcome: Outcome) -> None:
    if outcome.job:
        watch(outcome.job, "progress", "Stop after this iteration, and play the run so far.")
    elif outcome.prompt == NOT_BEGUN or (
        outcome.result and outcome.result.status == Status.CANCELLED
    ):
        with st.container(key="progress", horizontal=True, horizontal_alignment="right"):
            st.button(
                "Solve again", on_click=workspace.solve_again, help="Restart the cancelled run."
            )


@st.fragment(run_every=0.3)
def watch(task: Task[Any], key: str, cancelling: str) -> None:
    """Show progress until the task ends, and then run the page again."""
    if task.done():
        st.rerun()
    progress_bar(task, key, cancelling)


def progress_bar(task: Task[Any], key: str, cancelling: str) -> None:
    with st.container(key=key, horizontal=True, vertical_alignment="center"):
        st.progress(min(task.share, 1.0), f"{task.caption} · {time.monotonic() - task.began:.0f} s")
        st.button(
            "Cancel", f"cancel {key}", cancelling, on_click=task.cancel, disabled=task.cancelled
        )
