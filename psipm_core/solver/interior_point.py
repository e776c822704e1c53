"""Algorithm 2, the inner loop: an inexact, infeasible interior point method on one subproblem."""

from psipm_core.linear.interface import LinearSolver
from psipm_core.solver.method import Method
from psipm_core.solver.newton import NewtonSystem
from psipm_core.solver.recording.monitor import Monitor
from psipm_core.solver.sparsification import normal_matrix
from psipm_core.solver.state.iterate import Iterate, Regularization
from psipm_core.solver.step import take_step

INNER_LIMIT = 50  # iterations on one subproblem, as in the authors' program


def interior_point(
    iterate: Iterate, method: Method, linear_solver: LinearSolver, monitor: Monitor
) -> tuple[Iterate, Regularization]:
    """Take Newton steps until the subproblem is solved well enough.

    Return the last iterate, and ρ and δ for the next subproblem.
    """
    subproblem = iterate.subproblem
    step_rule = method.step_rule(iterate)
    for _ in range(INNER_LIMIT):
        matrix = normal_matrix(subproblem, iterate.point, method.c_t)
        linear_solver.update(matrix)
        system = NewtonSystem(iterate, matrix.arc_weights, linear_solver)
        move = step_rule(system)
        step = take_step(iterate, move, matrix.arc_weights, system.stats)
        monitor.record(step)
        regularization = method.next_regularization(iterate, step.iterate)
        iterate = step.iterate
        if solves_subproblem(iterate, method):
            break
        if monitor.run_has_ended or regularization != subproblem.regularization:
            break
    return iterate, regularization


def solves_subproblem(iterate: Iterate, method: Method) -> bool:
    """‖r_k‖ < σ_r^k / τ₁ · min(1, ‖(x, y) - (x_k, y_k)‖)"""
    allowance = method.sigma_r**iterate.subproblem.k / method.tau_1
    return iterate.norms.natural_residual < allowance * min(1, iterate.distance_from_anchor)
