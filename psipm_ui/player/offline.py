"""Export the player and a run as one HTML file, which needs no server and no network."""

import base64
import html
import json
from pathlib import Path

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
    """Make the HTML file for one outcome.

    Each module is embedded as a data: URL, and the browser finds it through an import map. The
    run is in Base64, so that no node name in it can be read as markup.
    """
    modules = {
        f"psipm/{path.relative_to(WEB).as_posix()}": _data_url(_with_mapped_imports(path))
        for path in sorted(WEB.rglob("*.js"))
    }
    return _PAGE.format(
        title=html.escape(outcome.scenario.graph.name),
        styles=styles(),
        run=base64.b64encode(pack(outcome)).decode(),
        plotly=_data_url(plotly_script().read_bytes()),
        modules=json.dumps({"imports": modules}),
    ).encode(errors="replace")


def _with_mapped_imports(module: Path) -> bytes:
    """A module's source, with "./" and "../" in its imports replaced by the import map's prefix.

    No browser mechanism can do this step. Chromium 156 rejects a relative import in a data: or
    blob: module before it consults the import map, whatever the map's scopes or the page's base.
    The sources cannot use the map's names either: the app would then have to add a map after
    Streamlit's own modules have loaded, which Firefox does not allow by default.

    Every import is `from "./file.js"` or `from "../folder/file.js"`, so no parser is needed.
    """
    own_folder = f'from "psipm/{module.parent.name}/'.encode()
    source = module.read_bytes()
    return source.replace(b'from "./', own_folder).replace(b'from "../', b'from "psipm/')


def _data_url(script: bytes) -> str:
    return f"data:text/javascript;charset=utf-8;base64,{base64.b64encode(script).decode()}"
