"""Long array arithmetic in blocks that fit the cache, shared with one helper thread.

How work is divided depends on its size alone, so a result is the same on any number of cores.
"""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

BLOCK = 2**16  # entries, whose temporaries need no fresh pages from the system
SHARED = 2**17  # entries, below which waking the helper takes as long as the work
_Result = TypeVar("_Result")


def run_parallel(tasks: Sequence[Callable[[], _Result]], size: int) -> list[_Result]:
    """Run `tasks`, which touch `size` entries in all and do not depend on each other."""
    if size < SHARED or len(tasks) < 2 or not (helper := _helper(os.getpid())):
        return [task() for task in tasks]
    results: dict[int, _Result] = {}
    # The threads start at opposite ends, so that each mostly meets the data in its own cache.
    waiting, errors = list(enumerate(tasks)), np.geterr()

    def work(end: int) -> None:
        with np.errstate(**errors):
            while True:
                try:
                    index, task = waiting.pop(end)
                except IndexError:
                    return
                results[index] = task()

    try:
        helping = helper.submit(work, -1)
    except RuntimeError:  # the main thread has ended, or the system has no thread to give
        return [task() for task in tasks]
    try:
        work(0)
    finally:
        if not helping.cancel():  # a helper that is busy with another solve is not waited for
            helping.result()
    return [results[index] for index in range(len(tasks))]


def blockwise(task: Callable[[slice], _Result], length: int) -> list[_Result]:
    """The result of `task` for each block of `length` entries."""
    if length <= BLOCK:
        return [task(slice(0, length))]
    count = 2 * -(-length // (2 * BLOCK))
    edges = [length * block // count for block in range(count + 1)]
    return run_parallel([partial(task, slice(*edges[i : i + 2])) for i in range(count)], length)


def reduce_blocks(summary: Callable[..., _Result], *arrays: NDArray[Any]) -> list[_Result]:
    """The `summary` of each block of `arrays`, for the caller to combine."""
    if len(arrays[0]) <= BLOCK:
        return [summary(*arrays)]
    return blockwise(lambda block: summary(*(array[block] for array in arrays)), len(arrays[0]))


def map_blocks(
    formula: Callable[..., Any], *arrays: NDArray[Any], out: NDArray[np.float64] | None = None
) -> NDArray[np.float64]:
    """`formula(*arrays)`, for one that works entry by entry. It may reuse the memory of `out`."""
    if len(arrays[0]) <= BLOCK:
        return np.asarray(formula(*arrays))
    result = np.empty(len(arrays[0])) if out is None else out

    def fill(block: slice) -> None:
        result[block] = formula(*(array[block] for array in arrays))

    blockwise(fill, len(result))
    return result


@cache
def _helper(process: int) -> ThreadPoolExecutor | None:
    """One for each `process`, since a forked child does not inherit threads."""
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(process)) if affinity else os.cpu_count() or 1
    return ThreadPoolExecutor(1, "psipm-helper") if cores > 1 else None
