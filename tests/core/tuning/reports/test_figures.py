import csv
import math
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

from psipm_core import (
    InputError,
    Instance,
    ProblemFamily,
    Settings,
    Status,
    Trial,
    summarize,
    sweep,
    write_figure,
)
from psipm_core.tuning.reports.summary import fit_growth, varied_axes
from psipm_core.tuning.reports.views import VIEWS, describe
from psipm_core.tuning.strategies import STRATEGY_TITLES
from psipm_core.tuning.sweeping import grid


def run(seconds, status="optimal", size=100, seed=1, **settings):
    answered = status in ("optimal", "inaccurate")
    return Trial(
        settings=Settings(method="manual", **settings),
        status=Status(status),
        message="",
        cost=1.0 if answered else None,
        error=3e-7 if answered else None,
        iterations=10,
        cg_steps=0,
        factor_nonzeros=500,
        edges_kept=50,
        seconds=seconds,
        instance=Instance(family="grid", size=size, seed=seed, nodes=size, arcs=4 * size),
    )


def test_a_quick_failure_raises_the_median_and_is_never_dropped():
    (cell,) = summarize([run(1), run(3), run(0.01, "stalled")], "seconds")
    assert (cell.median, cell.low, cell.high, cell.certified, cell.runs) == (3, 1, math.inf, 2, 3)
    assert summarize([run(1), run(0.01, "stalled")], "seconds")[0].median == math.inf


def test_an_inaccurate_run_shows_its_work_and_its_error_and_is_not_the_minimum():
    trials = [run(1, "inaccurate", c_t=0), run(2, c_t=4), run(3, c_t=9), run(0, "stalled", c_t=40)]
    cells = describe(trials, "heat-map", "iterations").cells
    assert [cell[:2] for cell in cells[::3]] == [("10", "inaccurate\nerror 3e-7"), ("stalled", "")]
    assert describe(trials, "trade-off", "seconds").panels[-1].minimum.value == 4


def test_the_interval_of_an_exponent_holds_the_true_one_95_times_in_100():
    random, hits = np.random.RandomState(0), 0
    for _ in range(300):
        sizes = (100, 300, 900) * 2
        trials = [run(n**1.5 * random.lognormal(0, 0.2), size=n) for n in sizes]
        fit = fit_growth(trials, "seconds")
        hits += abs(fit.exponent - 1.5) < fit.margin
    assert 276 <= hits <= 294
    assert fit_growth(trials, "iterations")[:2] == pytest.approx((0, 0), abs=1e-9)


def test_a_size_with_a_failure_is_left_out_of_the_fit_whole():
    trials = [run(n**2, size=n) for n in (10, 10, 20)] + [run(1, size=40), run(1, "stalled", 40)]
    fit = fit_growth(trials, "seconds")
    assert (fit.exponent, fit.high) == (pytest.approx(2), 80)
    assert fit_growth(trials[1:], "seconds") is None


def test_strategies_are_one_axis_and_an_ordinary_grid_is_not():
    names = list(STRATEGY_TITLES)
    assert varied_axes(grid({"strategy": names}, Settings())) == {"strategy": names}
    axes = {"method": ["automatic", "published"], "c_t": [0, 4]}
    assert varied_axes(grid(axes, Settings())) == axes


@pytest.fixture(scope="module")
def trials():
    axes = {"c_t": [0, 4], "max_iterations": [1, 50]}
    return sweep(ProblemFamily("grid", [20, 50], 2), axes, Settings(method="manual", rho=1e-3))


@pytest.mark.parametrize("view", VIEWS)
def test_a_figure_has_its_axes_and_settings_and_its_csv_has_the_medians(trials, view, tmp_path):
    write_figure(tmp_path / "figure.svg", trials, view)
    text = " ".join(ElementTree.parse(tmp_path / "figure.svg").getroot().itertext())
    for part in ("Iterations", "Cₜ", "Iteration limit", "Method = manual", "ρ = 1e-3", "seeds 1"):
        assert part in " ".join(text.split())
    write_figure(tmp_path / "figure.csv", trials, view)
    rows = csv.DictReader((tmp_path / "figure.csv").read_text("utf-8").splitlines())
    expected = [cell.median for cell in summarize(trials) if cell.size == 50 or view == "growth"]
    drawn = [float(row["median"]) for row in rows if row["quantity"] == "Iterations"]
    assert sorted(drawn) == sorted(expected)


def test_a_png_is_fit_for_print_even_if_every_run_failed_and_a_name_is_odd(tmp_path):
    about = Instance(file="$\\x$ <b> 道", nodes=3, arcs=4)
    failed = [replace(run(1, "stalled", rho=rho), instance=about) for rho in (1, 2)]
    write_figure(tmp_path / "figure.PNG", failed, metric="error")
    with Image.open(tmp_path / "figure.PNG") as image:
        assert (image.width, round(image.info["dpi"][0])) == (2100, 300)


@pytest.mark.parametrize(
    ("name", "view", "message"),
    [
        ("a.pdf", None, "must end in .svg"),
        ("a.svg", "growth", "two sizes"),
        ("a.svg", "trade-off", "varies Cₜ"),
        ("a.svg", "pie", "must be one of"),
        ("no/a.csv", None, "cannot be written"),
    ],
)
def test_a_figure_that_cannot_be_made_is_refused(tmp_path, name, view, message):
    with pytest.raises(InputError, match=message):
        write_figure(tmp_path / name, [run(1, rho=1), run(1, rho=2)], view)


@pytest.mark.parametrize(("slower", "noise"), [((1.5, 4), True), ((3, 4), False)])
def test_a_minimum_is_called_noise_only_if_its_range_overlaps_another(slower, noise):
    times = {0: (1, 2), 4: slower}
    trials = [run(t, seed=i, c_t=c_t) for c_t in times for i, t in enumerate(times[c_t])]
    assert ("may be noise" in describe(trials, "trade-off", "seconds").caption) == noise


def test_a_cell_whose_runs_agree_shows_no_range():
    trials = [run(1, seed=seed, rho=rho) for seed in (1, 2) for rho in (1, 2)]
    assert describe(trials, "heat-map", "iterations").cells[0].detail == "2/2 certified"


def test_long_legends_stay_inside_the_image(tmp_path):
    trials = [
        run(size * rho, size=size, rho=rho, linear_solver=solver)
        for size in (100, 200, 400)
        for rho in (1e-8, 1)
        for solver in ("cholesky", "pcg-approx")
    ]
    write_figure(tmp_path / "growth.png", trials, "growth")
    with Image.open(tmp_path / "growth.png") as image:
        assert np.asarray(image.convert("L"))[:, -5:].min() == 255
