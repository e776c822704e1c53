"""The files of a site. They are collected in memory, and written only when all are ready."""

import hashlib
import json
from pathlib import Path

from psipm_core import InputError
from psipm_ui.player.standalone import encode

# Lists what was published, so that publishing again replaces those files and no others.
FILE_LIST = "psipm-files.json"


class SiteFiles(dict[str, bytes]):
    """The content of each file, by its path within the site."""

    @property
    def size(self) -> int:
        return sum(map(len, self.values()))

    def add_asset(self, stem: str, suffix: str, content: bytes) -> str:
        """Add a file and return its path, which changes with its content so no cache is stale."""
        path = f"assets/{stem}-{_digest(content)}{suffix}"
        self[path] = content
        return path

    def store(self, data: bytes) -> str:
        """Add data for `web/data/stored.js` to load, and return its name."""
        name = _digest(data)
        self[f"runs/{name}.js"] = f'document.currentScript.stored="{encode(data)}";'.encode()
        return name

    def write(self, folder: Path) -> None:
        earlier = published_files(folder)
        if taken := sorted(p for p in self.keys() - earlier if (folder / p).exists()):
            raise InputError(f"{folder / taken[0]} was not made by psipm. Move it, and try again.")
        try:
            folder.mkdir(parents=True, exist_ok=True)
            # Both sets are listed first, so that an interrupted run can be repeated.
            _write_list(folder, earlier | self.keys())
            for path, content in self.items():
                (folder / path).parent.mkdir(exist_ok=True)
                (folder / path).unlink(missing_ok=True)  # never write through a link
                (folder / path).write_bytes(content)
            for path in earlier - self.keys():
                (folder / path).unlink()
            _write_list(folder, set(self))
        except OSError as error:
            raise InputError(f"Cannot write to {folder}: {error.strerror}.") from None


def published_files(folder: Path) -> set[str]:
    """The files of an earlier site in `folder`. Raises `InputError` if it holds something else."""
    try:
        if not folder.exists() or not any(folder.iterdir()):
            return set()
    except OSError as error:
        raise InputError(f"Cannot use {folder} as a folder: {error.strerror}.") from None
    try:
        listed = set(json.loads((folder / FILE_LIST).read_bytes())["files"])
    except (OSError, ValueError, LookupError, TypeError):
        raise InputError(
            f"{folder} holds other files, and is left as it is. Give a new or empty folder."
        ) from None
    # Only what is really in the folder counts, so a damaged list cannot name a file outside it.
    present = (path for path in folder.rglob("*") if not path.is_dir())
    return listed & {path.relative_to(folder).as_posix() for path in present}


def _write_list(folder: Path, paths: set[str]) -> None:
    (folder / FILE_LIST).write_text(json.dumps({"files": sorted(paths)}, indent=0), "utf-8")


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]
