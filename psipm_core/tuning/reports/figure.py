"""The description of a figure. The page, the image files and the CSV are all made from it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from psipm_core.tuning.csv_dialect import OWN_DIALECT
from psipm_core.tuning.reports.summary import GrowthFit, Summary

# Okabe and Ito's hues, in shades that show on white and on both of the app's themes.
PALETTE = ("#2b8cd9", "#e2711d", "#12a67f", "#cc6fa7", "#d9a400", "#7f8c9b", "#56b4e9", "#9467bd")
LOG_FLOOR = 1e-16  # where a log scale draws a value of 0
MIN_LOG_RANGE = math.log(2)  # so that timing noise does not use up the whole colour scale


class Point(NamedTuple):
    """One value. With a `summary`, `y` is its median, and is infinite if the runs failed."""

    x: float  # the position on the axis
    y: float
    value: Any  # what `x` stands for: they differ for a choice, and for 0 on a log scale
    summary: Summary | None = None

    @property
    def certified(self) -> bool:
        return self.summary is None or self.summary.failure is None

    @property
    def spread(self) -> tuple[float, float]:
        """The ends of the error bar. It has no upper part if a run has no answer."""
        if self.summary is None:
            return self.y, self.y
        return self.summary.low, self.summary.high if self.summary.high < math.inf else self.y

    @property
    def note(self) -> str:
        """How many runs were certified, if some were and some were not."""
        summary = self.summary
        mixed = summary and 0 < summary.certified < summary.runs
        return f"{summary.certified}/{summary.runs}" if summary and mixed else ""


@dataclass(frozen=True)
class Series:
    label: str
    points: tuple[Point, ...]
    fit: GrowthFit | None = None
    joined: bool = True  # whether a line joins the points
    marked: bool = True  # whether each point has a marker

    @property
    def legend(self) -> str:
        if not self.fit:
            return self.label
        exponent = f"{round(self.fit.exponent, 2) + 0:.2f} ± {self.fit.margin:.2f}"
        return f"{self.label} (slope {exponent})" if self.label else f"Slope {exponent}"

    @property
    def fitted_line(self) -> tuple[list[float], list[float]]:
        """The x and the y of the two ends of `fit`, if there is one."""
        if not (fit := self.fit):
            return [], []
        ends = [float(fit.low), float(fit.high)]
        return ends, [fit.factor * x**fit.exponent for x in ends]


@dataclass(frozen=True)
class Axis:
    label: str
    log: bool = False
    ticks: tuple[tuple[float, str], ...] = ()  # positions and labels; chosen when drawn if empty
    limits: tuple[float, float] | None = None
    remark: str = ""  # drawn after the label

    def position(self, value: float) -> float:
        return max(value, LOG_FLOOR) if self.log else value


@dataclass(frozen=True)
class Panel:
    y: Axis
    series: tuple[Series, ...]
    minimum: Point | None = None  # a point to mark as the least


@dataclass(frozen=True)
class Chart:
    """Panels that share one horizontal axis. `caption` states the problems and the settings."""

    title: str
    caption: str
    x: Axis
    panels: tuple[Panel, ...]


class Cell(NamedTuple):
    text: str
    detail: str
    summary: Summary | None  # None if no run has been made
    shade: float | None = None  # from 0 for the least median to 1; None if there is no median


@dataclass(frozen=True)
class HeatMap:
    title: str
    caption: str
    across: str
    down: str
    columns: tuple[str, ...]
    rows: tuple[str, ...]
    cells: tuple[Cell, ...]  # row by row
    scale: tuple[str, str] = ("", "")  # the values of the shades 0 and 1


Figure = Chart | HeatMap
_SUMMARY_COLUMNS = ("median", "low", "high", "runs", "certified")


def figure_csv(figure: Figure) -> str:
    """The numbers that a figure shows. `inf` stands for a run with no answer."""
    rows = _heat_map_rows(figure) if isinstance(figure, HeatMap) else _chart_rows(figure)
    return "".join(map(OWN_DIALECT.line, rows))


def _heat_map_rows(figure: HeatMap) -> Iterator[list[Any]]:
    yield ["quantity", *[figure.down] * bool(figure.down), figure.across, *_SUMMARY_COLUMNS]
    for index, cell in enumerate(figure.cells):
        row, column = divmod(index, len(figure.columns))
        if cell.summary:
            place = [*[figure.rows[row]] * bool(figure.down), figure.columns[column]]
            yield [figure.title, *place, *(getattr(cell.summary, n) for n in _SUMMARY_COLUMNS)]


def _chart_rows(figure: Chart) -> Iterator[list[Any]]:
    every = [(panel, series) for panel in figure.panels for series in panel.series]
    summarized = any(point.summary for _, series in every for point in series.points)
    fitted = any(series.fit for _, series in every)
    values = _SUMMARY_COLUMNS if summarized else ("value",)
    yield ["quantity", "series", figure.x.label, *values, *["exponent", "margin_95"] * fitted]
    for panel, series in every:
        fit = [series.fit.exponent, series.fit.margin] if series.fit else ["", ""] * fitted
        for point in series.points:
            numbers = [getattr(point.summary, n) for n in values] if point.summary else [point.y]
            yield [panel.y.label, series.label, point.value, *numbers, *fit]
