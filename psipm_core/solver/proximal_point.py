"""Algorithm 1, the outer loop: the inexact proximal point method."""

from dataclasses import replace

from psipm_core.solver.interior_point import interior_point
from psipm_core.solver.method import Method
from psipm_core.solver.recording.monitor import Monitor
from psipm_core.solver.state.iterate import Iterate, Regularization, Subproblem
from psipm_core.solver.step import Step, require_interior


def proximal_point(method: Method, monitor: Monitor) -> None:
    """Solve one regularized subproblem after another, each anchored at the last solution.

    The `monitor` applies the stopping test to every iterate that it records.
    """
    linear_solver = method.new_linear_solver()
    iterate = first_subproblem(method)
    monitor.record(Step.at_start(iterate, linear_solver.name))
    while not monitor.run_has_ended:
        require_interior(iterate.point)
        iterate, regularization = interior_point(iterate, method, linear_solver, monitor)
        iterate = next_subproblem(iterate, regularization)


def first_subproblem(method: Method) -> Iterate:
    """The starting point, which is also the anchor (x_0, y_0)."""
    start = method.starting_point(method.model)
    return Iterate.at(Subproblem(method.model, start, *method.regularization), start)


def next_subproblem(iterate: Iterate, regularization: Regularization) -> Iterate:
    """Move the anchor (x_k, y_k) to `iterate`, and count k up."""
    old = iterate.subproblem
    new = Subproblem(old.model, iterate.point, *regularization, old.k + 1)
    return replace(iterate, subproblem=new)
