"""The table of the formats that are read. `refusals.py` has the kinds of file that are not.

Detection, the choices of `--format`, the help texts and the tables in `docs/files.md` all come
from these rows. `format.py` explains the fields.
"""

from psipm_core.errors import InputError
from psipm_core.files.formats.format import Format, text_matches
from psipm_core.files.formats.line_based import dimacs, metis, pajek, tntp
from psipm_core.files.formats.matrices import matlab, matrix_market, numpy_files
from psipm_core.files.formats.nested import gexf, gml, graphml, json_file
from psipm_core.files.formats.streets import gis_files
from psipm_core.files.formats.streets.features import point_table
from psipm_core.files.formats.streets.geojson import geojson_features
from psipm_core.files.formats.streets.network import read_streets
from psipm_core.files.formats.tabular import adjacency_list, edge_list, parquet, workbook

# The format of a text file that no row recognizes.
DEFAULT_FORMAT = Format(
    name="table",
    title="edge list (CSV, TSV)",
    notes="also split by whitespace, pasted as text, or in any form that NetworkX writes",
    read=edge_list.read_delimited,
    read_side_table=edge_list.read_delimited_side_table,
)

FORMATS = (
    DEFAULT_FORMAT,
    Format(
        name="matrix",
        title="adjacency matrix",
        notes="in CSV or Excel, with or without labels; entries are costs, and 0 is no edge",
        read=edge_list.read_delimited,
    ),
    Format(
        name="transport",
        title="transportation table",
        notes="in CSV or Excel, with supply and demand in the margins; a blank is no route, "
        "and 0 is a free one",
        read=edge_list.read_delimited,
    ),
    Format(
        name="adjlist",
        title="adjacency list",
        notes="`a b c`, `a: b, c`, or either form that NetworkX writes",
        text_test=adjacency_list.is_adjacency_list,
        rank=3,
        suffixes=(".adjlist",),
        read=adjacency_list.read_adjacency_text,
    ),
    Format(
        name="xlsx",
        title="Excel",
        notes="any of the above, with optional sheets of nodes and of mass",
        bytes_test=workbook.is_workbook,
        read=workbook.read_workbook,
        read_side_table=workbook.read_first_sheet,
    ),
    Format(
        name="parquet",
        title="Parquet",
        notes="an edge list or a labelled matrix",
        bytes_test=lambda file: (
            file.data.startswith(b"PAR1\x15") or file.data[:4] == file.data[-4:] == b"PAR1"
        ),
        read=parquet.read_parquet,
        read_side_table=parquet.read_parquet_table,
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
        name="geojson",
        title="GeoJSON",
        notes="lines are [streets](streets-and-sites.md#streets); points can be sites",
        text_test=text_matches(r'(?s)\A\s*[\[{].*"type"\s*:\s*"Feature(Collection)?"'),
        suffixes=(".geojson",),
        read=json_file.read_json,
        read_side_table=lambda file, _: point_table(
            geojson_features(file, json_file.parse_json(file))
        ),
    ),
    Format(
        name="shapefile",
        title="zipped shapefile",
        notes="as GeoJSON, in any projection; it needs the extra `gis`",
        bytes_test=gis_files.is_zipped_shapefile,
        read=lambda file, choices: read_streets(
            gis_files.shapefile_features(file, "line", choices.sheet), choices
        ),
        read_side_table=lambda file, _: point_table(
            gis_files.shapefile_features(file, "point", None)
        ),
    ),
    Format(
        name="gpkg",
        title="GeoPackage",
        notes="as a shapefile; `--sheet` chooses the layer",
        bytes_test=gis_files.is_geopackage,
        read=lambda file, choices: read_streets(
            gis_files.geopackage_features(file, "line", choices.sheet), choices
        ),
        read_side_table=lambda file, _: point_table(
            gis_files.geopackage_features(file, "point", None)
        ),
    ),
    Format(
        name="json",
        title="JSON",
        notes="NetworkX, d3, Cytoscape, graphology, JSON Graph Format, or a saved scenario",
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
        name="npz",
        title="SciPy",
        notes="a sparse matrix in `.npz`, or a dense one in `.npy`; entries are costs",
        bytes_test=numpy_files.is_numpy_file,
        read=numpy_files.read_numpy_file,
    ),
    Format(
        name="metis",
        title="METIS",
        notes="also the `.graph` files of DIMACS10; edge weights are costs",
        text_test=metis.is_metis,
        rank=3,
        read=metis.read_metis,
    ),
    Format(
        name="pajek",
        title="Pajek",
        notes="arcs, edges, their lists, and matrices",
        text_test=text_matches(r"(?im)^[ \t]*\*vertices[ \t]+\d"),
        rank=1,
        read=pajek.read_pajek,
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
        notes="the cost is the free-flow time; no route passes through a zone; trips are `--mass`",
        text_test=text_matches(r"(?im)^[ \t]*<(NUMBER OF (NODES|LINKS|ZONES)|END OF METADATA)>"),
        rank=1,
        suffixes=(".tntp",),
        read=tntp.read_tntp,
        read_side_table=tntp.read_tntp_side_table,
        side_table_test=tntp.is_tntp_node_table,
    ),
)

FORMAT_NAMES = tuple(row.name for row in FORMATS)


def format_named(name: str) -> Format:
    """The format that `--format` calls `name`. Raises `InputError` if there is none."""
    if name not in FORMAT_NAMES:
        options = ", ".join(map(repr, FORMAT_NAMES))
        raise InputError(f"format must be one of {options}; got {name!r}.")
    return FORMATS[FORMAT_NAMES.index(name)]
