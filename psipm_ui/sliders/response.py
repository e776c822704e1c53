"""Response curves: the iterations that a problem takes at each stop of each slider.

The caller solves the runs that `runs_needed` lists, when and where it likes. `response_curves`
puts together those that are known so far.
"""

from collections.abc import Callable
from typing import Any

from psipm_core import Settings, Status
from psipm_core.formatting import format_identifier
from psipm_ui.sliders.stops import SLIDERS, settings_at_stops
from psipm_ui.sliders.summary import RunSummary


def runs_needed(settings: Settings) -> list[Settings]:
    """The settings of every point on the three curves. Those nearest to `settings` come first."""
    distances: dict[Settings, int] = {}
    for name in SLIDERS:
        curve = list(settings_at_stops(name, settings).values())
        here = curve.index(settings)
        distances |= {each: abs(index - here) for index, each in enumerate(curve)}
    return sorted(distances, key=distances.__getitem__)


def response_curves(
    settings: Settings, summary_of: Callable[[Settings], RunSummary | None]
) -> dict[str, list[dict[str, Any]]]:
    """The known points of each slider's curve, as `web/data/sliders.js` documents them."""
    return {
        name: [
            _point(value, summary)
            for value, each in settings_at_stops(name, settings).items()
            if (summary := summary_of(each))
        ]
        for name in SLIDERS
    }


def _point(value: float, summary: RunSummary) -> dict[str, Any]:
    return {
        "value": value,
        "iterations": summary.iterations,
        "factorSize": round(summary.factor_size),
        "failure": "" if summary.status == Status.OPTIMAL else format_identifier(summary.status),
    }
