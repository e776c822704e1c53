"""The sidebar's list of demonstrations."""

import streamlit as st

from psipm_ui.explore.demonstrations import DEMONSTRATIONS
from psipm_ui.explore.state import ExploreState
from psipm_ui.workspace.state import Workspace


def show_me_controls(workspace: Workspace, state: ExploreState) -> None:
    with st.expander("Show me…"), st.container(key="demonstrations", gap=None):
        for demonstration in DEMONSTRATIONS.values():
            st.button(
                demonstration.title,
                type="tertiary",
                on_click=state.demonstrate,
                args=(workspace, demonstration),
            )
