"""Show a figure's description with Plotly, and offer the same figure as SVG, PNG and CSV."""

import math
from functools import partial
from typing import Any

import streamlit as st

from psipm_core.tuning.reports.figure import PALETTE, Axis, Chart, Figure, Panel, Series
from psipm_core.tuning.reports.writing import MEDIA_TYPES, figure_bytes
from psipm_ui.display.charts import DASHES, LOG_AXIS, Trace, show_chart
from psipm_ui.text.escaping import escape_markdown, escape_plotly

MARKERS = ("circle", "square", "diamond", "triangle-up", "triangle-down")
_DOWNLOADS = {
    "svg": "A vector image, with its legend and settings.",
    "png": "An image at 300 dots per inch, with its legend and settings.",
    "csv": "The numbers in this figure.",
}


def show_figure(chart: Chart, name: str, height: int, *, caption: bool = True) -> None:
    """Draw the panels, two in a row, each `height` pixels high. `name` names the files."""
    for start in range(0, len(chart.panels), 2):
        row = chart.panels[start : start + 2]
        for place, panel in zip(st.columns(len(row)), row, strict=True):
            with place:
                _show_panel(chart.x, panel, name, height)
    figure_footer(chart, name, caption=caption)


def figure_footer(figure: Figure, name: str, notes: str = "", *, caption: bool = True) -> None:
    """The figure's caption and its downloads. Without `caption`, that is beside the downloads."""
    text = notes + _escape_words(figure.caption)
    with st.container(horizontal=True, wrap=False, key=f"figure {name}"):
        st.caption(text if caption else "", width="stretch")
        with st.popover("Download", help="Save this figure, or its numbers."):
            if not caption:
                st.caption(text, width=300)
            for kind, meaning in _DOWNLOADS.items():
                st.download_button(
                    kind.upper(),
                    partial(figure_bytes, figure, kind),
                    f"{name}.{kind}",
                    MEDIA_TYPES[kind],
                    key=f"download {name} {kind}",
                    help=meaning,
                    on_click="ignore",
                    width="stretch",
                )


def _escape_words(text: str) -> str:
    """Escape word by word, so that only a file's name is shown as code. A last colon is safe."""
    words = ((word.removesuffix(":"), word.endswith(":")) for word in text.split())
    return " ".join(escape_markdown(word) + ":" * colon for word, colon in words)


def _show_panel(x: Axis, panel: Panel, name: str, height: int) -> None:
    traces = [
        trace for i, series in enumerate(panel.series) for trace in _traces(i, series, panel.y)
    ]
    if least := panel.minimum:
        ring = {"symbol": "circle-open", "size": 20, "color": PALETTE[1], "line": {"width": 2}}
        mark = {"x": [least.x], "y": [least.y], "mode": "markers+text", "marker": ring}
        traces.append(
            mark
            | {"text": ["minimum"], "textposition": "top center", "cliponaxis": False, **_UNLISTED}
        )
    points = [point for series in panel.series for point in series.points]
    heights = [panel.y.position(end) for p in points if p.y < math.inf for end in p.spread]
    failed_rows = sum("yaxis" in trace for trace in traces)
    strip = min(0.06 + 0.04 * failed_rows, 0.4) if failed_rows else 0
    show_chart(
        traces,
        f"{panel.y.label} against {x.label} ({name})",
        height,
        xaxis=_axis(x, [point.x for point in points]),
        yaxis=_axis(panel.y, heights) | {"domain": [0, 1 - 1.2 * strip], "rangemode": "tozero"},
        yaxis2={
            "domain": [1 - (strip or 0.1), 1],
            "showgrid": False,
            "type": "category",
            "tickvals": [0],
            "ticktext": ["failed"],
        },
        legend={"orientation": "h", "y": 1.03, "yanchor": "bottom", "tracegroupgap": 0},
        showlegend=any(series.legend for series in panel.series),
    )


_UNLISTED = {"showlegend": False, "hoverinfo": "skip"}


def _axis(axis: Axis, values: list[float]) -> dict[str, Any]:
    layout: dict[str, Any] = {"title": axis.label + axis.remark, **(LOG_AXIS if axis.log else {})}
    if axis.log and values and not axis.ticks:
        span = max(values) / min(values)
        if span < 150 and min(values) >= 1e-4:  # plain numbers, at 1, 2 and 5 if there is room
            layout |= {"tickformat": ",~r", **({"dtick": "D2"} if span > 4 else {})}
        else:
            layout["dtick"] = math.ceil(math.log10(max(span, 10)) / 6)
    if axis.ticks:
        layout["tickvals"] = [position for position, _ in axis.ticks]
        layout["ticktext"] = [text.replace(": ", ":<br>") for _, text in axis.ticks]
    return layout | ({"range": axis.limits} if axis.limits else {})


def _traces(index: int, series: Series, y: Axis) -> list[Trace]:
    """Failed runs go in the series' own row above the plot, so that they do not look fast."""
    colour, points = PALETTE[index % len(PALETTE)], series.points
    dash = DASHES[(index + index // len(PALETTE)) % len(DASHES)]  # a repeated colour gets another
    line, marker = {"color": colour, "dash": dash}, MARKERS[index % 5]
    heights = [y.position(point.y) if point.y < math.inf else None for point in points]
    spreads = [
        (0, 0) if at is None else (at - y.position(p.spread[0]), y.position(p.spread[1]) - at)
        for p, at in zip(points, heights, strict=True)
    ]
    trace: Trace = {
        "x": [point.x for point in points],
        "y": heights,
        "name": escape_plotly(series.legend),
        "legendgroup": str(index),
        "mode": "+".join(["lines"] * series.joined + ["markers", "text"] * series.marked),
        "line": line,
        "text": [point.note for point in points],
        "textposition": "top right",
        "textfont": {"color": colour},
        "marker": {
            "color": colour,
            "size": max(10 - index, 6),
            "symbol": [marker + "-open" * (not point.certified) for point in points],
        },
        "hoverinfo": "y+name",
        "cliponaxis": not series.marked,
    }
    if any(map(any, spreads)):
        below, above = zip(*spreads, strict=True)
        trace["error_y"] = {"array": above, "arrayminus": below, "thickness": 1, "color": colour}
    traces, part = [trace], {"legendgroup": str(index), **_UNLISTED}
    if series.fit:
        ends, values = series.fitted_line
        traces.append({"x": ends, "y": values, "mode": "lines", "line": line, **part})
    if failed := [point.x for point in points if point.y == math.inf]:
        crosses = {"mode": "markers", "marker": {"symbol": "x", "size": 9, "color": colour}}
        row = [f"series {index}"] * len(failed)
        traces.append({"x": failed, "y": row, "yaxis": "y2", "cliponaxis": False} | crosses | part)
    return traces
