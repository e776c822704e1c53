"""Each demonstration's claim holds in its own run, by a margin that a viewer can see."""

from collections import Counter
from dataclasses import replace
from statistics import fmean

import numpy as np
import pytest

from psipm_core import Status, solve
from psipm_core.files.stored.serialization import require_widget_ranges
from psipm_ui.explore.demonstrations import DEMONSTRATIONS
from psipm_ui.sliders.summary import RunSummary


def runs(name):
    shown = DEMONSTRATIONS[name]
    return [
        solve(each.problem(), each.settings, snapshots=True)
        for each in (shown.baseline, shown.scenario)
    ]


def large_rho(baseline, run):
    assert run.status == Status.OPTIMAL
    assert run.iterations >= 2 * baseline.iterations
    lagging = [row.dual_residual > 100 * max(row.primal_residual, 1e-8) for row in run.history]
    assert sum(lagging) >= baseline.iterations


def large_delta(baseline, run):
    assert run.iterations >= 2 * baseline.iterations
    scenario, at = DEMONSTRATIONS["large-delta"].scenario, baseline.iterations
    assert run.history[at].primal_residual > 0.1
    left = scenario.problem().surplus(run.snapshots[at].flow)
    points, mass = scenario.graph.positions, scenario.mass
    sources, sinks = (np.average(points, 0, side) for side in (mass.source, mass.sink))
    nearer_sources = np.linalg.norm(points - sources, axis=1) < np.linalg.norm(
        points - sinks, axis=1
    )
    assert left[nearer_sources].sum() > 0.4 * np.abs(left).sum()  # the most possible is a half


def sparsification_pays(baseline, run):
    assert run.status == Status.OPTIMAL
    assert RunSummary.of(baseline).factor_size > 5 * RunSummary.of(run).factor_size
    assert run.iterations <= baseline.iterations + 5


def sparsification_too_far(baseline, run):
    assert fmean(row.edges_kept for row in run.history[1:]) < 0.5 * run.history[0].edges_kept
    assert run.iterations >= 3 * baseline.iterations


def two_loops(baseline, run):
    inner, usual = (Counter(r.proximal_step for r in each.history[1:]) for each in (run, baseline))
    assert len(inner) >= 3
    assert max(inner.values()) >= 4 > max(usual.values())


def published(_, run):
    scenario = DEMONSTRATIONS["published"].scenario
    problem, ends = scenario.problem(), (scenario.problem().tails, scenario.problem().heads)
    connected = [np.unique(np.take(ends, np.flatnonzero(s.kept), 1)) for s in run.snapshots]
    assert min(map(len, connected)) < problem.nodes
    assert run.cost is None
    assert min(row.primal_residual for row in run.history) > 1e-4
    cured = solve(problem, replace(scenario.settings, c_t=0))
    assert cured.history[-1].primal_residual < 1e-6


CLAIMS = {
    "large-rho": large_rho,
    "large-delta": large_delta,
    "sparsification-pays": sparsification_pays,
    "sparsification-too-far": sparsification_too_far,
    "two-loops": two_loops,
    "published": published,
}


@pytest.mark.parametrize("name", DEMONSTRATIONS)
def test_the_claim_holds(name):
    require_widget_ranges(DEMONSTRATIONS[name].scenario.settings)
    baseline, run = runs(name)
    assert baseline.status == Status.OPTIMAL
    CLAIMS[name](baseline, run)
