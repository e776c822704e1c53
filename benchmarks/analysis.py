"""The time of a sweep and of analysing a plan, each beside the plain solves that it rests on."""

from dataclasses import replace

import numpy as np

from benchmarks.timing import best_time
from psipm_core import analyse, bottlenecks, generate, log_range, solve, sweep, tree_plan
from psipm_core.graphs.mass import random_tenth
from psipm_core.graphs.snapping import snap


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


def snapping() -> None:
    """A triangulation, as a town about 20 km across, with sites at random positions."""
    graph, random = generate("delaunay", 34_000, "length").graph, np.random.default_rng(1)
    unit = (graph.positions - graph.positions.min(axis=0)) / np.ptp(graph.positions, axis=0)
    graph = replace(graph, coordinates=0.2 * unit + (10, 50), geographic=True)
    points, is_source = 0.2 * random.random((10_000, 2)) + (10, 50), np.arange(10_000) % 2 == 0
    snapped, seconds = best_time(lambda: snap(graph, points, is_source), 2)
    problem = graph.problem(np.bincount(snapped.nodes, np.where(is_source, 1, -1), graph.nodes))
    result, solving = best_time(lambda: solve(problem), 2)
    if result.status != "optimal":
        raise SystemExit(f"The snapped sites: {result.message}")
    print(
        f"\nSnapping {len(points):,} sites on {graph.edges:,} edges: {seconds:.3f} s, "
        f"{seconds / solving:.2f} × the solve"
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
    snapping()


if __name__ == "__main__":
    main()
