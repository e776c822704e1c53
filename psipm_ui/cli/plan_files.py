"""The flags of `psipm solve` that write the bottlenecks and the report."""

import argparse
from dataclasses import replace

from psipm_core import InputError, Scenario, read_graph
from psipm_core.files.exports.report.writing import report_ending

BOTTLENECKS = "bottlenecks"


def add_plan_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--bottlenecks",
        metavar="FILE",
        help="write the full edges as CSV, with the saving for each unit of added capacity",
    )
    add(
        "--report",
        metavar="FILE",
        action="append",
        default=[],
        help="write a report of the plan, as a workbook (.xlsx) or as one page (.html)",
    )
    add(
        "--baseline", metavar="FILE", help="a saved scenario that the report compares the plan with"
    )


def plan_outputs(given: argparse.Namespace) -> dict[str, str]:
    """The kind of each file that these flags ask for. For a report, that is its ending."""
    outputs = {path: report_ending(path) for path in given.report}
    if given.bottlenecks:
        outputs[given.bottlenecks] = BOTTLENECKS
    if shared := outputs.keys() & set(given.out):
        raise InputError(f"{shared.pop()}: two different outputs have this name.")
    return outputs


def with_baseline(scenario: Scenario, given: argparse.Namespace) -> Scenario:
    if not given.baseline:
        return scenario
    baseline = replace(read_graph(given.baseline), baseline=None)
    if side := baseline.missing_side:
        raise InputError(f"{given.baseline}: the baseline has no {side}. Give a saved scenario.")
    try:
        baseline.problem()
    except InputError:
        raise InputError(f"{given.baseline}: the baseline's totals are not equal.") from None
    return replace(scenario, baseline=baseline)
