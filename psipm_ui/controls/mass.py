"""The sidebar's widgets for mass: presets, a table of amounts, swapping, clearing and scaling."""

from dataclasses import replace

import numpy as np
import pandas as pd
import streamlit as st

from psipm_core import Scenario
from psipm_core.graphs.graph import Graph
from psipm_core.graphs.mass import PRESETS, Mass
from psipm_core.graphs.sites import ROLES, mass_of
from psipm_ui.controls.binding import bind
from psipm_ui.controls.dialogs import close_dialog, dialog_button, forget_dialog
from psipm_ui.controls.undo import undo_controls
from psipm_ui.workspace.input_errors import run_or_report
from psipm_ui.workspace.state import Workspace


def mass_controls(workspace: Workspace) -> None:
    presets, table = st.container(key="presets").columns(
        [3, 2], gap="xsmall", vertical_alignment="bottom"
    )
    presets.selectbox(
        "Mass",
        list(PRESETS),
        index=None,
        placeholder="Choose a preset",
        help="Replace the mass with a ready-made pattern, or click and paint on the stage.",
        **bind("preset", None, lambda name: _place_preset(workspace, name)),
    )
    if dialog_button(table, "Amounts…", "Type exact amounts in a table."):
        (_sites_dialog if workspace.scenario.site_list else _amounts_dialog)(workspace)

    scenario = workspace.scenario
    swap, clear, *history = st.columns(4, gap="xsmall")
    swap.button(
        "Swap",
        help="Exchange sources and sinks.",
        on_click=lambda: workspace.change(mass=workspace.scenario.mass.swapped()),
        width="stretch",
    )
    clear.button(
        "Clear",
        help="Remove all mass.",
        on_click=lambda: workspace.change(mass=Mass.none(workspace.scenario.graph.nodes)),
        width="stretch",
    )
    undo_controls(workspace, *history)
    st.toggle(
        "Scale each side to 1",
        scenario.normalize,
        help="On, the cost is the distance W₁. Off, the amounts move as they are given.",
        **bind(
            "normalize",
            scenario.normalize,
            lambda on: workspace.change(normalize=on, partial=False),
        ),
    )
    with st.container():
        if not scenario.normalize:
            st.toggle(
                "Totals may differ",
                scenario.partial,
                help="On, all of the smaller side moves, and the larger side's amounts are upper "
                "limits. The Plan page shows what stays unused or unmet.",
                **bind("partial", scenario.partial, lambda on: workspace.change(partial=on)),
            )


def _place_preset(workspace: Workspace, name: str | None) -> None:
    if name and workspace.scenario.graph.nodes:
        workspace.change(mass=PRESETS[name](workspace.scenario.graph))


@st.dialog("Amounts", on_dismiss=forget_dialog)
def _sites_dialog(workspace: Workspace) -> None:
    scenario = workspace.scenario
    st.caption("Edit a name or an amount. To add a site, use the Source or Sink tool on the stage.")
    edited = st.data_editor(
        sites_table(scenario),
        column_config={"Amount": st.column_config.NumberColumn(min_value=0.0)},
        disabled=["Role", "Node"],
        hide_index=True,
        num_rows="fixed",
    )
    totals = (edited["Amount"][edited["Role"] == role].sum() for role in ROLES)
    st.caption("The sources total {:.10g} and the sinks {:.10g}.".format(*totals))
    if st.button("Apply", type="primary", help="Use these amounts."):
        run_or_report(lambda: workspace.open(with_sites_table(scenario, edited)))
        close_dialog()


def sites_table(scenario: Scenario) -> pd.DataFrame:
    """A row for each site, indexed by its place in `scenario.sites`."""
    rows = [
        (site.name, site.role, scenario.graph.node_name(site.node), site.amount)
        for site in scenario.sites
    ]
    return pd.DataFrame(rows, columns=["Site", "Role", "Node", "Amount"])


def with_sites_table(scenario: Scenario, table: pd.DataFrame) -> Scenario:
    """An emptied amount counts as 0, and an emptied name stays as it was."""
    table = table.sort_index()
    rows = zip(scenario.sites, table["Site"].fillna(""), table["Amount"].fillna(0), strict=True)
    sites = tuple(replace(site, name=name or site.name, amount=n) for site, name, n in rows)
    return replace(scenario, site_list=sites, mass=mass_of(sites, scenario.graph.nodes))


@st.dialog("Amounts", on_dismiss=forget_dialog)
def _amounts_dialog(workspace: Workspace) -> None:
    graph, mass = workspace.scenario.graph, workspace.scenario.mass
    st.caption("Nodes with mass come first. Click a heading to sort, or search from the toolbar.")
    amount = {
        side: st.column_config.NumberColumn(min_value=0.0, help=f"The mass that {verb} here.")
        for side, verb in (("Source", "starts"), ("Sink", "ends"))
    }
    edited = st.data_editor(
        amounts_table(graph, mass),
        column_config=amount,
        disabled=["Node", "Label"],
        hide_index=True,
        num_rows="fixed",
    )
    totals = edited["Source"].sum(), edited["Sink"].sum()
    st.caption("The sources total {:.10g} and the sinks {:.10g}.".format(*totals))
    if st.button("Apply", type="primary", help="Use these amounts."):
        run_or_report(lambda: workspace.change(mass=mass_from_table(edited)))
        close_dialog()


def amounts_table(graph: Graph, mass: Mass) -> pd.DataFrame:
    """A row for each node, indexed by its number."""
    names = {"Node": list(graph.ids)}
    if graph.labels and any(graph.labels):
        names["Label"] = list(graph.labels)
    table = pd.DataFrame({**names, "Source": mass.source, "Sink": mass.sink})
    return table.iloc[np.lexsort((mass.sink == 0, mass.source == 0))]


def mass_from_table(table: pd.DataFrame) -> Mass:
    """An emptied cell counts as 0."""
    amounts = table.sort_index()[["Source", "Sink"]].fillna(0)
    return Mass(amounts["Source"].to_numpy(), amounts["Sink"].to_numpy())
