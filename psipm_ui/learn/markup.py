"""Turn a lesson's Markdown and LaTeX into HTML, and link the terms that the glossary explains.

Formulas become MathML, which browsers draw themselves. HTML in a lesson stays text.
"""

import html
import re
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin

# LaTeX can ask for links and styles. Only the attributes that lay out a formula are kept.
_UNSAFE_ATTRIBUTES = ("href", "style", "class", "id")


@dataclass(frozen=True)
class Term:
    """An entry of the glossary. `words` are the ways in which a text refers to it."""

    name: str
    words: list[str]
    meaning: str

    @property
    def pattern(self) -> str:
        return rf"(?<![\w-])(?:{'|'.join(map(re.escape, self.words)) or '(?!)'})s?(?![\w-])"


@cache
def glossary() -> list[Term]:
    entries = tomllib.loads(Path(__file__).with_name("glossary.toml").read_text("utf-8"))
    return [Term(name, **entry) for name, entry in entries.items()]


def formula_html(latex: str, *, block: bool = True) -> str:
    """A formula as MathML. One that cannot be converted is shown as it was written."""
    # The converter lays out `aligned` only under the name `align*`.
    source = latex.replace("{aligned}", "{align*}")
    try:
        root: Element = convert_to_element(source, display="block" if block else "inline")
    except Exception:  # the converter's errors have no common base class
        return f"<code>{html.escape(latex)}</code>"
    for element in root.iter():
        element.text = element.text and html.unescape(element.text)  # symbols come as &#x…;
        for name in _UNSAFE_ATTRIBUTES:
            element.attrib.pop(name, None)
    return tostring(root, encoding="unicode")


def line_html(text: str) -> str:
    """One line of Markdown, with no paragraph around it."""
    return str(_markdown().renderInline(text))


def text_html(text: str, *, link_terms: bool = False) -> str:
    """Paragraphs of Markdown. `link_terms` makes the first use of each term a button."""
    parser = _markdown()
    tokens = parser.parse(text)
    unlinked = list(glossary()) if link_terms else []
    for token in tokens:
        if token.children:
            token.children = _with_term_buttons(token.children, unlinked)
    return str(parser.renderer.render(tokens, parser.options, {}))


def _with_term_buttons(tokens: list[Token], unlinked: list[Term]) -> list[Token]:
    """Wrap the terms in `tokens` in buttons, and remove those terms from `unlinked`."""
    result, in_link = [], False
    for token in tokens:
        in_link = token.type == "link_open" or (in_link and token.type != "link_close")
        if token.type != "text" or in_link:
            result.append(token)
            continue
        rest = token.content
        while found := [(m, t) for t in unlinked if (m := re.search(t.pattern, rest, re.I))]:
            match, term = min(found, key=lambda pair: (pair[0].start(), -pair[0].end()))
            unlinked.remove(term)
            name, words = html.escape(term.name), html.escape(match[0])
            button = f'<button type="button" data-term="{name}">{words}</button>'
            result.append(Token("text", "", 0, content=rest[: match.start()]))
            result.append(Token("html_inline", "", 0, content=button))
            rest = rest[match.end() :]
        result.append(Token("text", "", 0, content=rest))
    return result


@cache
def _markdown() -> MarkdownIt:
    def formula(latex: str, options: dict[str, Any]) -> str:
        return formula_html(latex, block=options["display_mode"])

    parser = MarkdownIt("js-default")  # CommonMark with tables, and without raw HTML
    return parser.use(dollarmath_plugin, renderer=formula, allow_labels=False, double_inline=True)
