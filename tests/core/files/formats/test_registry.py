"""The table of formats is consistent, and decides what a file is taken for."""

import pytest

from psipm_core import InputError, from_scipy
from psipm_core.files.formats.detection import detect
from psipm_core.files.formats.refusals import REFUSALS
from psipm_core.files.formats.registry import DEFAULT_FORMAT, FORMAT_NAMES, FORMATS
from psipm_core.files.input.input_file import InputFile
from tests.core.files.helpers import read

SUFFIXES = [(suffix, row) for row in FORMATS for suffix in row.suffixes]


def test_no_name_or_suffix_belongs_to_two_rows():
    suffixes = [suffix for row in (*FORMATS, *REFUSALS) for suffix in row.suffixes]
    assert len(set(FORMAT_NAMES)) == len(FORMAT_NAMES)
    assert len(set(suffixes)) == len(suffixes)


@pytest.mark.parametrize(("suffix", "row"), SUFFIXES, ids=[suffix for suffix, _ in SUFFIXES])
def test_a_suffix_counts_only_when_the_content_says_nothing(suffix, row):
    assert detect(InputFile(f"g{suffix}", b"1 2")) is row
    assert detect(InputFile(f"g{suffix}", b"p sp 2 1")).name == "dimacs"


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (b"1 2", DEFAULT_FORMAT.name),
        (b"MATLAB Octave", DEFAULT_FORMAT.name),
        (b'{"note": "\ngraph ["}', "json"),
        (b"p sp 2 1\ngraph [\n<END OF METADATA>", "tntp"),
        (b"p sp 2 1\ngraph [", "gml"),
        (b'<?xml version="1.0"?><gexf>', "gexf"),
    ],
)
def test_the_strongest_evidence_wins(content, name):
    assert detect(InputFile("g.txt", content)).name == name


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"\x89PNG", "needs a second"),
        (bytes(257) + b"ustar", "tar archive"),
        (b"\xd0\xcf\x11\xe0", "old Excel"),
        (b"BZh9", "bzip2"),
        (b"\xfd7zXZ", "xz cannot"),
        (b'<?xml version="1.0"?><svg/>', "neither GraphML nor GEXF"),
        (b"# cube\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3", "3-D mesh"),
        (b"OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2", "3-D mesh"),
        (b"ply\nformat binary_little_endian 1.0\n\0\0", "3-D mesh"),
        (b"solid part\n facet normal 0 0 1\n", "3-D mesh"),
        (bytes(80) + b"\1\0\0\0" + bytes(50), "3-D mesh"),
        (b"// roads\nstrict digraph G\n{\n a -> b [weight=2];\n}", "Graphviz"),
        (b"graph {\n a -- b\n}", "Graphviz"),
        (b"graph G {\ngraph [rankdir=LR];\n a -- b\n}", "Graphviz"),
        (b"1 pp 2\n2 pd 3 4\n5", "SIF"),
        (b"a\tinteracts with\tb\nb\tinteracts with\tc", "SIF"),
        (b'<?xml version="1.0"?>\n<osm version="0.6"><node id="1"/></osm>', "OSMnx"),
        (b'{"version": 0.6, "osm3s": {}, "elements": []}', "OSMnx"),
        (b"\0\0\0\r\n\tOSMHeader", "OSMnx"),
        (b"NAME: a\nNODE_COORD_SECTION\n1 2 3", "TSPLIB"),
        (b"1 Oslo\n2 Bergen\n#\n1 2", "TGF"),
    ],
)
def test_a_refused_file_is_named_whatever_its_suffix(content, message):
    with pytest.raises(InputError, match=message):
        read(content, "g.graphml")


def test_an_unknown_format_is_refused_by_every_entry_point():
    with pytest.raises(InputError, match="format must be one of 'table', 'matrix'"):
        read("1 2", format="dot")
    with pytest.raises(InputError, match="format must be one of"):
        from_scipy([[0]], format="dot")


def test_a_format_that_holds_no_side_table_is_refused_as_one():
    with pytest.raises(InputError, match="must be a table, and this is gml"):
        read("1 2", nodes="graph [ ]")
