"""Write a figure as SVG or PNG, or its numbers as CSV."""

import os
from collections.abc import Sequence
from pathlib import Path

from psipm_core.errors import InputError
from psipm_core.tuning.reports.figure import Figure, figure_csv
from psipm_core.tuning.reports.views import describe
from psipm_core.tuning.trial import Trial

MEDIA_TYPES = {"svg": "image/svg+xml", "png": "image/png", "csv": "text/csv"}


def write_figure(
    path: str | os.PathLike[str],
    trials: Sequence[Trial],
    view: str | None = None,
    metric: str = "iterations",
) -> None:
    """Write a figure of a sweep, with its axes, legend and settings. It needs no browser.

    Args:
        path: The file to write: `.svg`, `.png`, or `.csv` for the figure's numbers.
        trials: The result of `sweep` or `read_sweep`.
        view: `"growth"`, `"trade-off"`, `"curves"` or `"heat-map"`. The last three show the
            largest size of a family. By default, the view that suits the varied settings.
        metric: What curves and a heat map show, as in `summarize`.

    Raises:
        InputError: if the trials lack what the view needs, a name is unknown, or the file cannot
            be written.

    Example:
        >>> import tempfile
        >>> from psipm_core import ProblemFamily, sweep
        >>> trials = sweep(ProblemFamily("grid", [20, 80], seeds=2), {})
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     write_figure(path := Path(folder, "growth.csv"), trials, "growth")
        ...     path.read_text().splitlines()[0]
        'quantity,series,Arcs,median,low,high,runs,certified,exponent,margin_95'
    """
    kind = figure_kind(path)
    data = figure_bytes(describe(trials, view, metric), kind)
    try:
        Path(path).write_bytes(data)
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}).") from None


def figure_kind(path: str | os.PathLike[str]) -> str:
    if (kind := Path(path).suffix.lower()[1:]) not in MEDIA_TYPES:
        raise InputError(f"{path}: the name of a figure must end in .svg, .png or .csv.")
    return kind


def figure_bytes(figure: Figure, kind: str) -> bytes:
    if kind == "csv":
        return figure_csv(figure).encode()
    from psipm_core.tuning.reports.drawing import draw  # Matplotlib is slow to import

    return draw(figure, kind)
