"""Show a Plotly chart outside the player, with the colours and layout that all of them share."""

from typing import Any

import streamlit as st

# Okabe and Ito's hues, in shades that show on both themes.
PALETTE = ("#2b8cd9", "#e2711d", "#12a67f", "#cc6fa7", "#d9a400", "#7f8c9b", "#56b4e9", "#9467bd")
FLOW, SOURCE, SINK, ALERT = PALETTE[:4]
DASHES = ("solid", "dash", "dot", "dashdot")
LOG_AXIS = {"type": "log", "exponentformat": "power"}
Trace = dict[str, Any]


def show_chart(traces: list[Trace], description: str, height: int, **layout: Any) -> None:
    frame = {
        "margin": {"l": 10, "r": 10, "t": 10, "b": 10},
        "font": {"size": 13},
        "legend": {"orientation": "h", "y": 1, "yanchor": "bottom"},
    }
    st.plotly_chart(
        {"data": traces, "layout": frame | layout},
        height=height,
        config={"displayModeBar": False, "showSendToCloud": False},
        key=description,
        alt=description,
    )
