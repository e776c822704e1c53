"""Read TNTP, the format of the Transportation Networks collection."""

import re
from dataclasses import replace

from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.cells import matches
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.delimited import read_table
from psipm_core.files.tables.rows import WHITESPACE, split
from psipm_core.files.tables.table import Table

COLUMNS = (
    "init_node",
    "term_node",
    "capacity",
    "length",
    "free_flow_time",
    "b",
    "power",
    "speed",
    "toll",
    "link_type",
)


def read_tntp(file: InputFile, _choices: Choices) -> Contents:
    rows = split(file, file.text.replace(";", " "), WHITESPACE)
    links = rows.only(~matches(rows.column(0), r"^[<~#]"))
    links.require_width(5, 30, f"the columns {', '.join(COLUMNS[:5])}, …")
    metadata = dict(re.findall(r"<([A-Z ]+)>[ \t]*(\d{1,12})", file.text[:5000].upper()))
    if (declared := int(metadata.get("NUMBER OF LINKS", len(links)))) != len(links):
        file.note(f"it declares {declared:,} links but has {len(links):,}; is it complete?")
    if int(metadata.get("FIRST THRU NODE", 1)) > 1:
        file.note("its zones are ordinary nodes here, so mass may pass through them.")
    return Contents(
        format="TNTP",
        edges=links.table(COLUMNS[: links.widths.max(initial=5)]),
        ends=COLUMNS[:2],
        cost="free_flow_time",
        directed=True,
    )


def is_tntp_node_table(file: InputFile) -> bool:
    """A TNTP node file has no metadata, so only its header line identifies it."""
    return bool(re.match(r"(?i)\s*node\s+x\s+y\s*;", file.text))


def read_tntp_node_table(file: InputFile, choices: Choices) -> Table:
    """Read a table whose rows end in a semicolon, which is not a delimiter here."""
    file = replace(file, data=file.text.replace(";", " ").encode(), encoding="utf-8")
    return read_table(file, None, choices.columns)
