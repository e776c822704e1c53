"""The few figures of a run that the response curves and the sentence on a change are made from."""

from statistics import fmean
from typing import NamedTuple

from psipm_core import Result, Status


class RunSummary(NamedTuple):
    status: Status
    cost: float | None  # None if the run found no answer
    iterations: int
    factor_size: float  # non-zeros in the triangular factor, as the mean over the iterations
    cg_steps: int  # in the whole run

    @classmethod
    def of(cls, result: Result) -> "RunSummary":
        steps = result.history[1:]
        factor_size = fmean(row.factor_nonzeros for row in steps) if steps else 0.0
        cg_steps = sum(row.cg_steps for row in steps)
        return cls(result.status, result.cost, result.iterations, factor_size, cg_steps)
