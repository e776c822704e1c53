"""The baseline: its button, its tab, and the change from it that the stage shows."""

from dataclasses import replace

import streamlit as st

from psipm_core import Settings
from psipm_core.files.exports.report.contents import SITE_CHANGE_NOTE, change_tables
from psipm_core.formatting import counted, format_cost
from psipm_core.plans.comparison import cost_change, list_changes
from psipm_ui.plan.analysis import Analysis
from psipm_ui.plan.tables import formatted
from psipm_ui.player.plan_change import PlanChange, change_from
from psipm_ui.workspace.outcome import EarlierPlan
from psipm_ui.workspace.state import Workspace

MAX_LISTED_CHANGES = 50


def baseline_button(workspace: Workspace, analysis: Analysis | None) -> None:
    def set_baseline() -> None:
        workspace.change(baseline=replace(workspace.scenario, baseline=None, settings=Settings()))

    st.button(
        "Set as baseline",
        help="Compare later plans with this one, in the Changes tab and in the report.",
        on_click=set_baseline,
        disabled=analysis is None,
        width="stretch",
    )


def change_from_baseline(analysis: Analysis, baseline: Analysis) -> PlanChange | None:
    before = EarlierPlan(baseline.scenario, baseline.result.flow, baseline.cost)
    return change_from(before, analysis.outcome, "the baseline")


def show_changes(workspace: Workspace, analysis: Analysis, baseline: Analysis | None) -> None:
    if (stated := workspace.scenario.baseline) is None:
        st.markdown(
            "Press **Set as baseline**, and then close edges or change costs, capacities or "
            "amounts. This tab lists your changes, and shows what they did to the plan."
        )
        return
    changes = list_changes(stated, analysis.scenario)
    summary = "This plan is the baseline. Nothing has changed yet."
    if changes and baseline:
        summary = (
            f"After **{counted(len(changes), 'change')}**, the plan costs "
            f"**{format_cost(analysis.cost)}**: "
            f"{cost_change(baseline.cost, analysis.cost, 'the baseline')}, "
            f"which cost {format_cost(baseline.cost)}."
        )
    elif changes:
        summary = "The baseline has no plan to compare with yet."
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(summary, width="stretch")
        st.button(
            "Clear baseline",
            help="Stop comparing. Your changes stay.",
            on_click=lambda: workspace.change(baseline=None),
        )
    if not changes:
        return
    lines = [f"• {change}" for change in changes[:MAX_LISTED_CHANGES]]
    if rest := changes[MAX_LISTED_CHANGES:]:
        lines.append(f"The report lists {counted(len(rest), 'more change')}.")
    st.text("\n".join(lines))
    if baseline:
        tables = change_tables(baseline.shipped, analysis.shipped)
        for noun, table in zip(("Sites", "Shipments"), tables, strict=True):
            rows = max(map(len, table.values()))
            st.markdown(f"**{noun} that changed:** {rows:,}")
            if rows:
                st.dataframe(formatted(table), hide_index=True)
                if table is tables[0]:
                    st.caption(SITE_CHANGE_NOTE)
