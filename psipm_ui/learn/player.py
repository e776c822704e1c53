"""A step's player."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from psipm_core.formatting import figure
from psipm_ui.learn.figures.registry import exhibit_for
from psipm_ui.learn.manual_routing import Walk
from psipm_ui.learn.state import Reader
from psipm_ui.player.component import show_player
from psipm_ui.player.frames import drawable
from psipm_ui.player.geometry import Arrays
from psipm_ui.player.options import Staging
from psipm_ui.workspace.outcome import Outcome

_exhibit_for = lru_cache(maxsize=32)(exhibit_for)


def show_step_player(reader: Reader, outcome: Outcome) -> None:
    step, run, walk = reader.step, reader.run_of(outcome), reader.walk
    place = f"{reader.name} {reader.number}"
    header: dict[str, Any] = {
        "setting": place,
        "lineage": place,
        "canvas": False,
        "notice": "",
        "title": step.title,
        "exhibit": run and _exhibit_for(step.figure, run),
    }
    staging = Staging(
        tools=("pan",),
        views=tuple(dict.fromkeys((step.view, "flow"))),
        charts=step.figure == "charts",
        autoplay=False,
        header=header,
    )
    if walk:
        staging, outcome = _by_hand(staging, walk, outcome)
    show_player(reader.workspace, outcome, staging, key="lesson player", on_walk=reader.walk_to)


def _by_hand(staging: Staging, walk: Walk, outcome: Outcome) -> tuple[Staging, Outcome]:
    """The student's routes stand in for the solver's, which would give the answer away."""
    header = staging.header | {
        "title": f"Your cost = {figure(walk.cost)}",
        "status": "manual",
        "notice": walk.hint,
        "selection": None if walk.at is None else {"node": walk.at},
        "litScale": float(np.abs(walk.scenario.moved_mass.source).sum()),
    }
    arrays: Arrays = {"lit": drawable(walk.net)}
    return replace(staging, tools=("walk",), header=header, arrays=arrays), Outcome(
        outcome.scenario
    )
