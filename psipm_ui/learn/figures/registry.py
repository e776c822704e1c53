"""The table of the figures that a lesson's `figure` key can name."""

from typing import Any

from psipm_core import InputError
from psipm_ui.learn.facts import Run
from psipm_ui.learn.figures import newton
from psipm_ui.learn.figures.measured import MEASURED
from psipm_ui.learn.figures.neighbourhood import neighbourhood
from psipm_ui.learn.figures.triangle import triangle

RUN_FIGURES = {
    "triangle": triangle,
    "entries": newton.entries,
    "factor": newton.factor,
    "spectrum": newton.spectrum,
    "weights": newton.weights,
    "neighbourhood": neighbourhood,
}
NO_FIGURE = ("charts", "none")


def build_figure(figure: str, run: Run) -> dict[str, Any] | None:
    """The data of the named figure, or None if the step has no figure of its own."""
    if figure not in (known := (*NO_FIGURE, *RUN_FIGURES, *MEASURED)):
        raise InputError(f"The figure must be one of {', '.join(known)}; got {figure!r}.")
    if figure in MEASURED:
        return MEASURED[figure]()
    return RUN_FIGURES[figure](run) if figure in RUN_FIGURES else None
