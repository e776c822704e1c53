"""Settings and problem, resolved once into a description of the run.

This is the only module that knows which method uses which safeguard.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from psipm_core.linear.interface import LinearSolver
from psipm_core.linear.selection import full_solver, sparsified_solver
from psipm_core.problem import Problem
from psipm_core.settings import Settings
from psipm_core.solver.iterate import Iterate, Point, Regularization
from psipm_core.solver.model import Model
from psipm_core.solver.newton import NewtonSystem
from psipm_core.solver.safeguards.damping import damp
from psipm_core.solver.safeguards.regularization import lower_regularization
from psipm_core.solver.safeguards.scaling import typical_units
from psipm_core.solver.safeguards.trimming import trimmed_step
from psipm_core.solver.start import starting_point
from psipm_core.solver.step import Move
from psipm_core.solver.steps.mehrotra import PredictorCorrector
from psipm_core.solver.steps.path_following import Neighbourhood
from psipm_core.solver.steps.step_length import step_to_boundary
from psipm_core.solver.termination.optimality import CertificateTest, OptimalityTest, PaperTest

StepRule = Callable[[NewtonSystem], Move]


@dataclass(frozen=True, eq=False, kw_only=True)
class Method:
    """The parts that Algorithms 1 and 2 are run with."""

    model: Model
    starting_point: Callable[[], Point]
    regularization: Regularization  # of the first subproblem
    next_regularization: Callable[[Iterate, Iterate], Regularization]  # from a step's two ends
    c_t: float
    new_linear_solver: Callable[[], LinearSolver]
    step_rule: Callable[[Iterate], StepRule]  # for the subproblem that starts at this iterate
    sigma_r: float
    tau_1: float
    optimality_test: type[OptimalityTest]


def resolve(problem: Problem, settings: Settings) -> Method:
    guarded = settings.safeguards
    model = Model(problem, typical_units if guarded else None)
    mehrotra = PredictorCorrector(
        trimmed_step if guarded and model.pattern.large else step_to_boundary,
        damp if guarded else None,
    )

    def step_rule(start: Iterate) -> StepRule:
        if settings.step_rule == "mehrotra":
            return mehrotra
        return Neighbourhood.around(start, settings).step

    return Method(
        model=model,
        starting_point=partial(starting_point, model, settings),
        regularization=Regularization(settings.rho, settings.delta),
        next_regularization=lower_regularization if guarded else _keep_regularization,
        c_t=settings.c_t,
        new_linear_solver=partial(
            full_solver if guarded else sparsified_solver, model.pattern, settings
        ),
        step_rule=step_rule,
        sigma_r=settings.sigma_r,
        tau_1=settings.tau_1,
        optimality_test=CertificateTest if guarded else PaperTest,
    )


def _keep_regularization(before: Iterate, after: Iterate) -> Regularization:
    return after.subproblem.regularization
