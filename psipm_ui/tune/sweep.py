"""The Sweep tab: solve problems over a grid of one or two settings, and show the runs."""

import itertools
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from psipm_core import InputError, Settings, Status, Trial
from psipm_core.files.stored.serialization import require_widget_ranges
from psipm_core.formatting import counted
from psipm_core.tuning.instances import members
from psipm_core.tuning.reports.figure import Chart
from psipm_core.tuning.reports.summary import by_size, grouped, setting_value
from psipm_core.tuning.reports.views import Axes, axes_of, curves, default_view, describe, heat_map
from psipm_core.tuning.sweep_file import sweep_csv
from psipm_ui.display.page import go_to
from psipm_ui.display.progress import progress_bar, rerun_if_done
from psipm_ui.text.wording import for_page
from psipm_ui.tune.figures import figure_footer, show_figure
from psipm_ui.tune.heat_map import heat_map_data, show_heat_map
from psipm_ui.tune.options import problem_options, sweep_options
from psipm_ui.tune.problems import chosen_problems, saved_sweep_control, source_control
from psipm_ui.tune.state import SweepRequest, TuneState, sweep_runs
from psipm_ui.tune.sweep_controls import (
    VIEWS,
    axis_controls,
    shown_size,
    strategies_button,
    view_controls,
)
from psipm_ui.workspace.input_errors import run_or_report
from psipm_ui.workspace.outcome import start_outcome
from psipm_ui.workspace.pins import pin
from psipm_ui.workspace.state import Workspace

MAX_AUTOSTART_ARCS = 20_000  # on a larger problem, or on many, a sweep starts only from its button
FIRST_WAIT_SECONDS = 2.5  # so that the page usually opens with the sweep already drawn


class _Shown(NamedTuple):
    """The runs to draw, with the axes and sizes that they will have when all are made."""

    trials: list[Trial]
    axes: Axes
    sizes: list[int]
    cells: list[Settings]


def show_sweep(workspace: Workspace, state: TuneState) -> None:
    options, problems = sweep_options(), problem_options()
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        source_control(problems, saved=True)
        strategies_button(options, problems)
    if problems.source == "saved":
        _show_saved(workspace)
        return
    start, options.start_requested = options.start_requested, False
    with st.container():
        chosen = chosen_problems(problems, state)
    if chosen is None:
        return
    axis_controls(options)
    try:
        current = problems.source == "current"
        listed = state.members if current else members(chosen)
    except InputError as error:
        st.error(for_page(error))
        return
    request, runs = SweepRequest(listed, options.cells(workspace.scenario.settings)), sweep_runs()
    view_controls(options, problems, request.sizes)
    if start or not runs.is_for(request):
        first_visit = runs.task is None
        runs.cancel()
        if start or (current and state.problem.arcs <= MAX_AUTOSTART_ARCS):
            runs.start(request).done(FIRST_WAIT_SECONDS if first_visit else 0.2)
    running = bool(runs.task and not runs.task.done())
    st.fragment(_results, run_every=0.4 if running else None)(workspace, request, running)


def _show_saved(workspace: Workspace) -> None:
    problems = problem_options()
    opened = saved_sweep_control(problems)
    if trials := problems.saved:
        sizes = sorted({trial.instance.size for trial in trials if trial.instance.size})
        axes = axes_of(trials) or {"method": [trials[0].settings.method]}
        if opened:  # the view of the last sweep may not suit this one
            view = default_view(axes, len(by_size(trials)))
            sweep_options().view = view if view in VIEWS else "heat-map"
        if not st.session_state.get("saved sweep"):  # the uploader forgets its file when hidden
            st.caption(f"Showing {for_page(problems.saved_name)}.")
        view_controls(sweep_options(), problems, sizes)
        st.markdown(f"**{counted(len(trials), 'run')} in the file, and {_certified(trials)}.**")
        _figures(workspace, _Shown(trials, axes, sizes, []), running=False)


def _results(workspace: Workspace, request: SweepRequest, running: bool) -> None:
    runs = sweep_runs()
    if running and runs.task:
        rerun_if_done(runs.task)
    trials = runs.trials_of(request)
    with st.container(height=56, border=False):
        if running and runs.task:
            progress_bar(runs.task, "sweeping", "Stop here. The finished runs stay.")
        else:
            _status(workspace, request, trials)
    shown = _Shown(trials, sweep_options().axes, request.sizes, request.cells)
    _figures(workspace, shown, running=running)


