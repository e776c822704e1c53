"""The table of the kinds of file that are recognized only to be refused, each with advice."""

import re

from psipm_core.files.formats.format import Refusal, first_line_matches, starts_with, text_matches
from psipm_core.files.formats.grids.images import is_image
from psipm_core.files.input.archives import is_zip, zip_members
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables import column_names
from psipm_core.files.tables.delimited import NUMBER
from psipm_core.messages import Remedy

_OBJ_LINE = re.compile(r"(v|vn|vt|vp|f|l|o|g|s|usemtl|mtllib)(\s|$)|#")
_OBJ_VERTEX = re.compile(r"v(\s+[-+.\deE]+){3,7}")
_SIF_INTERACTIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}


def _is_binary_mesh(file: InputFile) -> bool:
    triangles = int.from_bytes(file.data[80:84], "little")
    is_stl = triangles > 0 and len(file.data) == 84 + 50 * triangles
    return is_stl or bool(
        re.match(rb"ply\r?\nformat |glTF[\1\2]\0|# vtk DataFile|\$MeshFormat", file.data)
    )


def _is_text_mesh(file: InputFile) -> bool:
    """Recognize OBJ, OFF and the text form of STL."""
    lines = file.head
    if all(map(_OBJ_LINE.match, lines)) and sum(bool(_OBJ_VERTEX.fullmatch(x)) for x in lines) > 2:
        return True
    start = "\n".join([line for line in lines if not line.startswith("#")][:2])
    return bool(re.match(r"C?N?OFF\s+\d+\s+\d+\s+\d+|solid\b.*\nfacet normal", start))


def _is_sif(file: InputFile) -> bool:
    """Recognize lines of a node, a kind of interaction, and further nodes."""
    rows = [line.split("\t" if "\t" in line else None) for line in file.head if line[0] not in "#%"]
    rows = [row for row in rows if len(row) > 1]
    if not rows or any(len(row) == 2 or "," in row[0] + row[1] or ";" in row[0] for row in rows):
        return False
    kinds, firsts = {row[1] for row in rows}, {row[0] for row in rows}
    targets = {name for row in rows for name in row[2:]}
    if kinds & (firsts | targets) or column_names.is_usual_header(rows[0]):
        return False
    if kinds <= _SIF_INTERACTIONS:
        return True
    is_words = all(re.fullmatch(r"[^\W\d][\w -]*", kind) for kind in kinds)
    has_numbers = any(map(NUMBER.fullmatch, targets))
    return is_words and not has_numbers and 2 * len(kinds) <= len(rows) and bool(firsts & targets)


def _is_trivial_graph_format(file: InputFile) -> bool:
    """TGF lists numbered nodes, then a line with only "#", and then the edges."""
    lines = file.head
    if lines.count("#") != 1 or not 0 < (at := lines.index("#")) < len(lines) - 1:
        return False
    nodes = [line.split()[0] for line in lines[:at]]
    has_edges = all(
        len(e := line.split()[:2]) == 2 and set(e) <= set(nodes) for line in lines[at + 1 :]
    )
    return has_edges and len(set(nodes)) == len(nodes) and not any(n[0] == "#" for n in nodes)


def _is_other_archive(file: InputFile) -> bool:
    return is_zip(file) and not any(name.startswith("xl/") for name in zip_members(file))


REFUSALS = (
    Refusal(
        title="one image alone",
        bytes_test=is_image,
        reason="an image is one distribution, and needs a second to be moved onto",
        remedy=Remedy("give the second image", "onto"),
    ),
    Refusal(
        title="3-D meshes",
        bytes_test=_is_binary_mesh,
        text_test=_is_text_mesh,
        suffixes=(".obj", ".ply", ".stl", ".off"),
        reason="this is a 3-D mesh, and not a graph. Export its edges and their lengths as CSV, "
        "for example with trimesh",
    ),
    Refusal(
        title="Graphviz",
        text_test=first_line_matches(r'(?i)(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{'),
        suffixes=(".dot", ".gv"),
        reason="Graphviz (DOT) files cannot be read. Convert it to GML with Graphviz's gv2gml",
    ),
    Refusal(
        title="SIF",
        text_test=_is_sif,
        rank=4,
        suffixes=(".sif",),
        reason="SIF files, with an interaction between the nodes on each line, cannot be read. "
        "In Cytoscape, export the network as GraphML or as Cytoscape JSON",
    ),
    Refusal(
        title="raw OpenStreetMap data",
        bytes_test=lambda file: b"\n\tOSMHeader" in file.data[:20],
        text_test=text_matches(r'(?s)\A\s*(<[?!][^>]*>\s*){0,5}<osm[\s>]|\A\s*\{.{0,300}"osm3s"'),
        rank=-1,
        suffixes=(".osm", ".pbf"),
        reason="this is raw OpenStreetMap data, and not yet a graph. Build the street network "
        "with OSMnx, and save it as GraphML",
    ),
    Refusal(
        title="TSPLIB",
        text_test=text_matches(r"(?m)^[ \t]*(NODE_COORD|EDGE_WEIGHT)_SECTION\s*$"),
        reason="TSPLIB files cannot be read. Save the distances as a matrix in CSV",
    ),
    Refusal(
        title="LEDA, UCINET DL, GDF, TGF, LGL, graph6",
        text_test=lambda file: (
            first_line_matches(r"(?i)LEDA\.GRAPH|dl[\s,]+n\s*=|nodedef>|>>(di|sparse|graph)")(file)
            or _is_trivial_graph_format(file)
        ),
        suffixes=(".tgf", ".gdf", ".lgl", ".g6", ".s6"),
        reason="LEDA, UCINET DL, GDF, TGF, LGL and graph6 files cannot be read. "
        "Convert it to GraphML with Gephi, igraph or NetworkX",
    ),
    Refusal(
        title="a `.shp` file alone",
        bytes_test=starts_with(b"\0\0\x27\x0a"),
        reason="this is one part of a shapefile. Zip the .shp, .shx, .dbf and .prj files "
        "together, and choose the zip file",
    ),
    Refusal(
        title="zip, OpenDocument",
        bytes_test=_is_other_archive,
        reason="this zip archive is not a workbook. Unpack it and choose the graph's file, or "
        "save an OpenDocument spreadsheet as .xlsx",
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
