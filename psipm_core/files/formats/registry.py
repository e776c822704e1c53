"""The table of the formats that are read, and of the kinds of file that are refused.

Detection, the choices of `--format`, the help texts and the tables in `docs/files.md` all come
from these rows. `format.py` explains the fields.
"""

from psipm_core.errors import InputError
from psipm_core.files.formats.format import Format, Refusal, starts_with, text_matches
from psipm_core.files.formats.line_based import dimacs, tntp
from psipm_core.files.formats.matrices import matlab, matrix_market
from psipm_core.files.formats.nested import gexf, gml, graphml, json_file
from psipm_core.files.formats.tabular import edge_list, grids, workbook

# The format of a text file that no row recognizes.
DEFAULT_FORMAT = Format(
    name="table",
    title="edge list (CSV, TSV)",
    notes="also split by whitespace, or pasted as text",
    read=edge_list.read_edge_list,
    read_side_table=edge_list.read_delimited_side_table,
)

FORMATS = (
    DEFAULT_FORMAT,
    Format(
        name="xlsx",
        title="Excel",
        notes="an edge list, with optional sheets called `nodes` and `mass`",
        bytes_test=starts_with(b"PK\3\4"),
        read=workbook.read_workbook,
        read_side_table=workbook.read_first_sheet,
    ),
    Format(
        name="graphml",
        title="GraphML",
        notes="as OSMnx, yEd, Gephi and NetworkX write it",
        text_test=text_matches(r"(?s)\A\s*<.*<(\w+:)?graphml[\s>]|\A\s*<graphml"),
        suffixes=(".graphml",),
        read=graphml.read_graphml,
    ),
    Format(
        name="gexf",
        title="GEXF",
        notes="Gephi's format, in any version",
        text_test=text_matches(r"(?s)\A\s*<.*<(\w+:)?gexf[\s>]|\A\s*<gexf"),
        suffixes=(".gexf",),
        read=gexf.read_gexf,
    ),
    Format(
        name="gml",
        title="GML",
        notes="edges and labels may repeat",
        text_test=text_matches(r"(?im)^[ \t]*graph\s*\["),
        rank=2,
        suffixes=(".gml",),
        read=gml.read_gml,
    ),
    Format(
        name="json",
        title="JSON",
        notes="node-link, as NetworkX and d3 write it, or a saved scenario",
        text_test=text_matches(r'\A\s*(\{\s*["}]|\[\s*[\[{])'),
        suffixes=(".json",),
        read=json_file.read_json,
    ),
    Format(
        name="mtx",
        title="Matrix Market",
        notes="entries are costs; give a coordinate file as `--nodes`",
        text_test=text_matches(r"(?i)\A\s*%+MatrixMarket"),
        suffixes=(".mtx",),
        read=matrix_market.read_matrix_market,
        read_side_table=matrix_market.read_coordinates,
    ),
    Format(
        name="mat",
        title="MATLAB",
        notes="`.mat` files, as SuiteSparse ships them; entries are costs",
        bytes_test=matlab.is_matlab,
        read=matlab.read_matlab,
    ),
    Format(
        name="dimacs",
        title="DIMACS",
        notes="`.min` and `.gr`; `.min` brings supplies and bounds; a capacity of −1 is no limit",
        text_test=text_matches(r"(?im)^[ \t]*p[ \t]+(min|sp|edge|max|asn|aux)[ \t]+\w+[ \t]+\w+"),
        rank=2,
        suffixes=(".min", ".gr", ".dimacs"),
        read=dimacs.read_dimacs,
        read_side_table=dimacs.read_dimacs_coordinates,
    ),
    Format(
        name="tntp",
        title="TNTP",
        notes="the cost is the free-flow time",
        text_test=text_matches(r"(?im)^[ \t]*<(NUMBER OF (NODES|LINKS|ZONES)|END OF METADATA)>"),
        rank=1,
        suffixes=(".tntp",),
        read=tntp.read_tntp,
        read_side_table=tntp.read_tntp_node_table,
        side_table_test=tntp.is_tntp_node_table,
    ),
)

REFUSALS = (
    Refusal(
        title="one image alone",
        bytes_test=grids.is_image,
        reason="an image is one distribution, and needs a second to be moved onto",
    ),
    Refusal(
        title="tar",
        bytes_test=lambda file: file.data[257:262] == b"ustar",
        reason="this is a tar archive; unpack it and choose the graph's file",
    ),
    Refusal(
        title="Excel 97–2003",
        bytes_test=starts_with(b"\xd0\xcf\x11\xe0"),
        reason="old Excel files cannot be read; save it as .xlsx or CSV",
    ),
    Refusal(
        title="bzip2",
        bytes_test=starts_with(b"BZh9"),
        reason="bzip2 cannot be read; unpack it, or use gzip",
    ),
    Refusal(
        title="xz",
        bytes_test=starts_with(b"\xfd7zXZ"),
        reason="xz cannot be read; unpack it, or use gzip",
    ),
    Refusal(
        title="pickle",
        bytes_test=starts_with(*(bytes([0x80, protocol]) for protocol in (2, 3, 4, 5))),
        reason="a Python pickle can run code, so it is never opened; use GraphML",
    ),
    Refusal(
        title="other XML",
        text_test=text_matches(r"\A\s*<[?!]"),
        rank=3,
        reason="this XML is neither GraphML nor GEXF",
    ),
)

FORMAT_NAMES = tuple(row.name for row in FORMATS)


def format_named(name: str) -> Format:
    """The format that `--format` calls `name`. Raises `InputError` if there is none."""
    if name not in FORMAT_NAMES:
        options = ", ".join(map(repr, FORMAT_NAMES))
        raise InputError(f"format must be one of {options}; got {name!r}.")
    return FORMATS[FORMAT_NAMES.index(name)]
