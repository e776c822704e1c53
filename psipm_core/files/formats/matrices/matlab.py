"""Read MATLAB files, as the SuiteSparse Matrix Collection ships them."""

import io
import subprocess
import sys
import zlib
from pathlib import Path

import numpy as np
import scipy.sparse as sp

from psipm_core.files.formats.matrices.adjacency import from_matrix
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.contents import Contents

COMPRESSED = 15  # the type of a deflated element
_UNPACKER = Path(__file__).with_name("matlab_unpack.py")


def is_matlab(file: InputFile) -> bool:
    """The zero byte tells a MATLAB file from a text file that starts with the same word."""
    return file.data.startswith(b"MATLAB ") and b"\0" in file.data[:200]


def read_matlab(file: InputFile, _choices: Choices) -> Contents:
    if file.data.startswith(b"MATLAB 7.3"):
        raise file.error("MATLAB 7.3 files cannot be read; save with -v7, or use Matrix Market")
    size = _unpacked_size(file)
    # SciPy's reader can crash the interpreter on a damaged file, so it runs in a subprocess.
    try:
        child = subprocess.run(
            [sys.executable, "-P", _UNPACKER],
            input=file.data,
            capture_output=True,
            timeout=30 + size / 1e7,
        )
    except subprocess.TimeoutExpired:
        raise file.error("the MATLAB file is damaged (reading it does not end)") from None
    if child.returncode:
        error_lines = child.stderr.decode(errors="replace").strip().splitlines() or [
            "it is damaged"
        ]
        raise file.error(f"the MATLAB file cannot be read ({error_lines[-1][:150]})")
    with np.load(io.BytesIO(child.stdout), allow_pickle=False) as archive:
        arrays = dict(archive)
    rows, columns = arrays["shape"].tolist()
    matrix = sp.coo_array((arrays["values"], (arrays["rows"], arrays["columns"])), (rows, columns))
    nodes = {name[5:]: values for name, values in arrays.items() if name.startswith("node:")}
    return from_matrix(file, matrix, "MATLAB", nodes)


def _unpacked_size(file: InputFile) -> int:
    """Measure the uncompressed size without keeping the data. Refuse a file over the limit."""
    data, limit = memoryview(file.data), file.limits.max_unpacked_size(len(file.data))
    little = file.data[126:128] == b"IM"
    at, size = 128, 0
    while at + 8 <= len(data):
        kind, length = (
            int.from_bytes(data[i : i + 4], "little" if little else "big") for i in (at, at + 4)
        )
        body, inflater = data[at + 8 : at + 8 + length], zlib.decompressobj()
        for start in range(0, len(body), 2**14):
            piece = body[start : start + 2**14]
            try:
                size += len(inflater.decompress(piece) if kind == COMPRESSED else piece)
            except zlib.error as error:
                raise file.error(f"the MATLAB file is damaged ({error})") from None
            if size > limit:
                raise file.too_large(limit)
        at += 8 + length
    return size
