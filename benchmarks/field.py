"""`solve` beside LEMON's network simplex, on problems from applications."""

import argparse
import math
import statistics

import numpy as np

from benchmarks.applications import APPLICATIONS, cost_matrix
from benchmarks.peers import OURS, SIMPLEX, timed
from benchmarks.workloads import Arrays
from psipm_core import solve


def _row(name: str, data: Arrays, limit: float) -> float:
    """Print a row, and return LEMON's time over ours. A failure of ours counts as the limit."""
    result, theirs = solve(data.problem()), timed(SIMPLEX, data, limit)
    seconds = limit if result.cost is None else timed(OURS, data, limit).seconds
    costs = [cost for cost in (result.cost, theirs.cost) if cost is not None]
    if costs and not math.isclose(costs[0], costs[-1], rel_tol=1e-8):
        raise SystemExit(f"{name}: our cost is {result.cost}, and LEMON's {theirs.cost}.")
    ratio = theirs.seconds / seconds
    cells = (
        f"{name.replace('_', ' ')} | {len(data.tails):,} | {result.status} | {result.iterations}"
    )
    print(f"| {cells} | {seconds:.3g} | {'> ' * (theirs.cost is None)}{ratio:#.3g} |", flush=True)
    return ratio


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nodes", type=int, default=50_000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--limit", type=float, default=60, help="seconds for one solver (60)")
    given = parser.parse_args()
    print("| Kind | Arcs | Status | Iterations | Our seconds | LEMON's time over ours |")
    print("|-|-|-|-|-|-|")
    ratios = [
        _row(name, build(np.random.default_rng(given.seed), given.nodes), given.limit)
        for name, build in APPLICATIONS.items()
    ]
    print(f"| **Geometric mean** | | | | | {statistics.geometric_mean(ratios):.2f} |")
    _row(
        "dense cost matrix",
        cost_matrix(np.random.default_rng(given.seed), given.nodes),
        given.limit,
    )


if __name__ == "__main__":
    main()
