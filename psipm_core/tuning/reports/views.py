"""Describe the figures of a sweep: curves, a heat map, Cₜ's trade-off, and growth with size."""

import itertools
import math
import statistics
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from psipm_core.errors import InputError
from psipm_core.formatting import format_identifier
from psipm_core.settings import Settings
from psipm_core.tuning.instances import identity
from psipm_core.tuning.reports.figure import (
    LOG_FLOOR,
    MIN_LOG_RANGE,
    Axis,
    Cell,
    Chart,
    Figure,
    HeatMap,
    Panel,
    Point,
    Series,
)
from psipm_core.tuning.reports.labels import (
    METRICS,
    axis_label,
    point_label,
    problems_label,
    shared_settings,
    value_label,
)
from psipm_core.tuning.reports.summary import (
    Summary,
    best_of,
    by_size,
    fit_growth,
    grouped,
    median_text,
    require_metric,
    setting_value,
    spread_text,
    summary_of,
    varied_axes,
)
from psipm_core.tuning.trial import Trial

Axes = Mapping[str, Sequence[Any]]  # the last is drawn across
VIEWS = ("curves", "heat-map", "trade-off", "growth")
MAX_SERIES = 16
MAX_CELLS = 900
MAX_TICKS = 8


def describe(
    trials: Sequence[Trial], view: str | None, metric: str, axes: Axes | None = None
) -> Figure:
    """The figure of `view`, or of the view that suits the trials. Only growth shows every size."""
    require_metric(metric)
    if not trials:
        raise InputError("There is no run to draw.")
    axes = axes_of(trials) if axes is None else axes
    view = view or default_view(axes, len(by_size(trials)))
    require_view(view, axes, len(by_size(trials)))
    if view == "growth":
        return growth(trials, axes)
    largest = max(trial.instance.size or 0 for trial in trials)
    trials = [trial for trial in trials if (trial.instance.size or 0) == largest]
    if view == "trade-off":
        return trade_off(trials, axes)
    return (curves if view == "curves" else heat_map)(trials, axes, metric)


def axes_of(trials: Sequence[Trial]) -> Axes:
    """The varied settings. The last, which is drawn across, is the number with the most values."""
    axes = varied_axes(trial.settings for trial in trials)
    return dict(sorted(axes.items(), key=lambda axis: (_are_numbers(axis[1]), len(axis[1]))))


def default_view(axes: Axes, sizes: int) -> str:
    if list(axes) == ["c_t"]:
        return "trade-off"
    if not axes or (sizes > 1 and not any(map(_are_numbers, axes.values()))):
        return "growth"
    return "heat-map" if len(axes) > 1 else "curves"


def require_view(view: str, axes: Axes, sizes: int) -> None:
    if view not in VIEWS:
        raise InputError(f"The view must be one of {', '.join(VIEWS)}; got {view!r}.")
    if view == "growth" and sizes < 2:
        raise InputError("The growth figure needs problems of two sizes or more.")
    if view == "trade-off" and "c_t" not in axes:
        raise InputError("The trade-off figure needs a sweep that varies Cₜ.")
    if view != "growth" and not axes:
        raise InputError(f"The {view} figure needs a sweep that varies a setting.")


def curves(trials: Sequence[Trial], axes: Axes, metric: str) -> Chart:
    across = list(axes)[-1]
    x, (panel,) = _against_setting(trials, axes, across, [metric])
    title = f"{METRICS[metric].label} against {axis_label(across)}"
    return Chart(title, _caption(trials, [panel]), x, (panel,))


def trade_off(trials: Sequence[Trial], axes: Axes) -> Chart:
    # In the automatic method a larger Cₜ costs CG steps, and hardly any iterations.
    automatic = all(trial.settings.method == "automatic" for trial in trials)
    price = "cg_steps" if automatic else "iterations"
    metrics = ["factor_nonzeros", "seconds_per_iteration", price, "seconds"]
    x, (*panels, total) = _against_setting(trials, axes, "c_t", metrics)
    points = [point for series in total.series for point in series.points]
    best = best_of(point.summary for point in points if point.summary)
    least = next((point for point in points if point.summary is best), None)
    panels.append(Panel(total.y, total.series, least))
    caption = _caption(trials, panels)
    if best and best.runs == 1:
        caption += " Each setting is timed once, so small differences in time are noise."
    elif least and any(_overlap(least, point) for point in points if point is not least):
        caption += " The minimum may be noise: its range overlaps that of another setting."
    if best and any(point.summary and point.summary.failure for point in points):
        caption += " The minimum is among the settings with the most certified runs."
    return Chart("The trade-off in Cₜ", caption, x, tuple(panels))


