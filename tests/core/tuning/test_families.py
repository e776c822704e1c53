import io
import math
import shutil
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from psipm_core import InputError, ProblemFamily, Settings, read_sweep, recommend, solve, sweep
from psipm_core.tuning.instances import members
from psipm_core.tuning.recommending import compare_on_new_problems, search_problems
from psipm_core.tuning.scheduling import missing_trials
from psipm_core.tuning.sweeping import grid
from tests.core.files.helpers import FIXTURES
from tests.core.tuning.test_sweep import FOUR, rows_of
from tests.reference import highs

FAMILY = ProblemFamily("erdos-renyi", [20, 40], 2, "random")
AXES, MANUAL = {"c_t": [0, 40]}, Settings(method="manual")
A, B, C = (FAMILY.problem(20, seed) for seed in (1, 2, 3))


def test_each_run_of_a_family_is_that_of_its_problem_solved_alone():
    trials = sweep(FAMILY, AXES, MANUAL)
    assert [(t.instance.size, t.instance.seed, t.settings.c_t) for t in trials] == [
        (size, seed, c_t) for size in (20, 40) for seed in (1, 2) for c_t in (0, 40)
    ]
    for trial in trials:
        problem = FAMILY.problem(trial.instance.size, trial.instance.seed)
        assert trial.iterations == solve(problem, trial.settings).iterations
        assert (trial.cost, trial.instance.arcs) == (pytest.approx(highs(problem)), problem.arcs)
    with ThreadPoolExecutor(3) as pool:
        assert sweep(FAMILY, AXES, MANUAL, executor=pool) == trials


@pytest.mark.parametrize(("given", "extra"), [({}, 0), ({"tol": 0.1}, 4), ({"time_limit": 0}, 4)])
def test_an_extra_run_finds_the_optimum_only_if_the_sweep_does_not(given, extra):
    runs, cells = [], grid(AXES, replace(MANUAL, **given))

    def solver(problem, settings, _):
        runs.append(settings)
        return solve(problem, settings)

    assert len(list(missing_trials(members(FAMILY), cells, {}, solver=solver))) == 8
    assert sum(run.max_iterations > 1 for run in runs) == 8 + extra


def test_a_family_resumes_wherever_its_file_was_cut_and_can_grow(tmp_path):
    out = tmp_path / "runs.csv"
    whole, text = sweep(FAMILY, AXES, MANUAL, out=out), out.read_bytes()
    for cut in range(100, len(text), 331):
        out.write_bytes(text[:cut])
        assert sweep(FAMILY, AXES, MANUAL, out=out) == whole == read_sweep(out)
        assert len(rows_of(out)) == 8
    made, more = [], ProblemFamily("erdos-renyi", [40], 3, "random")
    assert len(sweep(more, AXES, MANUAL, out=out, on_trial=made.append)) == 6
    assert [trial.instance.seed for trial in made] == [3, 3]


@pytest.mark.parametrize(
    "other", [ProblemFamily("erdos-renyi", [20]), ProblemFamily("grid", [20], 1, "random"), A]
)
def test_the_file_of_another_family_is_left_alone(tmp_path, other):
    sweep(FAMILY, {}, out=(out := tmp_path / "runs.csv"))
    before = out.read_bytes()
    with pytest.raises(InputError, match="line 2: this run was made on another family"):
        sweep(other, {}, out=out)
    assert out.read_bytes() == before


def test_runs_are_not_added_if_a_seed_now_gives_another_graph(tmp_path):
    first, *_ = sweep(FAMILY, {}, out=(out := tmp_path / "runs.csv"))
    out.write_text(out.read_text().replace(first.instance.fingerprint, "p0"))
    with pytest.raises(InputError, match="size 20 and seed 1 were made on another graph"):
        sweep(FAMILY, AXES, out=out)


def test_named_problems_resume_by_their_data_and_their_names_stay_text(tmp_path):
    out, made = tmp_path / "runs.csv", []
    sweep({"=1+1": A, "two\nlines, é": B}, {}, out=out)
    sweep({"renamed": B, "c": C}, {}, out=out, on_trial=made.append)
    assert [trial.instance.file for trial in made] == ["c"]
    assert rows_of(out)[0]["file"] == "'=1+1"
    assert [trial.instance.file for trial in read_sweep(out)] == ["=1+1", "two lines, é", "c"]
    with pytest.raises(InputError, match="line 4: this run was made on another graph"):
        sweep({"c": FOUR}, {}, out=out)
    with pytest.raises(InputError, match="problem 1 and problem 2 are the same problem"):
        sweep([A, A], {})


