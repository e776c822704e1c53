"""The Report button, which offers the report as a workbook or as one page."""

from functools import partial

import streamlit as st

from psipm_core.files.exports.report.writing import report_bytes
from psipm_ui.plan.analysis import Analysis
from psipm_ui.workspace.outcome import Outcome

_FORMS = {
    ".xlsx": ("Workbook (.xlsx)", "A sheet for each table, with every row."),
    ".html": ("Page to print (.html)", "One file that opens in any browser, and works offline."),
}


def report_button(analysis: Analysis | None, baseline: Analysis | Outcome | None) -> None:
    """`baseline` is its analysis if it has a plan, and otherwise its outcome."""
    waiting = baseline is not None and baseline.result is None
    with st.popover("Report", disabled=analysis is None or waiting, width="stretch"):
        st.caption("The map, totals, shipments, bottlenecks, changes and assumptions.")
        if analysis:
            results = analysis.result, baseline.result if baseline else None
            for ending, (label, meaning) in _FORMS.items():
                st.download_button(
                    label,
                    partial(report_bytes, ending, analysis.scenario, *results),
                    f"report{ending}",
                    help=meaning,
                    on_click="ignore",
                    width="stretch",
                )
