import gzip
import io

import numpy as np
import openpyxl
import pytest

from psipm_core import InputError, solve
from tests.core.files.helpers import edges, read

CLEAN = "source,target,cost\nZoë,007,1.5\n007,NA,2\nZoë,007,1200\n7,NA,4\n"
EDGES = [
    ("Zoë", "--", "007", 1.5),
    ("007", "--", "NA", 2),
    ("Zoë", "--", "007", 1200),
    ("7", "--", "NA", 4),
]
BODY = CLEAN.partition("\n")[2]
AS_SAVED = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "old mac": CLEAN.replace("\n", "\r"),
    "decomposed accent": CLEAN.replace("ë", "e\u0308", 1),
    "gzip": gzip.compress(CLEAN.encode()),
    "semicolons": CLEAN.replace(",", ";").replace("1.5", "1,5").replace("1200", "1.200"),
    "quoted decimal comma": CLEAN.replace("1.5", '"1,5"'),
    "thousands": CLEAN.replace("1200", '"1,200"'),
    "spaced thousands": CLEAN.replace("1200", "1\u202f200"),
    "excel's hint": "sep=|\n" + CLEAN.replace(",", "|"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": BODY.replace(",", "  ").replace("2\n", "2 # a remark\n", 1),
    "spaces, decimal comma": BODY.replace(",", " ").replace("1.5", "1,5"),
    "networkx": "".join(f"{a} {b} {{'weight': {cost}}}\n" for a, _, b, cost in EDGES),
    "loose header": " From , TO ,Length (km)\n" + BODY.replace(",", " , "),
    "unknown ends": "here,there,cost\n" + BODY,
    "no header": BODY,
    "header in a comment": "# made today\n# from,to,weight\n" + BODY,
    "comments": "% one\n" + CLEAN.replace("\n007", "\n# two, three\n007"),
    "title": "Roads of the north,,\nExported 3 May, by hand\n\n" + CLEAN,
    "title, no header": "Roads of the north\n" + BODY,
    "empty rows": CLEAN.replace("\n", "\n,,\n\n"),
    "trailing delimiter": CLEAN.replace("\n", ",\n"),
    "all quoted": "\n".join('"' + row.replace(",", '","') + '"' for row in CLEAN.split()),
    "index column": ",a,b,cost\n" + "".join(f"{i},{row}\n" for i, row in enumerate(BODY.split())),
}


@pytest.mark.parametrize("how", AS_SAVED)
def test_a_file_as_people_save_it_reads_like_a_clean_one(how):
    assert edges(read(AS_SAVED[how])) == EDGES


def test_a_workbook_with_a_cover_sheet_text_numbers_and_nodes():
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["About this file"])
    sheets = {
        "Roads": [["Title"], [], ["From", "To", "Cost"], [1, "007", "2.5"], ["007", 3.0, 4]],
        "Nodes": [["id", "supply"], [1, 2], [3, -2]],
    }
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    scenario = read(stream.getvalue(), "book")
    assert edges(scenario) == [("1", "--", "007", 2.5), ("007", "--", "3", 4)]
    assert solve(scenario.problem()).cost == pytest.approx(13)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1,2\n2.0,3.0\n", [("1", "--", "2", 1), ("2", "--", "3", 1)]),
        ("1.1,1.10\n", [("1.1", "--", "1.10", 1)]),
        ("#a,#b,2\n#b,#c,3\n", [("#a", "--", "#b", 2), ("#b", "--", "#c", 3)]),
        (
            "New York,Los Angeles\nLos Angeles,San Jose\n",
            [("New York", "--", "Los Angeles", 1), ("Los Angeles", "--", "San Jose", 1)],
        ),
        (
            "Source,Target,Type\na,b,Directed\nb,c,Undirected\n",
            [("a", "->", "b", 1), ("b", "--", "c", 1)],
        ),
        ("time,weight,u,v\n1,2,a,b\n", [("a", "--", "b", 2)]),
        ("a,b\nb,c\n", [("a", "--", "b", 1), ("b", "--", "c", 1)]),
        ("from,to\nМосква,Тверь\n".encode("cp1251"), [("Москва", "--", "Тверь", 1)]),
    ],
)
def test_guesses(text, expected):
    assert edges(read(text)) == expected


def test_guesses_and_skipped_lines_are_said_and_can_be_overruled():
    text = "My roads\n# remark\np,q,r,length,capacity\na,b,c,2,1\nb,c,a,3,\n"
    guessed = read(text)
    said = " ".join(guessed.notes)
    for part in (
        "1 comment line",
        "'My roads'",
        "'p' and 'q'",
        "'length'",
        "undirected",
        "limits nothing",
    ):
        assert part in said
    assert not guessed.graph.bounded
    assert guessed.normalize
    chosen = read(text, ends=("Q", "r"), cost="unit", directed=True, capacity="capacity")
    assert edges(chosen) == [("b", "->", "c", 1), ("c", "->", "a", 1)]
    assert list(chosen.graph.capacity) == [1, np.inf]
    assert not chosen.normalize


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN + "\n\na,b,far\n", "g.csv, line 8: cost is 'far', which is not a number"),
        (CLEAN + "a,b,\n", "line 6: cost has no value"),
        (CLEAN + "Oslo,,7\n", "line 6: target has no value"),
        (CLEAN + "a,b,1,5\n", "line 6: expected 3 columns, but found 4"),
        (CLEAN + '"a,b,1\nb,c,2\n', "line 6: a quotation mark is never closed"),
        ('from,to,cost\n"a\nb",c,1\nc,d,-inf\n', "line 4: cost is beyond"),
        (CLEAN + "a,b,1e999\n", "line 6: cost is '1e999', which is too large"),
        (CLEAN + "a,b,#N/A\n", "line 6: cost is '#N/A', which is a spreadsheet's error"),
        (CLEAN + "#REF!,b,1\n", "line 6: source is '#REF!', which is a spreadsheet's error"),
        ("id,x,y\na,0.5,1\nb,2.5,3\n", "list of points"),
        ('from,to,cost\na,b,"1,200"\n', "line 2: cost is '1,200', which can be read in two ways"),
        ("from;to;cost\na;b;1,5\nb;c;2.5\nc;d;3,5\n", "line 3: cost is '2.5', but"),
        ("a,b,x\nb,c,2\nc,a,3\n", "line 1: column 3 is 'x'"),
        ("1 2\n2 3 4\n3 4 5\n", "line 1: column 3 has no value"),
        (CLEAN.encode() + b"Zo\xeb,7,1\n", "line 6: this is not valid utf-8"),
        ("one\ntwo\n", "two columns"),
        ("source,target\n", "no edges"),
        (" \n", "empty"),
    ],
)
def test_broken_files_are_refused_with_line_and_cause(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_an_ambiguous_number_follows_the_chosen_decimal_mark():
    text = 'from,to,cost\na,b,"1,200"\n'
    assert [read(text, decimal=mark).graph.costs[0] for mark in ".,"] == [1200, 1.2]
