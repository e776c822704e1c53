"""A large solve works wherever Numba can or cannot keep its machine code."""

import os
import subprocess
import sys

import numba
import pytest
from numba.core import caching

from psipm_core import compiling

SOLVE = """
from psipm_core import Settings, compiling, connectivity, generate, solve
from psipm_core.linear import incidence, laplacian, selection
compiling.LARGE = connectivity.LARGE = incidence.LARGE = laplacian.LARGE = 1
selection.WORK_PER_EDGE = 0
problem = generate("delaunay", 60).problem()
for linear_solver in ("auto", "pcg-ichol", "pcg-approx"):
    print(solve(problem, Settings(linear_solver=linear_solver)).status)
"""


def test_the_compiled_loops_also_run_as_plain_python():
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    printed = subprocess.check_output([sys.executable, "-c", SOLVE], text=True, env=environment)
    assert printed == "optimal\n" * 3


def test_a_loop_is_compiled_where_no_cache_folder_is_writable(monkeypatch):
    def refuse(self):
        raise PermissionError("read-only file system")

    def double(x):
        return 2 * x

    monkeypatch.setattr(caching._CacheLocator, "ensure_cache_path", refuse)
    with pytest.raises(RuntimeError):
        numba.njit(cache=True)(double)
    assert compiling.compiled(double)(4) == 8


def test_a_loop_runs_when_saving_its_machine_code_fails(monkeypatch):
    attempts = []

    def refuse(self, *arguments):
        attempts.append(arguments)
        raise OSError("no space left on device")

    def triple(x):
        return 3 * x

    monkeypatch.setattr(caching.Cache, "save_overload", refuse)
    assert compiling.compiled(triple)(4) == 12
    assert attempts
