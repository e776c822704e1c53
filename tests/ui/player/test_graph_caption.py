from dataclasses import replace

import pytest

from psipm_core import Settings, generate, load_sample, solve
from psipm_core.graphs.mass import Mass
from psipm_ui.player.captions import graph_caption, iteration_captions, why_waiting
from psipm_ui.workspace.outcome import start_outcome
from tests.core.files.helpers import read


def test_the_caption_beside_the_cost_counts_the_warnings_about_the_file():
    assert graph_caption(read("from,to\nAyr,Bath\nBath,Cork")) == "3 nodes, 2 edges."
    assert graph_caption(read("from,to\nAyr,Bath\nbath,Cork")).endswith("read with 1 warning.")


def test_the_caption_names_a_view_only_where_the_player_has_it():
    terrain = load_sample("terrain")
    assert "Newton matrix view" in graph_caption(terrain, ("flow", "matrix"))
    assert "Newton matrix" not in graph_caption(terrain, ("flow", "proof"))


def test_the_status_says_why_there_is_no_run():
    four = replace(load_sample("four-nodes"), normalize=False)
    for sink, reason in (([0, 0, 0, 0], "waiting for mass"), ([0, 0, 0, 3], "totals differ")):
        outcome = start_outcome(replace(four, mass=Mass([2, 0, 0, 0], sink)))
        assert why_waiting(outcome) == reason


@pytest.mark.parametrize(
    ("size", "changes", "is_ignored"),
    [(8000, {}, True), (8000, {"c_t": 4}, False), (100, {}, False)],
)
def test_a_step_says_when_the_default_c_t_is_ignored(size, changes, is_ignored):
    settings = Settings(max_iterations=2, **changes)
    scenario = replace(generate("grid", size, "random"), settings=settings)
    result = solve(scenario.problem(), settings)
    assert ("ignores the default Cₜ" in iteration_captions(scenario, result)[1]) == is_ignored
    if is_ignored:
        assert result.history[1].arcs_kept == result.history[0].arcs_kept
