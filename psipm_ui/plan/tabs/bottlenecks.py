"""The Bottlenecks tab: the full edges, ranked by what more capacity would save."""

import numpy as np
import streamlit as st

from psipm_core import Scenario
from psipm_core.files.exports.report.contents import BOTTLENECK_NOTE, bottleneck_table
from psipm_core.formatting import counted
from psipm_ui.plan.analysis import Analysis
from psipm_ui.plan.tables import formatted
from psipm_ui.workspace.state import GraphItem, Workspace

MAX_LISTED_EDGES = 500


def why_no_bottleneck(scenario: Scenario) -> str:
    if scenario.graph.capacity is not None:
        return "No edge is full, so more capacity would not lower the cost."
    if scenario.unused_capacity:
        return (
            "No edge has a capacity, because the file's column of capacities is not used. "
            "To use it, open the file again with **Open…**, and set **Capacity**."
        )
    return "No edge has a capacity, so none is full. To give an edge one, use the Edit tool."


def show_bottlenecks(workspace: Workspace, analysis: Analysis) -> None:
    graph, full = analysis.scenario.graph, analysis.bottlenecks
    if not len(full.edges):
        st.markdown(why_no_bottleneck(analysis.scenario))
        return
    st.markdown(
        f"**{counted(len(full.edges), 'full edge')}.** More capacity would lower the cost on "
        f"**{counted(np.count_nonzero(full.savings), 'edge')}**. "
        "Tick a row to select its edge on the stage."
    )
    key = f"bottlenecks {analysis.outcome.number}"

    def select() -> None:
        rows = st.session_state[key]["selection"]["rows"]
        workspace.select(GraphItem("edge", int(full.edges[rows[0]])) if rows else None)

    table = bottleneck_table(graph, full, MAX_LISTED_EDGES)
    st.dataframe(
        formatted(table),
        hide_index=True,
        placeholder="",
        key=key,
        on_select=select,
        selection_mode="single-row",
    )
    rest = f" These are the first {MAX_LISTED_EDGES}; *Export…* has them all."
    st.caption(BOTTLENECK_NOTE + rest * (len(full.edges) > MAX_LISTED_EDGES))
