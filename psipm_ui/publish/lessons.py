"""Solve the positions of a lesson's step beforehand, and store the view of each."""

import itertools
from collections import deque
from collections.abc import Iterator
from typing import Any

from psipm_ui.learn.facts import Run
from psipm_ui.learn.lesson import ROUTE
from psipm_ui.learn.position import Position
from psipm_ui.learn.view import pack_view
from psipm_ui.player.stored_runs import earlier_run, with_fewer_frames
from psipm_ui.publish.files import SiteFiles
from psipm_ui.workspace.outcome import Outcome

# The page tells a student who goes beyond these limits that only the app can show the position.
MAX_SETTINGS = 40  # combinations of one step's controls
MAX_ROUTES = 300  # ways to have routed the mass so far, for one step
RUN_BYTES = 400_000  # for the iterates of one run, before compression
MAX_FRAMES = 100


def store_step(start: Position, files: SiteFiles) -> list[dict[str, Any]]:
    """Store the views of a step. Return the choices of each, with the name that it is under."""
    solved: dict[frozenset[Any], tuple[Run, Outcome]] = {}
    views = []
    for position in _positions(start):
        key = frozenset(position.problem_values.items())
        if key not in solved:
            run = Run.warmed_up(position.scenario)
            first = solved[frozenset()][0] if key else None
            is_comparable = first and first.scenario.first_graph is run.scenario.first_graph
            previous = (
                earlier_run(first.scenario, first.result) if first and is_comparable else None
            )
            shown = with_fewer_frames(run.scenario, run.result, RUN_BYTES, MAX_FRAMES)
            solved[key] = run, Outcome(run.scenario, shown, previous=previous)
        run, outcome = solved[key]
        name = files.store(pack_view(position, outcome, run))
        views.append({"choices": position.choices, "name": name})
    return views


def _positions(start: Position) -> list[Position]:
    """The start, the question's own change, and then the positions with the fewest changes."""
    settings = sorted(start.every_setting(), key=lambda each: len(each.changed))[:MAX_SETTINGS]
    positions = [start, start.experiment, *settings]
    if start.routing:
        moves = start.experiment.changed.get(ROUTE, "").split()
        for count in range(len(moves)):  # for Undo
            positions.append(start.experiment.with_values({ROUTE: " ".join(moves[:count])}))
        positions += itertools.islice(_routes(positions), MAX_ROUTES)
    return list({frozenset(each.changed.items()): each for each in positions}.values())


def _routes(starts: list[Position]) -> Iterator[Position]:
    """Every position that moves by hand can reach from `starts`, those with fewer moves first."""
    waiting, seen = deque(starts), {frozenset(each.changed.items()) for each in starts}
    while waiting:
        position = waiting.popleft()
        routing = position.routing
        for route in [routing.to(node).names for node in routing.new_choices] if routing else ():
            moved = position.with_values({ROUTE: route})
            if (key := frozenset(moved.changed.items())) not in seen:
                seen.add(key)
                waiting.append(moved)
                yield moved
