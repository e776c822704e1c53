"""The Compare tab: pinned runs and the paper's strategies, in a table, charts and two players."""

import math
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from psipm_core import Result, Scenario, Settings, Trial
from psipm_core.formatting import counted, duration, format_cost, format_identifier, format_number
from psipm_core.settings import DECLARED, INDEPENDENT
from psipm_core.tuning.reports.figure import Axis, Chart, Panel, Point, Series
from psipm_core.tuning.reports.labels import point_label, shared_settings
from psipm_core.tuning.strategies import STRATEGY_TITLES, CrossCheck, highs_check, strategies
from psipm_core.tuning.trial import TrialRunner
from psipm_ui.controls.binding import bind
from psipm_ui.display.progress import poll_task
from psipm_ui.player.component import show_side_by_side
from psipm_ui.text.setting_labels import format_setting
from psipm_ui.tune.figures import show_figure
from psipm_ui.tune.state import TuneState
from psipm_ui.workspace.outcome import Outcome, same_problem
from psipm_ui.workspace.pins import Pins, current_pins
from psipm_ui.workspace.queues import LONG_QUEUE, StoppedError
from psipm_ui.workspace.state import SOLVE_WAIT_SECONDS, Workspace
from psipm_ui.workspace.tasks import Task

HIGHS_SECONDS = 20.0  # HiGHS cannot be cancelled, so it needs a time limit
EARLIER = " (earlier problem)"
CURVES = {
    "mu": "μ",
    "primal_residual": "Primal residual",
    "dual_residual": "Dual residual",
    "gap": "Gap",
    "edges_kept": "Edges kept",
    "cg_steps": "CG steps",
    "factor_nonzeros": "Factor size",
    "seconds": "Seconds",
}


def show_comparison(workspace: Workspace, state: TuneState) -> None:
    pins, scenario = current_pins(), workspace.scenario
    _collect(pins, state)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Compare the strategies",
            help="Run the paper's three strategies, the automatic method, and HiGHS.",
            type="primary",
            on_click=lambda: _start(state, scenario, strategies(scenario.settings)),
            disabled=state.comparison_task is not None,
        )
        if pins.runs:
            st.multiselect(
                "Pinned runs",
                list(pins.runs),
                label_visibility="collapsed",
                **bind("pinned", list(pins.runs), pins.keep),
            )
    with st.container():
        if task := state.comparison_task or next(
            (o.task for o in pins.runs.values() if o.task), None
        ):
            poll_task(task, "comparing", "Stop these runs.")
        if not pins.runs:
            st.markdown(
                "Or pin runs of your own: press **Pin** in Explore, or pin a sweep's cells."
            )
        old = {n: o for n, o in pins.runs.items() if not same_problem(o.scenario, scenario)}
        if old and not state.comparison_task:
            _offer_to_run_again(state, scenario, old)
    marked = {name + EARLIER * (name in old): outcome for name, outcome in pins.runs.items()}
    if runs := {name: outcome for name, outcome in marked.items() if outcome.result}:
        # A new key fits the columns to the new names.
        st.dataframe(comparison_table(runs), hide_index=True, key=f"runs {len(old)}")
        if state.cross_check:
            st.caption(_cross_check(state.cross_check, state.scenario, runs))
        _curves(runs)
        _side_by_side(runs)


def _offer_to_run_again(state: TuneState, scenario: Scenario, old: dict[str, Outcome]) -> None:
    settings_by_name = {name: outcome.scenario.settings for name, outcome in old.items()}
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(
            f"The graph or the mass has changed since {counted(len(old), 'run')} below, "
            f"marked “{EARLIER.strip(' ()')}”."
        )
        st.button(
            "Run again",
            help="Replace the marked runs by runs of the current problem, with the same settings.",
            on_click=lambda: _start(state, scenario, settings_by_name),
        )


def _start(state: TuneState, scenario: Scenario, settings_by_name: dict[str, Settings]) -> None:
    def work(task: Task[Any]) -> tuple[dict[str, Outcome], CrossCheck]:
        runs = dict[str, Outcome]()
        for name, settings in settings_by_name.items():
            task.progress, task.caption = len(runs) / (len(settings_by_name) + 1), name
            TrialRunner(state.problem, task.tuning_solve).warm_up(settings)
            result = task.tuning_solve(state.problem, settings, snapshots=True)
            runs[name] = Outcome(replace(scenario, settings=settings), result)
        task.progress, task.caption = len(runs) / (len(settings_by_name) + 1), "HiGHS"
        if not LONG_QUEUE.acquire(task.stopped):
            raise StoppedError
        try:
            return runs, highs_check(state.problem, HIGHS_SECONDS)
        finally:
            LONG_QUEUE.release()

    state.comparison_task = Task(work)


def _collect(pins: Pins, state: TuneState) -> None:
    """Store the results of the background tasks that have finished."""
    if state.comparison_task and state.comparison_task.done(SOLVE_WAIT_SECONDS):
        task, state.comparison_task = state.comparison_task, None
        if found := task.result():
            state.cross_check = found[1]
            for name, outcome in found[0].items():
                pins.add(outcome, name)
    pins.runs = {name: outcome.wait(0.1) for name, outcome in pins.runs.items()}


