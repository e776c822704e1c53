"""The player and a run in one HTML file, which needs no server and no network."""

import base64
import html
import json

from psipm_ui.player.assets import WEB, plotly_script, styles
from psipm_ui.player.payload import pack
from psipm_ui.workspace.outcome import Outcome

_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title} · psipm</title>
<link rel="icon" href="data:,">
<style>
:root {{ color-scheme: light dark; }}
body {{ margin: 10px 20px; }}
{styles}
</style>
<body>
<script type="text/plain" id="run">{run}</script>
<script src="{plotly}"></script>
<script type="importmap">{modules}</script>
<script type="module">import "psipm/bridge/offline.js";</script>
</body>
</html>
"""


def offline_page(outcome: Outcome) -> bytes:
    """The run is in Base64, so that no label in it can be taken for markup."""
    modules = {
        # A module at a data address has no folder, so its imports go through the map.
        f"psipm/{path.parent.name}/{path.name}": _address(
            path.read_bytes()
            .replace(b'from "../', b'from "psipm/')
            .replace(b'from "./', f'from "psipm/{path.parent.name}/'.encode())
        )
        for path in WEB.glob("*/*.js")
    }
    return _PAGE.format(
        title=html.escape(outcome.scenario.graph.name),
        styles=styles(),
        run=base64.b64encode(pack(outcome)).decode(),
        plotly=_address(plotly_script().read_bytes()),
        modules=json.dumps({"imports": modules}),
    ).encode(errors="replace")


def _address(script: bytes) -> str:
    return f"data:text/javascript;charset=utf-8;base64,{base64.b64encode(script).decode()}"
