"""The Open dialog: upload or paste a graph, adjust how it is read, and preview it."""

from dataclasses import replace

import numpy as np
import pandas as pd
import streamlit as st

from psipm_core import InputError, Scenario
from psipm_core.files.assembly.assemble import assemble
from psipm_core.files.formats.descriptions import format_titles
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.reading import read_files
from psipm_core.files.stored.serialization import require_widget_ranges
from psipm_core.files.tables.contents import Contents
from psipm_core.formatting import counted
from psipm_core.messages import Interface, worded
from psipm_ui.controls.reading_choices import column_choices, text_choices
from psipm_ui.text.wording import for_page
from psipm_ui.workspace.input_errors import run_or_report
from psipm_ui.workspace.limits import current_limits
from psipm_ui.workspace.state import Workspace

PREVIEW_ROWS = 4
Uploads = dict[str, tuple[str, bytes]]  # by role, the name and the content


@st.dialog("Open a graph", width="large")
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
    try:
        choices = text_choices(more, images="onto" in files)
        found = _read(files, choices)
        if isinstance(found, Scenario):
            require_widget_ranges(found.settings)
            scenario = found
        else:
            if "onto" not in files:
                choices = column_choices(main, more, found, choices)
            scenario = replace(assemble(found, choices), settings=workspace.scenario.settings)
    except InputError as error:
        preview.error(for_page(error))
        return
    with preview:
        for warning in scenario.warnings:
            st.warning(for_page(warning), icon=":material/warning:")
        if st.button("Use this graph", type="primary", help="Undo brings your work back."):
            run_or_report(lambda: workspace.open(scenario))
            st.rerun()
        _preview(scenario)


def _upload_widgets() -> Uploads:
    kinds = ("File", "Pasted text", "Two images or grids")
    kind = st.radio("From", kinds, horizontal=True, label_visibility="collapsed")
    files: Uploads = {}
    uploads = {
        "graph": ("Graph or saved scenario", "The format is found from the content."),
        "nodes": ("Node table (optional)", "Ids, with positions, labels or other numbers."),
        "mass": ("Mass table (optional)", "Nodes and amounts, positive at a source."),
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


def _read(files: Uploads, choices: Choices) -> Contents | Scenario:
    """Parse once, so that trying another column is quick."""
    if st.session_state.get("parsed_from") != (files, choices):
        opened = {
            role: InputFile(*file, current_limits().files, choices.encoding)
            for role, file in files.items()
        }
        st.session_state.parsed = read_files(opened, choices)
        st.session_state.parsed_from = (files, choices)
    parsed: Contents | Scenario = st.session_state.parsed
    return parsed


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
        columns = [name for name in graph.columns if name not in ("x", "y")][:4]
        either = f"Choose columns for it ({', '.join(columns)}), or place" if columns else "Place"
        st.text(f"There is no mass yet. {either} it by hand afterwards.")
    table = {
        "From": [graph.node_name(node) for node in graph.tails[top]],
        "Way": np.where(graph.directed[top], "→", "↔"),
        "To": [graph.node_name(node) for node in graph.heads[top]],
        "Cost": graph.costs[top],
    }
    for name, bound in (("Lower bound", graph.lower), ("Capacity", graph.capacity)):
        if bound is not None:
            table[name] = bound[top]
    st.dataframe(pd.DataFrame(table), hide_index=True)
    st.text("\n".join(f"• {worded(note, Interface.APP)}" for note in scenario.notes))
