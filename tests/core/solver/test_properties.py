import math
from dataclasses import astuple, fields

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from psipm_core import Problem, Settings, solve
from psipm_core.settings import DECLARED, INDEPENDENT
from tests.core.problems import problems
from tests.reference import assert_optimal, highs

SOLVERS = st.sampled_from(DECLARED["linear_solver"].choices)


@st.composite
def slider_settings(draw):
    values = {"time_limit": None, "max_iterations": draw(st.integers(1, 120))}
    for name in INDEPENDENT:
        declared = DECLARED[name]
        if declared.choices:
            values[name] = draw(st.sampled_from(declared.choices))
        elif name not in values:
            values[name] = draw(st.sampled_from([*declared.useful, getattr(Settings, name)]))
    values["sigma"] = min(values["sigma"], 0.9 * values["sigma_bar"])
    return Settings(**values)


def assert_same(result, status, cost):
    assert result.status == status
    assert result.cost == (None if cost is None else pytest.approx(cost, rel=1e-8, abs=1e-8))


@settings(max_examples=300)
@given(problems(), SOLVERS)
def test_answers_agree_with_highs_and_carry_their_proof(problem, linear_solver):
    result, expected = solve(problem, Settings(linear_solver=linear_solver)), highs(problem)
    if expected == "infeasible":
        inside = np.isin(np.arange(problem.nodes), result.cut.nodes) == result.cut.outward
        out, back = (
            (inside[problem.tails] > inside[problem.heads]),
            (inside[problem.tails] < inside[problem.heads]),
        )
        assert (
            problem.supply[inside].sum() > problem.capacity[out].sum() - problem.lower[back].sum()
        )
    elif expected == "unbounded":
        arcs = list(result.cycle.arcs)
        assert np.array_equal(problem.heads[arcs], np.roll(problem.tails[arcs], -1))
        assert problem.costs[arcs].sum() < 0
        assert np.isinf(problem.capacity[arcs]).all()
    else:
        assert_optimal(problem, result, expected)
    assert result.status == (expected if isinstance(expected, str) else "optimal")


@given(problems(), st.integers(-12, 12), st.integers(-12, 12))
def test_units_scale_the_cost_and_nothing_else(p, mass_power, cost_power):
    mass, cost, plain = 7.0**mass_power, 3.0**cost_power, solve(p)
    bounds = p.lower * mass, p.capacity * mass
    scaled = solve(Problem(p.tails, p.heads, p.costs * cost, p.supply * mass, *bounds))
    assert_same(plain, scaled.status, scaled.cost and scaled.cost / mass / cost)


@given(problems(), st.integers(0, 99))
def test_relabelling_changes_nothing(p, seed):
    random, plain = np.random.default_rng(seed), solve(p)
    name, order = random.permutation(p.nodes), random.permutation(p.arcs)
    ends, bounds = (name[p.tails[order]], name[p.heads[order]]), (p.lower[order], p.capacity[order])
    relabelled = Problem(*ends, p.costs[order], p.supply[np.argsort(name)], *bounds)
    assert_same(solve(relabelled), plain.status, plain.cost)


@given(problems())
def test_reversing_the_arcs_and_the_supply_changes_nothing(p):
    plain = solve(p)
    reverse = Problem(p.heads, p.tails, p.costs, -p.supply, p.lower, p.capacity)
    assert_same(solve(reverse), plain.status, plain.cost)


@settings(max_examples=250)
@given(problems(), slider_settings())
def test_any_settings_end_in_a_status_that_is_true(problem, chosen):
    result, expected = solve(problem, chosen), highs(problem)
    assert result.iterations <= chosen.max_iterations
    assert np.isfinite(np.r_[result.flow, result.potential, astuple(result.certificate)]).all()
    for row in result.history:
        assert all(math.isfinite(getattr(row, f.name)) for f in fields(row) if f.type is float)
    assert (result.cost is not None) == (result.status in ("optimal", "inaccurate"))
    if result.status in ("infeasible", "unbounded"):
        assert result.status == expected
    if result.status == "optimal":
        assert result.cost == pytest.approx(expected, rel=50 * chosen.tol, abs=50 * chosen.tol)
