"""The table of exports, and the functions that choose one by a file's name and write it."""

import os
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from psipm_core.errors import InputError
from psipm_core.files.exports.csv import write_csv
from psipm_core.files.exports.dimacs import dimacs_warnings, write_dimacs
from psipm_core.files.exports.geojson import write_geojson
from psipm_core.files.exports.graphml import write_graphml
from psipm_core.files.exports.result_columns import (
    bottleneck_columns,
    edge_columns,
    history_columns,
    node_columns,
    route_columns,
    shipment_columns,
    site_columns,
)
from psipm_core.files.stored.scenario_file import write_scenario
from psipm_core.graphs.partial import excess
from psipm_core.plans.plan import analyse
from psipm_core.plans.shipments import shipments
from psipm_core.result import Result
from psipm_core.scenario import Scenario


class Export(NamedTuple):
    ending: str  # the end of the file name that selects this export
    needs: str  # "answer" (a result with a cost), "run" (any result), "problem" or "scenario"
    write: Callable[..., Iterable[str]]  # given the scenario and the result
    warn: Callable[[Scenario], tuple[str, ...]] | None = None  # what other programs may not read


def _write_sites(scenario: Scenario, result: Result) -> Iterable[str]:
    return write_csv(site_columns(scenario, shipments(scenario, analyse(scenario, result))))


def _write_shipments(scenario: Scenario, result: Result) -> Iterable[str]:
    return write_csv(shipment_columns(shipments(scenario, analyse(scenario, result))))


EXPORTS = {
    "potentials": Export("potentials.csv", "answer", lambda s, r: write_csv(node_columns(s, r))),
    "history": Export("history.csv", "run", lambda _, r: write_csv(history_columns(r))),
    "routes": Export("routes.csv", "answer", lambda s, r: write_csv(route_columns(s, r))),
    "sites": Export("sites.csv", "answer", _write_sites),
    "shipments": Export("shipments.csv", "answer", _write_shipments),
    "bottlenecks": Export(
        "bottlenecks.csv", "answer", lambda s, r: write_csv(bottleneck_columns(s, r))
    ),
    "flows": Export(".csv", "answer", lambda s, r: write_csv(edge_columns(s, r))),
    "graphml": Export(".graphml", "answer", write_graphml),
    "geojson": Export(".geojson", "answer", write_geojson),
    "dimacs": Export(".min", "problem", lambda s, _: write_dimacs(s), dimacs_warnings),
    "scenario": Export(".json", "scenario", lambda s, _: [write_scenario(s)]),
}


def kind_of(path: str | os.PathLike[str]) -> str:
    name = Path(path).name.lower()
    for kind, export in EXPORTS.items():
        if name.endswith(export.ending):
            return kind
    endings = ", ".join(export.ending for export in EXPORTS.values())
    raise InputError(f"{Path(path).name}: the name must end in one of {endings}.")


def refusal(kind: str, scenario: Scenario) -> str:
    """Why this export cannot hold `scenario`, whatever its result. Empty if it can."""
    if kind == "dimacs" and scenario.partial and excess(scenario.mass):
        return "A DIMACS file needs equal totals. Save the scenario (.json) instead."
    return ""


def export_bytes(kind: str, scenario: Scenario, result: Result | None) -> bytes:
    """The content of one export. Raises `InputError` if it needs a result that is missing.

    The flow of a failed run is not a plan, so it is never exported.
    """
    needs = EXPORTS[kind].needs
    if reason := refusal(kind, scenario):
        raise InputError(reason)
    if needs in ("answer", "run") and result is None:
        raise InputError(f"There is no result to write as {kind}.")
    if needs == "answer" and result and result.cost is None:
        raise InputError(f"There is no answer to write as {kind}: the status is {result.status}.")
    return "".join(EXPORTS[kind].write(scenario, result)).encode()


def export_warnings(kind: str, scenario: Scenario) -> tuple[str, ...]:
    warn = EXPORTS[kind].warn
    return warn(scenario) if warn and not refusal(kind, scenario) else ()


def write_file(
    path: str | os.PathLike[str], scenario: Scenario, result: Result | None = None
) -> None:
    """Write a scenario or its result to a file. The ending of the name says what to write.

    A `UserWarning` is given if other programs may not be able to read the file.

    Args:
        path: It ends in `.csv` for the flows, in `routes.csv`, `potentials.csv` or `history.csv`,
            in `.graphml` or `.geojson` for the graph with its flow, in `.min` for the problem in
            DIMACS form, or in `.json` for the scenario.
        scenario: The scenario that was solved.
        result: Its result. `.min` and `.json` do not need one.

    Raises:
        InputError: If the ending is unknown, the result is missing or has no answer, or the file
            cannot be written.

    Examples:
        >>> import pathlib, tempfile
        >>> from psipm_core import load_sample, solve
        >>> scenario = load_sample("four-nodes")
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "flows.csv")
        ...     write_file(path, scenario, solve(scenario.problem()))
        ...     print(path.read_text().splitlines()[0])
        source,target,type,cost,flow,reduced_cost
    """
    save(path, export_bytes(kind := kind_of(path), scenario, result))
    for text in export_warnings(kind, scenario):
        warnings.warn(text, stacklevel=2)


def save(path: str | os.PathLike[str], data: bytes) -> None:
    try:
        Path(path).write_bytes(data)
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}).") from None
