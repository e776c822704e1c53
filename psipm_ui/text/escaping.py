"""Escape a user's text, so that Markdown, Plotly or a terminal shows it literally."""

import html


def escape_markdown(text: str) -> str:
    """Markdown that shows `text` as it is.

    Streamlit rewrites emoji codes and links even in escaped text, but leaves a code span alone.
    """
    if not any(mark in text for mark in "\\`*_[]<>$~#|&@:\n") and "www." not in text:
        return text
    fence = "`" * (text.count("`") + 1)
    return f"{fence} {' '.join(text.split())} {fence}"


def escape_plotly(text: str) -> str:
    """Escape HTML, because Plotly treats some tags in a label as markup."""
    return html.escape(text, quote=False)


def escape_terminal(text: str) -> str:
    """Replace control characters, so that text from a file cannot control the terminal."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
