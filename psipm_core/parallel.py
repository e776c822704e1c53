"""Share long tasks with one helper thread."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import TypeVar

import numpy as np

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


@cache
def _helper(process: int) -> ThreadPoolExecutor | None:
    """One for each `process`, since a forked child does not inherit threads."""
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(process)) if affinity else os.cpu_count() or 1
    return ThreadPoolExecutor(1, "psipm-helper") if cores > 1 else None
