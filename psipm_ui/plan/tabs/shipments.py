"""The "Who ships to whom" tab: the coupling as a Sankey diagram or a matrix."""

from typing import NamedTuple

import numpy as np
import streamlit as st

from psipm_core import Routes, Shipments
from psipm_core.arrays import Floats, Ints, sum_at
from psipm_core.formatting import format_number
from psipm_ui.display.charts import FLOW, PALETTE, SINK, show_chart
from psipm_ui.plan.analysis import Analysis
from psipm_ui.text.escaping import escape_plotly
from psipm_ui.workspace.state import GraphItem

MAX_SHOWN_SITES = 12  # on each side


def selected_shipments(
    analysis: Analysis, selection: GraphItem | None, routes: Routes
) -> tuple[Ints, Ints, Floats]:
    """The source site, sink site and amount of each shipment by `routes`, the largest first.

    Where sites share a node, each of their shipments takes the same share of every route.
    """
    shipped, nodes = analysis.shipped, analysis.scenario.graph.nodes
    amounts = shipped.amounts
    if selection:
        node_of = np.array([site.node for site in shipped.sites], np.intp)
        keys = node_of[shipped.sources] * nodes + node_of[shipped.sinks]
        pairs, pair = np.unique(
            np.r_[keys, routes.sources * nodes + routes.sinks], return_inverse=True
        )
        of_shipment, of_route = pair[: len(keys)], pair[len(keys) :]
        selected = sum_at(of_route, routes.amounts, len(pairs))[of_shipment]
        amounts = amounts * selected / sum_at(of_shipment, amounts, len(pairs))[of_shipment]
    order = np.argsort(-amounts, kind="stable")[: np.count_nonzero(amounts)]
    return shipped.sources[order], shipped.sinks[order], amounts[order]


class CouplingSummary(NamedTuple):
    """The coupling of the largest sources and sinks. A last row and column total the others."""

    rows: list[str]
    columns: list[str]
    amounts: Floats
    left_out: float = 0.0  # from the other sources to the other sinks, if too large to draw


def summarize_coupling(analysis: Analysis) -> CouplingSummary:
    shipped = analysis.shipped
    rows, row = _largest(shipped, shipped.sources, "sources")
    columns, column = _largest(shipped, shipped.sinks, "sinks")
    amounts = np.zeros((len(rows), len(columns)))
    np.add.at(amounts, (row, column), shipped.amounts)
    ends = len(np.unique(shipped.sources)), len(np.unique(shipped.sinks))
    if min(ends) <= MAX_SHOWN_SITES + 1 or amounts[-1, -1] < amounts.sum() / 2:
        return CouplingSummary(rows, columns, amounts)
    left_out, amounts[-1, -1] = amounts[-1, -1], 0
    return CouplingSummary(rows, columns, amounts, float(left_out))


def _largest(shipped: Shipments, ends: Ints, noun: str) -> tuple[list[str], Ints]:
    totals = sum_at(ends, shipped.amounts, len(shipped.sites))
    count = int(np.count_nonzero(totals))
    top = np.argsort(-totals, kind="stable")[
        : count if count <= MAX_SHOWN_SITES + 1 else MAX_SHOWN_SITES
    ]
    place = np.full(len(shipped.sites), len(top))
    place[top] = np.arange(len(top))
    rest = [f"{count - len(top):,} other {noun}"] if count > len(top) else []
    return [*(escape_plotly(shipped.sites[i].name[:40]) for i in top), *rest], place[ends]


def show_shipments(analysis: Analysis) -> None:
    coupling = summarize_coupling(analysis)
    if not coupling.amounts.size:
        st.markdown("No mass is shipped.")
        return
    forms = ("Sankey diagram", "Matrix")
    form = st.segmented_control(
        "Form", forms, default=forms[0], required=True, label_visibility="collapsed"
    )
    height = max(320, 34 * max(coupling.amounts.shape) + 60)
    (_sankey if form == forms[0] else _matrix)(coupling, height)
    if coupling.left_out:
        st.caption(
            f"Not drawn: a mass of {format_number(coupling.left_out)} that goes from the other "
            "sources to the other sinks."
        )
    staying = ""
    if analysis.plan.staying.any():
        staying = " Mass that does not move is shown as going from a node to itself."
    st.caption(
        "This is one possible decomposition of the flow. Where routes meet and then separate, "
        f"sources and sinks could be paired differently at the same cost.{staying}"
    )


def _sankey(coupling: CouplingSummary, height: int) -> None:
    rows, columns, amounts, _ = coupling
    row, column = np.nonzero(amounts)
    colours = [PALETTE[i % len(PALETTE)] for i in range(len(rows))]
    labels = [
        f"{name} {verb} {format_number(total)}"
        for names, verb, axis in ((rows, "sends", 1), (columns, "gets", 0))
        for name, total in zip(names, amounts.sum(axis=axis), strict=True)
    ]
    trace = {
        "type": "sankey",
        "valueformat": ".4g",
        "textfont": {"size": 14, "shadow": "none"},
        "node": {
            "label": labels,
            "color": colours + [SINK] * len(columns),
            "line": {"width": 0},
            "pad": 14,
        },
        "link": {
            "source": row.tolist(),
            "target": (len(rows) + column).tolist(),
            "value": amounts[row, column].tolist(),
            "color": [_translucent(colours[i]) for i in row],
        },
    }
    show_chart([trace], "Sources on the left, and the sinks that they supply", height)


def _translucent(colour: str) -> str:
    return "rgba({},{},{},0.35)".format(*bytes.fromhex(colour[1:]))


def _matrix(coupling: CouplingSummary, height: int) -> None:
    rows, columns, amounts, _ = coupling
    trace = {
        "type": "heatmap",
        "z": np.where(amounts > 0, amounts, None).tolist(),  # type: ignore[call-overload]
        "text": [[format_number(amount) if amount else "" for amount in row] for row in amounts],
        "texttemplate": "%{text}",
        "hoverinfo": "skip",
        "colorscale": [[0, "#d7e9f8"], [1, FLOW]],
        "zmin": 0,
        "showscale": False,
        "xgap": 2,
        "ygap": 2,
    }

    def axis(names: list[str], title: str) -> dict[str, object]:
        ticks = {"tickvals": list(range(len(names))), "ticktext": names}
        return {"title": title, "showgrid": False, "zeroline": False, **ticks}

    show_chart(
        [trace],
        "The amount from each source to each sink",
        height + 40,
        xaxis=axis(columns, "To") | {"side": "top"},
        yaxis=axis(rows, "From") | {"autorange": "reversed"},
    )
