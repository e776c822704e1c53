"""The time of a sweep, with its file, beside the same solves alone. The aim is 1.2 at most.

The solves alone are given their problems. The sweep also has to generate them.
"""

import statistics
import tempfile
import time
from pathlib import Path
from typing import Any

from psipm_core import ProblemFamily, Settings, log_range, solve, sweep

ROUNDS = 3
MANUAL, PUBLISHED = Settings(method="manual"), Settings(method="published")
STRATEGIES = ["full-cholesky", "sparsified-cholesky", "sparsified-cg", "automatic"]
CASES: dict[str, tuple[str, list[int], int, dict[str, Any], Settings]] = {
    "Three Cₜ, manual": ("erdos-renyi", [300, 600], 3, {"c_t": [0, 4, 40]}, MANUAL),
    "Three Cₜ, published": ("erdos-renyi", [300, 600], 3, {"c_t": [0, 0.04, 0.4]}, PUBLISHED),
    "The strategies": ("degree-1-10", [500, 1000, 2000], 3, {"strategy": STRATEGIES}, Settings()),
    "7 × 7 settings, one mesh": (
        "delaunay",
        [345],
        1,
        {"rho": log_range(1e-8, 1, 7), "c_t": log_range(0.04, 400, 7)},
        Settings(),
    ),
}


def timed_pair(
    family: ProblemFamily, axes: dict[str, Any], settings: Settings
) -> tuple[int, float, float]:
    """The number of runs, the seconds of the sweep, and the seconds of its solves alone."""
    problems = {(n, seed): family.problem(n, seed) for n in family.sizes for seed in family.seeds}
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        trials = sweep(family, axes, settings, out=Path(folder, "runs.csv"))
        middle = time.perf_counter()
    for trial in trials:
        solve(problems[trial.instance.size or 0, trial.instance.seed or 0], trial.settings)
    return len(trials), middle - began, time.perf_counter() - middle


def main() -> None:
    print("| Sweep | Runs | Seconds | × its solves alone | Range |\n|---|---|---|---|---|")
    for title, (name, sizes, seeds, axes, settings) in CASES.items():
        # Loading compiled code is left out. Each round has new sizes, so that it pays for its own
        # warm-up runs, as a user's sweep does.
        pairs = [
            timed_pair(ProblemFamily(name, [n + extra for n in sizes], seeds), axes, settings)
            for extra in range(ROUNDS, -1, -1)
        ][1:]
        ratios = [whole / alone for _, whole, alone in pairs]
        print(
            f"| {title} | {pairs[0][0]} | {statistics.median(pair[1] for pair in pairs):.1f} "
            f"| {statistics.median(ratios):.2f} | {min(ratios):.2f}–{max(ratios):.2f} |"
        )


if __name__ == "__main__":
    main()
