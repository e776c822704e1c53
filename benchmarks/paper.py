"""The paper's two experiments, at sizes that a small machine can hold."""

import argparse
import math
from dataclasses import replace
from functools import partial
from typing import Any

from benchmarks.peers import SIMPLEX, SOLVERS, load_compiled_loops, ours
from benchmarks.records import keep
from benchmarks.timing import best_time
from benchmarks.workloads import workload
from psipm_core import Settings, solve
from psipm_core.tuning.density import FAMILIES, PAPER, against_density
from psipm_core.tuning.strategies import strategies
from psipm_core.tuning.trial import TrialRunner
from psipm_ui.learn.figures.measured import Rows, exponent, fitted_rows

DENSITIES = (6, 12, 24)  # arcs to a node
SIZES = (1000, 3000, 10_000, 30_000, 100_000, 300_000)
_MANUAL = replace(PAPER, method="manual", linear_solver="cholesky")
# With unit costs, no edge is dropped until Cₜ passes about 1.
MANUAL = {
    "Full Cholesky": replace(_MANUAL, c_t=0),
    "Sparsified Cholesky, Cₜ = 0.4": _MANUAL,
    "Sparsified Cholesky, Cₜ = 10": replace(_MANUAL, c_t=10),
    "Sparsified CG, Cₜ = 10": replace(_MANUAL, c_t=10, linear_solver="pcg-ichol"),
}
GROWN = {
    "published": strategies(PAPER)["Paper: sparsified CG"],
    "manual": MANUAL["Sparsified CG, Cₜ = 10"],
}


def density(nodes: int, limit: float, compared: dict[str, Settings]) -> Rows:
    names = list(compared)
    for settings in compared.values():  # so that no timed run waits for the compiler
        solve(workload("Random", 8000).problem(), replace(settings, max_iterations=1))
    print("Seconds (iterations). A star marks a run that gave no answer.\n")
    print(f"| Family | Arcs | {' | '.join(names)} |\n{'|-' * (2 + len(names))}|")
    rows: Rows = []
    for family in FAMILIES:
        for each in DENSITIES:
            runs = list(against_density(family, nodes, [each], limit, compared))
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
    times: dict[str, float | None] = {"ours": seconds, "lemon": lemon}
    costs, runner = [cost], TrialRunner(data.problem())
    for name, settings in GROWN.items():
        result = runner.run(settings, limit)
        times[name] = result.cost and result.seconds
        costs.append(result.cost or optimum)
    if not all(math.isclose(each, optimum, rel_tol=1e-5) for each in costs):
        raise SystemExit(f"{nodes} nodes: the costs are {costs}, and LEMON's is {optimum}.")
    sizes = {"nodes": nodes, "seed": seed, "arcs": len(data.tails)}
    return sizes | {name: time and round(time, 5) for name, time in times.items()}


def growth(seeds: int, limit: float) -> Rows:
    solvers = ("ours", *GROWN, "lemon")
    print("Seconds, least to most over the seeds.\n")
    print("| Nodes | Automatic | Published, by CG | Manual, by CG | LEMON simplex |\n|-|-|-|-|-|")
    load_compiled_loops()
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
    print(f"| Exponent | {' | '.join(_exponent(rows, solver) for solver in solvers)} |")
    return rows


def _exponent(rows: Rows, solver: str) -> str:
    if math.isnan(slope := exponent(rows, solver)):
        return "–"
    sizes = [row["nodes"] for row in fitted_rows(rows, solver)]
    return f"{slope:.2f}, from {min(sizes):,} to {max(sizes):,}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("experiment", choices=("density", "manual", "growth"))
    parser.add_argument("--nodes", type=int, default=3000, help="for density and manual (3000)")
    parser.add_argument("--seeds", type=int, default=3, help="for growth (3)")
    parser.add_argument("--limit", type=float, default=30, help="seconds for one run (30)")
    parser.add_argument("--keep", action="store_true", help="store the figures for the plots")
    given = parser.parse_args()
    if given.experiment == "growth":
        rows = growth(given.seeds, given.limit)
    else:
        compared = MANUAL if given.experiment == "manual" else strategies(PAPER)
        rows = density(given.nodes, given.limit, compared)
    if given.keep:
        keep(given.experiment, rows)


if __name__ == "__main__":
    main()
