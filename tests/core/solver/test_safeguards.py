"""Each departure from the paper that concerns the iterates, alone."""

from dataclasses import replace

import numpy as np
import pytest

from psipm_core import Problem, Settings, generate, load_sample, solve
from psipm_core.solver.method import resolve
from psipm_core.solver.newton import NewtonSystem
from psipm_core.solver.safeguards import trimming
from psipm_core.solver.safeguards.centrality import recentre
from psipm_core.solver.safeguards.damping import damp
from psipm_core.solver.safeguards.mu_floor import mu_floor
from psipm_core.solver.safeguards.regularization import adjust_regularization
from psipm_core.solver.safeguards.start import safe_start
from psipm_core.solver.sparsification import normal_matrix
from psipm_core.solver.state.point import Point
from psipm_core.solver.steps.mehrotra import PredictorCorrector
from psipm_core.solver.steps.step_length import step_to_boundary
from psipm_core.solver.trace import first_steps
from tests.reference import from_arcs, loaded

PROBLEM = loaded("delaunay", 300, "random")
METHOD = resolve(PROBLEM, Settings(c_t=0))


def move_from(iterate, *revisions):
    matrix, solver = normal_matrix(iterate.subproblem, iterate.point, 0), METHOD.new_linear_solver()
    solver.update(matrix)
    system = NewtonSystem(iterate, matrix.arc_weights, solver)
    return PredictorCorrector(revisions=revisions)(system)


def iterate_at(index, method=METHOD):
    return first_steps(method, index + 1)[-1].iterate


def test_damping_acts_only_on_a_corrector_that_overshoots():
    def after_a_tiny_predictor_step(corrector, move):
        huge = np.full(len(corrector.second_order), -100 * corrector.point.mu)
        wrong = replace(corrector, second_order=huge, predictor_reach=1e-4)
        return wrong, wrong.move()

    iterate = iterate_at(0)
    assert not move_from(iterate, damp).safeguards
    plain = move_from(iterate, after_a_tiny_predictor_step)
    damped = move_from(iterate, after_a_tiny_predictor_step, damp)
    assert damped.safeguards == {"damped"}
    assert iterate.point.mu_after(*damped[:3]) < iterate.point.mu
    assert iterate.point.mu_after(*plain[:3]) > 10 * iterate.point.mu


def test_centrality_correctors_lengthen_short_steps_and_leave_long_ones():
    method = resolve(generate("delaunay", 2000, "random").problem(), Settings(c_t=0))
    gains = []
    for step in first_steps(replace(method, step_rule=lambda _: PredictorCorrector()), 15):
        plain, recentred = move_from(step.iterate), move_from(step.iterate, recentre)
        gains.append(recentred.primal * recentred.dual / (plain.primal * plain.dual))
        assert bool(recentred.safeguards) == (gains[-1] > 1)
        assert gains[-1] == 1 or min(plain.primal, plain.dual) < 0.45
    assert min(gains) == 1
    assert max(gains) > 1.3


def test_trimming_shortens_one_blocking_entry_in_place_of_the_step():
    iterate = iterate_at(0)
    point = iterate.point
    direction = Point(-0.5 * point.x, 0 * point.y, 0 * point.s)
    direction.x[7] = -5 * point.x[7]
    assert step_to_boundary(iterate, direction, 0.995).primal < 0.2
    move = trimming.trimmed_step(iterate, direction, 0.995)
    assert (move.primal > 0.4, move.safeguards) == (True, {"trimmed"})
    assert np.flatnonzero(move.direction.x != -0.5 * point.x).tolist() == [7]
    assert point.x[7] + move.primal * move.direction.x[7] > 0


def test_trimming_never_adds_much_to_the_residual():
    iterate = iterate_at(8)
    point, heaviest = iterate.point, iterate.point.x.argmax()
    direction = Point(0 * point.x, 0 * point.y, 0 * point.s)
    direction.x[heaviest] = -5 * point.x[heaviest]
    assert trimming.trimmed_step(iterate, direction, 0.995).primal < 0.2


