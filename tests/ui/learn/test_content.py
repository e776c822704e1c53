"""Every step is solved, and what it claims is checked against the run."""

import itertools
import json

import pytest

from psipm_core import solve
from psipm_core.files.stored.link import from_query, to_query
from psipm_ui.learn.expressions import fill_in
from psipm_ui.learn.facts import Run, facts_of, first_run, true_options
from psipm_ui.learn.figures.measured import MEASURED
from psipm_ui.learn.figures.registry import build_figure
from psipm_ui.learn.lesson import ROUTE, lesson_files, read_lesson
from psipm_ui.learn.manual_routing import ManualRouting

STEPS = {
    f"{name} {number}": step
    for name, path in lesson_files().items()
    for number, step in enumerate(read_lesson(path).steps, 1)
}
every_step = pytest.mark.parametrize("step", STEPS.values(), ids=STEPS)


def played(step, values):
    scenario = step.scenario(values)
    run = Run(scenario, solve(scenario.problem(), scenario.settings, snapshots=True))
    routing = ManualRouting.along(scenario, values[ROUTE]) if ROUTE in values else None
    return run, facts_of(step, run, routing)


@every_step
def test_the_experiment_confirms_the_answer_and_no_other(step, cholesky):
    first_run.cache_clear()
    _, facts = played(step, step.experiment)
    assert true_options(step, facts) == [step.options[step.answer - 1]], fill_in(step.told, facts)
    assert step.options[step.answer - 1].because


@every_step
def test_every_position_of_the_controls_gives_words_and_a_figure(step):
    initial_facts = facts_of(step, first_run(step))
    assert "unknown" not in fill_in(step.text + step.question, initial_facts)
    offered = {name: values or [step.experiment[name]] for name, values in step.controls.items()}
    for values in itertools.product(*offered.values()):
        run, facts = played(step, dict(zip(offered, values, strict=True)))
        happened = true_options(step, facts)
        assert len(happened) <= 1
        assert "unknown" not in fill_in(step.told + "".join(o.because for o in happened), facts)
        if figure := build_figure(step.figure, run):
            assert len(figure["frames"]) == (
                1 if step.figure in MEASURED else len(run.result.history)
            )
            json.dumps(figure, allow_nan=False)


@every_step
def test_a_step_opened_in_explore_has_a_link(step):
    scenario = step.scenario(step.experiment)
    again = from_query(to_query(scenario))
    assert (again.settings, again.mass) == (scenario.settings, scenario.mass)
    assert again.graph.costs.tolist() == scenario.graph.costs.tolist()
