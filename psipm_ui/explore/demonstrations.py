"""The demonstrations under "Show me…". `tests/ui/explore` checks what each of them claims."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from psipm_core import Scenario, Settings, generate, load_sample

_TERRAIN = partial(load_sample, "terrain")


@dataclass(frozen=True)
class Demonstration:
    """A run, shown beside a baseline run from which it differs by `change`."""

    title: str
    watch: str  # what to look for
    change: Mapping[str, Any]
    view: str  # of the stage
    charts: str  # the group of charts to show
    build: Callable[[], Scenario] = _TERRAIN
    baseline_values: Mapping[str, Any] = field(default_factory=dict)

    @property
    def baseline(self) -> Scenario:
        return replace(self.build(), settings=Settings(method="manual", **self.baseline_values))

    @property
    def scenario(self) -> Scenario:
        baseline = self.baseline
        return replace(baseline, settings=replace(baseline.settings, **self.change))


DEMONSTRATIONS = {
    "large-rho": Demonstration(
        "ρ too large",
        "Watch the dual residual stay high long after the primal one has fallen: ρ lets the flow "
        "move only a little in each step.",
        {"rho": 3e-3},
        view="flow",
        charts="convergence",
    ),
    "large-delta": Demonstration(
        "δ too large",
        "Watch how long mass is left over near the sources and missing near the sinks: δ lets the "
        "potentials move only a little in each step.",
        {"delta": 0.2},
        view="imbalance",
        charts="convergence",
    ),
    "sparsification-pays": Demonstration(
        "Sparsification that pays",
        "Watch the factor on this random graph: dropping light edges makes it over five times "
        "smaller, for only a few more iterations.",
        {"c_t": 10},
        view="matrix",
        charts="sparsification",
        build=partial(generate, "erdos-renyi", 600),
        baseline_values={"c_t": 0},
    ),
    "sparsification-too-far": Demonstration(
        "Sparsification that goes too far",
        "Watch the threshold pass most of the weights: over half of the edges are dropped, and the "
        "inexact steps need several times as many iterations.",
        {"c_t": 1000},
        view="weights",
        charts="sparsification",
    ),
    "two-loops": Demonstration(
        "The two loops",
        "Watch the timeline: each band is one proximal step (the outer loop). With a large τ₁, a "
        "band holds several Newton steps (the inner loop).",
        {"tau_1": 100},
        view="flow",
        charts="regularization",
    ),
    "published": Demonstration(
        "The published method on real costs",
        "Watch the primal residual: the paper's rule drops every edge of some nodes, and mass is "
        "never conserved. With Cₜ off, this does not happen.",
        {"method": "published"},
        view="matrix",
        charts="convergence",
    ),
}
