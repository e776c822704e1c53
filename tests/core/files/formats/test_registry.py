"""The table of formats is consistent, and decides what a file is taken for."""

import pytest

from psipm_core import InputError, from_scipy
from psipm_core.files.formats.detection import detect
from psipm_core.files.formats.registry import DEFAULT_FORMAT, FORMAT_NAMES, FORMATS, REFUSALS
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
    ],
)
def test_a_refused_file_is_named_whatever_its_suffix(content, message):
    with pytest.raises(InputError, match=message):
        read(content, "g.graphml")


def test_an_unknown_format_is_refused_by_every_entry_point():
    with pytest.raises(InputError, match="format must be one of 'table', 'xlsx'"):
        read("1 2", format="dot")
    with pytest.raises(InputError, match="format must be one of"):
        from_scipy([[0]], format="dot")


def test_a_format_that_holds_no_side_table_is_refused_as_one():
    with pytest.raises(InputError, match="must be a table, and this is gml"):
        read("1 2", nodes="graph [ ]")
