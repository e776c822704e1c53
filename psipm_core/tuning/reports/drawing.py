"""Draw a figure's description as SVG or PNG with Matplotlib, which needs no browser or display."""

import io
import math
import re
import textwrap
import threading
import warnings
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure as Canvas
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter, NullLocator

from psipm_core.tuning.reports.figure import PALETTE, Axis, Chart, Figure, HeatMap, Panel, Series

WIDTH = 7.0  # inches: the width of a journal's page
DPI = 300
LEGEND_CHARACTERS = 96  # what fits under the panels of one row
KEY_CHARACTERS = 8  # the width of the line and marker before a label
MARKERS = "osD^vP<>"  # with the dashes, these tell series apart in grey print
DASHES = ("-", "--", ":", "-.")
SHADES = LinearSegmentedColormap.from_list("shades", ["#eaf3fb", "#0b66b2"])
_STYLE: Any = {
    "font.size": 9,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": "#e6e6e6",
    "hatch.linewidth": 0.5,
    "svg.fonttype": "none",  # text stays text, so it can be edited
    "svg.hashsalt": "psipm",  # the same figure gives the same bytes
    "text.parse_math": False,  # a file's name may hold dollar signs
}
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_lock = threading.Lock()  # Matplotlib's style is shared by all threads


