"""Format the values of solver settings for the app's widgets and captions."""

import math
from typing import Any

from psipm_core import Settings
from psipm_core.formatting import format_number
from psipm_core.settings import DECLARED, changed_values

_CHOICES = {
    "automatic": "Automatic",
    "manual": "Manual",
    "published": "Published",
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
    if name == "time_limit":
        return "none" if value in (None, math.inf) else f"{format_number(value)} s"
    if isinstance(value, bool) or (name == "c_t" and value == 0):
        return "on" if value else "off"
    return format_number(value)


def format_in_method(name: str, value: Any, method: str) -> str:
    """The same, but "auto" for a default ρ or δ, which the automatic method replaces by its own."""
    replaced = method == "automatic" and name in ("rho", "delta")
    return "auto" if replaced and value == getattr(Settings, name) else format_setting(name, value)


def format_differences(these: Settings, others: Settings) -> str:
    """List the settings in which `these` differ from `others`, with the values of `these`."""
    return ", ".join(
        f"{DECLARED[name].label}: {format_in_method(name, value, these.method)}"
        for name, value in changed_values(these, others).items()
    )
