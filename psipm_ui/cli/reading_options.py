"""The flags that say how to read a graph's file. Each is an argument of `read_graph`."""

import argparse
from dataclasses import fields

from psipm_core.files.formats.registry import FORMAT_NAMES
from psipm_core.files.input.choices import ALLOWED_VALUES, Choices

EXTRA_FILE_OPTIONS = ("nodes", "mass", "onto")
READING_OPTIONS = (*EXTRA_FILE_OPTIONS, *(field.name for field in fields(Choices)))
_SWITCH = argparse.BooleanOptionalAction


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading (each is guessed, and the guess is reported)")
    add = group.add_argument
    add("--nodes", metavar="FILE", help="a table of positions, labels and other node columns")
    add("--cost", metavar="COLUMN|unit", help="the column of costs, or 1 for every edge")
    add("--ends", nargs=2, metavar=("FROM", "TO"), help="the columns of each edge's ends")
    either = group.add_mutually_exclusive_group().add_argument
    either("--directed", action="store_const", const=True, help="edges run one way")
    either(
        "--undirected",
        dest="directed",
        action="store_const",
        const=False,
        help="edges run both ways",
    )
    add("--capacity", metavar="COLUMN|none", help="the column that limits each edge's flow")
    add("--lower", metavar="COLUMN|none", help="the column of lower bounds on the flow")
    add("--node-id", metavar="COLUMN", help="the node column that gives the ids")
    add("--xy", nargs=2, metavar=("X", "Y"), help="the node columns of positions")
    add("--geographic", action=_SWITCH, help="the positions are longitude and latitude")
    add("--format", choices=FORMAT_NAMES, metavar="NAME", help="the format of GRAPH: %(choices)s")
    add("--sheet", metavar="NAME", help="the sheet of a workbook that holds the graph")
    add("--encoding", metavar="NAME", help="the text encoding, such as cp1251")
    add("--header", action=_SWITCH, help="the edge list's first row names its columns")
    add("--decimal", choices=ALLOWED_VALUES["decimal"], metavar=".|,", help="the decimal mark")
    add("--ink", choices=ALLOWED_VALUES["ink"], help="which pixels of an image are mass")
