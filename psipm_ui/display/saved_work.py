"""The "Saved work" menu: recent work to open, what is kept where, and how to delete it."""

import time
from functools import partial

import streamlit as st

from psipm_ui.text.escaping import escape_markdown
from psipm_ui.workspace.input_errors import run_or_report
from psipm_ui.workspace.saving.autosave import Autosave, current_autosave
from psipm_ui.workspace.saving.store import DAY, Entry
from psipm_ui.workspace.state import Workspace

MAX_LISTED = 8


def show_saved_work(workspace: Workspace) -> None:
    autosave = current_autosave()
    store = autosave.store
    entries = store.recent(MAX_LISTED)
    if not (entries or autosave.key):
        return
    with st.popover("Saved work" if autosave.key else "Recent work", key="saved_work"):
        for entry in entries:
            _show_entry(workspace, autosave, entry)
        if not store.shared:
            st.caption(
                "Work that a link cannot hold is saved after each change. It stays on this "
                f"computer, in {escape_markdown(str(store.folder))}, until you delete it here or "
                "delete that folder."
            )
        elif autosave.key:
            st.caption(
                "Your work is saved on this server after each change. Keep this page's address to "
                "come back to it. Only someone who has the address can open it. It is deleted "
                f"{store.max_age / DAY:g} days after your last change."
            )
            _delete_button(autosave, autosave.key, "Delete it from the server")


def _show_entry(workspace: Workspace, autosave: Autosave, entry: Entry) -> None:
    when = time.strftime("%d %b %Y, %H:%M", time.localtime(entry.saved_at))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width=480):
        st.text(f"{entry.title} · {when}\n{entry.details}", width="stretch")
        st.button(
            "Continue",
            f"open {entry.key}",
            "Open this work. Undo brings back what is open now.",
            on_click=partial(run_or_report, lambda: workspace.open(autosave.load(entry.key))),
            disabled=entry.key == autosave.key,
        )
        _delete_button(autosave, entry.key, "Delete")


def _delete_button(autosave: Autosave, key: str, label: str) -> None:
    st.button(
        label,
        f"delete {key}",
        "Delete the saved copy for good. If the work is open, the next change saves it again.",
        on_click=partial(run_or_report, lambda: autosave.delete(key)),
        type="tertiary",
    )


def unsaved_warning() -> str:
    """Markdown that says why the work is not saved. Empty if it is saved."""
    if not (error := current_autosave().error):
        return ""
    return (
        f"Your latest changes are not saved. {escape_markdown(error)} To keep them, download the "
        "scenario under **Export…**."
    )
