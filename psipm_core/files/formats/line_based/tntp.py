"""TNTP, the format of the Transportation Networks collection."""

import re

from psipm_core.files.input.input_file import Source
from psipm_core.files.tables.cells import matches
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.rows import WHITESPACE, split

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


def read_tntp(source: Source) -> Contents:
    rows = split(source, source.text.replace(";", " "), WHITESPACE)
    links = rows.only(~matches(rows.column(0), r"^[<~#]"))
    links.require_width(5, 30, f"the columns {', '.join(COLUMNS[:5])}, …")
    metadata = dict(re.findall(r"<([A-Z ]+)>[ \t]*(\d{1,12})", source.text[:5000].upper()))
    if (declared := int(metadata.get("NUMBER OF LINKS", len(links)))) != len(links):
        source.note(f"it declares {declared:,} links but has {len(links):,}; is it complete?")
    if int(metadata.get("FIRST THRU NODE", 1)) > 1:
        source.note("its zones are ordinary nodes here, so mass may pass through them.")
    return Contents(
        format="TNTP",
        edges=links.table(COLUMNS[: links.widths.max(initial=5)]),
        ends=COLUMNS[:2],
        cost="free_flow_time",
        directed=True,
    )
