"""Describe the rows of `registry` in words, for help texts and for the docs.

Run this module to print the tables that `docs/files.md` must contain.
"""

from psipm_core.files.formats.refusals import REFUSALS
from psipm_core.files.formats.registry import FORMATS


def format_titles(conjunction: str) -> str:
    """The formats as a phrase, such as "GraphML, GEXF or GML" for the conjunction "or"."""
    *others, last = (row.title for row in FORMATS)
    return f"{', '.join(others)} {conjunction} {last}"


def formats_table() -> str:
    """The formats that are read, as a Markdown table."""
    rows = (f"| {row.title} | `{row.name}` | {row.notes} |" for row in FORMATS)
    return "\n".join(["| Format | `--format` | Notes |", "|---|---|---|", *rows])


def refusals_table() -> str:
    """The kinds of file that are refused, as a Markdown table."""
    rows = (f"| {row.title} | {row.reason} |" for row in REFUSALS)
    return "\n".join(["| Refused | Message |", "|---|---|", *rows])


if __name__ == "__main__":
    print(formats_table(), refusals_table(), sep="\n\n")
