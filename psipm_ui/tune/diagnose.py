"""The Diagnose tab: advice on which setting slowed the current run, with buttons to apply it."""

from functools import partial

import streamlit as st

from psipm_core import Status, diagnose
from psipm_core.formatting import counted, duration, format_identifier
from psipm_ui.display.progress import show_progress
from psipm_ui.player.captions import final_caption
from psipm_ui.text.escaping import escape_markdown
from psipm_ui.text.setting_labels import format_differences
from psipm_ui.workspace.state import Workspace


def show_diagnosis(workspace: Workspace) -> None:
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
    for each in advice:
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{each.action}** {each.evidence}", width="stretch")
            st.button(
                f"Set {format_differences(each.settings, settings)}",
                help="Change this setting, and solve again.",
                on_click=partial(workspace.change, settings=each.settings),
            )
    if not advice and result.status == Status.OPTIMAL:
        st.success("The run's history shows no setting that slowed it down.")
        st.caption("To see a diagnosis, choose the manual method and raise ρ or δ.")
    elif not advice:
        st.info(escape_markdown(final_caption(outcome.scenario, result)))
