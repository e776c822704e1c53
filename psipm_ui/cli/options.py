"""The flags that describe a scenario, which all subcommands share, and the scenario they give."""

import argparse
import re
from collections import defaultdict
from dataclasses import replace
from typing import Any

from psipm_core import InputError, Scenario, Settings, load_sample, read_graph
from psipm_core.files.samples import DEFAULT_SAMPLE
from psipm_core.files.stored.serialization import require_widget_ranges
from psipm_core.graphs.graph import Graph
from psipm_core.settings import DECLARED, in_conflict, values_of, with_stated
from psipm_ui.cli.reading_options import READING_OPTIONS, add_reading_options
from psipm_ui.workspace.limits import require_drawable

_SWITCH = argparse.BooleanOptionalAction


def add_scenario_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("mass").add_argument
    for side in ("source", "sink"):
        meaning = f"a {side}, by id or label; the amount is 1 unless given; may be repeated"
        add(f"--{side}", metavar="NODE[=AMOUNT]", action="append", default=[], help=meaning)
        add(f"--{side}-column", metavar="COLUMN", help=f"a node column to use as the {side} mass")
    add("--mass", metavar="FILE", help="a table of nodes or sites with amounts, or TNTP trips")
    add("--onto", metavar="FILE", help="move the image or number grid GRAPH onto this one")
    add("--normalize", action=_SWITCH, help="divide each side by its total, so the cost is W1")
    add(
        "--partial",
        action=_SWITCH,
        help="let the totals differ: all of the smaller side moves, and the larger side's "
        "amounts are upper limits",
    )

    add_reading_options(parser)
    _add_setting_options(parser)


def _add_setting_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("solver").add_argument
    for name, default in values_of(Settings()).items():
        declared = DECLARED[name]
        kind: dict[str, Any] = {"type": declared.kind}
        if declared.kind is bool:
            kind = {"action": _SWITCH}
        elif declared.choices:
            kind = {"choices": declared.choices}
        else:
            kind["metavar"] = "SECONDS" if name == "time_limit" else "N"
        shown = "none" if default is None else default
        add(_flag(name), help=f"{declared.meaning} (default: {shown})", **kind)


def scenario_from(given: argparse.Namespace) -> Scenario:
    reading = _given_values(given, list(READING_OPTIONS))
    if given.graph is None and reading:
        raise InputError(f"--{next(iter(reading)).replace('_', '-')} needs a GRAPH file.")
    scenario = (
        load_sample(DEFAULT_SAMPLE) if given.graph is None else read_graph(given.graph, **reading)
    )
    if given.source or given.sink:
        notes = scenario.notes
        if scenario.mass.source.any() or scenario.mass.sink.any():
            notes += ("--source and --sink replace the mass that the files gave.",)
        sides = (_amounts(scenario.graph, side) for side in (given.source, given.sink))
        scenario = replace(scenario.with_mass(*sides, partial=scenario.partial), notes=notes)
    if given.normalize and given.partial:
        raise InputError("--normalize makes the totals equal, so it conflicts with --partial.")
    if given.normalize is not None:
        partial = scenario.partial and not given.normalize
        scenario = replace(scenario, normalize=given.normalize, partial=partial)
    if given.partial is not None:
        normalize = scenario.normalize and not given.partial
        scenario = replace(scenario, normalize=normalize, partial=given.partial)
    return replace(scenario, settings=with_setting_flags(scenario.settings, given))


def initial_scenario(given: argparse.Namespace) -> Scenario:
    """The scenario that the app opens on. With no file: the example, in the manual method."""
    scenario = scenario_from(given)
    if given.graph is None and given.method is None and given.safeguards is None:
        scenario = replace(scenario, settings=replace(scenario.settings, method="manual"))
    require_widget_ranges(scenario.settings)
    require_drawable(scenario.graph)
    return scenario


def with_setting_flags(settings: Settings, given: argparse.Namespace) -> Settings:
    if in_conflict(given.method, given.safeguards):
        switch = "--safeguards" if given.safeguards else "--no-safeguards"
        raise InputError(f"--method {given.method} conflicts with {switch}. Give only --method.")
    try:
        return with_stated(settings, _given_values(given, list(DECLARED)))
    except InputError as error:  # it names settings as Python does, and here they are flags
        names = rf"\b({'|'.join(DECLARED)})\b"
        raise InputError(re.sub(names, lambda name: _flag(name[0]), str(error))) from None


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _given_values(given: argparse.Namespace, names: list[str]) -> dict[str, Any]:
    return {name: getattr(given, name) for name in names if getattr(given, name) is not None}


def _amounts(graph: Graph, entries: list[str]) -> dict[str, float]:
    amounts: dict[str, float] = defaultdict(float)
    for entry in entries:
        name, equals, amount = entry.rpartition("=")
        if not equals or entry in graph.ids:  # an id may itself hold an equals sign
            name, amount = entry, "1"
        try:
            number = float(amount)
        except ValueError:
            number = -1
        if not 0 <= number < float("inf"):
            raise InputError(f"In {entry!r}, the amount must be a number that is not negative.")
        amounts[name] += number
    return amounts
