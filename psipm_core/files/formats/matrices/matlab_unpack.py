"""The subprocess of `matlab.py`: read a MATLAB file from stdin, and write .npz arrays to stdout.

Each square matrix NAME gives "shape:NAME", "rows:NAME", "columns:NAME" and "values:NAME". Each
other array with a row for each node gives "node:NAME".
"""

import io
import sys
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse as sp

MAX_MATRICES = 20


def unpack(data: bytes) -> dict[str, Any]:
    stream: Any = io.BytesIO(data)
    variables: dict[str, Any] = scipy.io.loadmat(stream, simplify_cells=True)
    if is_suitesparse := isinstance(variables.get("Problem"), dict):
        variables = variables["Problem"] | (variables["Problem"].get("aux") or {})
    square = [name for name, value in variables.items() if _is_square(value)]
    square.sort(key=lambda name: (name != "A", not sp.issparse(variables[name])))
    if not square:
        sys.exit("it holds no square matrix")
    arrays, nodes = {}, variables[square[0]].shape[0]
    for name in square[: 1 if is_suitesparse else MAX_MATRICES]:
        matrix = variables.pop(name)
        if hasattr(matrix, "check_format"):
            matrix.check_format()
        entries = sp.coo_array(matrix)
        arrays[f"shape:{name}"], arrays[f"values:{name}"] = matrix.shape, entries.data
        arrays[f"rows:{name}"], arrays[f"columns:{name}"] = entries.row, entries.col
    for name, value in variables.items():
        if not isinstance(value, np.ndarray) or value.shape[:1] != (nodes,):
            continue
        if value.dtype.kind == "U" and value.ndim == 1:
            arrays["node:label"] = np.char.strip(value)
        elif value.dtype.kind in "biuf" and value.ndim == 1 and name != "id":
            arrays[f"node:{name}"] = value.astype(np.float64)
        elif value.dtype.kind in "iuf" and value.shape[1:] in ((2,), (3,)):
            arrays["node:x"], arrays["node:y"] = value[:, :2].T.astype(np.float64)
    return arrays


def _is_square(value: Any) -> bool:
    is_matrix = getattr(value, "ndim", 0) == 2 and value.dtype.kind in "biufc"
    return is_matrix and bool(value.shape[0] == value.shape[1])


if __name__ == "__main__":
    packed = io.BytesIO()
    np.savez(packed, **unpack(sys.stdin.buffer.read()))
    sys.stdout.buffer.write(packed.getvalue())
