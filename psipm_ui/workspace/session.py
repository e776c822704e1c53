"""Keep a value for the length of one visitor's Streamlit session."""

from collections.abc import Callable
from typing import TypeVar

import streamlit as st

_Value = TypeVar("_Value")


def session_value(key: str, make: Callable[[], _Value]) -> _Value:
    """A visitor's own value, made once. Unlike a widget's, it outlasts a change of page."""
    if key not in st.session_state:
        st.session_state[key] = make()
    value: _Value = st.session_state[key]
    return value
