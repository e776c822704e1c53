"""Tie a widget to a value that lives elsewhere."""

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
    """A widget on a new page would show its default, and not the value under its old key."""
    count, known = st.session_state.get(_PAGE, (0, title))
    st.session_state[_PAGE] = (count + (known != title), title)


def bind(key: str, value: _Value, store: Callable[[_Value], Any]) -> Binding:
    """Arguments for a widget that shows `value` and hands any change to `store`.

    If `store` refuses the change, the visitor is told why and the widget springs back.
    """
    key = f"{key} {st.session_state.get(_PAGE, (0,))[0]}"
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return Binding(key=key, on_change=lambda: run_or_report(lambda: store(st.session_state[key])))
