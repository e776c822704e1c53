"""Loops over long arrays, written once and run in two ways.

In the body of a loop, `for i in entries(span)` gives one index after another once Numba has
compiled it. A large problem then reads each array once, on two threads. Without Numba, `i` is one
slice for the whole span, and the same lines are NumPy's array operations. So a small problem waits
for no compiler.

A body may use arithmetic, NumPy's elementwise functions and the helpers below. It may branch on
its arguments, but not on an entry. Numba's cache does not notice a change to a helper, so delete
the `__pycache__` folders after one.
"""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from psipm_core import compiling, parallel

_Values = NDArray[np.float64]
_Indices = NDArray[np.integer]
Combine = Callable[[Sequence[float]], float]
BLAS_ALONE = 10_000  # entries, above which OpenBLAS starts threads that cost more than they save


class Span(NamedTuple):
    """A range of entries. If it is `capped`, each has a second entry, `offset` further on."""

    start: int
    stop: int
    capped: bool = False
    offset: int = 0


def entries(span: Span) -> Sequence[slice]:
    return (slice(span.start, span.stop),)


def second(i: slice, span: Span) -> slice:
    """The index of the second entry of `i`."""
    return slice(i.start + span.offset, i.stop + span.offset)


def plus(total: float, values: _Values) -> float:
    return total + float(np.add.reduce(values))


def plus_product(total: float, left: _Values, right: _Values) -> float:
    if len(left) <= BLAS_ALONE:
        return total + float(left.dot(right))
    parts = (slice(start, start + BLAS_ALONE) for start in range(0, len(left), BLAS_ALONE))
    return total + sum(float(left[part].dot(right[part])) for part in parts)


def least(so_far: float, values: _Values) -> float:
    """A NaN may be missed, here and in `greatest`. It does show in a sum."""
    return min(float(values[values.argmin()]), so_far) if len(values) else so_far


def greatest(so_far: float, values: _Values) -> float:
    return max(float(values[values.argmax()]), so_far) if len(values) else so_far


def add_at(sums: _Values, index: _Indices, values: _Values) -> None:
    sums += np.bincount(index, values, len(sums))


def subtract_at(sums: _Values, index: _Indices, values: _Values) -> None:
    sums -= np.bincount(index, values, len(sums))


class Loop(NamedTuple):
    body: Callable[..., Any]
    combine: tuple[Combine, ...]  # for each number that `body` returns, how spans are combined


def loop(*combine: Combine) -> Callable[[Callable[..., Any]], Loop]:
    """Mark a function of a span. It returns a tuple with a number for each of `combine`."""
    return lambda body: Loop(body, combine)


class Range:
    """`length` entries, of which the first `capped` have a second entry after all the others.

    How the work is divided depends on these numbers alone, so that a result is the same on any
    number of cores.
    """

    def __init__(self, length: int, capped: int = 0, *, large: bool) -> None:
        self.large, self._size = large, length + capped
        parts = [part for part in ((0, capped, True), (capped, length, False)) if part[0] < part[1]]
        threads = 2 if large and self._size >= parallel.SHARED else 1
        self._shares = [
            [
                Span(a + (b - a) * t // threads, a + (b - a) * (t + 1) // threads, flag, length)
                for a, b, flag in parts or [(0, 0, False)]
            ]
            for t in range(threads)
        ]
        self._only = self._shares[0][0] if threads == len(self._shares[0]) == 1 else None

    def run(self, loop: Loop, *arguments: object) -> tuple[float, ...]:
        """Call `loop` on each span with `arguments`, and combine what it returns."""
        if self._only:
            return self._body(loop)(self._only, *arguments) or ()
        return self._share_out(loop, [arguments] * len(self._shares))

    def gather(
        self, loop: Loop, size: int, *arguments: object
    ) -> tuple[_Values, tuple[float, ...]]:
        """As `run`, for a loop that adds to `size` sums. They are its argument after the span."""
        if self._only:
            total = np.zeros(size)
            return total, self.run(loop, total, *arguments)
        sums = [np.zeros(size) for _ in self._shares]
        found = self._share_out(loop, [(own, *arguments) for own in sums])
        for other in sums[1:]:
            sums[0] += other
        return sums[0], found

    def _body(self, loop: Loop) -> Callable[..., Any]:
        return _compiled_body(loop.body) if self.large else loop.body

    def _share_out(self, loop: Loop, arguments: list[tuple[object, ...]]) -> tuple[float, ...]:
        body = self._body(loop)

        def work(spans: list[Span], own: tuple[object, ...]) -> list[tuple[float, ...]]:
            return [body(span, *own) or () for span in spans]

        tasks = [partial(work, *share) for share in zip(self._shares, arguments, strict=True)]
        rows = [row for share in parallel.run_parallel(tasks, self._size) for row in share]
        columns = zip(*rows, strict=True)
        return tuple(how(column) for how, column in zip(loop.combine, columns, strict=True))


@lru_cache(64)
def range_of(length: int) -> Range:
    """For any vector. A problem that is not large has fewer than twice `LARGE` variables."""
    return Range(length, large=length >= 2 * compiling.LARGE)


@cache
def _compiled_body(body: Callable[..., Any]) -> Callable[..., Any]:
    _define_helpers_for_numba()
    return compiling.compiled(body)


@cache
def _define_helpers_for_numba() -> None:
    """What each helper does with one entry. A sum may be reordered, to use vector instructions."""
    from llvmlite import ir
    from numba import float64
    from numba.extending import intrinsic, overload

    def llvm(name: str) -> Any:
        """Numba's own `min` and `max` keep a loop from using vector instructions."""

        def generate(context: Any, builder: Any, signature: Any, pair: Any) -> Any:
            kind = ir.FunctionType(ir.DoubleType(), [ir.DoubleType()] * 2)
            function = builder.module.declare_intrinsic(name, [ir.DoubleType()], kind)
            return builder.call(function, pair, fastmath=("nnan", "nsz"))

        return intrinsic(lambda typing, a, b: (float64(float64, float64), generate))

    smaller, larger = llvm("llvm.minnum"), llvm("llvm.maxnum")

    def add_one(sums: Any, index: Any, values: Any) -> None:
        sums[index] += values

    def subtract_one(sums: Any, index: Any, values: Any) -> None:
        sums[index] -= values

    # Numba tests every signed index for being negative, so these are unsigned.
    forms: dict[Callable[..., Any], Callable[..., Any]] = {
        entries: lambda span: range(np.uint64(span.start), np.uint64(span.stop)),
        second: lambda i, span: i + np.uint64(span.offset),
        plus: lambda total, values: total + values,
        plus_product: lambda total, left, right: total + left * right,
        least: lambda so_far, values: smaller(so_far, values),
        greatest: lambda so_far, values: larger(so_far, values),
        add_at: add_one,
        subtract_at: subtract_one,
    }
    for helper, form in forms.items():
        options: Any = {"fastmath": {"reassoc"} if helper in (plus, plus_product) else False}
        overload(helper, jit_options=options, strict=False)(lambda *_, form=form: form)
