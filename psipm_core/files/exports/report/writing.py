"""Write the report of a plan, in the form that the file's name asks for."""

import os
from pathlib import Path

from psipm_core.errors import InputError
from psipm_core.files.exports.registry import save
from psipm_core.files.exports.report.contents import report_sections
from psipm_core.files.exports.report.map import draw_map
from psipm_core.files.exports.report.page import report_page
from psipm_core.files.exports.report.workbook import report_workbook
from psipm_core.plans.bottlenecks import bottlenecks
from psipm_core.result import Result
from psipm_core.scenario import Scenario
from psipm_core.solver.run import solve

WRITERS = {".xlsx": report_workbook, ".html": report_page}


def report_ending(path: str | os.PathLike[str]) -> str:
    if (ending := Path(path).suffix.lower()) not in WRITERS:
        raise InputError(f"{Path(path).name}: a report's name must end in {' or '.join(WRITERS)}.")
    return ending


def report_bytes(
    ending: str, scenario: Scenario, result: Result, baseline_result: Result | None = None
) -> bytes:
    """If the scenario has a baseline and `baseline_result` is not given, this solves it."""
    full = bottlenecks(scenario, result)
    if scenario.baseline and baseline_result is None:
        baseline_result = solve(scenario.baseline.problem(), scenario.settings)
    sections = report_sections(scenario, result, full, baseline_result)
    title = f"Transport plan: {scenario.graph.name}"
    return WRITERS[ending](title, draw_map(scenario, result, full), sections)


def write_report(path: str | os.PathLike[str], scenario: Scenario, result: Result) -> None:
    """Write a report of a plan for other people to read.

    It has the map, the totals, who ships to whom, unused supply and unmet demand, the bottlenecks
    and the assumptions. If `scenario.baseline` is set, it is solved and compared with the plan.

    Args:
        path: It ends in `.xlsx` for a workbook, or in `.html` for one page that prints well.
        scenario: The scenario that was solved.
        result: Its result, from `solve` or `tree_plan`.

    Raises:
        InputError: If the ending is unknown, the result has no cost, or the file cannot be written.

    Examples:
        >>> import pathlib, tempfile
        >>> from psipm_core import load_sample
        >>> scenario = load_sample("four-nodes")
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "report.html")
        ...     write_report(path, scenario, solve(scenario.problem()))
        ...     print("Who ships to whom" in path.read_text("utf-8"))
        True
    """
    save(path, report_bytes(report_ending(path), scenario, result))
