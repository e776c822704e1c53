"""The player of a lesson's step, with the step's view and figure."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from psipm_core.formatting import format_cost
from psipm_ui.learn.figures.registry import build_figure
from psipm_ui.learn.manual_routing import ManualRouting
from psipm_ui.learn.state import LearnState
from psipm_ui.player.component import show_player
from psipm_ui.player.frames import to_float32
from psipm_ui.player.geometry import Arrays
from psipm_ui.player.options import PlayerOptions
from psipm_ui.workspace.outcome import Outcome

_cached_figure = lru_cache(maxsize=32)(build_figure)


def show_step_player(state: LearnState, outcome: Outcome) -> None:
    step, run, routing = state.step, state.run_of(outcome), state.routing
    step_key = f"{state.name} {state.number}"
    header: dict[str, Any] = {
        "setting": step_key,
        "lineage": step_key,
        "canvas": False,
        "notice": "",
        "title": step.title,
        "exhibit": run and _cached_figure(step.figure, run),
    }
    options = PlayerOptions(
        tools=("pan",),
        views=tuple(dict.fromkeys((step.view, "flow"))),
        charts=step.figure == "charts",
        autoplay=False,
        header=header,
    )
    if routing:
        options, outcome = _with_manual_routing(options, routing, outcome)
    show_player(
        state.workspace, outcome, options, key="lesson player", on_route_click=state.extend_route
    )


def _with_manual_routing(
    options: PlayerOptions, routing: ManualRouting, outcome: Outcome
) -> tuple[PlayerOptions, Outcome]:
    """Show the student's routes instead of the solver's, which would reveal the answer."""
    header = options.header | {
        "title": f"Your cost = {format_cost(routing.cost)}",
        "status": "manual",
        "notice": routing.hint,
        "selection": None if routing.at is None else {"node": routing.at},
        "litScale": float(np.abs(routing.scenario.moved_mass.source).sum()),
    }
    arrays: Arrays = {"lit": to_float32(routing.net)}
    return replace(options, tools=("walk",), header=header, arrays=arrays), Outcome(
        outcome.scenario
    )
