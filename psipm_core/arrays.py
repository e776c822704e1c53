"""Array types, and the conversion of callers' data to them."""

from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from psipm_core.compiling import LARGE, compiled
from psipm_core.errors import InputError
from psipm_core.parallel import reduce_blocks

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]

OUTLIER = 1e3  # a value counts for at most this many medians in a typical size
_Scalar = TypeVar("_Scalar", bound=np.generic)


def read_only(array: NDArray[_Scalar]) -> NDArray[_Scalar]:
    array.setflags(write=False)
    return array


def as_numbers(name: str, values: ArrayLike, *, allow_infinite: bool = False) -> Floats:
    """Copy `values` to a read-only vector, or say what is wrong with them."""
    try:
        if np.iscomplexobj(values):
            raise TypeError("they are complex")
        array = np.array(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must be a list of real numbers ({error}).") from None
    if array.ndim != 1:
        raise InputError(f"{name} must be one-dimensional, but has shape {array.shape}.")
    bad = np.isnan(array) if allow_infinite else ~np.isfinite(array)
    if bad.any():
        at = int(bad.argmax())
        raise InputError(f"{name}[{at}] is {array[at]}, which is not a finite number.")
    return read_only(array)


def as_nodes(name: str, values: ArrayLike, nodes: int) -> Ints:
    """Copy `values` to a read-only vector of node numbers below `nodes`."""
    whole = isinstance(values, np.ndarray) and values.dtype.kind in "iu" and values.ndim == 1
    if whole and (not np.size(values) or 0 <= np.min(values) <= np.max(values) < nodes):
        return read_only(np.array(values, np.intp))
    array = as_numbers(name, values)
    bad = (array != np.floor(array)) | (array < 0) | (array >= nodes)
    if bad.any():
        at = int(bad.argmax())
        raise InputError(
            f"{name}[{at}] is {array[at]:.15g}, but nodes are the whole numbers "
            f"from 0 to {nodes - 1}."
        )
    return read_only(array.astype(np.intp))


def sum_at(index: Ints, values: Floats, size: int) -> Floats:
    """Entry i of the result is the sum of the `values` whose `index` is i."""
    # bincount returns integers when it is given no values.
    return np.bincount(index, values, size).astype(np.float64, copy=False)


def norm(vector: Floats) -> float:
    return float(np.sqrt(dot(vector, vector)))


def total_size(vector: Floats) -> float:
    """The sum of the magnitudes."""
    return float(sum(reduce_blocks(lambda part: np.abs(part).sum(), vector)))


def extremes(vector: Floats) -> tuple[float, float]:
    """The least and the greatest entry, which are both NaN if any entry is."""
    found = np.array(reduce_blocks(lambda part: (part.min(), part.max()), vector))
    return float(found.min()), float(found.max())


def dot(left: Floats, right: Floats) -> float:
    """The inner product, off BLAS, whose threads cost more than they save on one vector."""
    if len(left) >= LARGE:
        loop = compiled(_dot, reordered=True)
        return (
            sum(reduce_blocks(loop, left, right)) if len(left) >= 16 * LARGE else loop(left, right)
        )
    return float(np.einsum("i,i", left, right))


def _dot(left: Floats, right: Floats) -> float:
    total = 0.0
    for i in range(len(left)):
        total += left[i] * right[i]
    return total


def typical_size(values: Floats) -> float:
    """The mean magnitude of the non-zero values, which a few huge ones cannot swamp; else 0."""
    sizes = np.abs(values[values != 0])
    if not len(sizes):
        return 0.0
    if sizes.max() <= OUTLIER * sizes.min():
        return float(sizes.mean())
    median = np.quantile(sizes, 0.5, method="lower")
    return float(np.minimum(sizes, OUTLIER * median).mean())


def least_positive(values: Floats) -> float:
    """The least value above 0; else 1."""
    positive = values[values > 0]
    return float(positive.min()) if len(positive) else 1.0
