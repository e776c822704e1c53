"""The subprocess of `matlab.py`: read a MATLAB file from stdin, and write .npz arrays to stdout."""

import io
import sys
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse as sp


def unpack(data: bytes) -> dict[str, Any]:
    stream: Any = io.BytesIO(data)
    variables: dict[str, Any] = scipy.io.loadmat(stream, simplify_cells=True)
    if isinstance(variables.get("Problem"), dict):
        variables = variables["Problem"] | (variables["Problem"].get("aux") or {})
    candidates = [variables.get("A"), *filter(sp.issparse, variables.values()), *variables.values()]
    matrix: Any = next(filter(_is_square, candidates), None)
    if matrix is None:
        sys.exit("it holds no square matrix")
    if hasattr(matrix, "check_format"):
        matrix.check_format()
    entries, nodes = sp.coo_array(matrix), matrix.shape[0]
    arrays = {
        "shape": matrix.shape,
        "rows": entries.row,
        "columns": entries.col,
        "values": entries.data,
    }
    for name, value in variables.items():
        if not isinstance(value, np.ndarray) or value is matrix or value.shape[:1] != (nodes,):
            continue
        if value.dtype.kind == "U" and value.ndim == 1:
            arrays["node:label"] = np.char.strip(value)
        elif value.dtype.kind in "biuf" and value.ndim == 1 and name != "id":
            arrays[f"node:{name}"] = value.astype(np.float64)
        elif value.dtype.kind in "iuf" and value.shape[1:] in ((2,), (3,)):
            arrays["node:x"], arrays["node:y"] = value[:, :2].T.astype(np.float64)
    return arrays


def _is_square(value: Any) -> bool:
    return getattr(value, "ndim", 0) == 2 and bool(value.shape[0] == value.shape[1])


if __name__ == "__main__":
    packed = io.BytesIO()
    np.savez(packed, **unpack(sys.stdin.buffer.read()))
    sys.stdout.buffer.write(packed.getvalue())
