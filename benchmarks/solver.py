"""`solve` beside LEMON, OR-Tools, HiGHS and NetworkX, on the same problems in the same run."""

import argparse
import math
import os
import statistics
import tempfile
from typing import Any
from unittest.mock import patch

from benchmarks.peers import OURS, SCALING, SIMPLEX, SOLVERS, Timing, timed
from benchmarks.workloads import WORKLOADS, workload

# The most nodes at which a peer is run. Beyond, it would only run into the time limit.
REACH = {"NetworkX": 1000, "HiGHS": 10_000, "OR-Tools": 100_000, SCALING: 10_000}
FITTED_FROM = 100_000  # nodes, from which fixed costs are small


def race(name: str, nodes: int, solvers: list[str], limit: float, seed: int = 1) -> dict[str, Any]:
    data = workload(name, nodes, seed)
    timings = {solver: timed(solver, data, limit) for solver in solvers}
    costs = {solver: t.cost for solver, t in timings.items() if t.cost is not None}
    if OURS not in costs or not all(
        math.isclose(c, costs[OURS], rel_tol=1e-8) for c in costs.values()
    ):
        raise SystemExit(f"{name}, {nodes} nodes: the costs are {costs}.")
    return {"workload": name, "nodes": nodes, "seed": seed, "arcs": len(data.tails), **timings}


def _ratio(ours: list[Timing], theirs: list[Timing]) -> str:
    ratio = statistics.geometric_mean(
        b.seconds / a.seconds for a, b in zip(ours, theirs, strict=True)
    )
    return f"{'> ' * any(t.cost is None for t in theirs)}{ratio:.{1 if ratio >= 3 else 2}f}"


def _row(rows: list[dict[str, Any]]) -> str:
    """Of one race, or the geometric mean of several."""
    ours, first = [row[OURS] for row in rows], rows[0]
    seconds = statistics.geometric_mean(timing.seconds for timing in ours)
    peers = [_ratio(ours, [r[s] for r in rows]) if s in first else "" for s in SOLVERS if s != OURS]
    cells = [f"{first['nodes']:,}", "**Geometric mean**", f"{seconds:.3g}", *peers, "", ""]
    if len(rows) == 1:
        cells[1], cells[-1] = first["workload"], f"{ours[0].cores:.1f}"
        cells[-2] = f"{ours[0].memory / first['arcs']:.0f}" * (first["nodes"] >= 100_000)
    return f"| {' | '.join(cells)} |"


def _print_exponents(races: list[dict[str, Any]]) -> None:
    """Of time against size, on the four graphs together."""
    sizes = [row["nodes"] for row in races]
    for solver in (OURS, SIMPLEX) if len(set(sizes)) > 1 else ():
        times = [math.log(row[solver].seconds) for row in races]
        slope = statistics.linear_regression([math.log(size) for size in sizes], times).slope
        cut_off = any(row[solver].cost is None for row in races)
        span = f"from {min(sizes):,} to {max(sizes):,} nodes"
        print(f"Exponent of {solver}, {span}: {'> ' * cut_off}{slope:.2f}")


def first_use() -> None:
    for nodes in (1000, 10_000):
        data = workload("Delaunay", nodes)
        with tempfile.TemporaryDirectory() as cache, patch.dict(os.environ, NUMBA_CACHE_DIR=cache):
            cold, cached = (timed(OURS, data, 600, warm=False).first for _ in range(2))
        print(
            f"First solve at {nodes:,} nodes: {cold:.2f} s, and {cached:.2f} s in a later process"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nodes", type=int, nargs="+", default=[1000, 10_000, 100_000])
    parser.add_argument("--limit", type=float, default=20, help="seconds for one solver (20)")
    given = parser.parse_args()
    print("A peer's column is its time over ours, so above 1 is in our favour.\n")
    print(
        f"| Nodes | Graph | Our seconds | {' | '.join(list(SOLVERS)[1:])} | Bytes an arc | Cores |"
    )
    print("|-" * (len(SOLVERS) + 4) + "|")
    races = []
    for nodes in given.nodes:
        solvers, rows = [s for s in SOLVERS if nodes <= REACH.get(s, math.inf)], []
        for name in WORKLOADS:
            rows.append(race(name, nodes, solvers, given.limit))
            print(_row(rows[-1:]), flush=True)
        print(_row(rows), flush=True)
        races += rows
    print()
    _print_exponents([row for row in races if row["nodes"] >= FITTED_FROM])
    first_use()


if __name__ == "__main__":
    main()
