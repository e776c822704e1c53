"""Format the values of solver settings for the app's widgets and captions."""

from typing import Any

from psipm_core import Settings
from psipm_core.formatting import format_number
from psipm_core.settings import DECLARED

_CHOICES = {
    "auto": "Auto",
    "cholesky": "Cholesky",
    "pcg-ichol": "CG, incomplete Cholesky",
    "pcg-approx": "CG, approximate Cholesky",
    "mehrotra": "Predictor-corrector",
    "path-following": "Algorithm 2",
}


def format_setting(name: str, value: Any) -> str:
    """A setting's value as its widget shows it."""
    if isinstance(value, str):
        return _CHOICES[value]
    if isinstance(value, bool) or (name == "c_t" and value == 0):
        return "on" if value else "off"
    return format_number(value)


def format_differences(these: Settings, others: Settings) -> str:
    """List the settings in which `these` differ from `others`, with the values of `these`."""
    return ", ".join(
        f"{declared.label}: {format_setting(name, getattr(these, name))}"
        for name, declared in DECLARED.items()
        if getattr(these, name) != getattr(others, name)
    )
