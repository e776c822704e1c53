"""Array types, and the conversion of callers' data to them."""

import math
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from psipm_core.errors import InputError
from psipm_core.loops import BLAS_ALONE, Span, entries, loop, plus_product, range_of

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
    return math.sqrt(dot(vector, vector))


def dot(left: Floats, right: Floats) -> float:
    if len(left) <= BLAS_ALONE:
        return float(left.dot(right))
    return range_of(len(left)).run(_dot, left, right)[0]


@loop(sum)
def _dot(span: Span, left: Floats, right: Floats) -> tuple[float]:
    total = 0.0
    for i in entries(span):
        total = plus_product(total, left[i], right[i])
    return (total,)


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