@pytest.mark.parametrize(("rho", "lowered"), [(1e-9, False), (10.0, True)])
def test_rho_is_lowered_only_when_it_holds_the_iterate_back(rho, lowered):
    method = resolve(PROBLEM, Settings(method="manual", rho=rho, delta=1e-12))
    after = adjust_regularization(iterate_at(1, method), iterate_at(2, method))
    assert after.rho == (rho / 10 if lowered else rho)


@pytest.mark.parametrize("delta", [1e-4, 1e-2, 1])
def test_a_large_first_delta_does_not_hold_up_a_long_thin_graph(delta):
    random, low = np.random.default_rng(0), np.r_[np.arange(3999), np.arange(3996)]
    high = low + np.repeat([1, 4], [3999, 3996])
    costs, supply = random.integers(1, 100, len(low)), random.integers(0, 20, 4000)
    arcs = np.r_[low, high], np.r_[high, low], np.r_[costs, costs]
    result = solve(Problem(*arcs, supply - random.permutation(supply)), Settings(delta=delta))
    assert result.history[1].delta == delta
    assert (result.status, result.iterations <= 35) == ("optimal", True)


def test_rho_is_raised_when_rounding_spoils_a_step(cholesky):
    """Δy is still large when the weight of the first arc has reached 1/ρ."""
    result = solve(from_arcs([(0, 1, 1), (1, 2, 1e6)], [1, 1e-10 - 1, -1e-10]))
    assert (result.status, result.iterations < 30) == ("optimal", True)
    raised = [row.rho for row in result.history if "rho_raised" in row.safeguards]
    assert 1e-10 < max(raised) <= 1e-4


def test_the_floor_holds_mu_up_while_a_large_rho_keeps_the_residual_large():
    floored = resolve(load_sample("terrain").problem(), Settings(method="manual", rho=0.01))
    free = replace(floored, step_rule=lambda _: PredictorCorrector())
    held, fallen = (min(s.iterate.point.mu for s in first_steps(m, 45)) for m in (floored, free))
    assert held > 1e-20 > 1e6 * fallen
    assert mu_floor(iterate_at(1)) < 1e-9 * iterate_at(1).point.mu


def test_the_unit_of_mass_follows_the_flow_and_not_the_supply():
    def unit(supply, **bounds):
        ends = np.arange(199), np.arange(1, 200)
        both = np.r_[*ends], np.r_[*ends[::-1]]
        return resolve(Problem(*both, np.ones(398), supply, **bounds), Settings()).model.mass_unit

    apart = np.repeat([1.0, -1.0], 100)
    assert unit(apart) > 10 * unit(np.tile([1.0, -1.0], 100))
    assert unit(apart, capacity=np.full(398, 0.01)) == pytest.approx(0.01)


@pytest.mark.parametrize("sent", [0, 3])
def test_the_unit_of_mass_follows_the_flow_that_negative_costs_draw(sent):
    random, at = np.random.default_rng(0), np.arange(900).reshape(30, 30)
    heads = np.r_[np.roll(at, 1, 0), np.roll(at, 1, 1), np.roll(at, -3, 1)].ravel()
    costs, capacity = random.integers(-300, 1000, 2700), random.integers(1, 1000, 2700)
    supply = np.r_[sent, -sent, np.zeros(898)]
    problem = Problem(np.tile(at.ravel(), 3), heads, costs, supply, capacity=capacity)
    assert 100 < resolve(problem, Settings()).model.mass_unit < 1000
    result = solve(problem)
    assert (result.status, result.iterations <= 20) == ("optimal", True)


def test_one_huge_cost_does_not_swamp_the_start():
    arcs = [(0, 1, 1), (1, 2, 2), (0, 2, 4), (2, 0, 1e15)]
    start = safe_start(resolve(from_arcs(arcs, [1, 0, -1]), Settings()).model)
    products = start.x * start.s
    assert products.min() >= 1
    assert products.max() < 1e5


def test_no_size_switches_a_safeguard_on():
    def acted(size):
        history = solve(generate("delaunay", size).problem(), Settings(c_t=0)).history
        return {name for row in history for name in row.safeguards}

    assert {"scaled", "trimmed"} <= acted(600) & acted(6000)
