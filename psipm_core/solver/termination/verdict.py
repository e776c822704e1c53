"""How a run ended."""

from dataclasses import dataclass

from psipm_core.formatting import short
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
    message = f"The flow is optimal: its certificate holds within {short(answer.certificate.tol)}."
    return Verdict(Status.OPTIMAL, message, answer)


def inaccurate(reason: str, answer: Answer) -> Verdict:
    """`reason` is a clause that says why the run ended."""
    message = (
        f"{reason}, but the certificate's error of {short(answer.certificate.error, 2)} "
        f"is above the tolerance of {short(answer.certificate.tol)}."
    )
    return Verdict(Status.INACCURATE, message, answer)
