"""The time of a sweep and of analysing a plan, each beside the plain solves that it rests on."""

from dataclasses import replace

import numpy as np

from benchmarks.timing import best_time
from psipm_core import analyse, bottlenecks, generate, log_range, solve, sweep, tree_plan
from psipm_core.graphs.mass import random_tenth


def sweeping() -> None:
    scenario = generate("delaunay", 345, "length")
    problem = scenario.problem()
    axes = {"rho": log_range(1e-8, 1, 7), "c_t": log_range(0.04, 400, 7)}
    trials, seconds = best_time(lambda: sweep(problem, axes), 2)
    _, alone = best_time(lambda: [solve(problem, trial.settings) for trial in trials], 2)
    print(
        f"A 7×7 sweep on {scenario.graph.edges:,} edges: {seconds:.1f} s, "
        f"{seconds / alone:.2f} × the same {len(trials)} solves alone\n"
    )


def analysing(family: str, size: int, costs: str, *, blobs: bool) -> None:
    scenario = generate(family, size, costs)
    mass = scenario.moved_mass if blobs else random_tenth(scenario.graph)
    problem = scenario.graph.problem(mass.source - mass.sink)
    result = solve(problem)
    plan, routing = best_time(lambda: analyse(problem, result), 2)
    tree, pivoting = best_time(lambda: tree_plan(problem, result), 2)
    if tree.status != "optimal" or not np.allclose(plan.routes.load(), result.flow, atol=1e-8):
        raise SystemExit(f"{scenario.origin}: the analysis is wrong.")
    print(
        f"| {family}, {costs}, {'two blobs' if blobs else 'random tenth'} "
        f"| {scenario.graph.edges:,} | {len(plan.routes):,} | {routing:.2f} | {pivoting:.2f} "
        f"| {(routing + pivoting) / result.seconds:.2f} |"
    )


def ranking(family: str, size: int, costs: str, *, blobs: bool) -> None:
    """Each edge gets a capacity below the largest flows, so that many edges are full."""
    scenario = generate(family, size, costs)
    graph, mass = scenario.graph, scenario.mass if blobs else random_tenth(scenario.graph)
    low, high = (10, 40) if blobs else (3, 8)
    capacity = np.random.default_rng(1).integers(low, high, graph.edges).astype(float)
    scenario = replace(
        scenario, graph=replace(graph, capacity=capacity), mass=mass, normalize=False
    )
    result, solving = best_time(lambda: solve(scenario.problem()), 2)
    if result.status != "optimal":
        raise SystemExit(f"{scenario.origin}: {result.message}")
    full, seconds = best_time(lambda: bottlenecks(scenario, result), 2)
    print(
        f"| {family}, {costs}, {'two blobs' if blobs else 'random tenth'} | {graph.edges:,} "
        f"| {len(full.edges):,} | {np.count_nonzero(full.savings):,} | {seconds:.2f} "
        f"| {seconds / solving:.2f} |"
    )


def main() -> None:
    sweeping()
    print("| Plan | Edges | Routes | Routes and coupling, s | Tree plan, s | Both, × the solve |")
    print("|-|-|-|-|-|-|")
    analysing("grid", 51_000, "unit", blobs=False)
    analysing("grid", 51_000, "unit", blobs=True)
    analysing("delaunay", 34_000, "length", blobs=True)
    print("\n| Bottlenecks | Edges | Full | With a saving | Ranking, s | × the solve |")
    print("|-|-|-|-|-|-|")
    ranking("grid", 51_000, "unit", blobs=False)
    ranking("grid", 51_000, "random", blobs=False)
    ranking("delaunay", 34_000, "length", blobs=True)


if __name__ == "__main__":
    main()
