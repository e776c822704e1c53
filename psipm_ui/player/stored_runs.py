"""Solve the runs along the sliders beforehand, for a page that has no server.

`web/data/stored-runs.js` plays them. One slider at a time leaves the scenario's own settings.
"""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from psipm_core import Result, Scenario, Settings, Status
from psipm_ui.player.options import PlayerOptions
from psipm_ui.player.payload import pack
from psipm_ui.player.slider_data import slider_data
from psipm_ui.sliders.response import response_curves, runs_needed
from psipm_ui.sliders.stops import SLIDERS, stops
from psipm_ui.sliders.summary import RunSummary
from psipm_ui.workspace.outcome import EarlierRun, Outcome
from psipm_ui.workspace.queues import LONG_QUEUE, StoppedError, solve_queued

MAX_FRAMES = 25  # of a run at a slider's stop; the player interpolates between them
_NOTHING_TO_TUNE = (Status.INFEASIBLE, Status.UNBOUNDED, Status.CANCELLED)
_VIEWS = ("flow", "matrix", "potentials", "imbalance")


@dataclass(frozen=True)
class Budget:
    """What a page may spend on its sliders."""

    edges: int  # a larger graph gets no sliders
    frame_bytes: int  # for all the runs together, before compression
    seconds: float  # stops that are not solved by then are left out


@dataclass
class StoredRuns:
    note: str  # tells the reader what the page holds
    # Each run's method and slider values, and its payload. The scenario's own run is first.
    runs: list[tuple[dict[str, Any], bytes]]
    curves: dict[str, Any] = field(default_factory=dict)  # the response curves of each method

    def contents(self, store: Callable[[bytes], str]) -> dict[str, Any]:
        """The list that the page reads. `store` keeps a payload, and returns its name."""
        runs = [{"values": values, "name": store(payload)} for values, payload in self.runs]
        return {"runs": runs, "curves": self.curves}


def stored_runs(
    outcome: Outcome, budget: Budget, on_progress: Callable[[int, int], None] | None = None
) -> StoredRuns:
    """The run of `outcome`, and those along its sliders. `on_progress` gets two counts of runs."""
    scenario, result = outcome.scenario, outcome.result
    if result is None or result.status in _NOTHING_TO_TUNE:
        return _one_run(outcome, "There is no answer for the sliders to change")
    if max(scenario.graph.edges, scenario.graph.nodes) > budget.edges:
        return _one_run(outcome, f"The graph has over {budget.edges:,} edges or nodes")
    # The automatic method corrects the sliders, so the player offers to switch to the manual one.
    starts = {scenario.settings.method: scenario.settings}
    if "automatic" in starts:
        starts["manual"] = replace(scenario.settings, method="manual")
    others = [each for start in starts.values() for each in _settings_to_store(start)[1:]]
    wanted = [*starts.values(), *others]
    size = budget.frame_bytes // len(wanted)
    results = {
        scenario.settings: with_fewer_frames(scenario, result, 4 * size, len(result.history))
    }
    for settings, run in _solve_each(scenario, wanted[1:], budget.seconds):
        results[settings] = with_fewer_frames(scenario, run, size)
        if on_progress:
            on_progress(len(results), len(wanted))
    if len(results) == 1:
        return _one_run(outcome, "Other settings took too long to solve")

    note = (
        f"This page holds {len(results)} real runs, solved beforehand. One slider moves at a time: "
        "the other two go back to their first values."
    )
    if len(results) < len(wanted):
        note += " Some stops took too long to solve, and are left out."
    summaries = {settings: RunSummary.of(run) for settings, run in results.items()}
    return StoredRuns(
        note,
        [
            (_values(each), _payload(scenario, each, starts[each.method], results))
            for each in results
        ],
        {method: response_curves(start, summaries.get) for method, start in starts.items()},
    )


def with_fewer_frames(
    scenario: Scenario, result: Result, size: int, most: int = MAX_FRAMES
) -> Result:
    """Keep evenly spaced iterates, with the first and last, that pack into about `size` bytes."""
    frame_size = 9 * scenario.graph.edges + 4 * scenario.graph.nodes
    count = min(max(2, size // frame_size), most, len(result.snapshots))
    kept = np.linspace(0, len(result.snapshots) - 1, count).round().astype(int)
    return replace(result, snapshots=tuple(result.snapshots[index] for index in kept))


def earlier_run(scenario: Scenario, result: Result) -> EarlierRun:
    return EarlierRun(scenario, RunSummary.of(result), result.history)


def _one_run(outcome: Outcome, reason: str) -> StoredRuns:
    return StoredRuns(
        f"{reason}, so this page holds one run and no sliders.", [({}, pack(outcome))]
    )


def _settings_to_store(start: Settings) -> list[Settings]:
    """`start`, then every second stop, the last and the default. The nearest come first."""
    values = {
        name: {*stops(name, Settings())[::2], stops(name, start)[-1]}
        | {getattr(Settings, name), getattr(start, name)}
        for name in SLIDERS
    }
    return [
        each
        for each in runs_needed(start)
        if all(getattr(each, name) in values[name] for name in SLIDERS)
    ]


def _solve_each(
    scenario: Scenario, wanted: list[Settings], seconds: float
) -> Iterator[tuple[Settings, Result]]:
    problem, deadline = scenario.problem(), time.monotonic() + seconds
    for settings in wanted:
        try:
            result = solve_queued(
                LONG_QUEUE, lambda: time.monotonic() >= deadline, problem, settings, snapshots=True
            )
        except StoppedError:
            return
        if result.status != Status.CANCELLED:
            yield settings, result


def _values(settings: Settings) -> dict[str, Any]:
    return {name: getattr(settings, name) for name in ("method", *SLIDERS)}


def _payload(
    scenario: Scenario, settings: Settings, start: Settings, results: dict[Settings, Result]
) -> bytes:
    """Pack one run, compared with the start of its method. Only stored runs are offered in it."""
    before = scenario.settings if settings == start else start
    previous = earlier_run(replace(scenario, settings=before), results[before])
    outcome = Outcome(
        replace(scenario, settings=settings),
        results[settings],
        previous=None if before == settings else previous,
    )
    sliders = slider_data(outcome)
    for item in sliders["items"]:
        offered = {getattr(each, item["name"]) for each in results if each.method == start.method}
        pairs = [
            pair for pair in zip(item["stops"], item["labels"], strict=True) if pair[0] in offered
        ]
        item["stops"], item["labels"] = zip(*pairs, strict=True)
    if (way_back := sliders["wayBack"]) and replace(settings, **way_back["values"]) not in results:
        sliders["wayBack"] = None
    return pack(outcome, PlayerOptions(views=_VIEWS, header={"sliders": sliders}))
