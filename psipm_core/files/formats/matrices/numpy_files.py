"""Read a sparse matrix that SciPy saved (.npz), or a dense one that NumPy saved (.npy or .npz)."""

import io
import math
import warnings
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.lib import format as npy

from psipm_core.errors import InputError
from psipm_core.files.formats.matrices.adjacency import from_matrix, with_repeats_added
from psipm_core.files.input.archives import open_zip, zip_members
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import ALWAYS_ALLOWED_ARRAY_BYTES, InputFile
from psipm_core.files.tables.contents import Contents


def is_numpy_file(file: InputFile) -> bool:
    members = zip_members(file)
    is_archive = bool(members) and all(name.endswith(".npy") for name in members)
    return is_archive or file.data.startswith(npy.MAGIC_PREFIX)


def read_numpy_file(file: InputFile, _choices: Choices) -> Contents:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            arrays = _read_arrays(file)
            matrix = (
                _sparse_matrix(file, arrays) if "format" in arrays else _dense_matrix(file, arrays)
            )
    except (InputError, MemoryError):
        raise
    except Exception as error:  # zipfile, NumPy and SciPy each have several kinds
        raise file.error(f"the NumPy file is damaged ({str(error)[:120]})") from None
    file.note("the nodes are the rows of the matrix, numbered from 1.")
    return from_matrix(file, matrix, "a SciPy or NumPy matrix", {})


def _read_arrays(file: InputFile) -> dict[str, Any]:
    if file.data.startswith(npy.MAGIC_PREFIX):
        return {"array": _read_array(file, file.data)}
    limit = file.limits.max_unpacked_size(len(file.data), ALWAYS_ALLOWED_ARRAY_BYTES)
    with open_zip(file) as archive:
        members = archive.infolist()
        if sum(member.file_size for member in members) > limit:
            raise file.too_large(limit)
        return {
            m.filename.removesuffix(".npy"): _read_array(file, archive.open(m).read(m.file_size))
            for m in members
        }


def _read_array(file: InputFile, data: bytes) -> Any:
    """Check the declared shape first, because NumPy allocates it before it reads."""
    stream = io.BytesIO(data)
    is_first_version = npy.read_magic(stream) == (1, 0)
    read_header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
    shape, _, dtype = read_header(stream)
    if dtype.hasobject:
        raise file.error(
            "it holds pickled objects, which can run code and so are never opened. "
            "Save a sparse matrix with scipy.sparse.save_npz"
        )
    if math.prod(max(1, side) for side in shape) * max(1, dtype.itemsize) > len(data):
        raise file.error(f"it declares an array of shape {shape}, but is too short to hold it")
    return npy.read_array(io.BytesIO(data), allow_pickle=False)


def _sparse_matrix(file: InputFile, arrays: dict[str, Any]) -> Any:
    # Older versions of SciPy stored the name as bytes.
    kind = arrays["format"].astype(str).item()
    shape: Any = tuple(map(int, arrays["shape"]))
    data = arrays["data"]
    file.require_size(data.size // 2, max(shape))
    file.require_plausible_count(data.size)
    matrix: Any
    if kind == "coo":
        places = tuple(arrays["coords"]) if "coords" in arrays else (arrays["row"], arrays["col"])
        matrix = sp.coo_array((data, places), shape)
    elif kind == "dia":
        matrix = sp.dia_array((data, arrays["offsets"]), shape)
    else:
        build: Any = {"csr": sp.csr_array, "csc": sp.csc_array, "bsr": sp.bsr_array}[kind]
        matrix = build((data, arrays["indices"], arrays["indptr"]), shape)
        matrix.check_format()  # compiled code trusts the indices
        if (np.diff(matrix.indptr) < 0).any():
            raise ValueError("its row pointers decrease")
    return with_repeats_added(matrix)


def _dense_matrix(file: InputFile, arrays: dict[str, Any]) -> Any:
    square = [n for n, array in arrays.items() if array.ndim == 2 and len(set(array.shape)) == 1]
    if len(square) > 1:
        file.warn(
            f"it holds several matrices. {square[0]!r} was read, and not {square[1]!r}. "
            "To read another, save it to a file of its own."
        )
    matrix = arrays[square[0] if square else next(iter(arrays))]
    if matrix.dtype.kind in "biuf":
        file.require_plausible_count(np.count_nonzero(matrix))
    return matrix
