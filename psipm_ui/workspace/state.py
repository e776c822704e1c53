"""The `Workspace`: one visitor's scenario, with its undo history, selection and outcome."""

import threading
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, ClassVar, NamedTuple

from psipm_core import InputError
from psipm_core.files.samples import DEFAULT_SAMPLE, load_sample
from psipm_core.graphs.graph import Graph
from psipm_core.scenario import Scenario
from psipm_ui.workspace import url
from psipm_ui.workspace.activity import ACTIVITY
from psipm_ui.workspace.limits import current_limits, require_drawable
from psipm_ui.workspace.outcome import Outcome, start_outcome
from psipm_ui.workspace.session import session_value

MAX_UNDO_STEPS = 100
MAX_UNDO_SIZE = 3_000_000  # nodes and edges, over all the steps that can be undone
SOLVE_WAIT_SECONDS = 0.8  # a page waits this long for a solve, and then shows progress
BASELINE_WAIT_SECONDS = 10.0


class GraphItem(NamedTuple):
    """One node or one edge."""

    kind: str  # "node" or "edge"
    number: int


class Drag(NamedTuple):
    """A drag of a slider or of mass. All its changes together are one step for Undo."""

    name: str
    start: Scenario


def with_method(scenario: Scenario, method: str) -> Scenario:
    return replace(scenario, settings=replace(scenario.settings, method=method))


class Workspace:
    # The scenario of a visitor whose URL has none.
    initial_scenario: ClassVar[Scenario] = with_method(load_sample(DEFAULT_SAMPLE), "manual")

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.past: deque[Scenario] = deque(maxlen=MAX_UNDO_STEPS)
        self.future: list[Scenario] = []
        self.last_action = ("", 0)  # the id of the player that sent it, and its sequence number
        self.link_error = ""
        self._selected: tuple[Graph, GraphItem] | None = None
        self._outcome: Outcome | None = None
        self._drag: Drag | None = None  # the drag that made the current scenario, if any
        self._solved_drag: str | None = None  # the name of the drag that made the outcome
        # Streamlit can start a new run of the script while the previous one is still running.
        self.lock = threading.RLock()

    def open(self, scenario: Scenario) -> None:
        """Make `scenario` the current one, as one step that can be undone."""
        if scenario != self.scenario:
            if scenario.first_graph is not self.initial_scenario.graph:
                require_drawable(scenario.graph, current_limits().files.edges)
            self.past.append(self.scenario)
            self.future.clear()
            while len(self.past) > 5 and _size(self.past) > MAX_UNDO_SIZE:
                self.past.popleft()
            self.link_error = ""
            self.scenario, self._drag = scenario, None

    def drag(self, name: str, change: Callable[[Scenario], Scenario]) -> None:
        """Apply `change` to the scenario from before the drag `name`, replacing its last change."""
        drag = self._drag if self._drag and self._drag.name == name else Drag(name, self.scenario)
        scenario = change(drag.start)
        if self.scenario is not drag.start:
            self.scenario = self.past.pop()
        self.open(scenario)
        self._drag = drag

    def open_compared(self, scenario: Scenario, baseline: Scenario) -> None:
        """Open `scenario`, with the run of `baseline` as the previous run. Both must be small."""
        self.open(scenario)
        solved = start_outcome(baseline).wait(BASELINE_WAIT_SECONDS)
        with self.lock:
            self.forget_runs()
            self._outcome, self._drag = solved, None

    def change(self, **changes: Any) -> None:
        self.open(replace(self.scenario, **changes))

    def change_settings(self, **values: Any) -> None:
        self.change(settings=replace(self.scenario.settings, **values))

    def undo(self) -> None:
        if self.past:
            self.future.append(self.scenario)
            self.scenario, self._drag = self.past.pop(), None

    def redo(self) -> None:
        if self.future:
            self.past.append(self.scenario)
            self.scenario, self._drag = self.future.pop(), None

    def select(self, item: GraphItem | None) -> None:
        graph = self.scenario.graph
        known = item and 0 <= item.number < (graph.nodes if item.kind == "node" else graph.edges)
        self._selected = (graph, item) if item and known else None

    @property
    def selection(self) -> GraphItem | None:
        """The selected node or edge. It is cleared when nodes or edges are added or removed."""
        if self._selected is None:
            return None
        (then, item), now = self._selected, self.scenario.graph
        return item if then.ids is now.ids and then.edges == now.edges else None

    def outcome(self) -> Outcome:
        """The current scenario's outcome. If this starts a solve, wait briefly for it to finish."""
        with self.lock:
            known = self._outcome
            if known is None:
                self._outcome = start_outcome(self.scenario)
            elif known.scenario != self.scenario:
                mid_drag = bool(self._drag and self._drag.name == self._solved_drag)
                self._outcome = known.followed_by(self.scenario, mid_drag=mid_drag)
                self._solved_drag = self._drag.name if self._drag else None
            started = self._outcome
        if started and started is not known and started.task:
            started.task.done(SOLVE_WAIT_SECONDS)
        with self.lock:
            self._outcome = (self._outcome or start_outcome(self.scenario)).wait(0)
            return self._outcome

    def forget_runs(self) -> None:
        """Discard the outcome, so that the next one is not compared with earlier runs."""
        with self.lock:
            if self._outcome and self._outcome.task:
                self._outcome.task.cancel()
            self._outcome = None

    def solve_again(self) -> None:
        with self.lock:
            self._outcome = self._outcome and self._outcome.followed_by(self.scenario)


def _size(scenarios: Iterable[Scenario]) -> int:
    graphs = [scenario.graph for scenario in scenarios]
    return sum(graph.nodes for graph in graphs) + sum(graph.edges for graph in set(graphs))


def current_workspace() -> Workspace:
    """The visitor's workspace. It starts from the URL, and then keeps the URL up to date."""
    workspace = session_value("workspace", _first_workspace)
    ACTIVITY.note(workspace)
    # Leave the URL alone until the first edit, unless a change of page has cleared it.
    lost = workspace.scenario is not workspace.initial_scenario and not url.has_scenario()
    if workspace.past or workspace.future or lost:
        url.write_scenario(workspace.scenario)
    return workspace


def _first_workspace() -> Workspace:
    workspace = Workspace(Workspace.initial_scenario)
    try:
        workspace.open(url.read_scenario() or workspace.scenario)
    except InputError as error:
        workspace.link_error = f"The link could not be opened. {error}"
    workspace.past.clear()
    return workspace