def _overlap(least: Point, other: Point) -> bool:
    """Whether the range of a certified point reaches down into that of the least one."""
    return other.certified and other.spread[0] <= least.spread[1]


def growth(trials: Sequence[Trial], axes: Axes) -> Chart:
    def series(label: str, runs: list[Trial], metric: str) -> Series:
        points = []
        for group in by_size(runs):
            arcs = statistics.median(run.instance.arcs or 1 for run in group)
            summary = summary_of(group, metric)
            points.append(Point(arcs, summary.median, arcs, summary))
        fit = fit_growth(runs, metric)
        return Series(label, tuple(points), fit, joined=fit is None)

    groups = _series_groups(trials, axes)
    panels = tuple(
        Panel(
            Axis(METRICS[metric].axis_label, log=True),
            tuple(series(label, runs, metric) for label, runs in groups.items()),
        )
        for metric in ("seconds", "iterations")
    )
    caption = _caption(trials, panels) + " Both axes are logarithmic."
    if any(each.fit for each in panels[0].series):
        caption += (
            " Lines are least-squares fits over the sizes at which every run has an answer. "
            "A slope is the exponent of growth, with its 95% confidence interval."
        )
        if any(not each.fit for each in panels[0].series):
            caption += " A setting with no slope has too few answers to fit; its points are joined."
    return Chart("Growth with size", caption, Axis("Arcs", log=True), panels)


def heat_map(trials: Sequence[Trial], axes: Axes, metric: str) -> HeatMap:
    """The last axis gives the columns, and every combination of the others gives a row."""
    *downs, across = axes
    if (count := math.prod(map(len, axes.values()))) > MAX_CELLS:
        raise InputError(f"That heat map has {count:,} cells, and at most {MAX_CELLS} fit.")
    groups = grouped(trials, _values_of(list(axes)))
    summaries = {place: summary_of(group, metric) for place, group in groups.items()}
    floor = {"error": LOG_FLOOR}.get(metric, 1e-6 if metric.startswith("seconds") else 1)
    logs = {p: math.log(max(s.median, floor)) for p, s in summaries.items() if s.median < math.inf}
    low = min(logs.values(), default=0)
    span = max(max(logs.values(), default=0) - low, MIN_LOG_RANGE)

    def cell(place: tuple[Any, ...]) -> Cell:
        if not (summary := summaries.get(place)):
            return Cell("", "", None)
        shade = (logs[place] - low) / span if place in logs else None
        detail = _detail(summary, groups[place], metric)
        return Cell(median_text(summary, metric), detail, summary, shade)

    to_text = METRICS[metric].to_text
    rows = itertools.product(*(axes[name] for name in downs))
    caption = _runs_caption(trials, "Cells give the median, the range and the runs certified.")
    if any(summary.failure for summary in summaries.values()):
        caption += " Hatched cells have runs that are not certified."
    return HeatMap(
        title=METRICS[metric].label,
        caption=caption,
        across=axis_label(across),
        down=", ".join(map(axis_label, downs)),
        columns=tuple(value_label(across, value) for value in axes[across]),
        rows=tuple(", ".join(map(value_label, downs, row)) for row in rows),
        cells=tuple(map(cell, itertools.product(*axes.values()))),
        scale=(to_text(math.exp(low)), to_text(math.exp(low + span))) if logs else ("", ""),
    )


def _detail(summary: Summary, trials: Sequence[Trial], metric: str) -> str:
    """The lines under a cell's median: its spread, and how far it can be trusted."""
    lines = [spread_text(summary, metric)]
    if summary.runs > 1:
        lines.append(f"{summary.certified}/{summary.runs} certified")
    elif summary.failure and summary.median < math.inf:
        lines.append(format_identifier(summary.failure))
    errors = [t.error for t in trials if t.status == "inaccurate" and t.error is not None]
    if errors and metric != "error":
        lines.append(f"error {METRICS['error'].to_text(max(errors))}")
    return "\n".join(filter(None, lines))


