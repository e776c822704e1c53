"""The Diagnose tab: advice on the current run, each piece tried, with a button to apply it."""

from functools import partial

import streamlit as st

from psipm_core import Advice, AdviceCheck, Result, Status, diagnose
from psipm_core.formatting import counted, duration, format_identifier
from psipm_core.tuning.advice_check import run_advice
from psipm_core.tuning.trial import TrialRunner
from psipm_ui.display.progress import poll_task, show_progress
from psipm_ui.player.captions import final_caption
from psipm_ui.text.escaping import escape_markdown
from psipm_ui.text.setting_labels import format_differences
from psipm_ui.tune.state import TuneState
from psipm_ui.workspace.state import SOLVE_WAIT_SECONDS, Workspace
from psipm_ui.workspace.tasks import Task

CHEAP_SECONDS = 5.0  # the advice on a run that took less is tried without asking
MIN_CHECK_SECONDS, CHECK_TIME_RATIO = 10.0, 3  # a check may take the longer of these


def show_diagnosis(workspace: Workspace, state: TuneState) -> None:
    outcome, settings = workspace.outcome(), workspace.scenario.settings
    show_progress(workspace, outcome)
    if not (result := outcome.result):
        return
    steps = sum(row.cg_steps for row in result.history)
    st.markdown(
        f"With the settings in the sidebar, the status is **{format_identifier(result.status)}** "
        f"after {counted(result.iterations, 'iteration')} and {counted(steps, 'CG step')}, "
        f"in {duration(result.seconds)}."
    )
    advice = diagnose(result, settings)
    checks = _checks(state, outcome.number, result, advice) if advice else []
    for index, each in enumerate(advice):
        check = checks[index] if checks else None
        advised = check.advice.settings if check else each.settings
        with st.container(border=True):
            st.markdown(f"**{each.action}** {each.evidence}")
            with st.container(horizontal=True, vertical_alignment="center"):
                st.button(
                    f"Set {format_differences(advised, settings)}",
                    help="Change this setting, and solve again.",
                    type="primary" if check and check.helps else "secondary",
                    on_click=partial(workspace.change, settings=advised),
                )
                if check:
                    verdict = "it helps" if check.helps else "it does not help by itself"
                    st.markdown(f"**Tried, and {verdict}.** {check.message}", width="stretch")
    if not advice and result.status == Status.OPTIMAL:
        st.success("The run's history shows no setting that slowed it down.")
        st.caption("To see a diagnosis, choose the manual method and raise ρ or δ.")
    elif not advice:
        st.info(escape_markdown(final_caption(outcome.scenario, result)))


def _checks(
    state: TuneState, number: int, result: Result, advice: list[Advice]
) -> list[AdviceCheck]:
    """A check for each piece of advice on the outcome `number`. Empty until all are made."""

    def work(task: Task[list[AdviceCheck]]) -> list[AdviceCheck]:
        runner, checks = TrialRunner(state.problem, task.tuning_solve), list[AdviceCheck]()
        seconds = max(MIN_CHECK_SECONDS, CHECK_TIME_RATIO * result.seconds)
        for each in advice:
            task.progress, task.caption = len(checks) / len(advice), "Trying the advice"
            checks.append(run_advice(runner, result, each, seconds))
        return checks

    def start() -> None:
        if state.check_task:
            state.check_task.cancel()
        state.checked, state.check_task = number, Task(work)
        state.check_task.done(SOLVE_WAIT_SECONDS)

    if state.checked != number and result.seconds < CHEAP_SECONDS:
        start()
    task = state.check_task if state.checked == number else None
    with st.container():
        if task and not task.done():
            poll_task(task, "checking", "Stop trying the advice.")
        elif checks := task and task.result():
            return checks
        else:
            st.button("Try the advice", help="Solve again with each piece.", on_click=start)
    return []
