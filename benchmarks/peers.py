"""Each solver from arrays to a cost, timed in a process of its own so that it can be stopped."""

import json
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil

from benchmarks.applications import river
from benchmarks.workloads import Arrays, Whole, workload
from psipm_core import solve
from psipm_core.tuning.strategies import highs_check

OURS, SIMPLEX, SCALING = "psipm", "LEMON simplex", "LEMON scaling"
ENOUGH = 2.0  # seconds, after which a run is not repeated
MOST_REPEATS = 7


def ours(data: Arrays) -> float:
    result = solve(data.problem())
    if result.status != "optimal" or result.cost is None:
        raise SystemExit(result.message)
    return result.cost


def _capacities(data: Arrays) -> Whole:
    """The peers need one for each arc."""
    ample = np.full(len(data.tails), data.supply.clip(0).sum())
    return data.capacity if len(data.capacity) else ample


def lemon(function: str, data: Arrays) -> float:
    from pylmcf import pylmcf_cpp

    if (negative := data.costs < 0).any():  # which this binding refuses: fill and reverse them
        full, nodes = _capacities(data) * negative, len(data.supply)
        moved = np.bincount(data.heads, full, nodes) - np.bincount(data.tails, full, nodes)
        tails, heads = np.where(negative, (data.heads, data.tails), (data.tails, data.heads))
        supply = data.supply + moved.astype(np.int64)
        reversed_data = Arrays(tails, heads, np.abs(data.costs), supply, _capacities(data))
        return float(full @ data.costs) + lemon(function, reversed_data)
    flow = getattr(pylmcf_cpp, function)(
        data.supply, data.tails, data.heads, _capacities(data), data.costs
    )
    return float(flow @ data.costs)


def or_tools(data: Arrays) -> float:
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    model = SimpleMinCostFlow()
    model.add_arcs_with_capacity_and_unit_cost(
        data.tails, data.heads, _capacities(data), data.costs
    )
    model.set_nodes_supplies(np.arange(len(data.supply)), data.supply)
    model.solve()
    return float(model.optimal_cost())


def highs(data: Arrays) -> float:
    return highs_check(data.problem(), np.inf).cost or np.nan


def network_x(data: Arrays) -> float:
    import networkx as nx

    graph: nx.DiGraph[int] = nx.DiGraph()
    graph.add_nodes_from((node, {"demand": -s}) for node, s in enumerate(data.supply.tolist()))
    graph.add_weighted_edges_from(zip(*(part.tolist() for part in data[:3]), strict=True))
    return float(nx.network_simplex(graph)[0])


SOLVERS: dict[str, Callable[[Arrays], float]] = {
    OURS: ours,
    SIMPLEX: partial(lemon, "lmcf"),
    SCALING: partial(lemon, "lmcf_cost_scaling"),
    "OR-Tools": or_tools,
    "HiGHS": highs,
    "NetworkX": network_x,
}


class Timing(NamedTuple):
    seconds: float  # the limit, if that was reached
    cost: float | None = None  # None if the limit was reached
    first: float = 0.0  # seconds of the first run, before any repeat
    cores: float = 0.0  # processor time over wall time
    memory: int = 0  # the peak, in bytes, above what the arrays and the libraries took


def timed(solver: str, data: Arrays, limit: float, *, warm: bool = True) -> Timing:
    """The best of a few runs, or of one if it is long. `warm` loads the code on another problem."""
    with tempfile.TemporaryDirectory() as folder:
        np.savez(path := Path(folder, "arrays.npz"), *data)
        command = [sys.executable, "-m", "benchmarks.peers", solver, str(path), str(int(warm))]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
            assert child.stdout
            child.stdout.readline()  # it is ready, and the limit starts now
            try:
                if child.wait(limit + ENOUGH):
                    raise SystemExit(f"{solver} failed.")
            except subprocess.TimeoutExpired:
                child.kill()
                return Timing(limit)
            return Timing(*json.loads(child.stdout.read()))


def _peak() -> int:
    """Linux only. `getrusage` would report the parent's peak, which a child inherits."""
    status = Path("/proc/self/status")
    found = status.exists() and re.search(r"VmHWM:\s*(\d+)", status.read_text())
    return 1024 * int(found[1]) if found else 0


def load_compiled_loops() -> None:
    for name in ("Random", "Delaunay"):
        ours(workload(name, 12_000))
    ours(river(np.random.default_rng(0), 16_000))  # for Cholesky and for capacities


def _child(solver: str, path: str, warm: str) -> None:
    with np.load(path) as file:
        data = Arrays(*file.values())
    if warm == "1":
        if solver == OURS:
            load_compiled_loops()
        SOLVERS[solver](workload("Grid", 30))
    print(flush=True)
    times: list[float] = []
    base, processor = psutil.Process().memory_info().rss, time.process_time()
    while sum(times) < ENOUGH and len(times) < MOST_REPEATS:
        began = time.perf_counter()
        cost = SOLVERS[solver](data)
        times.append(time.perf_counter() - began)
    cores = (time.process_time() - processor) / sum(times)
    print(json.dumps(Timing(min(times), cost, times[0], cores, max(_peak() - base, 0))))


if __name__ == "__main__":
    _child(*sys.argv[1:])
