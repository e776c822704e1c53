"""Bind a Streamlit widget to a value that is stored elsewhere, such as in the scenario."""

from collections.abc import Callable
from typing import Any, TypedDict, TypeVar

import streamlit as st

from psipm_ui.workspace.input_errors import run_or_report

_PAGE = "page and count"
_Value = TypeVar("_Value")


class Binding(TypedDict):
    key: str
    on_change: Callable[[], None]


def enter_page(title: str) -> None:
    """Give widgets new keys after a change of page. With an old key, they show their default."""
    count, known = st.session_state.get(_PAGE, (0, title))
    st.session_state[_PAGE] = (count + (known != title), title)


def bind(key: str, value: _Value, store: Callable[[_Value], Any]) -> Binding:
    """Keyword arguments for a widget that shows `value` and passes each change to `store`.

    If `store` raises `InputError`, the visitor sees the message and the widget shows `value` again.
    """
    key = f"{key} {st.session_state.get(_PAGE, (0,))[0]}"
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return Binding(key=key, on_change=lambda: run_or_report(lambda: store(st.session_state[key])))
