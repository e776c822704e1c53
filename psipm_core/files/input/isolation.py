"""Run a reader in a process of its own, so that a crash or an endless loop costs only that file."""

import os
import subprocess
import sys
from pathlib import Path

from psipm_core.errors import InputError

OUT_OF_MEMORY = 3  # the exit status of a reader that reached its memory limit

# The child sets its own limits before it runs the script. Windows has no `resource` module, and
# macOS refuses some limits; there the time limit of the parent still holds.
_LAUNCHER = f"""
import os, runpy, sys
script, seconds, memory = sys.argv[1:]
for name, limit in (("CORE", 0), ("CPU", 2 * int(seconds)), ("DATA", int(memory))):
    try:
        import resource
        resource.setrlimit(getattr(resource, "RLIMIT_" + name), (limit, limit))
    except (ImportError, ValueError, OSError):  # a ValueError means that it is lower already
        pass
try:
    runpy.run_path(script, run_name="__main__")
except MemoryError:
    os._exit({OUT_OF_MEMORY})
"""
# Thread pools and Arrow's own allocator reserve memory that they never use, which would count.
_ENVIRONMENT = {"OPENBLAS_NUM_THREADS": "1", "ARROW_DEFAULT_MEMORY_POOL": "system"}


def run_isolated(script: Path, data: bytes, name: str, *, seconds: float, memory: int) -> bytes:
    """Run `script` with `data` on its standard input, and return its standard output.

    Raises:
        InputError: If the script fails, or takes more than `seconds` or `memory` bytes. The
            message starts with `name`, and quotes the last line of the script's standard error.
    """
    command = [
        sys.executable,
        "-P",
        "-c",
        _LAUNCHER,
        str(script),
        str(int(seconds) + 1),
        str(memory),
    ]
    try:
        child = subprocess.run(
            command, input=data, capture_output=True, timeout=seconds, env=os.environ | _ENVIRONMENT
        )
    except subprocess.TimeoutExpired:
        raise InputError(f"{name}: reading it was stopped after {seconds:.0f} seconds.") from None
    if child.returncode == OUT_OF_MEMORY:
        raise InputError(f"{name}: reading it needs more than {memory >> 20:,} MB of memory.")
    if child.returncode:
        lines = child.stderr.decode(errors="replace").strip().splitlines()
        cause = lines[-1][:150] if lines else "the reader crashed, so the file may be damaged"
        raise InputError(f"{name}: it cannot be read ({cause}).")
    return child.stdout
