"""Show a Plotly chart outside the player, with the colours and layout that all of them share."""

from typing import Any

import streamlit as st

from psipm_core.tuning.reports import figure

PALETTE = figure.PALETTE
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
