"""Show a player on a Streamlit page, and pass the visitor's actions in it to the workspace."""

import json
import time
import zlib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.components.v1 import declare_component

from psipm_ui.player.actions import apply_actions
from psipm_ui.player.assets import WEB, plotly_script, styles
from psipm_ui.player.options import PlayerOptions
from psipm_ui.player.payload import pack
from psipm_ui.workspace.activity import ACTIVITY
from psipm_ui.workspace.input_errors import run_or_report
from psipm_ui.workspace.outcome import Outcome
from psipm_ui.workspace.state import Workspace

# The browser renders all that arrives together, and the rest of a page takes it about 40 ms. A new
# run is sent this long before the rest, so that it is drawn first.
HEAD_START_SECONDS = 0.06


def show_player(
    workspace: Workspace,
    outcome: Outcome,
    options: PlayerOptions | None = None,
    *,
    key: str = "player",
    on_route_click: Callable[[int], None] | None = None,
    on_request: Callable[[str], None] | None = None,
) -> None:
    def on_actions() -> None:
        ACTIVITY.note(workspace)
        message = st.session_state[key]["strokes"]
        run_or_report(lambda: apply_actions(workspace, message, on_route_click, on_request))

    data = pack(outcome, options, workspace.last_action)
    web_component("bridge/streamlit.js", styles())(key=key, data=data, on_strokes_change=on_actions)
    if outcome.result and st.session_state.get("run shown") != outcome.number:
        st.session_state["run shown"] = outcome.number
        time.sleep(HEAD_START_SECONDS)


def show_side_by_side(runs: Mapping[str, Outcome]) -> None:
    """Show two runs with one timeline. The keys of `runs` are their titles."""
    data = b"".join(
        pack(outcome, PlayerOptions("duet", header={"title": title}))
        for title, outcome in runs.items()
    )
    web_component("bridge/streamlit.js", styles())(key="duet", data=data)


@st.cache_resource(show_spinner=False)
def web_component(module: str, css: str) -> Callable[..., Any]:
    """A component whose code is the function `update` of one of the modules in `web`."""
    plotly = plotly_script()
    module_url, plotly_url = serve_folder(WEB) + module, serve_folder(plotly.parent) + plotly.name
    loader = f"""
        const at = (path) => new URL(path, document.baseURI).href;
        const module = await import(at({json.dumps(module_url)}));
        export default (component) => module.update(component, at({json.dumps(plotly_url)}));
    """
    # Plotly puts its styles in the document's head, where a shadow root would not see them.
    name = f"psipm_{Path(module).stem}"
    return st.components.v2.component(name, js=loader, css=css or None, isolate_styles=False)


@st.cache_resource(show_spinner=False)
def serve_folder(folder: Path) -> str:
    """Serve a folder, at an address that changes with its scripts so no cached copy is stale."""
    stamp = [(f.name, f.stat().st_size, f.stat().st_mtime) for f in sorted(folder.rglob("*.js"))]
    served = declare_component(f"files_{zlib.crc32(repr(stamp).encode()):x}", path=folder)
    return f"component/{served.name}/"