def _against_setting(
    trials: Sequence[Trial], axes: Axes, across: str, metrics: Sequence[str]
) -> tuple[Axis, list[Panel]]:
    x, positions = _setting_axis(across, axes[across])
    groups = _series_groups(trials, {name: axis for name, axis in axes.items() if name != across})

    def series(index: int, label: str, metric: str) -> Series:
        runs = grouped(groups[label], lambda trial: setting_value(trial.settings, across))
        # The series of one choice stand side by side, so that they do not hide each other.
        shift = 0 if x.log else 0.4 * (index - (len(groups) - 1) / 2) / len(groups)
        summaries = {value: summary_of(runs[value], metric) for value in positions if value in runs}
        points = (Point(positions[v] + shift, s.median, v, s) for v, s in summaries.items())
        return Series(label, tuple(points), joined=x.log)

    return x, [
        Panel(
            Axis(METRICS[metric].axis_label, log=metric == "error"),
            tuple(series(index, label, metric) for index, label in enumerate(groups)),
        )
        for metric in metrics
    ]


def _setting_axis(name: str, values: Sequence[Any]) -> tuple[Axis, dict[Any, float]]:
    """Numbers go on a log scale, with 0 one step to the left. Choices are evenly spaced."""
    positions: dict[Any, float] = {value: index for index, value in enumerate(values)}
    limits: tuple[float, float] | None = (-0.5, len(values) - 0.5)
    labelled = list(values)
    if log := _are_numbers(values) and any(values):
        positive = sorted(value for value in values if value)
        step = (positive[-1] / positive[0]) ** (1 / min(max(len(positive) - 1, 1), MAX_TICKS))
        positions = {value: value or positive[0] / max(step, 4) for value in sorted(values)}
        limits, labelled = None, list(positions)[:: math.ceil(len(values) / MAX_TICKS)]
    ticks = tuple((positions[value], value_label(name, value)) for value in labelled)
    remark = " (log scale, except for 0)" * (log and 0 in values)
    return Axis(axis_label(name), log, ticks, limits, remark), positions


def _series_groups(trials: Sequence[Trial], axes: Axes) -> dict[str, list[Trial]]:
    """The runs of each combination of `axes`, by its label."""
    groups = grouped(trials, _values_of(list(axes)))
    if len(groups) > MAX_SERIES:
        raise InputError(f"That figure has {len(groups)} curves, and at most {MAX_SERIES} fit.")
    order = sorted(groups, key=lambda p: [axes[n].index(v) for n, v in zip(axes, p, strict=True)])
    return {point_label(zip(axes, place, strict=True)): groups[place] for place in order}


def _values_of(names: Sequence[str]) -> Callable[[Trial], tuple[Any, ...]]:
    known: dict[Settings, tuple[Any, ...]] = {}

    def values(trial: Trial) -> tuple[Any, ...]:
        if trial.settings not in known:
            known[trial.settings] = tuple(setting_value(trial.settings, name) for name in names)
        return known[trial.settings]

    return values


def _are_numbers(values: Sequence[Any]) -> bool:
    return all(isinstance(value, int | float) for value in values)


def _runs_caption(trials: Sequence[Trial], about_spread: str) -> str:
    instances = {identity(trial.instance): trial.instance for trial in trials}.values()
    parts = [problems_label(instances), shared_settings(trial.settings for trial in trials)]
    return " ".join(filter(None, parts + [about_spread] * (len(instances) > 1)))


def _caption(trials: Sequence[Trial], panels: Sequence[Panel]) -> str:
    points = [point for panel in panels for series in panel.series for point in series.points]
    many = any(point.summary and point.summary.runs > 1 for point in points)
    caption = _runs_caption(trials, "Points are medians, and bars are ranges." * many)
    if any(not point.certified and point.y < math.inf for point in points):
        caption += " An open marker has runs that are not certified."
    if any(p.summary and p.y < p.summary.high == math.inf for p in points):
        caption += " A bar stops at the median if a run has no answer."
    if any(point.note for point in points):
        caption += " A fraction counts the certified runs."
    if any(point.y == math.inf for point in points):
        caption += " A cross above the plot: half of the runs or more have no answer."
    return caption
