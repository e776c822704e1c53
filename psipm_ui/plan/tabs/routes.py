"""The Routes and Distances tabs: a table of routes, and a histogram of their lengths."""

from itertools import groupby

import numpy as np
import streamlit as st

from psipm_core import Route, Routes
from psipm_core.arrays import dot
from psipm_core.formatting import counted, format_number
from psipm_core.graphs.graph import Graph
from psipm_ui.display.charts import FLOW, show_chart
from psipm_ui.plan.analysis import Analysis
from psipm_ui.plan.tables import formatted
from psipm_ui.workspace.state import GraphItem

MAX_LISTED_ROUTES = 500
HISTOGRAM_BINS = 30


def show_routes(analysis: Analysis, selection: GraphItem | None) -> None:
    routes = analysis.routes_for(analysis.plan.routes, selection)
    cycles = analysis.routes_for(analysis.plan.cycles, selection)
    scope = "for the selection" if selection else "in one possible decomposition of the flow"
    st.markdown(f"**{counted(len(routes), 'route')}** {scope}. Click a heading to sort.")
    _table(analysis, routes)
    if cycles:
        st.markdown(f"**{counted(len(cycles), 'cycle')}**, forced by bounds or negative costs.")
        _table(analysis, cycles)


def _table(analysis: Analysis, routes: Routes) -> None:
    top, rest = routes[:MAX_LISTED_ROUTES], routes[MAX_LISTED_ROUTES:]
    table = {
        "From": [analysis.name(node, "source") for node in top.sources],
        "To": [analysis.name(node, "sink") for node in top.sinks],
        "Amount": top.amounts,
        "Distance": top.lengths,
        "Cost": top.amounts * top.lengths,
        "Edges": top.hops,
        "Path": [path_text(analysis.scenario.graph, route) for route in top],
    }
    meanings = {
        "Amount": "The mass that takes this route.",
        "Distance": "The sum of its edges' costs.",
        "Cost": "The amount times the distance.",
    }
    columns = {n: st.column_config.NumberColumn(help=h) for n, h in meanings.items()}
    st.dataframe(formatted(table), hide_index=True, column_config=columns)
    if rest:
        cost = dot(rest.amounts, rest.lengths)
        st.caption(
            f"These are the {MAX_LISTED_ROUTES} largest routes. The other {len(rest):,} carry "
            f"{format_number(rest.amounts.sum(), 4)}, at a cost of {format_number(cost, 4)}."
        )


def path_text(graph: Graph, route: Route) -> str:
    """The streets that a route follows, or its nodes if none of its edges has a name."""
    streets = [graph.street_name(edge) for edge in graph.edge_of_arc[list(route.arcs)].tolist()]
    if any(streets):
        steps = [street or "(no name)" for street, _ in groupby(streets)]
    else:
        steps = [graph.node_name(node) for node in route.nodes]
    return " → ".join(steps if len(steps) <= 9 else [*steps[:4], "…", *steps[-4:]])


def show_distances(analysis: Analysis, selection: GraphItem | None) -> None:
    routes = analysis.routes_for(analysis.plan.routes, selection)
    staying = 0.0 if selection else float(analysis.plan.staying.sum())
    lengths, amounts = np.r_[routes.lengths, 0], np.r_[routes.amounts, staying]
    lengths, amounts = lengths[amounts > 0], amounts[amounts > 0]
    if not len(amounts):
        st.markdown("No mass travels here.")
        return
    median, ninth_decile = np.quantile(lengths, [0.5, 0.9], weights=amounts, method="inverted_cdf")
    mean = float(np.average(lengths, weights=amounts))
    st.markdown(
        f"The {'selected ' * bool(selection)}mass travels **{format_number(mean, 4)}** "
        f"on average. Half of it goes at most {format_number(median, 4)}, 90% goes at most "
        f"{format_number(ninth_decile, 4)}, and the maximum is {format_number(lengths.max(), 4)}."
    )
    low, high = min(lengths.min(), 0), max(lengths.max(), 0)
    width = (high - low) / HISTOGRAM_BINS or 1.0
    if np.allclose(lengths, np.round(lengths)):  # give each bin equally many whole numbers
        width = float(np.ceil(width))
    bars, which = np.unique(np.round(lengths / width), return_inverse=True)
    trace = {
        "type": "bar",
        "x": (bars * width).tolist(),
        "y": np.bincount(which, amounts).tolist(),
        "width": 0.9 * width,
        "marker": {"color": FLOW},
    }
    x_axis = {"title": "Distance travelled, in units of cost", "range": [low - width, high + width]}
    show_chart(
        [trace], "The mass by distance travelled", 320, xaxis=x_axis, yaxis={"title": "Mass"}
    )
