"""The HTML pages of a site. All are in its top folder, and every address in them is relative."""

from html import escape
from typing import Any
from urllib.parse import urlencode

from psipm_ui.explore.demonstrations import DEMONSTRATIONS
from psipm_ui.player.assets import LESSON_STYLES, plotly_script, styles
from psipm_ui.player.standalone import import_map, page_html
from psipm_ui.publish.files import SiteFiles

_LINKS = {"Explore": "index.html", "Show me": "index.html#demonstrations", "Learn": "learn.html"}
_LOADER = """const map = Object.assign(document.createElement("script"), { type: "importmap" });
map.textContent = JSON.stringify(%s);
document.head.append(map);
import(document.currentScript.dataset.entry);
"""
_ONLY_IN_THE_APP = (
    "Placing mass, editing a graph and opening your own files need the solver, which is in the "
    "psipm app. Ask your teacher for its address, or install psipm and run <code>psipm app</code>."
)


class Pages:
    """Adds pages to a site, with the code and styles that they share."""

    def __init__(self, files: SiteFiles) -> None:
        self._files = files
        sheets = styles() + styles(*LESSON_STYLES, "standalone")
        self._styles = files.add_asset("psipm", ".css", sheets.encode())
        self._code = files.add_asset("psipm", ".js", (_LOADER % import_map()).encode())
        self._plotly = files.add_asset("plotly", ".js", plotly_script().read_bytes())

    def add_example(self, title: str, contents: Any, note: str, lessons: list[Any]) -> None:
        steps = {
            f"learn.html#{urlencode({'lesson': lesson['name']})}": lesson["title"]
            for lesson in lessons
        }
        body = f"""<main></main>
<p class="ps-page-note">{escape(note)}</p>
<div class="ps-site-lists">
{_demonstration_list()}
<section id="lessons"><h2>Learn</h2><ol>{_items(steps)}</ol></section>
<section><h2>Do more</h2><p>{_ONLY_IN_THE_APP}</p></section>
</div>"""
        self._add("index.html", title, "Explore", body, contents, "offline")

    def add_demonstration(self, name: str, contents: Any, sentence: str) -> None:
        title = DEMONSTRATIONS[name].title
        body = f"""<p class="ps-site-title"><b>{escape(title)}.</b>
<span data-testid="comparison">{escape(sentence)}</span></p>
<main></main>
<p class="ps-page-note">This page plays one run. To change settings, use the sliders in
<a href="index.html">Explore</a>, or the controls in <a href="learn.html">Learn</a>.</p>
<div class="ps-site-lists">{_demonstration_list()}</div>"""
        self._add(f"show-{name}.html", title, "Show me", body, contents, "offline")

    def add_course(self, contents: Any) -> None:
        self._add("learn.html", "Learn", "Learn", "<main></main>", contents, "offline-lesson")

    def _add(self, path: str, title: str, tab: str, body: str, contents: Any, entry: str) -> None:
        links = "".join(
            f'<a href="{address}" aria-current="{str(name == tab).lower()}">{name}</a>'
            for name, address in _LINKS.items()
        )
        self._files[path] = page_html(
            title,
            f'<link rel="stylesheet" href="{self._styles}">',
            f'<nav class="ps-site-links" aria-label="Site">{links}<b>psipm</b></nav>\n{body}',
            contents,
            f'<script id="plotly" src="{self._plotly}" async></script>\n'
            f'<script src="{self._code}" data-entry="psipm/bridge/{entry}.js"></script>',
        )


def _demonstration_list() -> str:
    pages = {f"show-{name}.html": each.title for name, each in DEMONSTRATIONS.items()}
    return f'<section id="demonstrations"><h2>Show me</h2><ul>{_items(pages)}</ul></section>'


def _items(titles: dict[str, str]) -> str:
    return "".join(f'<li><a href="{escape(to)}">{escape(titles[to])}</a></li>' for to in titles)
