"""Prepare an error, a warning or a note for display: word it for the place, and escape it."""

from psipm_core.messages import Interface, worded
from psipm_ui.text.escaping import escape_markdown, escape_terminal


def for_terminal(message: str | Exception) -> str:
    """Text for the command line. It names flags."""
    return escape_terminal(worded(message, Interface.COMMAND))


def for_page(message: str | Exception) -> str:
    """Markdown for the app. It names controls."""
    return escape_markdown(worded(message, Interface.APP))
