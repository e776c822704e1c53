"""The three sliders, and the values at which each can stop."""

from collections.abc import Mapping
from functools import lru_cache

from psipm_core import Settings
from psipm_core.settings import with_stated

SLIDERS = {"rho": "primal regularization", "delta": "dual regularization", "c_t": "sparsification"}

# Small values of ρ and δ all give much the same run, so the stops are closer among large values.
_REGULARIZATION = (
    *(1e-10, 1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4),
    *(3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 1.0, 10.0),
)
_STOPS = {
    "rho": _REGULARIZATION,
    "delta": _REGULARIZATION,
    "c_t": (0.0, 0.01, 0.04, 0.1, 0.2, 0.4, 1.0, 2.0, 4.0, 10.0, 20.0, 40.0, 1e2, 2e2, 4e2, 1e3),
}


def stops(name: str, settings: Settings) -> list[float]:
    """The values of one slider, in order. They include the current value, whatever it is."""
    return sorted({*_STOPS[name], getattr(settings, name)})


@lru_cache(maxsize=256)
def settings_at_stops(name: str, settings: Settings) -> Mapping[float, Settings]:
    """The settings at each stop of one slider, with the other sliders left where they are."""
    return {value: with_stated(settings, {name: value}) for value in stops(name, settings)}
