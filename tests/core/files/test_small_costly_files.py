"""A small file that declares much is refused, or is read at the size of its real content."""

import gzip
import io
import json
import zipfile

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import scipy.sparse as sp

from psipm_core import InputError
from tests.core.files.helpers import edges, read, saved, workbook

ROW = "<row><c><v>1</v></c><c><v>2</v></c></row>"


def sheet(rows, rest=""):
    namespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    xml = f'<worksheet xmlns="{namespace}"><sheetData>{rows}</sheetData>{rest}</worksheet>'
    old, stream = zipfile.ZipFile(io.BytesIO(workbook({"x": [[1]]}))), io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, xml if name.endswith("sheet1.xml") else old.read(name))
    return stream.getvalue()


def parquet(ids):
    return saved(pq.write_table, pa.table({"source": ids, "target": ids}), compression="zstd")


def graphml(keys, nodes):
    defaults = "".join(f'<key id="k{i}"><default>1</default></key>' for i in range(keys))
    body = "".join(f'<node id="{i}"/>' for i in range(nodes))
    return f"<graphml>{defaults}<graph>{body}</graph></graphml>"


REFUSED = {
    "empty array": (lambda: "%%MatrixMarket matrix array real general\n0 0\n", "no nodes"),
    "oblong": (lambda: "%%MatrixMarket matrix array real symmetric\n1 3\n1\n1\n1", "cannot be"),
    "padded": (
        lambda: gzip.compress(b"p sp 900000 1\na 1 2 1\nc " + b"x" * 10**6),
        "900,000 nodes",
    ),
    "pajek": (lambda: "*Vertices 90000000\n*Edges\n1 2", "90,000,000 nodes"),
    "npz": (lambda: saved(lambda to: sp.save_npz(to, sp.coo_array((10**7,) * 2))), "nodes"),
    "full diagonals": (
        lambda: saved(
            lambda to: sp.save_npz(
                to, sp.dia_array((np.ones((9, 10**5), bool), range(9)), (10**5,) * 2)
            )
        ),
        "unpacks to more",
    ),
    "npy": (lambda: saved(lambda to: np.save(to, np.ones((99, 99))))[:200], "too short"),
    "pickled npy": (lambda: saved(lambda to: np.save(to, np.array([{}]))), "never opened"),
    "repeated rows": (lambda: parquet(np.ones(10**6, np.int8)), "unpacks to more"),
    "repeated text": (
        lambda: parquet(pa.DictionaryArray.from_arrays([0] * 1000, ["x" * 10**4])),
        "unpacks to more",
    ),
    "defaults": (lambda: graphml(500, 3000), "default values"),
    "long id": (lambda: json.dumps({"x" * 10**5: [1] * 1000}), "ids are too long"),
    "far cells": (lambda: sheet(ROW + '<row><c r="XFD1"><v>1</v></c></row>' * 900), "far larger"),
    "merged": (
        lambda: sheet(ROW * 99, '<mergeCells><mergeCell ref="A1:XFD1048576"/></mergeCells>'),
        "far larger",
    ),
}


@pytest.mark.parametrize("name", REFUSED)
def test_it_is_refused(name):
    make, message = REFUSED[name]
    with pytest.raises(InputError, match=message):
        read(make())


def test_blank_rows_and_cells_of_a_sheet_are_not_made_up():
    content = sheet(ROW + '<row><c r="XFD2"/></row>' * 2000 + '<row r="99999999999"/>')
    assert edges(read(content)) == [("1", "--", "2", 1)]