def draw(figure: Figure, kind: str) -> bytes:
    """The bytes of an image file. `kind` is "svg" or "png"."""
    with _lock, mpl.rc_context(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # in a file's name
        mpl.rcdefaults()
        mpl.rcParams.update(_STYLE)
        canvas = Canvas(layout="constrained")
        height = (
            _heat_map(canvas, figure) if isinstance(figure, HeatMap) else _chart(canvas, figure)
        )
        lines = _wrap(figure.caption, 122)
        canvas.set_size_inches(WIDTH, height + 0.135 * len(lines))
        canvas.suptitle(figure.title, x=0.01, ha="left", size=10, weight="bold")
        canvas.supxlabel("\n".join(lines), x=0.01, ha="left", size=7.5, color="#444444")
        data = io.BytesIO()
        canvas.savefig(data, format=kind, dpi=DPI, metadata={"Date": None} if kind == "svg" else {})
    return data.getvalue()


def _chart(canvas: Canvas, chart: Chart) -> float:
    """Draw the panels, two in a row, and return the height that they need."""
    columns = min(len(chart.panels), 2)
    rows = math.ceil(len(chart.panels) / columns)
    places = canvas.subplots(rows, columns, sharex=True, squeeze=False).flatten()
    legend_rows = 0
    for index, (axes, panel) in enumerate(zip(places, chart.panels, strict=True)):
        _panel(axes, panel, chart.x)
        if len(chart.panels) > 1:
            axes.set_title(f"({'abcdefgh'[index]})", loc="left", size=9, pad=_title_pad(panel))
        if index >= len(chart.panels) - columns:
            axes.set_xlabel(chart.x.label + chart.x.remark)
            legend_rows = max(legend_rows, _legend(axes, panel, chart, index))
    return 0.9 + rows * (2.9 if columns == 1 else 2.5 if rows == 1 else 2.0) + 0.17 * legend_rows


def _title_pad(panel: Panel) -> float:
    failed = [s for s in panel.series if any(point.y == math.inf for point in s.points)]
    return 6 + 6 * len(failed)


def _legend(axes: Axes, panel: Panel, chart: Chart, index: int) -> int:
    """Put a legend under the panel, unless the one before has the same. Return its rows."""
    labels = [series.legend for series in panel.series]
    if not any(labels) or (index % 2 and labels == [s.legend for s in chart.panels[0].series]):
        return 0
    styles = [_style(i, series) for i, series in enumerate(panel.series)]
    room = LEGEND_CHARACTERS // min(len(chart.panels), 2)
    wrapped = [_wrap(label, room - KEY_CHARACTERS) for label in labels]
    longest = max(len(line) for lines in wrapped for line in lines)
    columns = max(1, min(room // (longest + KEY_CHARACTERS), len(labels)))
    below = axes.transAxes + mpl.transforms.ScaledTranslation(0, -0.45, axes.figure.dpi_scale_trans)
    axes.legend(
        [Line2D([], [], **style) for style in styles],
        ["\n".join(lines) for lines in wrapped],
        loc="upper left",
        bbox_to_anchor=(0, 0),
        bbox_transform=below,
        ncols=columns,
        borderaxespad=0,
        handlelength=2.6,
    )
    return math.ceil(sum(map(len, wrapped)) / columns)


def _wrap(text: str, width: int) -> list[str]:
    """Break text into lines. A setting and its value stay on one line, and so does a slope."""
    joined = re.sub(r" = |\(slope [^)]*", lambda part: part[0].replace(" ", "\0"), text)
    lines = textwrap.wrap(joined, width, break_on_hyphens=False)
    return [line.replace("\0", " ") for line in lines] or [""]


def _style(index: int, series: Series) -> dict[str, Any]:
    dash = DASHES[(index + index // len(PALETTE)) % len(DASHES)]  # a repeated colour gets another
    return {
        "color": PALETTE[index % len(PALETTE)],
        "marker": MARKERS[(index + index // 8) % len(MARKERS)] if series.marked else "",
        "markersize": max(6.5 - index, 3.5),  # a later marker does not hide an earlier one
        "linestyle": dash if series.joined or series.fit else "",
        "linewidth": 1.3,
    }


def _panel(axes: Axes, panel: Panel, x: Axis) -> None:
    axes.set(xscale="log" if x.log else "linear", yscale="log" if panel.y.log else "linear")
    axes.set_ylabel(panel.y.label)
    axes.grid(axis="y")
    axes.set_axisbelow(True)
    answered = (p for series in panel.series for p in series.points if p.y < math.inf)
    ends = {panel.y.position(end) for point in answered for end in point.spread}
    if panel.y.log and len(ends) == 1:  # Matplotlib cannot scale a log axis to one value
        axes.set_ylim(min(ends) / 2, min(ends) * 2)
    failed_rows = 0
    for index, series in enumerate(panel.series):
        _series(axes, series, _style(index, series), panel.y)
        if failed := [point.x for point in series.points if point.y == math.inf]:
            failed_rows += 1
            heights, colour = [1 + 0.04 * failed_rows] * len(failed), PALETTE[index % len(PALETTE)]
            above = axes.get_xaxis_transform()
            axes.plot(failed, heights, "x", ms=5, color=colour, transform=above, clip_on=False)
    if least := panel.minimum:
        axes.plot(least.x, least.y, "o", ms=11, mfc="none", mec="black", mew=0.8)
        axes.annotate(
            "minimum",
            (least.x, least.y),
            (0, 10),
            textcoords="offset points",
            ha="center",
            size=8,
            bbox={"fc": "white", "ec": "none", "pad": 0.5},
        )
    heights = [p.spread[1] for series in panel.series for p in series.points if p.y < math.inf]
    if not panel.y.log:
        axes.set_ylim(0, 1.08 * max(heights, default=1) or 1)
    elif not heights:
        axes.set_ylim(0.1, 10)
    if x.limits:
        axes.set_xlim(x.limits)
    every = [point for series in panel.series for point in series.points]
    _ticks(axes.xaxis, x, whole=all(point.x % 1 == 0 for point in every))
    _ticks(axes.yaxis, panel.y, whole=all(height % 1 == 0 for height in heights))


def _series(axes: Axes, series: Series, style: dict[str, Any], y: Axis) -> None:
    line: dict[str, Any] = style | {"marker": ""}
    marker: dict[str, Any] = style | {"linestyle": ""}
    if series.joined:  # a failed point leaves a gap
        heights = [y.position(p.y) if p.y < math.inf else math.nan for p in series.points]
        axes.plot([point.x for point in series.points], heights, **line)
    if series.fit:
        axes.plot(*series.fitted_line, **line)
    for point in series.points:
        if not (series.marked and point.y < math.inf):
            continue
        place, (low, high) = (point.x, y.position(point.y)), map(y.position, point.spread)
        if low < high:
            axes.plot([point.x] * 2, [low, high], "_-", color=style["color"], lw=0.8, ms=4)
        fill = style["color"] if point.certified else "white"
        axes.plot(*place, **marker, mfc=fill, zorder=3, clip_on=False)
        if point.note:
            axes.annotate(
                point.note, place, (4, 4), textcoords="offset points", size=7, c=style["color"]
            )


def _ticks(drawn: Any, axis: Axis, *, whole: bool) -> None:
    if axis.ticks:
        labels = [text.replace(": ", ":\n") for _, text in axis.ticks]
        drawn.set_ticks([position for position, _ in axis.ticks], labels)
        drawn.set_minor_locator(NullLocator())
    elif axis.log:
        low, high = drawn.get_view_interval()
        if high < 6 * low:
            drawn.set_major_locator(MaxNLocator(5, integer=whole, steps=[1, 2, 5, 10]))
            drawn.set_minor_locator(NullLocator())
        elif high < 150 * low:
            drawn.set_major_locator(LogLocator(subs=(1, 2, 5)))
        drawn.set_major_formatter(FuncFormatter(_power if high > 1e4 * low else _number))
        drawn.set_minor_formatter(NullFormatter())
    else:
        drawn.set_major_locator(MaxNLocator(6, integer=whole, steps=[1, 2, 5, 10]))
        drawn.set_major_formatter(FuncFormatter(_number))


def _number(value: float, _: object = None) -> str:
    return f"{value:,.10g}" if value == 0 or 1e-4 <= value < 1e7 else _power(value)


def _power(value: float, _: object = None) -> str:
    mantissa, _, power = f"{value:.2e}".partition("e")
    factor = "" if float(mantissa) == 1 else f"{float(mantissa):g}×"
    return f"{factor}10{str(int(power)).translate(_SUPERSCRIPTS)}"


def _heat_map(canvas: Canvas, figure: HeatMap) -> float:
    axes, columns, rows = canvas.subplots(), len(figure.columns), len(figure.rows)
    size = min(9, 62 / columns)
    for index, cell in enumerate(figure.cells):
        row, column = divmod(index, columns)
        colour: Any = "#f4f4f4" if cell.shade is None else SHADES(cell.shade)
        corner, deep = (column - 0.48, row - 0.47), (cell.shade or 0) > 0.62
        hatch = "////" if cell.summary and cell.summary.failure else None
        lines = "#3f86c4" if deep else "#e7b3d2"
        axes.add_patch(Rectangle(corner, 0.96, 0.94, fc=colour, ec=lines, lw=0, hatch=hatch))
        text = {"ha": "center", "color": "white" if deep else "black"}
        extra = len(cell.detail.splitlines())
        offset = (0, 0.5 * size * (extra - 1) if extra else -0.35 * size)
        place: Any = {"xy": (column, row), "textcoords": "offset points", **text}
        axes.annotate(cell.text, xytext=offset, size=size, **place)
        axes.annotate(cell.detail, xytext=(0, offset[1] - 3), va="top", size=0.75 * size, **place)
    axes.set(xlim=(-0.5, columns - 0.5), ylim=(rows - 0.5, -0.5))
    axes.set(xlabel=figure.across, ylabel=figure.down)
    axes.set_xticks(range(columns), [t.replace(": ", ":\n") for t in figure.columns], size=size)
    axes.set_yticks(range(rows), figure.rows)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    if any(figure.scale):
        bar = canvas.colorbar(ScalarMappable(cmap=SHADES), ax=axes, aspect=6 + 4 * rows, pad=0.02)
        bar.set_ticks([0, 1], labels=figure.scale)
        bar.set_label("log scale", size=8, labelpad=-8)
    tallest = max(len(cell.detail.splitlines()) for cell in figure.cells)
    return 1.0 + rows * (0.36 + 0.11 * tallest)
