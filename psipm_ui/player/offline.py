"""Export the player and its runs as one HTML file, which needs no server and no network."""

import html

from psipm_ui.player.assets import plotly_script, styles
from psipm_ui.player.standalone import encode, import_map, page_html, script_url
from psipm_ui.player.stored_runs import Budget, stored_runs
from psipm_ui.workspace.outcome import Outcome

BUDGET = Budget(edges=4000, frame_bytes=12_000_000, seconds=30)


def offline_page(outcome: Outcome) -> bytes:
    """Make the HTML file for one outcome. On a small graph, this solves the sliders' runs too."""
    stored = stored_runs(outcome, BUDGET)
    scripts: list[str] = []

    def store(payload: bytes) -> str:
        name = f"run-{len(scripts)}"
        scripts.append(f'<script type="text/plain" id="{name}">{encode(payload)}</script>')
        return name

    contents = stored.contents(store)
    scripts += [
        f'<script id="plotly" src="{script_url(plotly_script().read_bytes())}"></script>',
        f'<script type="importmap">{import_map()}</script>',
        '<script type="module">import "psipm/bridge/offline.js";</script>',
    ]
    return page_html(
        outcome.scenario.graph.name,
        f"<style>{styles()}{styles('standalone')}</style>",
        f'<main></main>\n<p class="ps-page-note">{html.escape(stored.note)}</p>',
        contents,
        "\n".join(scripts),
    )
