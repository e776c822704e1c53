from dataclasses import replace

from psipm_core import load_sample
from psipm_core.graphs.mass import Mass
from psipm_ui.player.captions import graph_caption, why_waiting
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
