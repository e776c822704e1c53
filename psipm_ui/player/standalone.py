"""The parts of a page that needs no server: its frame, its code and its stored data.

A browser lets a page on the disk load classic scripts, but no module files, and fetch nothing.
So the modules are data: URLs in an import map, and stored data is Base64 text.
"""

import base64
import gzip
import html
import json
from pathlib import Path
from typing import Any

from psipm_ui.player.assets import WEB

_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title} · psipm</title>
<link rel="icon" href="data:,">
{head}
<body>
<noscript>This page needs JavaScript.</noscript>
{body}
<script type="application/json" id="contents">{contents}</script>
{scripts}
</body>
</html>
"""


def page_html(title: str, head: str, body: str, contents: Any, scripts: str) -> bytes:
    """A whole page. Its entry point reads `contents`. The other parts, but `title`, are HTML."""
    text = json.dumps(contents, separators=(",", ":")).replace("<", "\\u003c")
    parts = {"head": head, "body": body, "contents": text, "scripts": scripts}
    return _PAGE.format(title=html.escape(title), **parts).encode(errors="replace")


def encode(data: bytes) -> str:
    """Compress data for `web/data/stored.js`. No node's name in it can then be read as markup."""
    return base64.b64encode(gzip.compress(data, compresslevel=4, mtime=0)).decode()


def import_map() -> str:
    """An import map, as JSON, that holds every module under a name like `psipm/data/frame.js`."""
    modules = {
        f"psipm/{path.relative_to(WEB).as_posix()}": script_url(_with_mapped_imports(path))
        for path in sorted(WEB.rglob("*.js"))
    }
    return json.dumps({"imports": modules})


def script_url(script: bytes) -> str:
    return f"data:text/javascript;charset=utf-8;base64,{base64.b64encode(script).decode()}"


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