def _status(workspace: Workspace, request: SweepRequest, trials: list[Trial]) -> None:
    runs, total = sweep_runs(), len(request.keys)
    text = f"**{len(trials)} of {total} runs made, and {_certified(trials)}.**"
    if not trials:
        text = f"{counted(total, 'run')} to make."
    if runs.task and runs.is_for(request):
        runs.task.result()  # shows the error, if the work raised one
        text += " The shared server's time limit stopped it." * runs.task.timed_out
    hides_effects = sweep_options().axes.keys() & {"rho", "delta"} and all(
        cell.method == "automatic" for cell in request.cells
    )
    offer_manual = hides_effects and workspace.scenario.settings.method == "automatic"
    if offer_manual:
        text += " Automatic adjusts ρ and δ itself, which hides most of their effect."
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(text, width="stretch")
        if offer_manual:
            st.button(
                "Use Manual",
                help="The manual method keeps ρ and δ as set.",
                on_click=partial(workspace.change_settings, method="manual"),
            )
        if len(trials) < total and st.button(
            "Continue" if trials else "Run sweep", type="primary", help="Make the missing runs."
        ):
            runs.start(request)
            st.rerun()
        st.download_button(
            "Download CSV",
            lambda: sweep_csv(trials),
            "sweep.csv",
            help="A row for each finished run. `psipm sweep` can resume from it.",
            on_click="ignore",
            disabled=not trials,
        )


def _certified(trials: list[Trial]) -> str:
    return f"{sum(trial.status == Status.OPTIMAL for trial in trials):,} certified"


def _figures(workspace: Workspace, shown: _Shown, *, running: bool) -> None:
    """While the sweep runs, only its grid is drawn, because drawing slows the timed runs."""
    options, size = sweep_options(), shown_size(sweep_options(), shown.sizes)
    at_size = [trial for trial in shown.trials if trial.instance.size == size]
    with st.container(key="pictures"):
        try:
            if options.view == "heat-map" or running or not shown.trials:
                _grid(workspace, shown._replace(trials=at_size), running=running)
            else:
                trials = shown.trials if options.view == "growth" else at_size
                chart = describe(trials, options.view, options.metric, shown.axes)
                assert isinstance(chart, Chart)
                show_figure(chart, options.view, 400 if options.view == "growth" else 200)
        except InputError as error:
            st.info(for_page(error))


def _grid(workspace: Workspace, shown: _Shown, *, running: bool) -> None:
    trials, axes, metric = shown.trials, shown.axes, sweep_options().metric
    figure = heat_map(trials, axes, metric)
    groups = grouped(trials, lambda trial: tuple(setting_value(trial.settings, n) for n in axes))
    places = list(itertools.product(*axes.values()))
    found = [groups[place][0].settings if place in groups else None for place in places]
    cells: Sequence[Settings | None] = shown.cells or found
    current = [cell == workspace.scenario.settings for cell in cells]
    left, right = st.columns([5, 4], gap="medium")
    with left:
        chosen = show_heat_map(heat_map_data(figure, axes, groups, current))
        if trials and not running:
            notes = "A stronger colour is a larger value. "
            notes += "An orange frame marks your settings. " * any(current)
            notes += "Choose a cell to use its settings. " * (problem_options().source != "current")
            notes += "Each run is timed once. " * metric.startswith("seconds")
            figure_footer(figure, "grid", notes)
    if chosen is not None and (settings := cells[chosen]):
        run_or_report(partial(_choose, workspace, settings))
    if trials and not running:
        with right:
            show_figure(curves(trials, axes, metric), "curves", 300, caption=False)


def _choose(workspace: Workspace, settings: Settings) -> None:
    require_widget_ranges(settings)
    if problem_options().source != "current":
        workspace.change(settings=settings)
        st.rerun()
    elif sweep_options().pinning:
        pin(start_outcome(replace(workspace.scenario, settings=settings)))
    else:
        workspace.change(settings=settings)
        go_to("Explore")
