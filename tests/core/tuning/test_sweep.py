import shutil
from dataclasses import replace

import pytest

from psipm_core import InputError, Settings, load_sample, log_range, solve, sweep
from tests.core.files.helpers import FIXTURES
from tests.reference import highs, loaded

PROBLEM = loaded("delaunay", 60, "random")
AXES = {"rho": [1e-4, 1], "c_t": [0, 0.4, 400]}
PUBLISHED = Settings(safeguards=False, max_iterations=40)


def test_a_cell_has_the_figures_of_the_same_run_solved_alone():
    trials = sweep(PROBLEM, AXES, PUBLISHED)
    assert [(t.settings.rho, t.settings.c_t) for t in trials[2:4]] == [(1e-4, 400), (1, 0)]
    assert {trial.cost is None for trial in trials} == {True, False}
    for trial in trials:
        alone = solve(PROBLEM, trial.settings)
        assert (trial.status, trial.cost, trial.iterations, trial.edges_kept) == (
            alone.status,
            alone.cost,
            alone.iterations,
            alone.history[-1].edges_kept,
        )
        assert trial.cg_steps == sum(row.cg_steps for row in alone.history)
        error = alone.cost and pytest.approx(abs(alone.cost / highs(PROBLEM) - 1), abs=1e-12)
        assert trial.error == error


def test_an_interrupted_sweep_resumes_wherever_its_file_was_cut(tmp_path):
    out, made = tmp_path / "sweep.csv", []
    assert (
        len(sweep(PROBLEM, AXES, out=out, on_trial=lambda t: made.append(t) or len(made) > 3)) == 4
    )
    whole, text = sweep(PROBLEM, AXES), out.read_bytes()
    for cut, known in ((len(text), 4), (len(text) - 1, 4), (len(text) - 9, 3), (20, 0)):
        out.write_bytes(text[:cut])
        made = []
        assert sweep(PROBLEM, AXES, out=out, on_trial=made.append) == whole
        assert (len(made), len(out.read_text().splitlines())) == (6 - known, 7)


def test_a_version_1_file_is_read_whole(tmp_path):
    out, made = shutil.copy(FIXTURES / "sweep-v1.csv", tmp_path), []
    problem, axes = load_sample("four-nodes").problem(), {"max_iterations": [1, 200]}
    trials = sweep(problem, axes, out=out, on_trial=made.append)
    assert [(t.status, t.cost) for t in trials] == [("iteration_limit", None), ("optimal", 2.5)]
    assert not made


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: text, "line 2: this run was made on another graph"),
        (lambda _: "from,to\na,b", "line 1: these are not a sweep's columns"),
        (lambda text: text.replace(",1\n", ",2\n"), "version '2' needs another psipm"),
        (lambda text: text.replace("\n0.0001,", "\n"), "line 2: a row should have"),
    ],
)
def test_a_file_that_cannot_be_resumed_is_left_alone(tmp_path, spoil, message):
    out, text = tmp_path / "sweep.csv", spoil((FIXTURES / "sweep-v1.csv").read_text())
    out.write_text(text)
    with pytest.raises(InputError, match=message):
        sweep(PROBLEM, AXES, out=out)
    assert out.read_text() == text


@pytest.mark.parametrize("axes", [{"rhoo": [1]}, {"rho": []}, {"rho": 1}, {"rho": [-1]}])
def test_bad_axes_are_refused(axes):
    with pytest.raises(InputError, match="rho"):
        sweep(PROBLEM, axes)


def test_the_other_settings_are_kept():
    (trial,) = sweep(PROBLEM, {"delta": log_range(1e-3, 1e-3, 5)}, PUBLISHED)
    assert trial.settings == replace(PUBLISHED, delta=1e-3)
