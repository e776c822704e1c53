"""What `psipm sweep` says and draws once its runs are made."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from psipm_core import InputError, Recommendation, Status, Trial
from psipm_core.formatting import counted, duration
from psipm_core.settings import changed_values
from psipm_core.tuning.instances import identity
from psipm_core.tuning.reports.labels import METRICS, problems_label
from psipm_core.tuning.reports.summary import (
    best_of,
    fit_growth,
    grouped,
    median_text,
    setting_value,
    spread_text,
    summarize,
    summary_of,
)
from psipm_core.tuning.reports.views import VIEWS
from psipm_core.tuning.reports.writing import figure_kind

MAX_TABLE_ROWS = 60
_COLUMNS = ("iterations", "cg_steps", "factor_nonzeros", "seconds")


class FigureRequest(NamedTuple):
    view: str | None
    path: Path


def figure_requests(given: argparse.Namespace) -> list[FigureRequest]:
    """Check each `--figure` now, so that a mistake does not wait for the end of a long sweep."""
    requests = []
    taken = {Path(name).resolve() for name in (given.out, given.read, *given.graphs) if name}
    for text in given.figure:
        view, equals, name = text.partition("=")
        if equals and view not in VIEWS:
            raise InputError(f"In {text!r}, the view must be one of {', '.join(VIEWS)}.")
        figure_kind(path := Path(name if equals else text))
        if path.resolve() in taken:
            raise InputError(f"--figure would overwrite {path}, which this command also uses.")
        if not path.parent.is_dir():
            raise InputError(f"{path}: the folder {path.parent} does not exist.")
        taken.add(path.resolve())
        requests.append(FigureRequest(view if equals else None, path))
    return requests


def sweep_report(trials: Sequence[Trial], reused: int, names: Sequence[str]) -> list[str]:
    """The lines that sum up a sweep in which the settings `names` were varied."""
    optimal = sum(trial.status == Status.OPTIMAL for trial in trials)
    resumed = f" ({reused} already in the file)" if reused else ""
    counts = f"{counted(len(trials), 'run')}{resumed}, {optimal} optimal."
    if len({identity(trial.instance) for trial in trials}) == 1:
        if names and (best := best_of(summarize(trials, "seconds"))):
            values = ", ".join(f"{name}={setting_value(best.settings, name)}" for name in names)
            counts += f" The fastest, timed once, was {values}: {duration(best.median)}."
        return [counts]
    lines = [problems_label(trial.instance for trial in trials), *_table(trials, names)]
    problems = {identity(trial.instance): trial.instance.fingerprint for trial in trials}
    if len(set(problems.values())) < len(problems):
        lines.append("note: some seeds give the same problem, so their spread is only noise.")
    return [*lines, *_exponents(trials, names), counts]


def _table(trials: Sequence[Trial], names: Sequence[str]) -> list[str]:
    groups = grouped(trials, lambda trial: (trial.instance.size, trial.settings))
    if len(groups) > MAX_TABLE_ROWS:
        return []
    rows = [["size", *names, "certified", *(METRICS[metric].label for metric in _COLUMNS)]]
    for (size, settings), runs in groups.items():
        cells = []
        for metric in _COLUMNS:
            summary = summary_of(runs, metric)
            spread = spread_text(summary, metric)
            cells.append(median_text(summary, metric) + f" ({spread})" * bool(spread))
        values = [str(setting_value(settings, name)) for name in names]
        rows.append([str(size or "all"), *values, f"{summary.certified}/{summary.runs}", *cells])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    table = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    return [*table, "Each figure is the median (and the range). A failed run counts as infinite."]


def _exponents(trials: Sequence[Trial], names: Sequence[str]) -> list[str]:
    lines, groups = [], grouped(trials, lambda trial: trial.settings)
    for settings, runs in groups.items():
        fits = {metric: fit_growth(runs, metric) for metric in ("seconds", "iterations")}
        parts = [f"{name} {f.exponent:.2f} ± {f.margin:.2f}" for name, f in fits.items() if f]
        values = ", ".join(f"{name}={setting_value(settings, name)}" for name in names)
        lines += [f"  {values or 'all runs'}: {', '.join(parts)}"] * bool(parts)
    if not 0 < len(lines) <= MAX_TABLE_ROWS:
        return []
    if left_out := len(groups) - len(lines):
        lines.append(f"  Left out, with too few answers to fit: {counted(left_out, 'setting')}.")
    return ["Exponents of growth with the number of arcs, with 95% confidence intervals:", *lines]


def recommendation_report(found: Recommendation) -> list[str]:
    lines = []
    if found.searched_on:
        lines.append(f"Searched on: {problems_label(found.searched_on)}")
    if found.confirmed_on:
        lines.append(f"Checked on: {problems_label(found.confirmed_on)}")
    if found.candidate and (changes := changed_values(found.candidate, found.defaults)):
        flags = " ".join(f"--{name.replace('_', '-')} {value}" for name, value in changes.items())
        lines.append(f"The best of {counted(found.tried, 'setting')} in the search: {flags}")
    return [*lines, found.message]
