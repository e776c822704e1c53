"""A folder of saved work. Each piece of work is one scenario file, named by a random key."""

import json
import math
import os
import re
import secrets
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from platformdirs import user_data_path

from psipm_core import InputError, Scenario
from psipm_core.files.formats.nested.json_file import parse_json
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.stored.scenario_file import read_scenario, write_scenario
from psipm_core.files.stored.serialization import require_widget_ranges
from psipm_core.formatting import counted
from psipm_ui.workspace.limits import LOCAL_LIMITS, ROOM_LIMITS, current_limits

DATA_VARIABLE = "PSIPM_DATA"  # replaces the user's data folder
DAY = 86_400
Revision = tuple[int, int, int]


class Entry(NamedTuple):
    """What the list of recent work shows."""

    key: str
    title: str
    details: str
    saved_at: float


@dataclass(frozen=True)
class WorkStore:
    folder: Path
    shared: bool = False  # a shared store never lists its keys
    max_age: float = math.inf  # seconds since the last change
    max_bytes: float = math.inf  # of one file
    max_total_bytes: float = math.inf
    max_files: float = math.inf
    max_per_visitor: float = math.inf

    @staticmethod
    def new_key() -> str:
        return secrets.token_hex(16)

    def path(self, key: str) -> Path:
        if not re.fullmatch("[0-9a-f]{32}", key):
            raise InputError("The key of the saved work is damaged. It may have been cut short.")
        return self.folder / f"{key}.json"

    def revision(self, key: str) -> Revision | None:
        """A value that changes with each save. None if there is no such work."""
        with suppress(OSError):
            status = self.path(key).stat()
            return status.st_ino, status.st_mtime_ns, status.st_size
        return None

    def save(self, key: str, scenario: Scenario) -> None:
        """Replace the file in one step, so that a crash leaves the old version or the new one."""
        # The first line can be read without the rest. Readers of scenario files ignore it.
        summary = json.dumps({"title": scenario.graph.name[:80], "details": _details(scenario)})
        data = f'{{"summary": {summary},{write_scenario(scenario).removeprefix("{")}'.encode()
        try:
            self.folder.mkdir(0o700, parents=True, exist_ok=True)
            self._require_space(key, len(data))
            descriptor, temporary = tempfile.mkstemp(".part", dir=self.folder)
            try:
                with os.fdopen(descriptor, "wb") as file:
                    file.write(data)
                    file.flush()
                    os.fsync(file.fileno())
                Path(temporary).replace(self.path(key))
            finally:
                Path(temporary).unlink(missing_ok=True)
        except OSError as error:
            raise InputError(f"The data folder cannot be written ({error.strerror}).") from None

    def load(self, key: str) -> Scenario:
        self.remove_expired()
        try:
            data = self.path(key).read_bytes()
        except OSError:
            expiry = f", or was not changed for {self.max_age / DAY:g} days" if self.shared else ""
            raise InputError(
                f"There is no saved work at this address. Perhaps it was deleted{expiry}."
            ) from None
        try:
            file = InputFile("its file", data, LOCAL_LIMITS.files)
            scenario = read_scenario(file, parse_json(file))
            require_widget_ranges(scenario.settings)
        except InputError as error:
            raise InputError(f"The saved work is damaged: {error}") from None
        return scenario

    def delete(self, key: str) -> None:
        try:
            self.path(key).unlink(missing_ok=True)
        except OSError as error:
            raise InputError(f"The saved work cannot be deleted ({error.strerror}).") from None

    def recent(self, count: int) -> list[Entry]:
        """The work that was changed last. A file whose first line is damaged is left out."""
        entries: list[Entry] = []
        files = {} if self.shared else self._files("*.json")
        for path in sorted(files, key=lambda path: -files[path].st_mtime):
            with suppress(OSError, ValueError, LookupError, TypeError), path.open("rb") as file:
                summary = json.loads(file.readline(4000).rstrip(b",\r\n") + b"}")["summary"]
                title, details = str(summary["title"]), str(summary["details"])
                entries.append(
                    Entry(self.path(path.stem).stem, title, details, files[path].st_mtime)
                )
            if len(entries) == count:
                break
        return entries

    def remove_expired(self) -> None:
        """Remove work that is too old, and the temporary files that a crash left."""
        for pattern, age in (("*.json", self.max_age), ("*.part", DAY)):
            for path, status in self._files(pattern).items():
                if time.time() - status.st_mtime > age:
                    with suppress(OSError):
                        path.unlink()

    def _require_space(self, key: str, size: int) -> None:
        """A full store refuses new data. One visitor must not be able to remove another's work."""
        if size > self.max_bytes:
            raise InputError(f"It is larger than the {self.max_bytes / 2**20:g} MB allowed here.")
        self.remove_expired()
        others = [s.st_size for path, s in self._files("*.json").items() if path.stem != key]
        if len(others) >= self.max_files or sum(others) + size > self.max_total_bytes:
            raise InputError("This server has no space left for saved work.")

    def _files(self, pattern: str) -> dict[Path, os.stat_result]:
        files = {}
        with suppress(OSError):
            for path in self.folder.glob(pattern):
                with suppress(OSError):  # another visitor may just have replaced it
                    files[path] = path.stat()
        return files


def _details(scenario: Scenario) -> str:
    mass = scenario.mass
    counts = {
        "edge": scenario.graph.edges,
        "source": (mass.source > 0).sum(),
        "sink": (mass.sink > 0).sum(),
    }
    return ", ".join(counted(count, noun) for noun, count in counts.items())


def current_store() -> WorkStore:
    """The owner's store for a visitor at this computer, and else the separate store of the room."""
    data = Path(os.environ.get(DATA_VARIABLE) or user_data_path("psipm", appauthor=False))
    if current_limits() is LOCAL_LIMITS:
        return WorkStore(data / "work")
    return WorkStore(
        data / "room",
        shared=True,
        max_age=7 * DAY,
        max_bytes=ROOM_LIMITS.files.size,
        max_total_bytes=2**30,
        max_files=2000,
        max_per_visitor=5,
    )