def test_a_version_1_file_opens_and_resumes_among_other_files(tmp_path):
    out, made = shutil.copy(FIXTURES / "sweep-v1.csv", tmp_path), []
    old = read_sweep(out)
    assert [trial.cost for trial in old] == [None, 2.5]
    sweep({"four": FOUR, "a": A}, {"max_iterations": [1, 200]}, out=out, on_trial=made.append)
    assert read_sweep(out) == old + made
    assert [trial.instance.file for trial in read_sweep(out)] == ["four", "four", "a", "a"]


def test_joined_files_open_as_one_and_bad_ones_are_refused():
    text = (FIXTURES / "sweep-v2.csv").read_bytes()
    assert read_sweep(io.BytesIO(text + text)) == read_sweep(io.BytesIO(text))
    for data, message in (
        (b"", "has no finished run"),
        (b"\x89PNG\0\n", "not a sweep's columns"),
        (text.replace(b",2.5,0.0,7,", b",2.5,0.0,-7,"), "line 2: iterations cannot be '-7'"),
        (text.replace(b",2.5,0.0,", b",2.5,nan,"), "error cannot be 'nan'"),
    ):
        with pytest.raises(InputError, match=message):
            read_sweep(io.BytesIO(data))


@pytest.mark.parametrize(
    "bad",
    [{"name": "x"}, {"sizes": []}, {"sizes": [2.5]}, {"sizes": [3]}, {"seeds": 0}, {"preset": ""}],
)
def test_a_bad_family_is_refused(bad):
    with pytest.raises(InputError, match="must be"):
        ProblemFamily(**{"name": "grid"} | bad)


def on_a_made_up_clock(problems, seconds, method="manual"):
    """Every run is certified, and `seconds` gives its time."""
    result = solve(FOUR)

    def solver(problem, settings, _):
        return replace(result, seconds=seconds(problem, settings))

    return search_problems(problems, Settings(method=method), 9999, solver=solver)


@pytest.mark.parametrize("method", ["automatic", "manual", "published"])
def test_a_gain_is_confirmed_on_seeds_that_the_search_never_saw(method):
    found = on_a_made_up_clock(FAMILY, lambda _, s: 1 - 0.3 * (s.c_t == 4), method)
    assert (found.confirmed, found.settings) == (True, Settings(method=method, c_t=4))
    assert {each.seed for each in found.searched_on} == {1, 2}
    assert {each.seed for each in found.confirmed_on} == set(range(3, 9))
    assert "The gain is 30%. On 12 problems" in found.message


def test_a_gain_on_the_searched_seeds_alone_is_not_recommended():
    seen = {tuple(FAMILY.problem(size, seed).costs) for size in (20, 40) for seed in (1, 2)}
    found = on_a_made_up_clock(
        FAMILY, lambda p, s: 1 - 0.5 * (s.c_t == 4) if tuple(p.costs) in seen else 1 + s.c_t / 99
    )
    assert (found.confirmed, found.candidate.c_t, found.settings) == (False, 4, MANUAL)
    assert found.message.startswith("The defaults are as good.")


def test_seeds_that_give_one_problem_confirm_nothing():
    family = ProblemFamily("grid", [20], preset="two-blobs")
    found = on_a_made_up_clock(family, lambda _, s: 1 - 0.5 * (s.c_t == 4))
    assert (found.confirmed, found.confirmed_on) == (False, ())
    assert "Other seeds give the same problems" in found.message


def test_a_list_is_split_and_a_short_list_is_refused():
    problems = [FAMILY.problem(20, seed) for seed in range(9)]
    found = on_a_made_up_clock(problems, lambda _, s: 1 - 0.5 * (s.c_t == 4))
    assert (found.confirmed, len(found.searched_on), len(found.confirmed_on)) == (True, 3, 6)
    assert not set(found.searched_on) & set(found.confirmed_on)
    with pytest.raises(InputError, match="takes 7 or more"):
        recommend(problems[:6])


def test_one_new_failure_outweighs_any_gain_in_time():
    confirmed, message = compare_on_new_problems([1] * 12, [0.1] * 11 + [math.inf])
    assert (confirmed, "failed on 1 that the defaults certify" in message) == (False, True)


def test_the_published_method_gets_settings_that_certify_new_problems():
    family = ProblemFamily("delaunay", [20], 1, "random")
    found = recommend(family, Settings(method="published", max_iterations=15), budget=999)
    assert (found.confirmed, found.settings.method) == (True, "published")
    assert found.candidate_seconds.count(math.inf) < found.default_seconds.count(math.inf)
    assert "budget ran out" in recommend(family, budget=1e-9).message