def comparison_table(runs: dict[str, Outcome]) -> pd.DataFrame:
    """A row for each run, with only the settings that differ."""
    scenarios = [outcome.scenario for outcome in runs.values()]
    table: dict[str, list[Any]] = {"Run": list(runs)}
    if not all(same_problem(scenario, scenarios[0]) for scenario in scenarios):
        first = [next(i for i, o in enumerate(scenarios) if same_problem(s, o)) for s in scenarios]
        number = {index: count for count, index in enumerate(dict.fromkeys(first), 1)}
        table["Problem"] = [f"{number[i]}: {scenarios[i].graph.name}" for i in first]
    for name in INDEPENDENT:
        values = [getattr(scenario.settings, name) for scenario in scenarios]
        if len(set(values)) > 1:
            table[DECLARED[name].label] = [format_setting(name, value) for value in values]
    trials = [Trial.of(o.result, o.scenario.settings, None) for o in runs.values() if o.result]
    return pd.DataFrame(
        table
        | {
            "Status": [format_identifier(trial.status) for trial in trials],
            "Cost": ["" if trial.cost is None else format_cost(trial.cost) for trial in trials],
            "Iterations": [trial.iterations for trial in trials],
            "Time": [duration(trial.seconds) for trial in trials],
            "CG steps": [trial.cg_steps for trial in trials],
            "Factor size": [trial.factor_nonzeros for trial in trials],
        }
    )


def _cross_check(check: CrossCheck, scenario: Scenario, runs: dict[str, Outcome]) -> str:
    prefix = "Cross-check by HiGHS, a different solver, on the current problem:"
    if check.cost is None:
        return f"{prefix} {check.status} after {duration(check.seconds)}."
    text = f"{prefix} cost {format_cost(check.cost)} in {duration(check.seconds)}."
    differences = [
        abs((outcome.result.cost or 0) - check.cost) / (abs(check.cost) or 1)
        for outcome in runs.values()
        if outcome.result and outcome.answer and same_problem(outcome.scenario, scenario)
    ]
    if differences:
        largest = format_number(max(differences), 1)
        text += f" The relative difference from the costs above is at most {largest}."
    return text


def _curves(runs: dict[str, Outcome]) -> None:
    columns = st.container(key="pictures").columns(2)
    for side, place, start in zip((1, 2), columns, ("mu", "primal_residual"), strict=True):
        with place:
            name = st.selectbox(
                "Curve",
                list(CURVES),
                list(CURVES).index(start),
                CURVES.__getitem__,
                key=f"curve {start}",
                help="What to draw against the iteration.",
            )
            show_figure(history_chart(runs, name), f"comparison-{side}", 330, caption=False)


def history_chart(runs: dict[str, Outcome], name: str) -> Chart:
    """One column of each run's history, against the iteration."""
    results: dict[str, Result] = {run: o.result for run, o in runs.items() if o.result}
    series = []
    for run, result in results.items():
        points = (Point(r.iteration, getattr(r, name), r.iteration) for r in result.history)
        series.append(Series(run, tuple(p for p in points if math.isfinite(p.y)), marked=False))
    # Limit the axis, so that one very long run does not make the others unreadable.
    ends = [result.iterations for result in results.values()]
    good = [result.iterations for result in results.values() if result.cost is not None]
    last = min(max(ends), 3 * max(good or ends))
    y = Axis(CURVES[name], log=name in ("mu", "primal_residual", "dual_residual", "gap"))
    graphs = ", ".join(dict.fromkeys(outcome.scenario.graph.name for outcome in runs.values()))
    every = [outcome.scenario.settings for outcome in runs.values()]
    differing = [n for n in INDEPENDENT if len({getattr(each, n) for each in every}) > 1]
    own = [
        f"{run}: {point_label((n, getattr(settings, n)) for n in differing)}."
        for run, settings in zip(runs, every, strict=True)
        if differing and run not in STRATEGY_TITLES.values()
    ]
    cut = [f"The axis stops at iteration {last}, of {max(ends)}."] * (last < max(ends))
    return Chart(
        f"{CURVES[name]} by iteration",
        " ".join([f"{graphs}.", shared_settings(every), *own, *cut]),
        Axis("Iteration", limits=(0, max(last, 1))),
        (Panel(y, tuple(series)),),
    )


def _side_by_side(runs: dict[str, Outcome]) -> None:
    if len(runs) < 2:
        return
    st.subheader("Side by side", anchor=False)
    names, (left, right) = list(runs), st.columns(2)
    first = left.selectbox("Left", names, len(names) - 2, help="The run on the left.")
    others = [name for name in names if name != first]
    second = right.selectbox("Right", others, len(others) - 1, help="The run on the right.")
    show_side_by_side({name: runs[name] for name in (first, second)})
