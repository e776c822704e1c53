"""Save one visitor's work after each change. Each graph that they open gets a key of its own."""

import threading
from contextlib import suppress
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from psipm_core import InputError, Scenario
from psipm_core.graphs.graph import Graph
from psipm_ui.workspace.saving.store import Revision, WorkStore, current_store
from psipm_ui.workspace.session import session_value

MAX_FOREGROUND_EDGES = 20_000  # a larger graph is written on a thread, so the page need not wait
_WRITERS: dict[str, threading.Thread] = {}  # by key, for all visitors


@dataclass
class _File:
    key: str
    revision: Revision | None = None  # as this visitor last wrote or read it
    waiting: Scenario | None = None  # the latest change that is not written yet
    writing: bool = False


class Autosave:
    def __init__(self, store: WorkStore) -> None:
        self.store = store
        self.key: str | None = None  # of the work that is open, if it is saved
        self.error = ""  # why the last save failed
        self._scenario: Scenario | None = None
        self._files: WeakKeyDictionary[Graph, _File] = WeakKeyDictionary()  # by unedited graph
        self._created: list[str] = []
        self._lock = threading.RLock()

    def load(self, key: str) -> Scenario:
        """Read saved work. Later changes to it are saved under the same key."""
        if writer := _WRITERS.get(key):
            writer.join()
        revision, scenario = self.store.revision(key), self.store.load(key)
        with self._lock:
            self._files[scenario.first_graph] = _File(key, revision)
            self._scenario, self.key, self.error = scenario, key, ""
        return scenario

    def save(self, scenario: Scenario) -> str | None:
        """Save `scenario` if it has changed. Return its key, or None if it has no file."""
        with self._lock:
            if scenario is not self._scenario:
                file = self._file_for(scenario.first_graph)
                self._scenario, self.key, file.waiting = scenario, file.key, scenario
                if not file.writing:
                    self._start_writing(file, large=scenario.graph.edges > MAX_FOREGROUND_EDGES)
            return self.key

    def not_needed(self, scenario: Scenario) -> None:
        """A link holds `scenario`. Any earlier file for its graph stays as it is."""
        with self._lock:
            self._files.pop(scenario.first_graph, None)
            self._scenario, self.key, self.error = None, None, ""

    def delete(self, key: str) -> None:
        """Delete saved work. If it is open, the next change saves it again."""
        if writer := _WRITERS.get(key):
            writer.join()
        self.store.delete(key)
        if key == self.key:
            self.key = None

    def _file_for(self, graph: Graph) -> _File:
        """Start a new file if another tab has changed this one, so that both versions are kept."""
        file = self._files.get(graph)
        if file and (file.writing or file.revision == self.store.revision(file.key)):
            return file
        file = self._files[graph] = _File(self.store.new_key())
        self._created.append(file.key)
        if len(self._created) > self.store.max_per_visitor:
            with suppress(InputError):
                self.store.delete(self._created.pop(0))
        return file

    def _start_writing(self, file: _File, *, large: bool) -> None:
        file.writing = True
        if large:
            # It is not a daemon, so the server finishes the save before it exits.
            _WRITERS[file.key] = threading.Thread(target=self._write, args=(file,), daemon=False)
            _WRITERS[file.key].start()
        else:
            self._write(file)

    def _write(self, file: _File) -> None:
        """Write until no change is waiting. Of several quick changes, only the last is written."""
        while True:
            with self._lock:
                scenario, file.waiting = file.waiting, None
                if scenario is None:
                    file.writing = False
                    _WRITERS.pop(file.key, None)
                    return
            try:
                self.store.save(file.key, scenario)
                file.revision, self.error = self.store.revision(file.key), ""
            except (InputError, MemoryError) as error:
                self.error = str(error) or "There is not enough memory."
                if file.revision is None and self.key == file.key:
                    self.key = None


def current_autosave() -> Autosave:
    return session_value("autosave", _first_autosave)


def _first_autosave() -> Autosave:
    store = current_store()
    store.remove_expired()
    return Autosave(store)
