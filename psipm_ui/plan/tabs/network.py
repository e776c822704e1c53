"""The Network tab: the flow as a pyvis diagram whose nodes can be dragged. It works offline."""

from typing import NamedTuple

import numpy as np
import streamlit as st

from psipm_core.arrays import Ints
from psipm_core.formatting import counted, format_number
from psipm_ui.display.charts import FLOW, SINK, SOURCE
from psipm_ui.plan.analysis import Analysis

MAX_NETWORK_EDGES = 200  # the force layout settles in about 3 s at this size, and 15 s at 1,000
HEIGHT = 560
# This content security policy lets the page run its own script, and load nothing from outside.
_POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:"
_PAGE = """<!doctype html>
<html lang="en"><meta charset="utf-8"><title>Flow · psipm</title>
<meta http-equiv="Content-Security-Policy" content="{policy}">
<link rel="icon" href="data:,">
<style>{{% include "lib/vis-9.1.2/vis-network.css" %}}
body {{ margin: 0; background: {{{{ bgcolor }}}}; }} #network {{ height: 100vh; }}</style>
<script>{{% include "lib/vis-9.1.2/vis-network.min.js" %}}
</script>
<div id="network"></div>
<script>
var network = new vis.Network(document.getElementById("network"),
  {{ nodes: {{{{ nodes | tojson }}}}, edges: {{{{ edges | tojson }}}} }}, {{{{ options | safe }}}});
</script></html>"""


class NetworkPage(NamedTuple):
    page: str
    caption: str


def show_network(analysis: Analysis) -> None:
    page, caption = draw_network(analysis, dark=st.context.theme.type == "dark")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"{caption} Drag a node to move it, and scroll to zoom.", width="stretch")
        st.download_button(
            "Download network",
            page,
            "network.html",
            help="This view as one HTML file that works offline.",
            on_click="ignore",
        )
    st.iframe(page, height=HEIGHT, alt="The flow as a network")


def draw_network(analysis: Analysis, *, dark: bool = False) -> NetworkPage:
    from pyvis.network import Network

    graph, supply = analysis.scenario.graph, analysis.supply
    net = graph.net(analysis.result.flow)
    edges, nodes, caption = np.arange(graph.edges), np.arange(graph.nodes), "The whole graph."
    if max(graph.edges, graph.nodes) > MAX_NETWORK_EDGES:
        edges = np.argsort(-np.abs(net), kind="stable")[
            : min(MAX_NETWORK_EDGES, np.count_nonzero(net))
        ]
        nodes = np.unique(np.r_[graph.tails[edges], graph.heads[edges]])
        caption = (
            f"The graph is too large for this view, so it shows the {counted(len(edges), 'edge')} "
            f"with the most flow, of the {np.count_nonzero(net):,} that carry any."
        )
    background, text_colour = ("#10151c", "#e7ecf2") if dark else ("#ffffff", "#1b2430")
    # pyvis keeps parallel edges only with `directed=True`. Arrows are set for each edge below.
    network = Network(directed=True, bgcolor=background, cdn_resources="in_line")
    # pyvis's own template loads Bootstrap from a CDN, and shows some titles as raw HTML.
    network.path = network.templateEnv.from_string(_PAGE.format(policy=_POLICY))

    largest, widest = np.abs(supply).max() or 1, np.abs(net).max(initial=0) or 1
    zoom = max(1, len(nodes) / 12) ** 0.5  # enlarges marks, since a larger graph is zoomed out
    for node, (x, y) in zip(nodes.tolist(), _initial_positions(analysis, nodes), strict=True):
        name, amount = analysis.name(node), float(supply[node])
        role = (
            f"\n{'source' if amount > 0 else 'sink'} {format_number(abs(amount))}" if amount else ""
        )
        network.add_node(
            node,
            label=name if amount or len(nodes) <= 40 else " ",
            title=f"{name}{role}\npotential {format_number(analysis.result.potential[node])}",
            shape="square" if amount < 0 else "dot",
            color=SOURCE if amount > 0 else SINK if amount < 0 else "#8a96a6",
            size=zoom * (4 + 12 * float(np.sqrt(abs(amount) / largest))),
            font={
                "color": text_colour,
                "size": 14 * zoom,
                "strokeColor": background,
                "strokeWidth": 4 * zoom,
            },
            x=x,
            y=y,
        )
    for edge in edges.tolist():
        flow, ends = float(net[edge]), (int(graph.tails[edge]), int(graph.heads[edge]))
        network.add_edge(
            *(ends[::-1] if flow < 0 else ends),
            title=f"flow {format_number(abs(flow), 4)}\ncost {format_number(graph.costs[edge], 4)}",
            label=format_number(abs(flow)) if flow and len(edges) <= 40 else "",
            width=zoom * (1 + 6 * float(np.sqrt(abs(flow) / widest))),
            color=FLOW if flow else "#8a96a680",
            arrows={"to": {"enabled": bool(flow or graph.directed[edge]), "scaleFactor": 0.5}},
            font={"color": text_colour, "strokeColor": background, "strokeWidth": 4},
        )
    network.force_atlas_2based(gravity=-30, central_gravity=0.003, spring_length=60)
    network.options.physics.stabilization.iterations = 150
    network.options.edges.smooth.enabled = len(edges) <= 40
    return NetworkPage(network.generate_html(), caption)


def _initial_positions(analysis: Analysis, nodes: Ints) -> list[list[float]]:
    """Start the force layout from the stage's positions, so that the two drawings look alike."""
    if not len(nodes):
        return []
    points = analysis.scenario.graph.positions[nodes]
    points = (points - points.mean(axis=0)) / (np.ptp(points, axis=0).max() or 1)
    positions: list[list[float]] = (points * [1, -1] * 130 * np.sqrt(len(nodes))).tolist()
    return positions
