"""`psipm sweep`: solve one problem over a grid of settings, locally or on a Dask cluster."""

import argparse
import multiprocessing
import os
import signal
import sys
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any

from psipm_core import InputError, Status, Trial, log_range, sweep
from psipm_core.formatting import counted, duration
from psipm_core.settings import DECLARED, in_conflict, parse_value
from psipm_core.tuning.sweep_file import sweep_csv
from psipm_core.tuning.sweeping import SWEEPABLE, grid
from psipm_core.tuning.trial import TrialRunner
from psipm_ui.cli.options import scenario_from
from psipm_ui.cli.solve import print_remarks, require_mass, show_status_line

_EXAMPLES = """examples:
  psipm sweep network.min --vary rho=1e-8:1:5 --vary c_t=0,0.4,4,40 --out sweep.csv
  psipm sweep scenario.json --vary delta=1e-10:1e-2:9 --method manual --scheduler tcp://HOST:8786
  psipm sweep network.min --vary method=automatic,manual,published --time-limit 60

Run the same command again to resume from --out.
exit status: 0 every run was made, whatever its own status; 1 interrupted; 2 bad input"""

_AUTOMATIC_NOTE = (
    "The automatic method lowers rho and delta during a run, and replaces a default value by its "
    "own. Use --method manual to keep them as set."
)


def add_sweep_command(commands: Any, graph: str) -> argparse.ArgumentParser:
    parser: argparse.ArgumentParser = commands.add_parser(
        "sweep",
        help="solve a problem over a grid of settings",
        usage="psipm sweep GRAPH --vary NAME=VALUES [--vary NAME=VALUES]... [options]",
        description="Solve one problem with every combination of some settings.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("graph", metavar="GRAPH", help=f"{graph}, or a saved scenario")
    add(
        "--vary",
        metavar="NAME=LOW:HIGH:COUNT|NAME=A,B,...",
        action="append",
        required=True,
        help=f"a setting, such as {', '.join(SWEEPABLE)}, and a log range or a list of values",
    )
    add("--out", metavar="FILE", help="the CSV file to write and resume from (standard output)")
    where = parser.add_mutually_exclusive_group().add_argument
    where("--workers", type=int, default=1, metavar="N", help="local processes (%(default)s)")
    where("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    return parser


def run_sweep(given: argparse.Namespace) -> int:
    axes = dict(map(_parse_axis, given.vary))
    if len(axes) < len(given.vary):
        raise InputError("--vary names the same setting twice.")
    _require_no_conflict(given, axes)
    scenario = scenario_from(given)
    print_remarks("note", scenario.notes)
    print_remarks("warning", scenario.warnings)
    require_mass(scenario)
    problem, cells = scenario.problem(), set(grid(axes, scenario.settings))
    if "drop_tol" in axes and all(cell.linear_solver != "pcg-ichol" for cell in cells):
        print("note: drop_tol is used only by --linear-solver pcg-ichol.", file=sys.stderr)
    if axes.keys() & {"rho", "delta"} and all(cell.method == "automatic" for cell in cells):
        print(f"note: {_AUTOMATIC_NOTE}", file=sys.stderr)
    made: list[Trial] = []

    def report(trial: Trial) -> None:
        made.append(trial)
        show_status_line(f"{len(made)} new runs, {len(cells)} in all; last status: {trial.status}")

    try:
        with _executor(given.workers, given.scheduler) as pool:
            trials = sweep(
                problem, axes, scenario.settings, executor=pool, out=given.out, on_trial=report
            )
    except BrokenExecutor:
        print("psipm: a worker process stopped; it may have run out of memory.", file=sys.stderr)
        return 1
    finally:
        show_status_line("")
    if not given.out:
        print(sweep_csv(trials, TrialRunner(problem).fingerprint), end="")
    print(_summary(trials, len(cells) - len(made), list(axes)), file=sys.stderr)
    return 0


def _require_no_conflict(given: argparse.Namespace, axes: dict[str, list[Any]]) -> None:
    """The method can be stated by --method, by a safeguards flag, or by --vary with either name."""
    method_flag = "--vary method=" if "method" in axes else "--method "
    for method in axes.get("method", [given.method]):
        for safeguards in axes.get("safeguards", [given.safeguards]):
            if in_conflict(method, safeguards):
                switch = "--safeguards" if safeguards else "--no-safeguards"
                if "safeguards" in axes:
                    switch = f"--vary safeguards={str(safeguards).lower()}"
                raise InputError(
                    f"{method_flag}{method} conflicts with {switch}. Give only the method."
                )


def _parse_axis(text: str) -> tuple[str, list[Any]]:
    name, _, values = text.partition("=")
    name = name.strip().replace("-", "_")
    if name not in DECLARED:
        raise InputError(f"In {text!r}, the setting must be one of {', '.join(DECLARED)}.")
    try:
        if ":" in values:
            low, high, count = values.split(":")
            return name, log_range(float(low), float(high), int(count))
        return name, [parse_value(name, value) for value in values.split(",")]
    except InputError:
        raise
    except ValueError:
        raise InputError(
            f"In {text!r}, the values must be like rho=1e-8:1:5 or rho=1e-4,0.01."
        ) from None


@contextmanager
def _executor(workers: int, scheduler: str | None) -> Iterator[Executor | None]:
    if scheduler:
        with _dask_client(scheduler) as client:
            yield client.get_executor(pure=False)
    elif workers == 1:
        yield None
    elif not 1 < workers <= 4 * (os.cpu_count() or 1):
        raise InputError(f"--workers must be from 1 to {4 * (os.cpu_count() or 1)}; got {workers}.")
    else:
        # Only this process handles Ctrl+C, so that the workers print no traceback.
        ignore = (signal.SIGINT, signal.SIG_IGN)
        context = multiprocessing.get_context("spawn")
        with ProcessPoolExecutor(workers, context, signal.signal, ignore) as pool:
            yield pool


def _dask_client(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: install psipm with the extra [dask].") from None
    try:
        return Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot reach a Dask scheduler at {address}: {error}") from None


def _summary(trials: list[Trial], reused: int, names: list[str]) -> str:
    optimal = [trial for trial in trials if trial.status == Status.OPTIMAL]
    resumed = f" ({reused} already in the file)" if reused else ""
    text = f"{counted(len(trials), 'run')}{resumed}, {len(optimal)} optimal."
    if best := min(optimal, key=lambda trial: trial.seconds, default=None):
        values = ", ".join(f"{name}={getattr(best.settings, name)}" for name in names)
        text += f" The fastest, timed once, was {values}: {duration(best.seconds)}."
    return text
