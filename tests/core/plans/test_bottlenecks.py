"""The saving on each full edge, against solving again with HiGHS."""

from dataclasses import replace

import numpy as np
import pytest

from psipm_core import bottlenecks, generate, load_sample, solve
from psipm_core.plans import residual_network
from tests.core.plans.scenarios import random_scenario
from tests.reference import highs


def assert_savings_are_true(scenario, result, sample=slice(None)):
    full, cost = bottlenecks(scenario, result), highs(scenario.problem())
    assert (np.diff(full.savings) <= 0).all()
    assert (full.units > 0).all()
    rows = zip(full.edges[sample], full.savings[sample], full.units[sample], strict=True)
    for edge, saving, units in rows:
        # The cost is convex in the capacity, so two points on one line prove the whole range.
        for added in (min(units, 50) / 7, min(units, 50)):
            wider = scenario.edited(("capacity", edge, scenario.graph.capacity[edge] + added))
            assert cost - highs(wider.problem()) == pytest.approx(saving * added, abs=1e-6)
    return full


@pytest.mark.parametrize("seed", range(40))
def test_each_saving_holds_over_its_range_and_no_other_edge_has_one(seed):
    scenario = random_scenario(seed, partial=seed % 3 == 0)
    if (result := solve(scenario.problem())).status == "infeasible":
        assert highs(scenario.problem()) == "infeasible"
        return
    full = assert_savings_are_true(scenario, result)
    capacity = scenario.graph.capacity + 0.01
    capacity[full.edges] = scenario.graph.capacity[full.edges]
    others_wider = replace(scenario, graph=replace(scenario.graph, capacity=capacity))
    assert highs(others_wider.problem()) == pytest.approx(result.cost, abs=1e-6)


def test_the_compiled_search_is_right_on_a_grid_with_fractional_data(monkeypatch):
    monkeypatch.setattr(residual_network, "MIN_WORK_TO_COMPILE", 0)
    scenario = generate("grid", 300, "random")
    capacity = np.random.default_rng(0).uniform(0.08, 0.2, scenario.graph.edges)
    scenario = replace(scenario, graph=replace(scenario.graph, capacity=capacity))
    full = assert_savings_are_true(scenario, solve(scenario.problem()), slice(None, None, 4))
    assert np.count_nonzero(full.savings) > 20


def test_two_full_edges_in_series_save_nothing_alone_and_a_closed_edge_is_not_listed():
    roads = load_sample("four-nodes").with_mass({"A": 5}, {"C": 5})
    roads = roads.edited(("capacity", 0, 2), ("capacity", 2, 2), ("capacity", 3, 1), ("close", 3))
    result = solve(roads.problem())
    assert roads.problem().reduced_costs(result.potential).min() < -0.1
    full = bottlenecks(roads, result)
    assert (full.edges.tolist(), full.savings.tolist()) == ([0, 2], [0, 0])
