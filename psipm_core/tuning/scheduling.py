"""Make the runs that a sweep still lacks, in this process or on an executor."""

from collections import deque
from collections.abc import Generator, Hashable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from typing import Any, NamedTuple

from psipm_core.errors import InputError
from psipm_core.result import Status
from psipm_core.settings import Settings
from psipm_core.solver.run import solve
from psipm_core.tuning.instances import Instance, Member, identity
from psipm_core.tuning.trial import Solver, Trial, TrialRunner

RunKey = tuple[Hashable, Settings]
# Each run that an executor holds has a copy of its problem. These limit their memory.
MAX_SUBMITTED = 256
MAX_SUBMITTED_ARCS = 100_000_000


class _Work(NamedTuple):
    """The missing runs of one problem. They wait for its optimum, if that is not yet known."""

    runner: TrialRunner
    cells: list[Settings]
    optimum: float | None
    reference: Settings | None  # a missing run that can give the optimum; it is not in `cells`


def run_key(instance: Instance, settings: Settings) -> RunKey:
    return identity(instance), settings


def missing_trials(
    problems: Sequence[Member],
    cells: Sequence[Settings],
    done: Mapping[RunKey, Trial],
    executor: Executor | None = None,
    solver: Solver = solve,
) -> Generator[Trial, None, None]:
    """Yield trials as they finish. Closing the generator cancels runs that have not started."""
    works = _works(problems, list(dict.fromkeys(cells)), done, solver)
    if executor:
        yield from _on_executor(works, executor)
        return
    for runner, missing, optimum, reference in works:
        if optimum is None:
            trial, optimum = runner.trial_and_optimum(reference)
            if trial:
                yield trial
        for cell in missing:
            yield runner.trial(cell, optimum)


def _works(
    problems: Sequence[Member], cells: list[Settings], done: Mapping[RunKey, Trial], solver: Solver
) -> Iterator[_Work]:
    """Build each problem only when its turn comes, and only if it has a missing run."""
    # These methods round their answer, so a certified cost is as good as that of the defaults.
    exact = next((c for c in cells if c.method != "published" and c.tol <= Settings.tol), None)
    fingerprints = {key: trial.instance.fingerprint for (key, _), trial in done.items()}
    for instance, build in problems:
        if not (missing := [cell for cell in cells if run_key(instance, cell) not in done]):
            continue
        runner = TrialRunner(build(), solver, instance)
        if fingerprints.get(identity(instance)) not in (None, runner.instance.fingerprint):
            raise InputError(
                f"The earlier runs of size {instance.size} and seed {instance.seed} were made on "
                "another graph than this installation generates. Choose another output file."
            )
        earlier = done.get(run_key(instance, exact)) if exact else None
        optimum = earlier.cost if earlier and earlier.status == Status.OPTIMAL else None
        reference = None if earlier else exact
        yield _Work(runner, [cell for cell in missing if cell != reference], optimum, reference)


def _on_executor(works: Iterator[_Work], executor: Executor) -> Iterator[Trial]:
    ready = deque[tuple[TrialRunner, Settings, float | None]]()
    submitted: dict[Future[Any], tuple[int, _Work | None]] = {}  # arcs, and the work that waits

    def submit_one() -> bool:
        arcs = sum(arcs for arcs, _ in submitted.values())
        if len(submitted) >= MAX_SUBMITTED or arcs > MAX_SUBMITTED_ARCS:
            return False
        if ready:
            runner, cell, optimum = ready.popleft()
            submitted[executor.submit(runner.trial, cell, optimum)] = runner.problem.arcs, None
        elif (work := next(works, None)) is None:
            return False
        elif work.optimum is None:
            future = executor.submit(work.runner.trial_and_optimum, work.reference)
            submitted[future] = work.runner.problem.arcs, work
        else:
            ready.extend((work.runner, cell, work.optimum) for cell in work.cells)
        return True

    try:
        while (progressed := submit_one()) or submitted:
            for future in wait(submitted, 0 if progressed else None, FIRST_COMPLETED).done:
                trial = future.result()
                if waiting := submitted.pop(future)[1]:
                    trial, optimum = trial
                    ready.extend((waiting.runner, cell, optimum) for cell in waiting.cells)
                if trial:
                    yield trial
    finally:
        for future in submitted:
            future.cancel()
