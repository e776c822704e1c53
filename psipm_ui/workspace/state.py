"""One visitor's work: the scenario, its undo history and its outcome."""

import threading
from collections import deque
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, ClassVar, NamedTuple

from psipm_core import InputError
from psipm_core.files.samples import OPENING, load_sample
from psipm_core.graphs.graph import Graph
from psipm_core.scenario import Scenario
from psipm_ui.workspace import url
from psipm_ui.workspace.limits import allowance, require_drawable
from psipm_ui.workspace.outcome import Outcome, begin
from psipm_ui.workspace.session import kept

UNDO_DEPTH = 100
UNDO_SIZE = 3_000_000  # nodes and edges, over all the steps that can be undone
PATIENCE = 0.8  # seconds that a page waits for a solve before it shows progress instead


class Thing(NamedTuple):
    kind: str  # "node" or "edge"
    number: int


class Workspace:
    opening: ClassVar[Scenario] = load_sample(OPENING)  # for a visitor who brings no link

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.past: deque[Scenario] = deque(maxlen=UNDO_DEPTH)
        self.future: list[Scenario] = []
        self.last_stroke = ("", 0)  # the player that sent it, and its number there
        self.link_fault = ""
        self._selected: tuple[Graph, Thing] | None = None
        self._outcome: Outcome | None = None
        # A script run that has been superseded can still be going when the next one starts.
        self.lock = threading.RLock()

    def open(self, scenario: Scenario) -> None:
        """Go to `scenario`, as one step that can be undone."""
        if scenario != self.scenario:
            if scenario.first_graph is not self.opening.graph:
                require_drawable(scenario.graph, allowance().files.edges)
            self.past.append(self.scenario)
            self.future.clear()
            while len(self.past) > 5 and _size(self.past) > UNDO_SIZE:
                self.past.popleft()
            self.link_fault = ""
            self.scenario = scenario

    def change(self, **changes: Any) -> None:
        self.open(replace(self.scenario, **changes))

    def undo(self) -> None:
        if self.past:
            self.future.append(self.scenario)
            self.scenario = self.past.pop()

    def redo(self) -> None:
        if self.future:
            self.past.append(self.scenario)
            self.scenario = self.future.pop()

    def select(self, thing: Thing | None) -> None:
        graph = self.scenario.graph
        known = thing and 0 <= thing.number < (graph.nodes if thing.kind == "node" else graph.edges)
        self._selected = (graph, thing) if thing and known else None

    @property
    def selection(self) -> Thing | None:
        """It lasts while the graph keeps its nodes and edges."""
        if self._selected is None:
            return None
        (then, thing), now = self._selected, self.scenario.graph
        return thing if then.ids is now.ids and then.edges == now.edges else None

    def outcome(self) -> Outcome:
        """The scenario's outcome. A new solve is given a moment to finish."""
        with self.lock:
            known = self._outcome
            if known is None:
                self._outcome = begin(self.scenario)
            elif known.scenario != self.scenario:
                self._outcome = known.followed_by(self.scenario)
            started = self._outcome
        if started and started is not known and started.job:
            started.job.done(PATIENCE)
        with self.lock:
            self._outcome = (self._outcome or begin(self.scenario)).awaited(0)
            return self._outcome

    def forget_runs(self) -> None:
        """The next outcome is not to be compared with any before it."""
        with self.lock:
            if self._outcome and self._outcome.job:
                self._outcome.job.cancel()
            self._outcome = None

    def solve_again(self) -> None:
        with self.lock:
            self._outcome = self._outcome and self._outcome.followed_by(self.scenario)


def _size(scenarios: Iterable[Scenario]) -> int:
    graphs = [scenario.graph for scenario in scenarios]
    return sum(graph.nodes for graph in graphs) + sum(graph.edges for graph in set(graphs))


def current_workspace() -> Workspace:
    """The visitor's workspace, which starts from the address and then keeps it up to date."""
    workspace = kept("workspace", _first_workspace)
    # Until the first edit the address stays as it came, unless a change of page has emptied it.
    lost = workspace.scenario is not workspace.opening and not url.names_a_scenario()
    if workspace.past or workspace.future or lost:
        url.follow(workspace.scenario)
    return workspace


def _first_workspace() -> Workspace:
    workspace = Workspace(Workspace.opening)
    try:
        workspace.open(url.scenario_in_address() or workspace.scenario)
    except InputError as error:
        workspace.link_fault = f"The link could not be opened. {error}"
    workspace.past.clear()
    return workspace
