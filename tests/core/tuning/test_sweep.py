import csv
import re
import shutil
from dataclasses import replace

import pytest

from psipm_core import InputError, Settings, load_sample, log_range, solve, sweep
from psipm_core.settings import DECLARED
from tests.core.files.helpers import FIXTURES
from tests.reference import highs, loaded

PROBLEM = loaded("delaunay", 60, "random")
AXES = {"rho": [1e-4, 1], "c_t": [0, 0.4, 400]}
PUBLISHED = Settings(method="published", max_iterations=40)
FOUR = load_sample("four-nodes").problem()


def rows_of(path):
    return list(csv.DictReader(path.read_text().splitlines()))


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


def test_a_version_2_file_is_read_whole(tmp_path):
    out, made = shutil.copy(FIXTURES / "sweep-v2.csv", tmp_path), []
    axes = {"method": ["automatic", "manual", "published"], "time_limit": [None, 0]}
    trials = sweep(FOUR, axes, Settings(c_t=0), out=out, on_trial=made.append)
    assert [t.cost is None for t in trials] == [False, True] * 3
    assert {t.status for t in trials[1::2]} == {"time_limit"}
    assert not made


@pytest.mark.parametrize("newer", [{"method": "manual"}, {"time_limit": 600}])
def test_a_version_1_file_resumes_and_gains_columns_only_when_it_needs_them(tmp_path, newer):
    out, old = tmp_path / "sweep.csv", (FIXTURES / "sweep-v1.csv").read_text()
    out.write_text(old + old.splitlines()[1][:30])  # with an incomplete last row
    axes, made = {"safeguards": [True, False], "max_iterations": [1, 200]}, []
    first = sweep(FOUR, axes, out=out, on_trial=made.append)
    assert [trial.settings.method for trial in made] == ["published"] * 2
    assert out.read_text().startswith(old)
    before = rows_of(out)
    assert [row["version"] for row in before] == ["1"] * 4

    added = sweep(FOUR, {"rho": [1e-4, 1e-3]}, Settings(**newer), out=out)
    after = rows_of(out)
    assert [row["version"] for row in after] == ["2"] * 6
    assert [row["method"] for row in after[:4]] == ["automatic"] * 2 + ["published"] * 2
    for row, upgraded in zip(before, after[:4], strict=True):
        assert (row | {"version": "2"}).items() <= upgraded.items()

    made.clear()
    assert sweep(FOUR, axes, out=out, on_trial=made.append) == first
    assert (
        sweep(FOUR, {"rho": [1e-4, 1e-3]}, Settings(**newer), out=out, on_trial=made.append)
        == added
    )
    assert (made, list(tmp_path.iterdir())) == ([], [out])


def test_a_new_file_has_a_column_for_every_setting(tmp_path):
    sweep(FOUR, {"rho": [1]}, out=tmp_path / "sweep.csv")
    assert DECLARED.keys() <= rows_of(tmp_path / "sweep.csv")[0].keys()


def test_method_and_safeguards_may_not_conflict_in_axes_or_in_a_file(tmp_path):
    with pytest.raises(InputError, match="conflicts with safeguards"):
        sweep(FOUR, {"method": ["manual"], "safeguards": [True, False]})
    out = tmp_path / "sweep.csv"
    out.write_text((FIXTURES / "sweep-v2.csv").read_text().replace(",True,", ",False,"))
    with pytest.raises(InputError, match="line 2: the method and safeguards columns disagree"):
        sweep(FOUR, AXES, out=out)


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


@pytest.mark.parametrize(("delimiter", "decimal"), [(";", ","), ("\t", "."), (",", ",")])
def test_a_file_that_a_spreadsheet_saved_again_resumes_in_its_new_form(
    delimiter, decimal, tmp_path
):
    out = tmp_path / "sweep.csv"
    first = sweep(FOUR, {"rho": [0.01, 0.5]}, out=out)
    rows = list(csv.reader(out.read_text().splitlines()))
    with out.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(
            [re.sub(r"^(\d+)\.", rf"\1{decimal}", cell).replace("True", "WAHR") for cell in row]
            for row in rows
        )
    assert sweep(FOUR, {"rho": [0.01, 0.5, 0.25]}, out=out)[:2] == first
    saved = list(csv.reader(out.read_text("utf-8-sig").splitlines(), delimiter=delimiter))
    assert [row[0] for row in saved[1:]] == [f"0{decimal}{digits}" for digits in ("01", "5", "25")]
