"""`psipm sweep`: solve problems over a grid of settings, locally or on a Dask cluster."""

import argparse
import multiprocessing
import os
import signal
import sys
from collections.abc import Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any

from psipm_core import InputError, Settings, Trial, log_range, read_sweep, sweep, write_figure
from psipm_core.graphs.generators import COST_KINDS, FAMILIES
from psipm_core.settings import DECLARED, in_conflict, parse_value
from psipm_core.tuning.instances import MASS_PRESETS, Problems, members
from psipm_core.tuning.recommending import search_problems
from psipm_core.tuning.reports.labels import METRICS
from psipm_core.tuning.reports.summary import varied_axes
from psipm_core.tuning.reports.views import VIEWS, default_view, require_view
from psipm_core.tuning.strategies import STRATEGY, STRATEGY_TITLES
from psipm_core.tuning.sweep_file import sweep_csv
from psipm_core.tuning.sweeping import SWEEPABLE, grid
from psipm_ui.cli.solve import show_status_line
from psipm_ui.cli.sweep_problems import problems_from, refuse_flags
from psipm_ui.cli.sweep_report import (
    FigureRequest,
    figure_requests,
    recommendation_report,
    sweep_report,
)
from psipm_ui.text.escaping import escape_terminal

_USAGE = """psipm sweep GRAPH... --vary NAME=VALUES [--vary NAME=VALUES]... [options]
       psipm sweep --family NAME --size N,N --seeds K [--vary NAME=VALUES]... [options]
       psipm sweep --read FILE [--figure [VIEW=]FILE]..."""
_EXAMPLES = """examples:
  psipm sweep network.min --vary rho=1e-8:1:5 --vary c_t=0,0.4,4,40 --out sweep.csv
  psipm sweep scenario.json --vary delta=1e-10:1e-2:9 --method manual --scheduler tcp://HOST:8786
  psipm sweep first.min second.min --vary method=automatic,manual,published --time-limit 60
  psipm sweep --family erdos-renyi --size 300,600 --method manual --vary c_t=0,4,40 --out runs.csv
  psipm sweep --read runs.csv --figure trade-off=c_t.svg --figure growth=growth.png
  psipm sweep --family degree-1-10 --size 500,1000,2000 --strategies --figure growth.svg
  psipm sweep --family erdos-renyi --size 1000 --method manual --recommend 60

Run the same command again to resume from --out.
exit status: 0 every run was made, whatever its own status; 1 interrupted; 2 bad input"""

_AUTOMATIC_NOTE = (
    "The automatic method lowers rho and delta during a run, and replaces a default value by its "
    "own. Use --method manual to keep them as set."
)


