"""The Sweep tab: solve over a grid of one or two settings, and show each run as it finishes."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from psipm_core import Settings, Status, Trial
from psipm_core.formatting import counted, format_number
from psipm_core.settings import DECLARED
from psipm_core.tuning.sweep_file import sweep_csv
from psipm_core.tuning.sweeping import SWEEPABLE
from psipm_ui.controls.binding import bind
from psipm_ui.controls.settings import slider_values
from psipm_ui.display.page import go_to
from psipm_ui.display.progress import progress_bar
from psipm_ui.tune.state import DEFAULT_RANGES, SweepOptions, TuneState
from psipm_ui.tune.sweep_charts import METRICS, heat_map, show_curves, show_heat_map, value_of
from psipm_ui.workspace.limits import current_limits
from psipm_ui.workspace.outcome import start_outcome
from psipm_ui.workspace.pins import pin
from psipm_ui.workspace.session import session_value
from psipm_ui.workspace.state import Workspace

MAX_AUTOSTART_ARCS = 20_000  # on a larger problem, a sweep starts only from its button
FIRST_WAIT_SECONDS = 2.5  # so that the page usually opens with the sweep already drawn


def show_sweep(workspace: Workspace, state: TuneState) -> None:
    options = session_value("sweep options", SweepOptions)
    _controls(options)
    cells = options.cells(workspace.scenario.settings)
    if cells != state.sweep_cells:
        first_visit = state.sweep_task is None
        if state.problem.arcs <= MAX_AUTOSTART_ARCS:
            state.sweep(cells)
        if state.sweep_task and cells != state.sweep_cells:
            state.sweep_task.cancel()
        elif state.sweep_task:
            state.sweep_task.done(FIRST_WAIT_SECONDS if first_visit else 0.2)
    running = bool(state.sweep_task and not state.sweep_task.done())
    st.fragment(_results, run_every=0.4 if running else None)(workspace, state, options, running)


def _controls(options: SweepOptions) -> None:
    def field(name: str) -> Any:
        return bind(f"sweep {name}", getattr(options, name), partial(setattr, options, name))

    if options.down == options.across:
        options.down = None
    places = st.container(key="axes").columns([3, 5, 3, 5, 2], gap="small")
    others = [name for name in SWEEPABLE if name != options.across]
    places[0].selectbox(
        "Across", SWEEPABLE, format_func=_label, help="The setting to vary.", **field("across")
    )
    places[2].selectbox(
        "Down",
        ["", *others],
        format_func=_label,
        help="A second setting to vary, if any.",
        **bind("sweep down", options.down or "", lambda n: setattr(options, "down", n or None)),
    )
    for place, name in ((places[1], options.across), (places[3], options.down)):
        if name:
            place.select_slider(
                f"Range of {_label(name)}",
                sorted({*DEFAULT_RANGES[name], *(value for value in slider_values(name) if value)}),
                value=options.ranges[name],
                format_func=format_number,
                help="The smallest and largest values. The others are spaced on a log scale.",
                key=f"range {name}",
                on_change=partial(_set_range, options, name),
            )
    places[4].selectbox(
        "Points",
        range(2, current_limits().sweep_points + 1),
        help="How many values of each setting.",
        **field("points"),
    )
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        st.segmented_control(
            "Show",
            list(METRICS),
            required=True,
            format_func=lambda name: METRICS[name].label,
            help="The cost error is relative to the certified optimum.",
            **field("metric"),
        )
        st.segmented_control(
            "Choosing a cell",
            [False, True],
            required=True,
            format_func=["Opens it in Explore", "Pins it"].__getitem__,
            help="Pinned runs are in the Compare tab.",
            **field("pinning"),
        )


def _label(name: str) -> str:
    return DECLARED[name].label if name else "nothing"


def _set_range(options: SweepOptions, name: str) -> None:
    ends = st.session_state[f"range {name}"]
    options.ranges[name] = (min(ends), max(ends))


def _results(workspace: Workspace, state: TuneState, options: SweepOptions, running: bool) -> None:
    task, settings = state.sweep_task, workspace.scenario.settings
    if running and task and task.done():
        st.rerun()
    cells = {cell: state.trials.get(cell) for cell in options.cells(settings)}
    status, pictures = st.container(height=56, border=False), st.container(key="pictures")
    left, right = pictures.columns([5, 4], gap="medium")
    with left:
        chosen = show_heat_map(heat_map(options, cells, settings))
        st.caption(_legend_text(options, settings))
    if chosen is not None and options.pinning:
        pin(start_outcome(replace(workspace.scenario, settings=list(cells)[chosen])))
    elif chosen is not None:
        workspace.change(settings=list(cells)[chosen])
        go_to("Explore")
    with status:
        if running and task:
            progress_bar(task, "sweeping", "Stop here. The finished cells stay.")
            return
        _status(state, options, cells)
    if any(cells.values()):
        with right:
            show_curves(options, cells)


def _status(state: TuneState, options: SweepOptions, cells: dict[Settings, Trial | None]) -> None:
    task, done = state.sweep_task, [trial for trial in cells.values() if trial]
    if task:
        task.result()  # shows the error, if the work raised one
    with st.container(horizontal=True, vertical_alignment="center"):
        timed_out = " The shared server's time limit stopped it." if task and task.timed_out else ""
        st.markdown(_summary(options, done, len(cells)) + timed_out, width="stretch")
        if len(done) < len(cells) and st.button(
            "Continue" if done else "Run sweep", type="primary", help="Run the empty cells."
        ):
            state.sweep(list(cells))
            st.rerun()
        st.download_button(
            "Download CSV",
            lambda: sweep_csv(done),
            "sweep.csv",
            help="A row for each finished run. `psipm sweep` can resume from it.",
            on_click="ignore",
            disabled=not done,
        )


def _summary(options: SweepOptions, done: list[Trial], cells: int) -> str:
    if not done:
        return f"{counted(cells, 'run')} to make."
    certified = sum(trial.status == Status.OPTIMAL for trial in done)
    text = f"**{len(done)} of {cells} runs made, and {certified} certified.**"
    values = [v for trial in done if (v := value_of(trial, options.metric)) is not None]
    if not values:
        return text
    label, to_text = METRICS[options.metric]
    return f"{text} {label}: from {to_text(min(values))} to {to_text(max(values))}."


def _legend_text(options: SweepOptions, settings: Settings) -> str:
    notes = ["A stronger colour is a larger value. Hatched runs have no certified answer."]
    notes += ["An orange frame marks your settings."]
    if settings.method == "automatic" and options.axes.keys() & {"rho", "delta"}:
        notes += [
            "The automatic method lowers ρ and δ during a run, and replaces their defaults by "
            "smaller values. Choose Manual to keep them as set."
        ]
    if settings.method == "automatic" and "c_t" in options.axes and options.metric == "iterations":
        notes += ["In the automatic method, Cₜ mainly changes the CG steps, edges kept and time."]
    if options.metric == "seconds":
        notes += ["Each run is timed once, so small differences are noise."]
    if "drop_tol" in options.axes:
        notes += ["These runs use CG with incomplete Cholesky, which the drop tolerance controls."]
    return " ".join(notes)
