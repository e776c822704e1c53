"""Start a page: its title, style sheet, navigation links and the visitor's workspace."""

from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from psipm_ui.controls.binding import enter_page
from psipm_ui.display.room_address import show_room_address
from psipm_ui.display.saved_work import show_saved_work, unsaved_warning
from psipm_ui.text.escaping import escape_markdown
from psipm_ui.workspace.state import Workspace, current_workspace

_HERE = Path(__file__).parent
PAGES = {
    "Explore": "app.py",
    "Plan": "pages/plan.py",
    "Tune": "pages/tune.py",
    "Learn": "pages/learn.py",
}


def start_page(title: str) -> tuple[Workspace, DeltaGenerator]:
    """Return the visitor's workspace, and the row of links, which a page may add to."""
    # An icon named by emoji or Material name would be fetched from a CDN.
    icon = (_HERE / "icon.svg").read_text("utf-8")
    st.set_page_config(f"{title} · psipm", icon, layout="wide", initial_sidebar_state=290)
    st.html(_HERE / "page.css")
    enter_page(title)
    workspace = current_workspace()
    row = st.container(key="links", horizontal=True, vertical_alignment="center", gap="xsmall")
    for name, script in PAGES.items():
        place = row.container(key="here" if name == title else None, width="content")
        place.page_link(script, label=name)
    with row:
        show_room_address()
        show_saved_work(workspace)
    # Always create this container: adding or removing an element above a player remounts it.
    messages = st.container(key="messages")
    if workspace.link_error:
        messages.warning(escape_markdown(workspace.link_error))
    if warning := unsaved_warning():
        messages.warning(warning)
    return workspace, row


def go_to(title: str) -> None:
    st.switch_page(PAGES[title])
