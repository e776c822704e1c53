"""Read MATLAB files, as the SuiteSparse Matrix Collection ships them."""

import io
import zlib
from dataclasses import replace
from pathlib import Path

import numpy as np
import scipy.sparse as sp

from psipm_core.errors import InputError
from psipm_core.files.formats.matrices.adjacency import from_matrix
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import ALWAYS_ALLOWED_ARRAY_BYTES, InputFile
from psipm_core.files.input.isolation import run_isolated
from psipm_core.files.tables import column_names
from psipm_core.files.tables.contents import Contents
from psipm_core.messages import Remedy

COMPRESSED = 15  # the type of a deflated element
BASE_MEMORY = 400 * 2**20  # bytes for the subprocess, besides a multiple of the file's size
_UNPACKER = Path(__file__).with_name("matlab_unpack.py")


def is_matlab(file: InputFile) -> bool:
    """The zero byte tells a MATLAB file from a text file that starts with the same word."""
    return file.data.startswith(b"MATLAB ") and b"\0" in file.data[:200]


def read_matlab(file: InputFile, choices: Choices) -> Contents:
    if file.data.startswith(b"MATLAB 7.3"):
        raise file.error("MATLAB 7.3 files cannot be read; save with -v7, or use Matrix Market")
    size, is_complete = _unpacked_size(file)
    memory = BASE_MEMORY + 12 * min(size, 20 * len(file.data))
    # SciPy's reader trusts the sizes that a file declares, and can crash on a damaged file.
    try:
        output = run_isolated(
            _UNPACKER, file.data, file.name, seconds=8 + size / 1e7, memory=memory
        )
    except InputError:
        if is_complete:
            raise
        raise file.cut_short("MATLAB file") from None
    with np.load(io.BytesIO(output), allow_pickle=False) as archive:
        arrays = dict(archive)
    matrices = {}
    for name in (key.removeprefix("shape:") for key in arrays if key.startswith("shape:")):
        values, shape = arrays[f"values:{name}"], tuple(arrays[f"shape:{name}"].tolist())
        file.require_size(len(values) // 2, shape[0])
        file.require_plausible_count(len(values))
        matrices[name] = sp.coo_array(
            (values, (arrays[f"rows:{name}"], arrays[f"columns:{name}"])), shape
        )
    matrix = matrices[chosen := _choose_matrix(file, list(matrices), choices)]
    nodes = {
        name.removeprefix("node:"): values
        for name, values in arrays.items()
        if name.startswith("node:") and len(values) == matrix.shape[0]
    }
    alike = {n: m for n, m in matrices.items() if m.shape == matrix.shape and m.dtype.kind != "c"}
    contents = from_matrix(file, matrix, "MATLAB", nodes, alike if len(matrices) > 1 else None)
    return replace(contents, cost=chosen) if chosen in contents.edges.columns else contents


def _choose_matrix(file: InputFile, names: list[str], choices: Choices) -> str:
    """The matrix whose entries are the edges. The user chooses it by naming it as the cost."""
    if choices.cost in names:
        return choices.cost
    unclaimed = [name for name in names if name not in (choices.capacity, choices.lower)] or names
    chosen = column_names.find(unclaimed, column_names.COSTS) or unclaimed[0]
    if others := [name for name in unclaimed if name != chosen]:
        file.warn(
            f"it holds several matrices. The edges and their costs were read from {chosen!r}, "
            f"and not from {', '.join(map(repr, others))}.",
            Remedy(f"take the costs from {others[0]!r}", "cost", others[0]),
        )
    return chosen


def _unpacked_size(file: InputFile) -> tuple[int, bool]:
    """Measure the uncompressed size without keeping the data. Refuse a file over the limit.

    Also say whether the file is as long as its variables declare.
    """
    data, limit = (
        memoryview(file.data),
        file.limits.max_unpacked_size(len(file.data), ALWAYS_ALLOWED_ARRAY_BYTES),
    )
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
    return size, at <= len(data)
