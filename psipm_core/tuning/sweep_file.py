"""Write a sweep as CSV, with a row for each run, and read it back to resume the sweep."""

import csv
import io
import os
import re
import shutil
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from psipm_core.errors import InputError
from psipm_core.result import Status
from psipm_core.settings import DECLARED, Settings, in_conflict, parse_value
from psipm_core.tuning.trial import Trial

VERSION = 2


def _optional(text: str) -> float | None:
    return float(text) if text else None


_FIGURES: dict[str, Callable[[str], Any]] = {
    "status": Status,
    "cost": _optional,
    "error": _optional,
    "iterations": int,
    "seconds": float,
    "cg_steps": int,
    "factor_nonzeros": int,
    "edges_kept": int,
    "message": str,
}
_PARSERS: dict[str, Callable[[str], Any]] = {
    **{name: partial(parse_value, name) for name in DECLARED},
    "time_limit": _optional,
    **_FIGURES,
}
_SETTINGS_1 = (
    *("rho", "delta", "c_t", "tol", "max_iterations", "safeguards", "linear_solver", "step_rule"),
    *("drop_tol", "tau_1", "sigma_r", "sigma", "sigma_bar", "gamma_low", "gamma_high", "c_inexact"),
)
_SETTINGS = {1: _SETTINGS_1, 2: (*_SETTINGS_1, "method", "time_limit")}  # by version
COLUMNS = {
    version: (*names, *_FIGURES, "problem", "version") for version, names in _SETTINGS.items()
}


# How spreadsheets write the two truth values, in English, German, French and Spanish.
_TRUTH = dict.fromkeys(("wahr", "vrai", "verdadero"), "true") | dict.fromkeys(
    ("falsch", "faux", "falso"), "false"
)


class _Dialect(NamedTuple):
    """How a file writes its cells. A spreadsheet that saves the file again may change this."""

    delimiter: str = ","
    decimal: str = "."

    @classmethod
    def of(cls, data: bytes) -> "_Dialect":
        found = re.search(rb"[,;\t|]", data)
        delimiter = found[0].decode() if found else ","
        first_values = _cells(b"".join(data.splitlines()[1:2]), delimiter)[:5]
        return cls(delimiter, "," if any("," in cell for cell in first_values) else ".")


_OWN_DIALECT = _Dialect()


def sweep_csv(trials: Iterable[Trial], fingerprint: str) -> str:
    return _line(COLUMNS[VERSION]) + "".join(
        _row(trial, fingerprint, VERSION, _OWN_DIALECT) for trial in trials
    )


