"""How a run ended."""

from dataclasses import dataclass

from psipm_core.formatting import format_number
from psipm_core.result import Cut, Cycle, Status
from psipm_core.solver.termination.certificate import Answer


@dataclass(frozen=True)
class Verdict:
    status: Status
    message: str
    answer: Answer
    cut: Cut | None = None
    cycle: Cycle | None = None


def optimal(answer: Answer) -> Verdict:
    tol = format_number(answer.certificate.tol)
    message = f"The flow is optimal: its certificate holds within {tol}."
    return Verdict(Status.OPTIMAL, message, answer)


def inaccurate(reason: str, answer: Answer) -> Verdict:
    """`reason` is a clause that says why the run ended."""
    message = (
        f"{reason}, but the certificate's error of {format_number(answer.certificate.error, 2)} "
        f"is above the tolerance of {format_number(answer.certificate.tol)}."
    )
    return Verdict(Status.INACCURATE, message, answer)
