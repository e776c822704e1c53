import multiprocessing
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from psipm_core import parallel
from psipm_core.arrays import dot

LONG = 5 * parallel.SHARED + 3


@pytest.fixture
def helper(monkeypatch):
    with ThreadPoolExecutor(1) as pool:
        monkeypatch.setattr(parallel, "_helper", lambda process: pool)
        yield pool


def test_the_helper_works_under_the_callers_error_state_and_its_failure_is_raised(helper):
    meeting = threading.Barrier(2, timeout=30)

    def failing():
        meeting.wait()
        return np.ones(1) / 0

    with np.errstate(divide="raise"), pytest.raises(FloatingPointError):
        parallel.run_parallel([meeting.wait, failing], LONG)


def test_a_busy_helper_is_not_waited_for(helper):
    released = threading.Event()
    busy = helper.submit(released.wait, 30)
    assert parallel.run_parallel([lambda: 1, lambda: 2], LONG) == [1, 2]
    assert not busy.done()
    released.set()


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_forked_process_goes_on_working():
    assert dot(np.ones(LONG), np.ones(LONG)) == LONG
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(dot, [np.ones(LONG)] * 2).get(30) == LONG


def test_a_thread_that_outlives_the_main_one_goes_on_working():
    script = f"""
import threading
from psipm_core.parallel import run_parallel
def late():
    threading.main_thread().join()
    print(run_parallel([int, str], {LONG}))
threading.Thread(target=late).start()
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[0, '']\n"
