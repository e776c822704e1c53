"""Bind a Streamlit widget to a value that is stored elsewhere, such as in the scenario."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypedDict, TypeVar

import streamlit as st

from psipm_ui.workspace.input_errors import run_or_report
from psipm_ui.workspace.session import session_value

_PAGE = "page and count"
_Value = TypeVar("_Value")


class Binding(TypedDict):
    key: str
    on_change: Callable[[], None]


@dataclass
class _Widget:
    shown: object  # the value in the last run
    number: int = 0  # a part of its key
    used: bool = False  # whether the visitor has changed it since it appeared


def enter_page(title: str) -> None:
    """Give widgets new keys after a change of page. With an old key, they show their default."""
    count, known = st.session_state.get(_PAGE, (0, title))
    st.session_state[_PAGE] = (count + (known != title), title)


def page_visit() -> int:
    """How many times the visitor has changed page."""
    count: int = st.session_state.get(_PAGE, (0,))[0]
    return count


def bind(key: str, value: _Value, store: Callable[[_Value], Any]) -> Binding:
    """Keyword arguments for a widget that shows `value` and passes each change to `store`.

    If `store` raises `InputError`, the visitor sees the message and the widget shows `value` again.
    Give the widget `value` as its default too. A new widget reports its default for a moment, and a
    request that the player sends just then would make that the visitor's choice.
    """
    name = f"{key} {page_visit()}"
    widget = session_value(f"{name} widget", lambda: _Widget(value))
    if value != widget.shown and value != st.session_state.get(f"{name} {widget.number}", value):
        # Something else changed the value. Requests that are already on their way hold the old one,
        # and under the old key that would count as the visitor's choice.
        widget.number += 1
    key, widget.shown = f"{name} {widget.number}", value
    widget.used &= key in st.session_state
    # A run can be interrupted before the browser gets the value. So send it again in every run,
    # until the visitor has used the widget. Otherwise the widget would show its default.
    if not widget.used or st.session_state[key] != value:
        st.session_state[key] = value

    def on_change() -> None:
        if key != f"{name} {widget.number}":  # Streamlit still calls back for a replaced widget
            return
        widget.used = True
        run_or_report(lambda: store(st.session_state[key]))

    return Binding(key=key, on_change=on_change)
