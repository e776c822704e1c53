"""Keep a value for the length of one visitor's Streamlit session."""

from collections.abc import Callable
from typing import TypeVar

import streamlit as st

_Value = TypeVar("_Value")


def session_value(key: str, make: Callable[[], _Value]) -> _Value:
    """The visitor's value under `key`, made on first use. It survives a change of page."""
    if key not in st.session_state:
        st.session_state[key] = make()
    value: _Value = st.session_state[key]
    return value
