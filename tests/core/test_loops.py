"""A loop gives the same with NumPy as compiled, and on one thread as on two."""

import numpy as np
import pytest

from psipm_core import parallel
from psipm_core.arrays import dot
from psipm_core.loops import (
    BLAS_ALONE,
    Range,
    add_at,
    entries,
    greatest,
    least,
    loop,
    plus,
    plus_product,
    second,
    subtract_at,
)


@loop(sum, sum, min, max)
def every_helper(span, sums, index, values, out):
    total, squares, low, high = 0.0, 0.0, np.inf, -np.inf
    for i in entries(span):
        out[i] = value = values[i] - values[second(i, span)] if span.capped else values[i]
        add_at(sums, index[i], 3 * value)
        subtract_at(sums, index[i], value)
        total, squares = plus(total, value), plus_product(squares, value, value)
        low, high = least(low, value), greatest(high, value)
    return total, squares, low, high


@pytest.mark.parametrize("large", [False, True])
@pytest.mark.parametrize("length", [0, 1, 37, 2 * parallel.SHARED + 3])
@pytest.mark.parametrize("capped_share", [0, 0.3, 1])
def test_a_loop_gives_what_whole_arrays_give(large, length, capped_share):
    random, capped = np.random.default_rng(0), int(capped_share * length)
    values, index = random.normal(size=length + capped), random.integers(5, size=length)
    expected, out = values[:length].copy(), np.empty(length)
    expected[:capped] -= values[length:]
    sums, found = Range(length, capped, large=large).gather(every_helper, 5, index, values, out)
    assert np.array_equal(out, expected)
    assert sums == pytest.approx(2 * np.bincount(index, expected, 5))
    assert found[:2] == pytest.approx((expected.sum(), expected @ expected))
    assert found[2:] == (expected.min(initial=np.inf), expected.max(initial=-np.inf))


@pytest.mark.parametrize("length", [3, BLAS_ALONE + 1, 2 * parallel.SHARED])
def test_an_inner_product_is_right_and_shows_a_nan(length):
    left, right = np.random.default_rng(0).normal(size=(2, length))
    assert dot(left, right) == pytest.approx(left @ right)
    left[-1] = np.nan
    assert np.isnan(dot(left, right))
