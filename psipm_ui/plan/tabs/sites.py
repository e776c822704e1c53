"""The Sites tab: what each site ships or receives, and what stays unused or unmet."""

import streamlit as st

from psipm_core.files.exports.report.contents import side_table
from psipm_core.files.exports.result_columns import site_columns
from psipm_core.graphs.sites import ROLES
from psipm_ui.plan.analysis import Analysis
from psipm_ui.plan.tables import formatted


def show_sites(analysis: Analysis) -> None:
    sites = site_columns(analysis.scenario, analysis.shipped)
    for column, role in zip(st.columns(2), ROLES, strict=True):
        table = side_table(sites, role)
        numeric = list(table)[1:]
        column.markdown(" · ".join(f"{name} **{sum(table[name]):,.8g}**" for name in numeric[:3]))
        column.dataframe(formatted(table), hide_index=True)
    st.caption("To change the amounts, use **Amounts…** in the sidebar.")
