"""Loops that Numba compiles on first use. Importing Numba takes a second, so that waits too."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, TypeVar, cast

LARGE = 30_000  # arcs; below this, loading compiled loops costs more than they save
_Loop = TypeVar("_Loop", bound=Callable[..., Any])


def compiled(loop: _Loop) -> _Loop:
    """The compiled form of `loop`. A function that it calls needs Numba's `register_jitable`."""
    return cast(_Loop, _compiled(loop))


def compiled_if(large: bool, loop: _Loop) -> _Loop:
    return compiled(loop) if large else loop


@cache
def _compiled(loop: Callable[..., Any]) -> Callable[..., Any]:
    """Machine code is cached on disk where that is possible, and else compiled in each process."""
    from numba import njit

    jit = partial(njit, nogil=True, error_model="numpy")
    try:
        function = jit(cache=True)(loop)
    except RuntimeError:  # Numba found no folder that it can write to
        return cast(Callable[..., Any], jit()(loop))

    def call(*arguments: object) -> Any:
        nonlocal function
        try:
            return function(*arguments)
        except OSError:  # from the cache, as on a full disk, and so before the loop has run
            function = jit()(loop)
            return function(*arguments)

    return call
