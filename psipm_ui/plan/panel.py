"""Beside the stage: the choice of plan, the search for a node, and what is selected."""

import html
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from psipm_core import Routes
from psipm_core.formatting import counted, short
from psipm_core.graphs.graph import Graph
from psipm_ui.controls.binding import bind
from psipm_ui.plan.selection import describe, find_node
from psipm_ui.plan.shipments import shipments
from psipm_ui.plan.state import Desk
from psipm_ui.player.captions import ending
from psipm_ui.player.geometry import twins
from psipm_ui.workspace.outcome import Outcome
from psipm_ui.workspace.state import Thing, Workspace

LISTED = 200  # shipments


def show_panel(workspace: Workspace, desk: Desk, outcome: Outcome) -> None:
    st.segmented_control(
        "Where routes tie",
        [False, True],
        required=True,
        format_func=["Share the mass", "Spanning tree"].__getitem__,
        help="The interior point plan shares mass among equal routes. A spanning-tree plan "
        "costs the same, and is whole-numbered when the amounts are.",
        width="stretch",
        **bind("tree", desk.tree, partial(setattr, desk, "tree")),
    )
    st.text_input(
        "Find a node",
        placeholder="Name or id",
        help="Select a node by its name, a part of its name, or its id.",
        **bind("find", "", lambda text: _find(workspace, text)),
    )
    if not (analysis := desk.analysis_of(outcome)):
        if outcome.result:
            with st.container(key="reason", border=True, gap="xsmall"):
                st.html("<b>There is no plan</b>")
                st.text(ending(outcome.scenario, outcome.result))
                if (chosen := workspace.selection) and chosen.kind == "edge":
                    _actions(workspace, chosen)
        return
    thing = workspace.selection
    routes = analysis.concerning(analysis.plan.routes, thing)
    heading, facts = describe(analysis, thing, routes)
    with st.container(key="selection", border=True, gap="xsmall"):
        st.html(f"<b>{html.escape(heading)}</b>")
        st.text("\n".join(facts))
        if thing:
            _actions(workspace, thing)
    if len(routes):
        _table(analysis.scenario.graph, routes)


def _find(workspace: Workspace, text: str) -> None:
    if text.strip():
        workspace.select(Thing("node", find_node(workspace.scenario.graph, text.strip())))


def _actions(workspace: Workspace, thing: Thing) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        if thing.kind == "edge":
            _closure(workspace, thing.number)
        st.button("Show all", help="Clear the selection.", on_click=lambda: workspace.select(None))


def _closure(workspace: Workspace, edge: int) -> None:
    """A two-way street that came as two one-way edges is closed as one."""
    graph = workspace.scenario.graph
    shut = np.zeros(graph.edges, bool) if graph.closed is None else graph.closed
    twin = [int(t) for t in twins(graph)[edge : edge + 1] if t >= 0 and shut[t] == shut[edge]]
    edits = [("open" if shut[edge] else "close", each) for each in (edge, *twin)]
    st.button(
        f"{'Reopen' if shut[edge] else 'Close'} {'both ways' if twin else 'it'}",
        help="See what this edge is worth. The Edit tool changes its cost or capacity.",
        on_click=lambda: workspace.open(workspace.scenario.edited(*edits)),
    )


def _table(graph: Graph, routes: Routes) -> None:
    every = shipments(routes, graph.nodes)
    top = slice(LISTED)
    table = {
        "From": [graph.node_name(node) for node in every.sources[top]],
        "To": [graph.node_name(node) for node in every.sinks[top]],
        "Amount": every.amounts[top],
    }
    amount = st.column_config.NumberColumn(format="%.4g")
    st.dataframe(pd.DataFrame(table), hide_index=True, column_config={"Amount": amount})
    if len(rest := every.amounts[LISTED:]):
        st.caption(f"{counted(len(rest), 'smaller shipment')} more, of {short(rest.sum())} in all.")
