"""The Sites tab: what each site ships or receives, and what stays unused or unmet."""

import pandas as pd
import streamlit as st

from psipm_core.files.exports.result_columns import site_columns
from psipm_ui.plan.analysis import Analysis

_SIDES = {
    "source": ("Supply", "Shipped", "unused"),
    "sink": ("Demand", "Received", "unmet"),
}


def show_sites(analysis: Analysis) -> None:
    table = pd.DataFrame(site_columns(analysis.scenario, analysis.shipped))
    number = st.column_config.NumberColumn(format="%.6g")
    for column, (role, (stated, moved, left)) in zip(st.columns(2), _SIDES.items(), strict=True):
        rows = table[table["role"] == role].sort_values(left, ascending=False, kind="stable")
        headings = {"name": role.title(), "amount": stated, "moved": moved, left: left.title()}
        totals = (f"{headings[name]} **{rows[name].sum():,.8g}**" for name in list(headings)[1:])
        column.markdown(" · ".join(totals))
        column.dataframe(
            rows[list(headings)].rename(columns=headings),
            hide_index=True,
            column_config=dict.fromkeys((stated, moved, left.title()), number),
        )
    st.caption("To change the amounts, use **Amounts…** in the sidebar.")
