from dataclasses import replace

from psipm_core import Settings, load_sample, sweep
from psipm_core.tuning.reports.views import heat_map
from psipm_core.tuning.reports.writing import figure_bytes
from psipm_ui.tune.compare import comparison_table, history_chart
from psipm_ui.tune.heat_map import heat_map_data
from psipm_ui.tune.options import VARIABLE, SweepOptions
from psipm_ui.workspace.outcome import start_outcome

FOUR = load_sample("four-nodes")


def test_a_failed_run_is_named_and_takes_no_part_in_the_colours():
    options = SweepOptions(across="delta", down="", points=3)
    trials = sweep(
        load_sample("terrain").problem(), options.axes, Settings(method="manual", max_iterations=30)
    )
    figure = heat_map(trials, options.axes, "iterations")
    cells = heat_map_data(figure, options.axes, {}, [True, False, False])["cells"]
    assert [cell["state"] for cell in cells] == ["done", "done", "failed"]
    assert (cells[2]["text"], cells[2]["shade"], cells[0]["current"]) == (
        "iteration limit",
        0,
        True,
    )


def test_a_comparison_lists_only_the_settings_that_differ():
    runs = {str(rho): replace(FOUR, settings=Settings(rho=rho, c_t=4)) for rho in (0.01, 1)}
    table = comparison_table({name: start_outcome(run).wait(60) for name, run in runs.items()})
    assert list(table.columns[:3]) == ["Run", "ρ", "Status"]


def test_a_comparison_has_one_column_for_the_method_and_one_for_the_time_limit():
    given = {"a": Settings(), "b": Settings(safeguards=False, time_limit=600)}
    runs = {name: start_outcome(replace(FOUR, settings=s)).wait(60) for name, s in given.items()}
    table = comparison_table(runs)
    assert list(table.columns[:4]) == ["Run", "Method", "Time limit", "Status"]
    assert table.iloc[:, 1:3].to_numpy().tolist() == [["Automatic", "none"], ["Published", "600 s"]]


def test_every_pair_of_settings_on_offer_gives_a_grid():
    for across in VARIABLE:
        for down in VARIABLE:
            options = SweepOptions(across=across, down=down, points=2)
            assert len(options.cells(Settings())) == len(heat_map([], options.axes, "error").cells)


def test_a_downloaded_comparison_states_each_runs_own_settings():
    runs = {f"Run {rho}": replace(FOUR, settings=Settings(rho=rho)) for rho in (1, 2)}
    chart = history_chart({name: start_outcome(run).wait(60) for name, run in runs.items()}, "mu")
    assert chart.caption.endswith("Run 1: ρ = 1. Run 2: ρ = 2.")
    assert b">Run 2</text>" in figure_bytes(chart, "svg")
