"""`solve` beside LEMON's network simplex, on problems from applications."""

import argparse
import math
import statistics

import numpy as np

from benchmarks.applications import APPLICATIONS
from benchmarks.peers import OURS, SIMPLEX, timed
from psipm_core import solve


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nodes", type=int, default=20_000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--limit", type=float, default=60, help="seconds for one solver (60)")
    given = parser.parse_args()
    print("| Kind | Arcs | Status | Iterations | Our seconds | LEMON's time over ours |")
    print("|-|-|-|-|-|-|")
    ratios = []
    for name, build in APPLICATIONS.items():
        data = build(np.random.default_rng(given.seed), given.nodes)
        result, times = solve(data.problem()), " | "
        if result.cost is not None:
            ours, theirs = (timed(solver, data, given.limit) for solver in (OURS, SIMPLEX))
            if theirs.cost is not None and not math.isclose(result.cost, theirs.cost, rel_tol=1e-8):
                raise SystemExit(f"{name}: our cost is {result.cost}, and LEMON's {theirs.cost}.")
            ratios.append(theirs.seconds / ours.seconds)
            times = f"{ours.seconds:.3g} | {'> ' * (theirs.cost is None)}{ratios[-1]:.2f}"
        cells = f"{name.replace('_', ' ')} | {len(data.tails):,} | {result.status}"
        print(f"| {cells} | {result.iterations} | {times} |", flush=True)
    print(f"| **Geometric mean** | | | | | {statistics.geometric_mean(ratios):.2f} |")


if __name__ == "__main__":
    main()
