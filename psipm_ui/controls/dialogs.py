"""Keep a dialog open until the visitor closes it, applies it or leaves the page.

Streamlit closes a dialog in any page run that does not draw it. So the open dialog is remembered
here, and is drawn in every run. Even then the browser removes it until the run reaches it, which
loses any text that is being typed. So background work waits for the dialog before it runs the page.
"""

from typing import Any

import streamlit as st

from psipm_ui.controls.binding import page_visit

_OPEN = "open dialog"  # the label of its button, and the visit to a page in which it was opened


def dialog_button(container: Any, label: str, help_text: str) -> bool:
    """Draw a button that opens a dialog, and return whether that dialog is open.

    Declare the dialog with `on_dismiss=forget_dialog`, and end it with `close_dialog`.
    """
    dialog = (label, page_visit())

    def remember() -> None:
        st.session_state[_OPEN] = dialog

    container.button(label, help=help_text, on_click=remember, width="stretch")
    return bool(st.session_state.get(_OPEN) == dialog)


def dialog_is_open() -> bool:
    _, visit = st.session_state.get(_OPEN, (None, None))
    return bool(visit == page_visit())


def forget_dialog() -> None:
    st.session_state.pop(_OPEN, None)


def close_dialog() -> None:
    """Close the open dialog from inside it, and run the page again."""
    forget_dialog()
    st.rerun()
