"""Read uploaded files in a process of their own, so that no file can harm the server.

This module is also the script of that process.
"""

import pickle
import sys
import threading
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from psipm_core.errors import InputError, warnings_in_errors
from psipm_core.files.assembly.assemble import assemble
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import FileLimits, InputFile
from psipm_core.files.input.isolation import run_isolated
from psipm_core.files.reading import read_files
from psipm_core.files.tables.contents import Contents
from psipm_core.graphs.mass import Mass
from psipm_core.messages import Message, as_message
from psipm_core.scenario import Scenario

Uploads = Mapping[str, tuple[str, bytes]]  # by the argument of `read_graph`: the name and content

BASE_SECONDS, BYTES_PER_SECOND = 30, 2**20
BASE_MEMORY, MEMORY_PER_BYTE = 2**30, 16
_SLOTS = threading.BoundedSemaphore(2)  # so that many uploads at once cannot use up the memory


@dataclass(frozen=True)
class Columns:
    """What a user can choose from in the files."""

    edge: tuple[str, ...] = ()
    fixed_ends: tuple[str, ...] = ()  # the columns of the ends, if the format fixes them
    node: tuple[str, ...] = ()
    node_id: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()


@dataclass(frozen=True)
class Reading:
    """A scenario, or else the error. The columns may be known even after an error."""

    scenario: Scenario | None = None
    error: Message | None = None
    columns: Columns | None = None
    is_saved_scenario: bool = False


def read_isolated(uploads: Uploads, choices: Choices, limits: FileLimits) -> Reading:
    """Read as `read_graph` does. A crash, or too much time or memory, gives an error as result."""
    size = sum(limits.max_unpacked_size(len(data)) for _, data in uploads.values())
    try:
        with _SLOTS:
            output = run_isolated(
                Path(__file__),
                pickle.dumps((dict(uploads), choices, limits)),
                uploads["graph"][0],
                seconds=BASE_SECONDS + size / BYTES_PER_SECOND,
                memory=BASE_MEMORY + MEMORY_PER_BYTE * size,
            )
    except InputError as error:
        return Reading(error=as_message(error))
    reading: Reading = pickle.loads(output)
    if (scenario := reading.scenario) is None:
        return reading
    mass = Mass(
        scenario.mass.source, scenario.mass.sink
    )  # its stored hash is for the other process
    return replace(reading, scenario=replace(scenario, mass=mass))


def read_uploads(uploads: Uploads, choices: Choices, limits: FileLimits) -> Reading:
    """The work that `read_isolated` does, but in this process."""
    columns = None
    try:
        files = {role: InputFile(*file, limits, choices.encoding) for role, file in uploads.items()}
        with warnings_in_errors(files["graph"].warnings):
            found = read_files(files, choices)
            if isinstance(found, Scenario):
                return Reading(found, is_saved_scenario=True)
            columns = _columns_of(found)
            return Reading(assemble(found, choices), columns=columns)
    except InputError as error:
        return Reading(error=as_message(error), columns=columns)


def _columns_of(contents: Contents) -> Columns:
    tables = [table for table in (contents.nodes, contents.extra_nodes) if table is not None]
    # The ends of streets come from their lines, but the file's own columns can replace them.
    derived = contents.ends or () if contents.lines is not None else ()
    return Columns(
        edge=tuple(name for name in contents.edges.columns if name not in derived),
        fixed_ends=() if derived else contents.ends or (),
        node=tuple({name: None for table in tables for name in table.columns if name != "id"}),
        node_id=tuple(tables[-1].columns) if tables else (),
        sheets=contents.sheets,
    )


if __name__ == "__main__":
    # Import this module by its name, so that the server can find the pickled classes.
    from psipm_core.files import isolated_reading

    sys.stdout.buffer.write(
        pickle.dumps(isolated_reading.read_uploads(*pickle.load(sys.stdin.buffer)))
    )
