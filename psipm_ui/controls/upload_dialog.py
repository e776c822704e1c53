"""The Open dialog: upload or paste a graph, adjust how it is read, and preview it."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd
import streamlit as st

from psipm_core import InputError, Scenario, Settings
from psipm_core.files.formats.descriptions import format_titles
from psipm_core.files.input.choices import Choices
from psipm_core.files.isolated_reading import Reading, Uploads, read_isolated
from psipm_core.files.stored.serialization import require_widget_ranges
from psipm_core.formatting import counted
from psipm_core.graphs.graph import Graph
from psipm_core.messages import Interface, Message, as_message, worded
from psipm_ui.controls.dialogs import close_dialog, forget_dialog
from psipm_ui.controls.reading_choices import ChoiceWidgets
from psipm_ui.text.escaping import escape_markdown
from psipm_ui.text.wording import for_page
from psipm_ui.workspace.input_errors import run_or_report
from psipm_ui.workspace.limits import current_limits
from psipm_ui.workspace.state import Workspace

PREVIEW_ROWS = 4


@st.dialog("Open a graph", width="large", on_dismiss=forget_dialog)
def open_dialog(workspace: Workspace) -> None:
    """Nothing in the workspace changes until the last button is pressed."""
    files = _upload_widgets()
    if "graph" not in files:
        st.caption(
            f"It reads {format_titles('and')} files, gzipped or not. "
            "You see what was found before anything changes."
        )
        return
    controls, preview = st.columns([2, 3], gap="medium")
    main, more = controls.container(), controls.expander("More choices")
    widgets = ChoiceWidgets(hash(files["graph"]))
    reading = _read(files, widgets.choices())
    if "onto" in files:
        widgets.draw_for_grids(more)
    else:
        widgets.draw_for_graph(main, more, reading.columns)
    with preview:
        if (scenario := reading.scenario) is None:
            _show_message(st.error, reading.error or "", widgets, "error")
            return
        for index, warning in enumerate(scenario.warnings):
            _show_message(st.warning, warning, widgets, f"warning-{index}")
        if not reading.is_saved_scenario:
            scenario = replace(scenario, settings=settings_for_file(workspace.scenario.settings))
        if st.button("Use this graph", type="primary", help="Undo brings your work back."):
            run_or_report(lambda: workspace.open(scenario))
            close_dialog()
        _preview(scenario)


def settings_for_file(current: Settings) -> Settings:
    """The automatic method. Another method's ρ, δ and Cₜ would slow it down, so they are reset."""
    if current.method == "automatic":
        return current
    return replace(
        current, method="automatic", rho=Settings.rho, delta=Settings.delta, c_t=Settings.c_t
    )


def possible_mass_columns(graph: Graph) -> list[str]:
    """The node columns, apart from those that hold the positions."""
    axes = [] if graph.coordinates is None else list(graph.coordinates.T)
    return [
        name
        for name, values in graph.columns.items()
        if name not in ("x", "y") and not any(np.array_equal(values, axis) for axis in axes)
    ]


def _show_message(
    show: Callable[[str], object], text: str, widgets: ChoiceWidgets, key: str
) -> None:
    """Show an error or a warning. A remedy that needs no further choice becomes a button."""
    message = as_message(text)
    buttons = [remedy for remedy in message.remedies if widgets.can_apply(remedy)]
    show(for_page(Message(message.statement, *(r for r in message.remedies if r not in buttons))))
    for index, remedy in enumerate(buttons):
        label = escape_markdown(remedy.purpose[0].upper() + remedy.purpose[1:])
        st.button(label, key=f"{key}-remedy-{index}", on_click=widgets.apply, args=(remedy,))


def _upload_widgets() -> Uploads:
    kinds = ("File", "Pasted text", "Two images or grids")
    kind = st.radio("From", kinds, horizontal=True, label_visibility="collapsed")
    files = {}
    uploads = {
        "graph": ("Graph or saved scenario", "The format is found from the content."),
        "nodes": ("Node table (optional)", "Ids, with positions, labels or other numbers."),
        "mass": ("Mass table (optional)", "Nodes or sites, with their supply and demand."),
    }
    if kind == kinds[2]:
        uploads = {
            "graph": ("Move this", "An image or a grid of numbers: the source mass."),
            "onto": ("Onto this", "One of the same size: the sink mass."),
        }
    for column, (role, (label, meaning)) in zip(
        st.columns(len(uploads)), uploads.items(), strict=True
    ):
        if role == "graph" and kind == kinds[1]:
            example = "from,to,cost\nA,B,2\nB,C,1"
            if text := column.text_area("Edges", placeholder=example, help="One edge to a line."):
                files[role] = ("Pasted text", text.encode(errors="replace"))
        elif upload := column.file_uploader(label, help=meaning):
            files[role] = (upload.name, upload.getvalue())
    return {} if kind == kinds[2] and len(files) < 2 else files


def _read(files: Uploads, choices: Choices) -> Reading:
    """Read the files, unless the same files were last read with the same choices."""
    if st.session_state.get("read_from") != (files, choices):
        with st.spinner("Reading…"):
            reading = read_isolated(files, choices, current_limits().files)
        try:
            if reading.scenario and reading.is_saved_scenario:
                require_widget_ranges(reading.scenario.settings)
        except InputError as error:
            reading = Reading(error=as_message(error))
        st.session_state.reading, st.session_state.read_from = reading, (files, choices)
    last: Reading = st.session_state.reading
    return last


def _preview(scenario: Scenario) -> None:
    graph, mass, top = scenario.graph, scenario.mass, slice(PREVIEW_ROWS)
    sides = (
        counted(np.count_nonzero(mass.source), "source"),
        counted(np.count_nonzero(mass.sink), "sink"),
    )
    st.markdown(
        f"**{counted(graph.nodes, 'node')}, {counted(graph.edges, 'edge')}**, {', '.join(sides)}"
    )
    if not (mass.source.any() or mass.sink.any()):
        columns = possible_mass_columns(graph)[:4]
        either = f"Choose columns for it ({', '.join(columns)}), or place" if columns else "Place"
        st.text(f"There is no mass yet. {either} it by hand afterwards.")
    table = {
        "From": [graph.node_name(node) for node in graph.tails[top]],
        "Direction": np.where(graph.directed[top], "→", "↔"),
        "To": [graph.node_name(node) for node in graph.heads[top]],
        "Cost": graph.costs[top],
    }
    for name, bound in (("Lower bound", graph.lower), ("Capacity", graph.capacity)):
        if bound is not None:
            table[name] = bound[top]
    st.dataframe(pd.DataFrame(table), hide_index=True)
    st.text("\n".join(f"• {worded(note, Interface.APP)}" for note in scenario.notes))
