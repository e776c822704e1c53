"""Show the progress of a background task, with buttons to cancel and restart it."""

import time
from typing import Any, Protocol

import streamlit as st

from psipm_core import Status
from psipm_ui.controls.dialogs import dialog_is_open
from psipm_ui.workspace.outcome import CANCELLED_BEFORE_START, Outcome
from psipm_ui.workspace.tasks import Task


class Solver(Protocol):
    def solve_again(self) -> None: ...


def show_progress(solver: Solver, outcome: Outcome) -> None:
    if outcome.task:
        poll_task(outcome.task, "progress", "Stop after this iteration, and play the run so far.")
    elif outcome.prompt == CANCELLED_BEFORE_START or (
        outcome.result and outcome.result.status == Status.CANCELLED
    ):
        with st.container(key="progress", horizontal=True, horizontal_alignment="right"):
            st.button("Solve again", on_click=solver.solve_again, help="Restart the cancelled run.")


@st.fragment(run_every=0.3)
def poll_task(task: Task[Any], key: str, cancel_help: str) -> None:
    """Show progress until the task ends, and then run the page again."""
    rerun_if_done(task)
    progress_bar(task, key, cancel_help)


def rerun_if_done(task: Task[Any]) -> None:
    """An open dialog is left alone. The page runs again when the dialog is closed."""
    if task.done() and not dialog_is_open():
        st.rerun()


def progress_bar(task: Task[Any], key: str, cancel_help: str) -> None:
    with st.container(key=key, horizontal=True, vertical_alignment="center"):
        if task.done() and dialog_is_open():
            st.progress(1.0, "Finished. The result appears when you close the dialog.")
            return
        st.progress(
            min(task.progress, 1.0), f"{task.caption} · {time.monotonic() - task.started_at:.0f} s"
        )
        st.button(
            "Cancel", f"cancel {key}", cancel_help, on_click=task.cancel, disabled=task.cancelled
        )
