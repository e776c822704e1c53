"""The figures that a lesson can name."""

from typing import Any

from psipm_core import InputError
from psipm_ui.learn.facts import Run
from psipm_ui.learn.figures import newton
from psipm_ui.learn.figures.measured import MEASURED
from psipm_ui.learn.figures.neighbourhood import neighbourhood
from psipm_ui.learn.figures.triangle import triangle

EXHIBITS = {
    "triangle": triangle,
    "entries": newton.entries,
    "factor": newton.factor,
    "spectrum": newton.spectrum,
    "weights": newton.weights,
    "neighbourhood": neighbourhood,
}
PLAIN = ("charts", "none")


def exhibit_for(figure: str, run: Run) -> dict[str, Any] | None:
    if figure not in (known := (*PLAIN, *EXHIBITS, *MEASURED)):
        raise InputError(f"The figure must be one of {', '.join(known)}; got {figure!r}.")
    if figure in MEASURED:
        return MEASURED[figure]()
    return EXHIBITS[figure](run) if figure in EXHIBITS else None
