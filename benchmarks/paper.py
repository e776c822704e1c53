"""The paper's two experiments, at sizes that a small machine can hold."""

import argparse
import math
from functools import partial
from typing import Any

from benchmarks.peers import SIMPLEX, SOLVERS, ours
from benchmarks.records import keep
from benchmarks.timing import best_time
from benchmarks.workloads import workload
from psipm_core.tuning.density import FAMILIES, PAPER, against_density
from psipm_core.tuning.strategies import strategies
from psipm_core.tuning.trial import TrialRunner
from psipm_ui.learn.figures.measured import Rows, exponent

DENSITIES = (6, 12, 24)  # arcs to a node
SIZES = (1000, 3000, 10_000, 30_000, 100_000)


def density(nodes: int, limit: float) -> Rows:
    names = list(strategies(PAPER))
    print("Seconds (iterations). A star marks a run that gave no answer.\n")
    print(f"| Family | Arcs | {' | '.join(names)} |\n{'|-' * (2 + len(names))}|")
    rows: Rows = []
    for family in FAMILIES:
        for each in DENSITIES:
            runs = list(against_density(family, nodes, [each], limit))
            cells = (
                f"{r['seconds']:.2f} ({r['iterations']}){'*' * (not r['answered'])}" for r in runs
            )
            print(f"| {family} | {runs[0]['arcs']:,} | {' | '.join(cells)} |", flush=True)
            rows += runs
    return rows


def _grown(nodes: int, seed: int, limit: float) -> dict[str, Any]:
    data, repeats = workload("Random", nodes, seed), 3 if nodes <= 10_000 else 1
    cost, seconds = best_time(partial(ours, data), repeats)
    optimum, lemon = best_time(partial(SOLVERS[SIMPLEX], data), repeats)
    published = TrialRunner(data.problem()).run(strategies(PAPER)["Paper: sparsified CG"], limit)
    if not all(math.isclose(c, optimum, rel_tol=1e-5) for c in (cost, published.cost or optimum)):
        raise SystemExit(f"{nodes} nodes: the costs are {cost}, {published.cost} and {optimum}.")
    times = {"ours": seconds, "lemon": lemon, "published": published.cost and published.seconds}
    sizes = {"nodes": nodes, "seed": seed, "arcs": len(data.tails)}
    return sizes | {name: time and round(time, 5) for name, time in times.items()}


def growth(seeds: int, limit: float) -> Rows:
    solvers = ("ours", "published", "lemon")
    print("Seconds, least to most over the seeds.\n")
    print("| Nodes | Ours | As published, by CG | LEMON simplex |\n|-|-|-|-|")
    ours(workload("Random", 10_000))
    rows: Rows = []
    for nodes in SIZES:
        rows += (runs := [_grown(nodes, seed, limit) for seed in range(1, seeds + 1)])
        spans = ([run[solver] for run in runs if run[solver]] for solver in solvers)
        cells = (
            (f"{min(s):.3g}–{max(s):.3g}" if s else "")
            + f" ({seeds - len(s)} failed)" * (len(s) < seeds)
            for s in spans
        )
        print(f"| {nodes:,} | {' | '.join(cells)} |", flush=True)
    exponents = (f"{exponent(rows, solver):.2f}".replace("nan", "–") for solver in solvers)
    print(f"| Exponent, where fixed costs are small | {' | '.join(exponents)} |")
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("experiment", choices=("density", "growth"))
    parser.add_argument("--nodes", type=int, default=3000, help="for density (3000)")
    parser.add_argument("--seeds", type=int, default=3, help="for growth (3)")
    parser.add_argument("--limit", type=float, default=30, help="seconds for one run (30)")
    parser.add_argument("--keep", action="store_true", help="store the figures for the plots")
    given = parser.parse_args()
    if given.experiment == "density":
        rows = density(given.nodes, given.limit)
    else:
        rows = growth(given.seeds, given.limit)
    if given.keep:
        keep(given.experiment, rows)


if __name__ == "__main__":
    main()
