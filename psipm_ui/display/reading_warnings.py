"""Keep the warnings about a graph's file in sight, beside the answer that they concern."""

import streamlit as st

from psipm_core.messages import as_message
from psipm_ui.text.wording import for_page
from psipm_ui.workspace.outcome import Outcome


def show_reading_warnings(outcome: Outcome) -> None:
    scenario, answer = outcome.scenario, outcome.answer
    of_plan = scenario.plan_warnings(answer.flow) if answer else ()
    warnings = (*scenario.warnings, *of_plan)
    # These messages are below the stage, so announce once what the Open dialog could not know.
    if of_plan and st.session_state.get("announced_capacity") is not scenario.unused_capacity:
        st.session_state.announced_capacity = scenario.unused_capacity
        st.toast(for_page(as_message(of_plan[0]).statement), duration="long")
    for warning in warnings:
        st.warning(for_page(warning))
    if any(as_message(warning).remedies for warning in warnings):
        st.caption("To change how the file is read, open it again with **Open…**.")
