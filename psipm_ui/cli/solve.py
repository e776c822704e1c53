"""`psipm solve`: read a problem, solve it, print the result and write the requested files."""

import argparse
import json
import sys
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path

from psipm_core import InputError, Iteration, Result, Scenario, Status, solve
from psipm_core.files.exports.registry import export_bytes, export_warnings, kind_of, refusal, save
from psipm_core.files.exports.report.writing import WRITERS, report_bytes
from psipm_core.formatting import counted, duration
from psipm_core.messages import Interface, worded
from psipm_core.plans.helper_node import without_helper
from psipm_ui.cli.left_over import left_over_lines, left_over_summary
from psipm_ui.cli.options import scenario_from
from psipm_ui.cli.plan_files import plan_outputs, with_baseline
from psipm_ui.cli.reading_options import EXTRA_FILE_OPTIONS
from psipm_ui.player.offline import offline_page
from psipm_ui.text.escaping import escape_terminal
from psipm_ui.text.wording import for_terminal
from psipm_ui.workspace.limits import LOCAL_LIMITS, require_drawable
from psipm_ui.workspace.outcome import Outcome

ANIMATION = "animation"


def run_solve(given: argparse.Namespace) -> int:
    outputs = {path: _output_kind(path) for path in given.out} | plan_outputs(given)
    for path in outputs:
        _require_writable(path, given)
    show_status_line(f"Reading {given.graph}")
    try:
        scenario = with_baseline(scenario_from(given), given)
        if not given.json:
            print_remarks("note", scenario.notes)
        print_remarks("warning", scenario.warnings)
        _require_solvable(scenario, list(outputs.values()))
        problem, animated = scenario.problem(), ANIMATION in outputs.values()
        result = solve(
            problem,
            scenario.settings,
            _show_iteration,
            snapshots=animated,
            snapshot_bytes=LOCAL_LIMITS.snapshot_bytes,
        )
    finally:
        show_status_line("")

    later_warnings = [
        *(scenario.plan_warnings(result.flow) if result.cost is not None else ()),
        *(
            text
            for kind in set(outputs.values()) - {ANIMATION, *WRITERS}
            for text in export_warnings(kind, scenario)
        ),
    ]
    print_remarks("warning", later_warnings)
    obstacle = without_helper(scenario, result).cut or result.cycle
    nodes, arcs = scenario.graph.nodes, len(scenario.graph.edge_of_arc)
    message = obstacle.describe(scenario.graph.node_name) if obstacle else result.message
    if given.json:
        summary = {
            "status": result.status,
            "cost": result.cost,
            "nodes": nodes,
            "arcs": arcs,
            "iterations": result.iterations,
            "notes": [worded(n, Interface.COMMAND) for n in (*scenario.notes, *result.notes)],
            "warnings": [
                worded(w, Interface.COMMAND) for w in (*scenario.warnings, *later_warnings)
            ],
            "message": message,
            "certificate": asdict(result.certificate),
        }
        print(json.dumps(summary | left_over_summary(scenario, result)))
    else:
        cost = "" if result.cost is None else f", {scenario.figure_name} = {result.cost:.12g}"
        size = f"{counted(nodes, 'node')}, {counted(arcs, 'arc')}"
        effort = f"{counted(result.iterations, 'iteration')}, {duration(result.seconds)}"
        print(
            f"{result.status}{cost}",
            f"{size}, {effort}",
            escape_terminal(message),
            *result.notes,
            *left_over_lines(scenario, result),
            sep="\n",
        )
    for path, kind in outputs.items():
        _write(path, kind, scenario, result)
    return 0 if result.status == Status.OPTIMAL else 1


def print_remarks(kind: str, remarks: Iterable[str]) -> None:
    """Print notes or warnings on standard error, each after the word `kind`."""
    for remark in remarks:
        show_status_line("")
        print(f"{kind}: {for_terminal(remark)}", file=sys.stderr)


def _require_writable(path: str, given: argparse.Namespace) -> None:
    """Refuse a bad path before the solve starts."""
    inputs = (getattr(given, name) for name in ("graph", "baseline", *EXTRA_FILE_OPTIONS))
    if Path(path).resolve() in {Path(name).resolve() for name in inputs if name}:
        raise InputError(f"{path}: writing there would overwrite an input.")
    if not Path(path).parent.is_dir():
        raise InputError(f"{path}: there is no such folder.")


def _output_kind(path: str) -> str:
    return ANIMATION if path.lower().endswith(".html") else kind_of(path)


def require_mass(scenario: Scenario) -> None:
    if side := scenario.missing_side:
        raise InputError(f"There is no {side}. Give --{side} NODE, --{side}-column or --mass.")


def _require_solvable(scenario: Scenario, kinds: list[str]) -> None:
    require_mass(scenario)
    for kind in kinds:
        if reason := refusal(kind, scenario):
            raise InputError(reason)
    if "geojson" in kinds and not scenario.graph.geographic:
        raise InputError(
            "GeoJSON needs longitude and latitude. Give them with --nodes and --geographic."
        )
    if ANIMATION in kinds:
        require_drawable(scenario.graph)


def _write(path: str, kind: str, scenario: Scenario, result: Result) -> None:
    try:
        if kind == ANIMATION:
            data = offline_page(Outcome(scenario, result))
        elif kind in WRITERS:
            data = report_bytes(kind, scenario, result)
        else:
            data = export_bytes(kind, scenario, result)
    except InputError as error:  # a failed run has no flows, but its other files are written
        print(f"psipm: {path} was not written. {for_terminal(error)}", file=sys.stderr)
    else:
        save(path, data)


def _show_iteration(row: Iteration) -> None:
    errors = f"primal {row.primal_residual:.1e}  dual {row.dual_residual:.1e}  gap {row.gap:.1e}"
    show_status_line(f"iteration {row.iteration}  mu {row.mu:.1e}  {errors}")


def show_status_line(text: str) -> None:
    """Overwrite the current line of the terminal. Does nothing if stderr is not a terminal."""
    if sys.stderr.isatty():
        print(f"\r{escape_terminal(text):<79.79}\r", end="", file=sys.stderr, flush=True)
