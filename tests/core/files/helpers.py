import io
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest

from psipm_core import read_graph, solve

FIXTURES = Path(__file__).parents[2] / "fixtures"


def file(content, name="g.csv"):
    stream = io.BytesIO(content.encode() if isinstance(content, str) else content)
    stream.name = name
    return stream


def read(content, name="g.csv", **options):
    for role in {"nodes", "mass", "onto"} & options.keys():
        options[role] = file(options[role], f"{role}.csv")
    return read_graph(file(content, name), **options)


def workbook(sheets, merged=()):
    """An .xlsx file from a list of rows for each title. `merged` applies to the first sheet."""
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    for cells in merged:
        book.worksheets[0].merge_cells(cells)
    book.save(stream)
    return stream.getvalue()


def hiding(content, *parts):
    """A copy of a workbook. A part is a sheet's title, or the first sheet's row 3 or "B:D"."""
    book = openpyxl.load_workbook(io.BytesIO(content))
    for part in parts:
        if part in book.sheetnames:
            book[part].sheet_state = "hidden"
        elif isinstance(part, int):
            book.worksheets[0].row_dimensions[part].hidden = True
        else:
            book.worksheets[0].column_dimensions.group(part[0], part[-1], hidden=True)
    return saved(book.save)


def saved(write, *arguments, **options):
    """The bytes that `write` puts in the stream that it is given after `arguments`."""
    write(*arguments, stream := io.BytesIO(), **options)
    return stream.getvalue()


def arcs(scenario):
    """The set of (tail, head, cost), with an undirected edge in both directions."""
    both = [(b, a, cost) for a, way, b, cost in edges(scenario) if way == "--"]
    return {*both, *((a, b, cost) for a, _, b, cost in edges(scenario))}


def edges(scenario):
    """Each edge as (tail, "->" or "--", head, cost)."""
    graph = scenario.graph
    parts = zip(graph.tails, graph.directed, graph.heads, graph.costs, strict=True)
    return [(graph.ids[a], "->" if way else "--", graph.ids[b], cost) for a, way, b, cost in parts]


def cost_of(scenario):
    return pytest.approx(solve(scenario.problem()).cost)


def svg_text(source):
    """The words of an SVG picture, wherever its lines were wrapped."""
    texts = ElementTree.fromstring(source).iter("{http://www.w3.org/2000/svg}text")
    return " ".join(word for text in texts for word in "".join(text.itertext()).split())
