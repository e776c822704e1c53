"""Solve a demonstration and its baseline beforehand."""

from dataclasses import replace
from typing import Any

from psipm_ui.explore.demonstrations import Demonstration
from psipm_ui.explore.player import VIEWS
from psipm_ui.learn.facts import Run
from psipm_ui.player.options import PlayerOptions
from psipm_ui.player.payload import pack
from psipm_ui.player.stored_runs import earlier_run, with_fewer_frames
from psipm_ui.publish.files import SiteFiles
from psipm_ui.sliders.mechanism import mechanism_of
from psipm_ui.sliders.summary import RunSummary
from psipm_ui.sliders.what_changed import Side, what_changed
from psipm_ui.workspace.outcome import Outcome

RUN_BYTES = 800_000  # for the iterates of one run, before compression
MAX_FRAMES = 60


def store_demonstration(shown: Demonstration, files: SiteFiles) -> tuple[dict[str, Any], str]:
    """Return the contents of the demonstration's page, and the sentence on what it changes."""
    baseline = Run.of(shown.baseline)
    run = Run.of(replace(baseline.scenario, settings=shown.scenario.settings))
    mechanism = mechanism_of(run.scenario, run.result.iterations)
    options = PlayerOptions(
        views=VIEWS,
        header={
            "demonstration": {"watch": shown.watch, "view": shown.view, "charts": shown.charts},
            "mechanism": mechanism and mechanism.header,
        },
        arrays={"shades": mechanism.shades} if mechanism else {},
    )
    outcome = Outcome(
        run.scenario,
        with_fewer_frames(run.scenario, run.result, RUN_BYTES, MAX_FRAMES),
        previous=earlier_run(baseline.scenario, baseline.result),
    )
    contents = {"runs": [{"values": {}, "name": files.store(pack(outcome, options))}], "curves": {}}
    sides = (Side(each.scenario, RunSummary.of(each.result)) for each in (baseline, run))
    return contents, what_changed(*sides)
