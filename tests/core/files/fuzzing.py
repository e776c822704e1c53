"""Damage valid files at random. Reading one must give a scenario or an `InputError`.

For a long run: python -m tests.core.files.fuzzing FIRST_SEED COUNT
"""

import random
import re
import sys
import time
import traceback
import warnings
import zipfile
from contextlib import suppress
from functools import cache
from io import BytesIO

import networkx as nx

from psipm_core import InputError
from psipm_core.files.formats.registry import FORMAT_NAMES
from tests.core.files.formats.test_written_by_tools import WRITERS, metis, random_graph
from tests.core.files.helpers import read, saved, workbook

EDGES = "from,to,cost\n1,2,3\n2,3,4\n"
TABLE = [["", "X", "Y", "supply"], ["P", 4, 6, 3], ["Q", 5, "=A1", 2], ["demand", 1, 4]]
TYPED = [
    "id;source;target;cost;reverse_cost;capacity\n1;a;b;1,5;-1;3\n2;b;c;2;2;\n",
    'Title\n# note\nu,v,key,osmid,oneway,length\n"a",b,0,1,True,2\nb,a,0,1,False,3\n',
    ",X,Y,supply\nP,4,6,3\nQ,5,,2\ndemand,1,4,\n",
    "a: b, c\nb: c\nc:\n",
    "3 2\n1 2 4\n2 3 5\n",
    "c psipm scaled the amounts by 2 and the costs by 4\n"
    "p min 3 2\nn 1 2\nn 3 -2\na 1 2 0 3 1\na 2 3 0 -1 1\n",
    "<FIRST THRU NODE> 2\n<END OF METADATA>\n~ a\n1 2 9 1 3 ;\n2 3 9 1 4 ;\n",
    '*Vertices 3 1\n1 "a" 0.1 0.2\n*Arcs\n1 2 3\n*Edgeslist\n2 1 3\n*Matrix\n0 1\n',
    '{"graph":{"nodes":{"a":{},"b":{}},"edges":[{"source":"a","target":"b","directed":false}]}}',
    '[{"data":{"id":"a"}},{"data":{"id":"b"}},{"data":{"source":"a","target":"b"}}]',
]
SIDE_TABLES = [
    ("nodes", ",name,x,y,demand\n1,a,0,0,-1\n2,b,1,0,0\n3,c,1,1,1\n"),
    ("nodes", "Node X Y ;\n1 0.5 1 ;\n2 1 1 ;\n3 2 2 ;\n"),
    ("nodes", "p aux sp co 3\nv 1 0 0\nv 2 1 0\nv 3 1 1\n"),
    ("nodes", "%%MatrixMarket matrix array real general\n3 2\n1\n2\n3\n4\n5\n6\n"),
    ("mass", "node,role,amount\n1,source,2\n3,sink,2\n"),
    ("mass", "<NUMBER OF ZONES> 3\nOrigin 1\n2 : 1.5; 3 : 2;\nOrigin 2\n1 : 1;\n"),
    ("onto", ",0,1,2\n0,1,0,0\n1,0,2,0\n2,0,0,1\n"),
]
TOKENS = [
    *(b"", b"0", b"-1", b"1.5", b"1,5", b"1e999", b"nan", b"inf", b"99999999999999999999", b"#N/A"),
    *(b"null", b"[]", b"{}", b"true", b"[[1]]", b'""', b"supply", b"Total", b"id", b"source"),
    *(bytes([character]) for character in b"\n\t ,;:\"'#%*[]{}<>\0\xff"),
    *("²".encode(), "٣".encode(), b"\n\n", b"9" * 5000, b"\\ud800"),
]
CHOICES = [
    *({"format": name} for name in FORMAT_NAMES if name != "mat"),  # it starts a slow process
    *({"header": True}, {"header": False}, {"decimal": ","}, {"directed": True}, {"cost": "3"}),
    *({"capacity": "3"}, {"node_id": "1"}, {"ends": ("1", "2")}, {"source_column": "x"}),
]


@cache
def valid_files():
    """Pairs of a role and a file's content."""
    graphs = [random_graph(0, int, directed=True), random_graph(1, "n{}".format, directed=False)]
    written = [write(graph) for write, _ in WRITERS.values() for graph in graphs]
    written += [saved(write, graphs[0]) for write in (nx.write_gml, nx.write_pajek)]
    written += [metis(random_graph(0, int, directed=False))] * 3
    written += [workbook({"costs": TABLE, "mass": [["node", "mass"], ["P", 1]]}, ["B2:B3"])]
    files = [*(("graph", content) for content in (*written, *TYPED * 3)), *SIDE_TABLES * 3]
    return [(role, text.encode() if isinstance(text, str) else text) for role, text in files]


def damaged(data, chance):
    if data.startswith(b"PK") and chance.random() < 0.8:
        return damaged_archive(data, chance)
    for _ in range(chance.choice([1, 1, 2, 4])):
        by_line = chance.random() < 0.3
        parts = data.splitlines(True) if by_line else re.findall(rb"(?s)[\w.]+|.", data)
        at = chance.randrange(len(parts) or 1) // chance.choice([1, 1, 8])
        parts[at : at + chance.choice([0, 1, 1, 1, 3, 10**6])] = chance.choice(
            [[], [chance.choice(TOKENS)], [chance.choice(parts or TOKENS)]]
        )
        data = b"".join(parts)
    return data


def damaged_archive(data, chance):
    with zipfile.ZipFile(BytesIO(data)) as old, zipfile.ZipFile(stream := BytesIO(), "w") as new:
        chosen = chance.choice([name for name in old.namelist() if re.search("sheet|npy", name)])
        for name in old.namelist():
            new.writestr(
                name, damaged(old.read(name), chance) if name == chosen else old.read(name)
            )
    return stream.getvalue()


def read_damaged_file(seed):
    chance = random.Random(seed)
    role, data = chance.choice(valid_files())
    data, choices = damaged(data, chance), chance.choice(CHOICES) if chance.random() < 0.3 else {}
    files = {"content": data} if role == "graph" else {"content": EDGES, role: data}
    if role == "onto":
        files["content"] = data
    with suppress(InputError):
        return read(name=chance.choice(["data", "data", "g.graph"]), **files, **choices)
    return None


if __name__ == "__main__":
    warnings.simplefilter("error")
    first, count = map(int, sys.argv[1:])
    valid_files()
    for seed in range(first, first + count):
        started = time.monotonic()
        try:
            read_damaged_file(seed)
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            place = [frame for frame in frames if "psipm_core" in frame.filename][-1]
            print(f"{place.filename}:{place.lineno} {error!r:.100} (seed {seed})", flush=True)
        if time.monotonic() - started > 5:
            print(f"slow (seed {seed})", flush=True)