class SweepFile:
    """A sweep's file, with the `trials` in it. A file of another problem is refused, unchanged.

    A file of an older version keeps its columns until a run is added that they cannot describe.
    """

    def __init__(self, path: str | os.PathLike[str], fingerprint: str) -> None:
        self._path, self._fingerprint = Path(path), fingerprint
        try:
            data = self._path.read_bytes() if self._path.exists() else b""
            self._dialect = _Dialect.of(data)
            self._version, self.trials, length = self._parse(data)
            with self._path.open("ab") as file:
                file.truncate(length)
                if not length:
                    file.write(_line(COLUMNS[VERSION]).encode())
                elif data[length - 1] not in b"\r\n":
                    file.write(b"\n")
        except OSError as error:
            raise InputError(f"{path}: cannot be used ({error.strerror}).") from None

    def append(self, trial: Trial) -> None:
        try:
            if not _can_hold(self._version, trial.settings):
                self._upgrade()
            with self._path.open("ab") as file:
                file.write(_row(trial, self._fingerprint, self._version, self._dialect).encode())
        except OSError as error:
            raise InputError(f"{self._path}: cannot be written ({error.strerror}).") from None
        self.trials.append(trial)

    def _upgrade(self) -> None:
        """Replace the file in one step, so that an interruption or a full disk loses no run."""
        target = self._path.resolve()
        upgraded = target.with_name(f"{target.name}.{os.getpid()}.tmp")
        try:
            upgraded.write_bytes(sweep_csv(self.trials, self._fingerprint).encode())
            shutil.copymode(target, upgraded)
            upgraded.replace(target)
        finally:
            upgraded.unlink(missing_ok=True)
        self._version, self._dialect = VERSION, _OWN_DIALECT

    def _parse(self, data: bytes) -> tuple[int, list[Trial], int]:
        """The version, the trials, and how many bytes to keep: the last row may be incomplete."""
        if any(_line(columns).encode().startswith(data) for columns in COLUMNS.values()):
            return VERSION, [], 0
        lines, trials = data.splitlines(keepends=True), list[Trial]()
        columns = tuple(_cells(lines[0], self._dialect.delimiter))
        version = next((number for number in COLUMNS if COLUMNS[number] == columns), None)
        if version is None:
            raise self._refusal(1, "these are not a sweep's columns")
        for number, line in enumerate(lines[1:], 2):
            if not any(cells := _cells(line, self._dialect.delimiter)):
                continue
            complete = len(cells) == len(columns) and cells[-1]
            if not complete and not line.endswith((b"\n", b"\r")):
                return version, trials, len(data) - len(line)
            if not complete:
                raise self._refusal(number, f"a row should have {len(columns)} values")
            trials.append(self._trial(dict(zip(columns, cells, strict=True)), version, number))
        return version, trials, len(data)

    def _trial(self, row: dict[str, str], version: int, line: int) -> Trial:
        if row["version"] != str(version):
            raise self._refusal(line, f"version {row['version'][:20]!r} needs another psipm")
        if row["problem"] != self._fingerprint:
            raise self._refusal(line, "this run was made on another graph or other mass")
        values: dict[str, Any] = {}
        for name in (*_SETTINGS[version], *_FIGURES):
            try:
                values[name] = _PARSERS[name](row[name] if name == "message" else _plain(row[name]))
            except ValueError:
                raise self._refusal(line, f"{name} cannot be {row[name][:40]!r}") from None
        stated = {name: values.pop(name) for name in _SETTINGS[version]}
        if in_conflict(stated.get("method"), stated["safeguards"]):
            raise self._refusal(line, "the method and safeguards columns disagree")
        try:
            return Trial(settings=Settings(**stated), **values)
        except InputError as error:
            raise self._refusal(line, str(error).rstrip(".")) from None

    def _refusal(self, line: int, cause: str) -> InputError:
        return InputError(
            f"{self._path.name}, line {line}: {cause}, so the sweep cannot resume from it. "
            "Choose another output file."
        )


def _can_hold(version: int, settings: Settings) -> bool:
    return settings == Settings(**{name: getattr(settings, name) for name in _SETTINGS[version]})


def _plain(cell: str) -> str:
    """Undo a spreadsheet's decimal comma and its translation of true and false."""
    return _TRUTH.get(cell.lower(), cell.replace(",", "."))


def _row(trial: Trial, fingerprint: str, version: int, dialect: _Dialect) -> str:
    settings = (getattr(trial.settings, name) for name in _SETTINGS[version])
    return _line(
        [*settings, *(getattr(trial, name) for name in _FIGURES), fingerprint, version], dialect
    )


def _line(cells: Iterable[object], dialect: _Dialect = _OWN_DIALECT) -> str:
    text = io.StringIO()
    cells = (str(c).replace(".", dialect.decimal) if isinstance(c, float) else c for c in cells)
    csv.writer(text, delimiter=dialect.delimiter, lineterminator="\n").writerow(cells)
    return text.getvalue()


def _cells(line: bytes, delimiter: str) -> list[str]:
    try:
        return [
            cell.strip()
            for cell in next(
                csv.reader([line.decode("utf-8-sig", "replace")], delimiter=delimiter), []
            )
        ]
    except csv.Error:
        return ["?"]
