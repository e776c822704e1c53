"""A small temporary file through which a browser fetches the response curves as they fill in.

A fragment that polls would be simpler. But when its rerun arrives just as a page run ends,
Streamlit drops the rest of that page run's output, and with it the answer to a click. Each poll
would also cost a script run.
"""

import json
import secrets
import tempfile
import weakref
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any


@cache
def _folder() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="psipm-curves-", ignore_cleanup_errors=True)


class CurveFile:
    """One visitor's file. Its name cannot be guessed, and it is removed with this object."""

    def __init__(self) -> None:
        self.path = Path(_folder().name, f"{secrets.token_hex(16)}.json")
        weakref.finalize(self, _remove, self.path)

    def write(self, curves: dict[str, Any]) -> None:
        """A browser that reads a half-written file tries again."""
        self.path.parent.mkdir(mode=0o700, exist_ok=True)  # the system may have cleaned it away
        self.path.write_text(json.dumps(curves), "utf-8")


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
