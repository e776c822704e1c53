from dataclasses import replace

from psipm_core import Settings, load_sample, sweep
from psipm_ui.tune.compare import comparison_table
from psipm_ui.tune.state import SweepOptions
from psipm_ui.tune.sweep_charts import heat_map
from psipm_ui.workspace.outcome import start_outcome

FOUR = load_sample("four-nodes")


def test_a_failed_run_is_named_and_takes_no_part_in_the_colours():
    options = SweepOptions(across="delta", down=None, points=3)
    trials = sweep(
        load_sample("terrain").problem(), options.axes, Settings(method="manual", max_iterations=30)
    )
    cells = heat_map(options, {t.settings: t for t in trials}, trials[0].settings)["cells"]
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