def add_sweep_command(commands: Any, graph: str) -> argparse.ArgumentParser:
    parser: argparse.ArgumentParser = commands.add_parser(
        "sweep",
        help="solve a problem, or a family of problems, over a grid of settings",
        usage=_USAGE,
        description="Solve each problem with every combination of some settings.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("graphs", metavar="GRAPH", nargs="*", help=f"{graph}, or a saved scenario; one or more")
    add(
        "--vary",
        metavar="NAME=LOW:HIGH:COUNT|NAME=A,B,...",
        action="append",
        default=[],
        help=f"a setting, such as {', '.join(SWEEPABLE)}, and a log range or a list of values",
    )
    add("--strategies", action="store_true", help="vary the paper's three strategies and ours")
    add(
        "--recommend",
        metavar="SECONDS",
        type=float,
        nargs="?",
        const=30.0,
        help="search this long (%(const)g) for the fastest settings, instead of making a grid",
    )
    add("--out", metavar="FILE", help="the CSV file to write and resume from (standard output)")
    where = parser.add_mutually_exclusive_group().add_argument
    where("--workers", type=int, default=1, metavar="N", help="local processes (%(default)s)")
    where("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")

    add = parser.add_argument_group("a family of generated problems, instead of GRAPH").add_argument
    add("--family", choices=FAMILIES, metavar="NAME", help=f"one of {', '.join(FAMILIES)}")
    add("--size", metavar="N,N,...", help="the approximate numbers of nodes (default: 300)")
    add("--seeds", type=int, metavar="K", help="use the seeds 1 to K at each size (default: 3)")
    add("--costs", choices=COST_KINDS, help="the costs of the edges (default: unit)")
    add("--preset", choices=MASS_PRESETS, help="where the mass is (default: random-tenth)")

    add = parser.add_argument_group("figures").add_argument
    add(
        "--figure",
        metavar="[VIEW=]FILE",
        action="append",
        default=[],
        help=f"write a figure (.svg, .png) or its numbers (.csv); VIEW is {', '.join(VIEWS)}, or "
        "else the one that suits the sweep; may be repeated",
    )
    add(
        "--metric",
        choices=METRICS,
        default="iterations",
        metavar="NAME",
        help=f"what curves and a heat map show: {', '.join(METRICS)} (default: %(default)s)",
    )
    add("--read", metavar="FILE", help="report on the runs in this sweep file, and make none")
    return parser


def run_sweep(given: argparse.Namespace) -> int:
    figures = figure_requests(given)
    if given.recommend is not None:
        return _recommend(given)
    if given.read:
        others = ("graphs", "family", "size", "seeds", "vary", "strategies", "out", *DECLARED)
        refuse_flags(given, others, "--read makes no runs")
        trials = read_sweep(given.read)
        _say(sweep_report(trials, 0, list(varied_axes(trial.settings for trial in trials))))
    else:
        try:
            trials = _make_runs(given, figures)
        except BrokenExecutor:
            _say(["psipm: a worker process stopped; it may have run out of memory."])
            return 1
    for view, path in figures:
        write_figure(path, trials, view, given.metric)
    return 0


def _make_runs(given: argparse.Namespace, figures: list[FigureRequest]) -> list[Trial]:
    axes = dict(map(_parse_axis, given.vary))
    if len(axes) < len(given.vary):
        raise InputError("--vary names the same setting twice.")
    if given.strategies:
        axes.setdefault(STRATEGY, list(STRATEGY_TITLES))
    if STRATEGY in axes:
        refuse_flags(given, ("method", "safeguards", "linear_solver"), "Each strategy has its own")
    if not (axes or given.family) and len(given.graphs) == 1:
        raise InputError("Give --vary, --strategies or --recommend.")
    _require_no_conflict(given, axes)
    problems, settings = problems_from(given)
    cells = set(grid(axes, settings))
    _require_drawable(figures, problems, cells)
    if "drop_tol" in axes and all(cell.linear_solver != "pcg-ichol" for cell in cells):
        _say(["note: drop_tol is used only by --linear-solver pcg-ichol."])
    if axes.keys() & {"rho", "delta"} and all(cell.method == "automatic" for cell in cells):
        _say([f"note: {_AUTOMATIC_NOTE}"])
    made, total = 0, len(cells) * len(members(problems))

    def report(trial: Trial) -> None:
        nonlocal made
        made, about = made + 1, trial.instance
        problem = f"size {about.size}, seed {about.seed}" if about.family else about.file
        last = ", ".join(filter(None, (trial.status, problem)))
        show_status_line(f"{made} new runs, {total} in all; last: {last}")

    try:
        with _executor(given.workers, given.scheduler) as pool:
            trials = sweep(problems, axes, settings, executor=pool, out=given.out, on_trial=report)
    finally:
        show_status_line("")
    if not given.out:
        print(sweep_csv(trials), end="")
    _say(sweep_report(trials, total - made, list(axes)))
    return trials


def _recommend(given: argparse.Namespace) -> int:
    others = ("vary", "strategies", "out", "figure", "read", "scheduler")
    refuse_flags(given, others, "--recommend chooses and times its own runs")
    if given.workers != 1:
        raise InputError("--recommend times its runs one at a time, so leave out --workers.")
    try:
        found = search_problems(
            *problems_from(given),
            given.recommend,
            lambda share: show_status_line(f"{share:.0%} of the budget is used"),
        )
    finally:
        show_status_line("")
    print(*map(escape_terminal, recommendation_report(found)), sep="\n")
    return 0


def _require_drawable(
    figures: list[FigureRequest], problems: Problems, cells: set[Settings]
) -> None:
    if figures:
        sizes = {each.instance.size or each.instance.arcs for each in members(problems)}
        axes = varied_axes(cells)
        for view, _ in figures:
            require_view(view or default_view(axes, len(sizes)), axes, len(sizes))


def _say(lines: Iterable[str]) -> None:
    for line in lines:
        print(escape_terminal(line), file=sys.stderr)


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
    if name == STRATEGY:
        return name, [value.strip().lower() for value in values.split(",")]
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
