"""Tell a file's format, and hand it to that format's reader."""

import re
from collections.abc import Callable
from dataclasses import replace

from psipm_core.files.formats.line_based import dimacs
from psipm_core.files.formats.line_based.tntp import read_tntp
from psipm_core.files.formats.matrices import matrix_market
from psipm_core.files.formats.matrices.matlab import read_matlab
from psipm_core.files.formats.nested.gexf import read_gexf
from psipm_core.files.formats.nested.gml import read_gml
from psipm_core.files.formats.nested.graphml import read_graphml
from psipm_core.files.formats.nested.node_link import parse_json, read_node_link
from psipm_core.files.formats.tabular import workbook
from psipm_core.files.formats.tabular.grids import is_image
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import Source
from psipm_core.files.stored.scenario_file import is_scenario, read_scenario
from psipm_core.files.tables import delimited, sheets
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.table import Table
from psipm_core.scenario import Scenario

_READERS: dict[str, Callable[[Source], Contents]] = {
    "graphml": read_graphml,
    "gexf": read_gexf,
    "gml": read_gml,
    "mtx": matrix_market.read_matrix_market,
    "mat": read_matlab,
    "dimacs": dimacs.read_dimacs,
    "tntp": read_tntp,
}
# What the start of each text format looks like. Content outranks the extension.
_SIGNS = {
    "graphml": r"(?s)\A\s*<.*<(\w+:)?graphml[\s>]|\A\s*<graphml",
    "gexf": r"(?s)\A\s*<.*<(\w+:)?gexf[\s>]|\A\s*<gexf",
    "mtx": r"(?i)\A\s*%+MatrixMarket",
    "json": r'\A\s*(\{\s*["}]|\[\s*[\[{])',
    "tntp": r"(?im)^[ \t]*<(NUMBER OF (NODES|LINKS|ZONES)|END OF METADATA)>",
    "gml": r"(?im)^[ \t]*graph\s*\[",
    "dimacs": r"(?im)^[ \t]*p[ \t]+(min|sp|edge|max|asn|aux)[ \t]+\w+[ \t]+\w+",
}
_SUFFIXES = {
    **{f".{name}": name for name in ("graphml", "gexf", "gml", "json", "mtx", "tntp")},
    **dict.fromkeys((".min", ".gr", ".dimacs"), "dimacs"),
}
_REFUSED = {
    b"\xd0\xcf\x11\xe0": "old Excel files cannot be read; save it as .xlsx or CSV",
    b"BZh9": "bzip2 cannot be read; unpack it, or use gzip",
    b"\xfd7zXZ": "xz cannot be read; unpack it, or use gzip",
    **{
        bytes([0x80, protocol]): "a Python pickle can run code, so it is never opened; use GraphML"
        for protocol in (2, 3, 4, 5)
    },
}


def detect(source: Source) -> str:
    if source.data.startswith(b"PK\3\4"):
        return "xlsx"
    if source.data.startswith(b"MATLAB ") and b"\0" in source.data[:200]:
        return "mat"
    if is_image(source):
        raise source.error("an image is one distribution, and needs a second to be moved onto")
    if source.data[257:262] == b"ustar":
        raise source.error("this is a tar archive; unpack it and choose the graph's file")
    for mark, cause in _REFUSED.items():
        if source.data.startswith(mark):
            raise source.error(cause)
    head = source.text[:200_000]
    found = next((name for name, sign in _SIGNS.items() if re.search(sign, head)), None)
    if found is None and re.match(r"\s*<[?!]", head):
        raise source.error("this XML is neither GraphML nor GEXF")
    return found or _SUFFIXES.get(source.suffix, "table")


def read_contents(source: Source, choices: Choices) -> Contents | Scenario:
    name = choices.format or detect(source)
    if name == "json":
        data = parse_json(source)
        return read_scenario(source, data) if is_scenario(data) else read_node_link(source, data)
    if name == "xlsx":
        return workbook.read_workbook(source, choices.header, choices.columns)
    if name == "table":
        table = delimited.read_table(source, choices.header, choices.columns)
        return Contents(format="an edge list", edges=table)
    return _READERS[name](source)


def read_side_table(source: Source, choices: Choices) -> Table:
    """A node table or a mass table."""
    name = detect(source)
    if name == "xlsx":
        first, *others = sheets.read_sheets(source).items()
        if others:
            source.note(f"read the sheet {first[0]!r}.")
        return delimited.as_table(first[1], None, choices.columns)
    if name == "mtx":
        return matrix_market.read_coordinates(source)
    if name == "dimacs":
        return dimacs.read_dimacs_coordinates(source)
    if name == "tntp" or re.match(r"(?i)\s*node\s+x\s+y\s*;", source.text):
        source = replace(source, data=source.text.replace(";", " ").encode(), encoding="utf-8")
    elif name != "table":
        raise source.error(f"a node or mass table must be a table, and this is {name}")
    return delimited.read_table(source, None, choices.columns)
