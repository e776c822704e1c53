"""Settings and problem, resolved once into a description of the run.

Each of the three methods is one function here, which names the parts that it is made of.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from psipm_core.linear.interface import LinearSolver
from psipm_core.linear.selection import automatic_solver, manual_solver, published_solver
from psipm_core.problem import Problem
from psipm_core.settings import Settings
from psipm_core.solver.newton import NewtonSystem
from psipm_core.solver.safeguards.centrality import recentre
from psipm_core.solver.safeguards.damping import damp
from psipm_core.solver.safeguards.mu_floor import mu_floor
from psipm_core.solver.safeguards.regularization import adjust_regularization, first_regularization
from psipm_core.solver.safeguards.scaling import flow_units
from psipm_core.solver.safeguards.start import safe_start
from psipm_core.solver.safeguards.trimming import trimmed_step
from psipm_core.solver.start import mehrotra_start, on_central_path
from psipm_core.solver.state.iterate import Iterate, Regularization
from psipm_core.solver.state.model import Model
from psipm_core.solver.state.point import Point
from psipm_core.solver.step import Move
from psipm_core.solver.steps.mehrotra import PredictorCorrector
from psipm_core.solver.steps.path_following import Neighbourhood
from psipm_core.solver.termination.early_rounding import EarlyCertificateTest
from psipm_core.solver.termination.optimality import CertificateTest, OptimalityTest, PaperTest

StepRule = Callable[[NewtonSystem], Move]


def _keep_regularization(before: Iterate, after: Iterate) -> Regularization:
    return after.subproblem.regularization


@dataclass(frozen=True, eq=False, kw_only=True)
class Method:
    """The parts that Algorithms 1 and 2 are run with."""

    model: Model
    starting_point: Callable[[Model], Point]
    regularization: Regularization  # of the first subproblem
    next_regularization: Callable[[Iterate, Iterate], Regularization]  # from a step's two ends
    new_linear_solver: Callable[[], LinearSolver]
    step_rule: Callable[[Iterate], StepRule]  # for the subproblem that starts at this iterate
    optimality_test: type[OptimalityTest]
    c_t: float
    sigma_r: float
    tau_1: float


def resolve(problem: Problem, settings: Settings) -> Method:
    build = {"published": _published, "manual": _manual, "automatic": _automatic}[settings.method]
    method = build(problem, settings)
    return _path_following(method, settings) if settings.step_rule == "path-following" else method


def _published(problem: Problem, settings: Settings) -> Method:
    model = Model(problem)
    return Method(
        model=model,
        starting_point=mehrotra_start,
        regularization=Regularization(settings.rho, settings.delta),
        next_regularization=_keep_regularization,
        new_linear_solver=partial(published_solver, model.pattern, settings),
        step_rule=lambda _: PredictorCorrector(),
        optimality_test=PaperTest,
        c_t=settings.c_t,
        sigma_r=settings.sigma_r,
        tau_1=settings.tau_1,
    )


def _manual(problem: Problem, settings: Settings) -> Method:
    model = Model(problem, flow_units)
    return Method(
        model=model,
        starting_point=safe_start,
        regularization=Regularization(settings.rho, settings.delta),
        next_regularization=_keep_regularization,
        new_linear_solver=partial(manual_solver, model.pattern, settings),
        step_rule=lambda _: PredictorCorrector(least_target=mu_floor, revisions=(damp, recentre)),
        optimality_test=CertificateTest,
        c_t=settings.c_t,
        sigma_r=settings.sigma_r,
        tau_1=settings.tau_1,
    )


def _automatic(problem: Problem, settings: Settings) -> Method:
    model = Model(problem, flow_units)
    return Method(
        model=model,
        starting_point=safe_start,
        regularization=first_regularization(settings),
        next_regularization=adjust_regularization,
        new_linear_solver=partial(automatic_solver, model.pattern, settings),
        step_rule=lambda _: PredictorCorrector(
            step_length=trimmed_step, least_target=mu_floor, revisions=(damp, recentre)
        ),
        # A small run goes on to the tolerance, which costs little and completes its charts.
        optimality_test=EarlyCertificateTest if model.large else CertificateTest,
        c_t=settings.c_t,
        sigma_r=settings.sigma_r,
        tau_1=settings.tau_1,
    )


def _path_following(method: Method, settings: Settings) -> Method:
    """Algorithm 2's own step rule, which needs a start inside its neighbourhood."""
    return replace(
        method,
        starting_point=lambda model: on_central_path(method.starting_point(model)),
        step_rule=lambda start: Neighbourhood.around(start, settings).step,
    )
