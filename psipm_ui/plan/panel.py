"""The Plan page's side panel: the choice of plan, the node search, and the selection's details."""

import html
from functools import partial

import numpy as np
import streamlit as st

from psipm_core import Routes
from psipm_core.formatting import counted, format_number
from psipm_ui.controls.binding import bind
from psipm_ui.plan.analysis import Analysis
from psipm_ui.plan.selection import describe_selection, find_site_or_node
from psipm_ui.plan.state import PlanState
from psipm_ui.plan.tables import formatted
from psipm_ui.plan.tabs.shipments import selected_shipments
from psipm_ui.player.captions import final_caption
from psipm_ui.player.geometry import reverse_edges
from psipm_ui.workspace.outcome import Outcome
from psipm_ui.workspace.state import GraphItem, Workspace

MAX_LISTED_SHIPMENTS = 200


def show_panel(workspace: Workspace, state: PlanState, outcome: Outcome) -> None:
    st.segmented_control(
        "When routes cost the same",
        [False, True],
        required=True,
        format_func=["Share the mass", "Spanning tree"].__getitem__,
        help="The interior point plan shares the mass among routes of equal cost. A "
        "spanning-tree plan has the same cost, without this sharing. Its flows are whole "
        "numbers if the amounts and bounds are.",
        width="stretch",
        **bind("tree", state.tree, partial(setattr, state, "tree")),
    )
    st.text_input(
        "Find a node",
        placeholder="Name or id",
        help="Select a node or a site by its name, a part of its name, or its id.",
        **bind("find", "", lambda text: _find(workspace, text)),
    )
    if not (analysis := state.analysis_of(outcome)):
        if outcome.result:
            with st.container(key="reason", border=True, gap="xsmall"):
                st.html("<b>There is no plan</b>")
                st.text(final_caption(outcome.scenario, outcome.result))
                if (chosen := workspace.selection) and chosen.kind == "edge":
                    _selection_buttons(workspace, chosen)
        return
    selection = workspace.selection
    routes = analysis.routes_for(analysis.plan.routes, selection)
    heading, facts = describe_selection(analysis, selection, routes)
    with st.container(key="selection", border=True, gap="xsmall"):
        st.html(f"<b>{html.escape(heading)}</b>")
        st.text("\n".join(facts))
        if selection:
            _selection_buttons(workspace, selection)
    if len(routes):
        _table(analysis, selection, routes)


def _find(workspace: Workspace, text: str) -> None:
    if text.strip():
        workspace.select(GraphItem("node", find_site_or_node(workspace.scenario, text.strip())))


def _selection_buttons(workspace: Workspace, selection: GraphItem) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        if selection.kind == "edge":
            _close_button(workspace, selection.number)
        st.button("Show all", help="Clear the selection.", on_click=lambda: workspace.select(None))


def _close_button(workspace: Workspace, edge: int) -> None:
    """Close or reopen an edge, together with its reverse edge if it has one."""
    graph = workspace.scenario.graph
    closed = np.zeros(graph.edges, bool) if graph.closed is None else graph.closed
    reverse = [
        int(other)
        for other in reverse_edges(graph)[edge : edge + 1]
        if other >= 0 and closed[other] == closed[edge]
    ]
    edits = [("open" if closed[edge] else "close", each) for each in (edge, *reverse)]
    st.button(
        f"{'Reopen' if closed[edge] else 'Close'} {'both ways' if reverse else 'it'}",
        help="See the effect on the total cost. The Edit tool changes an edge's cost or capacity.",
        on_click=lambda: workspace.open(workspace.scenario.edited(*edits)),
    )


def _table(analysis: Analysis, selection: GraphItem | None, routes: Routes) -> None:
    sources, sinks, amounts = selected_shipments(analysis, selection, routes)
    sites, top = analysis.shipped.sites, slice(MAX_LISTED_SHIPMENTS)
    table = {
        "From": [sites[index].name for index in sources[top]],
        "To": [sites[index].name for index in sinks[top]],
        "Amount": amounts[top],
    }
    st.dataframe(formatted(table), hide_index=True)
    if len(rest := amounts[MAX_LISTED_SHIPMENTS:]):
        st.caption(
            f"Not listed: {counted(len(rest), 'smaller shipment')}, with a total mass of "
            f"{format_number(rest.sum())}."
        )
