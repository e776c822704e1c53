from dataclasses import replace

from psipm_core.files.samples import load_sample
from psipm_ui.player.plan_change import plan_change
from psipm_ui.workspace.outcome import start_outcome
from psipm_ui.workspace.state import Workspace

FOUR = load_sample("four-nodes")


def test_undo_and_redo_walk_the_changes():
    workspace = Workspace(FOUR)
    workspace.change(normalize=False)
    workspace.change(normalize=False)
    workspace.undo()
    assert (workspace.scenario, len(workspace.past)) == (FOUR, 0)
    workspace.redo()
    assert not workspace.scenario.normalize


def test_the_plan_before_outlasts_a_change_of_settings_and_a_failure():
    outcome = start_outcome(FOUR).wait(60)
    for edits in ([("close", 0), ("close", 1)], [("close", 2)]):
        outcome = outcome.followed_by(FOUR.edited(*edits)).wait(60)
    tuned = replace(outcome.scenario, settings=replace(FOUR.settings, rho=1))
    change = plan_change(outcome.followed_by(tuned).wait(60))
    assert change.summary == "0.5 (20%) more than before"
