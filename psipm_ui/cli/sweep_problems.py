"""The problems and settings that the flags of `psipm sweep` describe: files, or a family."""

import argparse
from collections.abc import Iterable
from pathlib import Path

from psipm_core import InputError, Problem, ProblemFamily, Settings
from psipm_core.tuning.instances import Problems
from psipm_ui.cli.options import scenario_from, with_setting_flags
from psipm_ui.cli.reading_options import READING_OPTIONS
from psipm_ui.cli.solve import print_remarks, require_mass
from psipm_ui.text.wording import for_terminal

_FAMILY_FLAGS = ("size", "seeds", "costs", "preset")
_FILE_FLAGS = ("graphs", "source", "sink", "normalize", "partial", *READING_OPTIONS)


def problems_from(given: argparse.Namespace) -> tuple[Problems, Settings]:
    if given.family:
        refuse_flags(given, _FILE_FLAGS, "--family generates its own graphs and mass")
        return _family(given), with_setting_flags(Settings(), given)
    refuse_flags(given, _FAMILY_FLAGS, "There is no --family")
    if not given.graphs:
        raise InputError("Give one or more GRAPH files, or --family, or --read.")
    if len(given.graphs) == 1:
        return _read(given, given.graphs[0], "")
    names = [Path(path).name for path in given.graphs]
    if len(set(names)) < len(names):
        names = given.graphs
    problems, settings = dict[str, Problem](), list[Settings]()
    for name, path in zip(names, given.graphs, strict=True):
        try:
            problems[name], its_settings = _read(given, path, f"{name}: ")
        except InputError as error:
            message = for_terminal(error)
            raise InputError(message if name in message else f"{name}: {message}") from None
        settings.append(its_settings)
    if len(set(settings)) > 1:
        print_remarks("note", [f"The files have different settings. All use those of {names[0]}."])
    return problems, settings[0]


def refuse_flags(given: argparse.Namespace, names: Iterable[str], reason: str) -> None:
    """Refuse a flag that would otherwise be ignored in silence."""
    for name in names:
        value = getattr(given, name, None)
        if value not in (None, []) and (name != "strategies" or value):
            flag = "GRAPH" if name == "graphs" else f"--{name.replace('_', '-')}"
            raise InputError(f"{reason}, so leave out {flag}.")


def _family(given: argparse.Namespace) -> ProblemFamily:
    stated = {n: getattr(given, n) for n in _FAMILY_FLAGS if getattr(given, n) is not None}
    if "size" in stated:
        try:
            stated["sizes"] = [int(size) for size in stated.pop("size").split(",")]
        except ValueError:
            raise InputError(f"--size must be like 300 or 300,600; got {given.size!r}.") from None
    return ProblemFamily(given.family, **stated)


def _read(given: argparse.Namespace, path: str, prefix: str) -> tuple[Problem, Settings]:
    scenario = scenario_from(argparse.Namespace(**vars(given), graph=path))
    print_remarks("note", [prefix + note for note in scenario.notes])
    print_remarks("warning", [prefix + warning for warning in scenario.warnings])
    require_mass(scenario)
    return scenario.problem(), scenario.settings
