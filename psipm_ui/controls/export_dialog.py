"""The Export dialog: a link, files to download, and the Python that reproduces the run."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from psipm_core import InputError
from psipm_core.files.exports.python_script import SCENARIO_FILE, python_script
from psipm_core.files.exports.registry import EXPORTS, export_bytes, export_warnings, refusal
from psipm_ui.controls.dialogs import forget_dialog
from psipm_ui.controls.share_link import show_link
from psipm_ui.player.offline import offline_page
from psipm_ui.workspace.outcome import Outcome
from psipm_ui.workspace.tasks import Task
from psipm_ui.workspace.url import link_to

# For each kind of export: the button's label, the file's name and the help text.
_FILES = {
    "scenario": ("Scenario", SCENARIO_FILE, "Graph, mass and settings, to open again exactly."),
    "animation": (
        "Animation (HTML)",
        "animation.html",
        "One file that plays offline. With a small graph it has the sliders, and takes a moment.",
    ),
    "dimacs": ("DIMACS", "problem.min", "The problem, for other minimum-cost flow solvers."),
    "flows": ("Flows (CSV)", "flows.csv", "Each edge's flow and reduced cost."),
    "routes": ("Routes (CSV)", "routes.csv", "Who ships how much to whom, and by which way."),
    "shipments": ("Shipments (CSV)", "shipments.csv", "Who ships how much to whom, by site."),
    "sites": ("Sites (CSV)", "sites.csv", "What each site moves, and what is unused or unmet."),
    "bottlenecks": ("Bottlenecks (CSV)", "bottlenecks.csv", "What more capacity would save."),
    "potentials": ("Potentials (CSV)", "potentials.csv", "Each node's mass and potential."),
    "history": ("History (CSV)", "history.csv", "A row for each iteration."),
    "graphml": ("GraphML", "flow.graphml", "The graph with its flow, for Gephi or NetworkX."),
    "geojson": ("GeoJSON", "flow.geojson", "The flow on a map. It needs longitude and latitude."),
}


@st.dialog("Export", width="medium", on_dismiss=forget_dialog)
def export_dialog(outcome: Outcome) -> None:
    scenario, result = outcome.scenario, outcome.result
    st.markdown("**Link**")
    try:
        show_link(link_to(scenario))
    except InputError as error:
        st.info(f"{error} Save the scenario below, and share that file.")

    st.markdown("**Files**")
    available = {
        "scenario": True,
        "problem": not outcome.prompt,
        "run": result is not None,
        "answer": result is not None and result.cost is not None,
    }
    columns = st.columns(3, gap="xsmall")
    for index, (kind, (label, name, meaning)) in enumerate(_FILES.items()):
        make: Callable[[], Any] = partial(export_bytes, kind, scenario, result)
        if kind == "animation":
            make = partial(offline_page, outcome)
        possible = available[EXPORTS[kind].needs if kind in EXPORTS else "run"]
        if reason := refusal(kind, scenario):
            possible, meaning = False, reason
        columns[index % 3].download_button(
            label,
            make,
            name,
            help=meaning,
            on_click="ignore",
            disabled=not possible or (kind == "geojson" and not scenario.graph.geographic),
            width="stretch",
        )
    missing = "" if available["answer"] else "With no answer, there are no flows to save. "
    if outcome.task:
        missing = "It is still solving. The flows can be saved when it ends. "
    st.caption(f"{missing}PNG and SVG are under the stage.")

    for warning in export_warnings("dimacs", scenario) if available["problem"] else ():
        st.caption(warning)

    st.markdown("**Python**")
    st.code(script := python_script(scenario), wrap_lines=True)
    if SCENARIO_FILE in script:
        st.caption("Save **Scenario**, above, in the folder where you run this.")
    if outcome.task:
        _rerun_when_done(outcome.task)


@st.fragment(run_every=0.3)
def _rerun_when_done(task: Task[Any]) -> None:
    """The page behind the dialog may not be waiting for this solve."""
    if task.done():
        st.rerun()
