"""Tell the visitor why an action was refused, without stopping the page."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from psipm_core import InputError
from psipm_ui.text.wording import for_page


def run_or_report(action: Callable[[], Any]) -> None:
    """Run `action`. If it raises `InputError`, show the message as a toast."""
    try:
        action()
    except InputError as error:
        st.toast(for_page(error), icon=":material/error:", duration="long")
