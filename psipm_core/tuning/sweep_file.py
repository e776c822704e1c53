"""Write a sweep as CSV, with a row for each run, and read it back to resume or to show it."""

import math
import os
import shutil
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import IO, Any, NamedTuple

from psipm_core.errors import InputError
from psipm_core.result import Status
from psipm_core.settings import DECLARED, Settings, in_conflict, parse_value
from psipm_core.tuning.csv_dialect import OWN_DIALECT, Dialect, plain_text, plain_value
from psipm_core.tuning.instances import Instance, identity
from psipm_core.tuning.trial import Trial

VERSION = 2


def _finite(text: str) -> float:
    if not math.isfinite(value := float(text)):
        raise ValueError(text)
    return value


def _amount(text: str) -> float:
    if (value := _finite(text)) < 0:
        raise ValueError(text)
    return value


def _count(text: str) -> int:
    _amount(text)
    return int(text)


def _optional(parse: Callable[[str], Any]) -> Callable[[str], Any]:
    return lambda text: parse(text) if text else None


_INSTANCE: dict[str, Callable[[str], Any]] = {
    "family": plain_text,
    "size": _optional(_count),
    "costs": plain_text,
    "preset": plain_text,
    "seed": _optional(_count),
    "file": plain_text,
    "nodes": _optional(_count),
    "arcs": _optional(_count),
}
_FIGURES: dict[str, Callable[[str], Any]] = {
    "status": lambda text: Status(text.lower()),
    "cost": _optional(_finite),
    "error": _optional(_amount),
    "iterations": _count,
    "seconds": _amount,
    "cg_steps": _count,
    "factor_nonzeros": _count,
    "edges_kept": _count,
    "message": plain_text,
}
_PARSERS: dict[str, Callable[[str], Any]] = {
    **{name: partial(parse_value, name) for name in DECLARED},
    "time_limit": _optional(float),
    **_INSTANCE,
    **_FIGURES,
}
_SETTINGS_1 = (
    *("rho", "delta", "c_t", "tol", "max_iterations", "safeguards", "linear_solver", "step_rule"),
    *("drop_tol", "tau_1", "sigma_r", "sigma", "sigma_bar", "gamma_low", "gamma_high", "c_inexact"),
)
_SETTINGS = {1: _SETTINGS_1, 2: (*_SETTINGS_1, "method", "time_limit")}  # by version
COLUMNS = {
    1: (*_SETTINGS[1], *_FIGURES, "problem", "version"),
    2: (*_SETTINGS[2], *_FIGURES, *_INSTANCE, "problem", "version"),
}


class _RowError(Exception):
    def __init__(self, line: int, cause: str) -> None:
        super().__init__(f"line {line}: {cause}")


class _Contents(NamedTuple):
    version: int
    dialect: Dialect
    trials: dict[int, Trial]  # by line
    length: int  # of the complete rows, in bytes


def sweep_csv(trials: Iterable[Trial]) -> str:
    return OWN_DIALECT.line(COLUMNS[VERSION]) + "".join(_row(trial, VERSION) for trial in trials)


def read_sweep(file: str | os.PathLike[str] | IO[bytes]) -> list[Trial]:
    """Read the runs in a sweep file, which may be unfinished. The file is not changed.

    Args:
        file: A path or a binary file, written by `sweep`, `psipm sweep` or the Tune page. The
            files of several sweeps of one family may be joined end to end.

    Returns:
        The trials, in the file's order. A run that is in the file twice is given once.

    Raises:
        InputError: if the file cannot be read, is not a sweep, has no run, or mixes families.

    Example:
        >>> import tempfile
        >>> from psipm_core import ProblemFamily, sweep
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     trials = sweep(ProblemFamily("grid", [20]), {}, out=f"{folder}/runs.csv")
        ...     read_sweep(f"{folder}/runs.csv") == trials
        True
    """
    is_path = isinstance(file, str | os.PathLike)
    name = Path(str(file if is_path else getattr(file, "name", "The sweep file"))).name
    try:
        data = Path(file).read_bytes() if isinstance(file, str | os.PathLike) else file.read()
        trials, unique = _parse(data).trials, dict[Any, Trial]()
        for line, trial in trials.items():
            if _kind(trial.instance) != _kind(next(iter(trials.values())).instance):
                raise _RowError(line, "this run is of another family than the first run")
            unique.setdefault((identity(trial.instance), trial.settings), trial)
    except OSError as error:
        raise InputError(f"{name}: cannot be read ({error.strerror}).") from None
    except _RowError as error:
        raise InputError(f"{name}, {error}.") from None
    if not unique:
        raise InputError(f"{name} has no finished run.")
    return list(unique.values())


class SweepFile:
    """A sweep's file, with the `trials` in it. A file of other problems is refused, unchanged.

    A file of an older version keeps its columns until a run is added that they cannot describe.
    """

    def __init__(self, path: str | os.PathLike[str], instances: Sequence[Instance]) -> None:
        self._path = Path(path)
        try:
            data = self._path.read_bytes() if self._path.exists() else b""
            self._version, self._dialect, trials, length = _parse(data)
            self.trials = _of_these_problems(trials, instances)
            with self._path.open("ab") as file:
                file.truncate(length)
                if not length:
                    file.write(OWN_DIALECT.line(COLUMNS[VERSION]).encode())
                elif data[length - 1] not in b"\r\n":
                    file.write(b"\n")
        except OSError as error:
            raise InputError(f"{path}: cannot be used ({error.strerror}).") from None
        except _RowError as error:
            raise InputError(
                f"{self._path.name}, {error}, so the sweep cannot resume from it. "
                "Choose another output file."
            ) from None

    def append(self, trial: Trial) -> None:
        try:
            if not _can_hold(self._version, trial):
                self._upgrade()
            with self._path.open("ab") as file:
                file.write(_row(trial, self._version, self._dialect).encode())
        except OSError as error:
            raise InputError(f"{self._path}: cannot be written ({error.strerror}).") from None
        self.trials.append(trial)

    def _upgrade(self) -> None:
        """Replace the file in one step, so that an interruption or a full disk loses no run."""
        target = self._path.resolve()
        upgraded = target.with_name(f"{target.name}.{os.getpid()}.tmp")
        try:
            upgraded.write_bytes(sweep_csv(self.trials).encode())
            shutil.copymode(target, upgraded)
            upgraded.replace(target)
        finally:
            upgraded.unlink(missing_ok=True)
        self._version, self._dialect = VERSION, OWN_DIALECT


def _parse(data: bytes) -> _Contents:
    """The last row may be incomplete, because the sweep was stopped while writing it."""
    if any(OWN_DIALECT.line(columns).encode().startswith(data) for columns in COLUMNS.values()):
        return _Contents(VERSION, OWN_DIALECT, {}, 0)
    lines, trials = data.splitlines(keepends=True), dict[int, Trial]()
    dialect = Dialect.of(data)
    columns = tuple(dialect.cells(lines[0]))
    version = next((number for number in COLUMNS if COLUMNS[number] == columns), None)
    if version is None:
        raise _RowError(1, "these are not a sweep's columns, as psipm writes them")
    for number, line in enumerate(lines[1:], 2):
        if not any(cells := dialect.cells(line)) or tuple(cells) == columns:
            continue
        complete = len(cells) == len(columns) and cells[-1]
        if not complete and not line.endswith((b"\n", b"\r")):
            return _Contents(version, dialect, trials, len(data) - len(line))
        if not complete:
            raise _RowError(number, f"a row should have {len(columns)} values")
        trials[number] = _trial(dict(zip(columns, cells, strict=True)), version, number)
    return _Contents(version, dialect, trials, len(data))


def _trial(row: dict[str, str], version: int, line: int) -> Trial:
    if (stated_version := row.pop("version")) != str(version):
        raise _RowError(line, f"version {stated_version[:20]!r} needs another psipm")
    fingerprint, values = row.pop("problem"), dict[str, Any]()
    for name, text in row.items():
        try:
            values[name] = _PARSERS[name](
                text if _PARSERS[name] is plain_text else plain_value(text)
            )
        except ValueError:
            raise _RowError(line, f"{name} cannot be {text[:40]!r}") from None
    stated = {name: values.pop(name) for name in _SETTINGS[version]}
    about = {name: values.pop(name) for name in _INSTANCE if name in row}
    if about.get("family") and None in (about["size"], about["seed"]):
        raise _RowError(line, "a run of a family needs its size and its seed")
    if in_conflict(stated.get("method"), stated["safeguards"]):
        raise _RowError(line, "the method and safeguards columns disagree")
    try:
        instance = Instance(**about, fingerprint=fingerprint)
        return Trial(settings=Settings(**stated), instance=instance, **values)
    except InputError as error:
        raise _RowError(line, str(error).rstrip(".")) from None


def _kind(instance: Instance) -> tuple[str, str, str]:
    return instance.family, instance.costs, instance.preset


def _of_these_problems(trials: dict[int, Trial], instances: Sequence[Instance]) -> list[Trial]:
    """Refuse runs of other problems, except other sizes and seeds, and files with other names."""
    known = {identity(instance): instance for instance in instances}
    names, kept = {instance.file for instance in instances}, []
    for line, trial in trials.items():
        about = trial.instance
        if _kind(about) != _kind(instances[0]):
            raise _RowError(line, "this run was made on another family, other costs or other mass")
        if about.family:
            kept.append(trial)
        elif same := known.get(identity(about)):
            kept.append(replace(trial, instance=replace(same, file=about.file or same.file)))
        elif about.file and instances[0].file and about.file not in names:
            kept.append(trial)
        else:
            raise _RowError(line, "this run was made on another graph or other mass")
    return kept


def _can_hold(version: int, trial: Trial) -> bool:
    stated = {name: getattr(trial.settings, name) for name in _SETTINGS[version]}
    named = trial.instance.family or trial.instance.file
    return version == VERSION or (not named and trial.settings == Settings(**stated))


def _row(trial: Trial, version: int, dialect: Dialect = OWN_DIALECT) -> str:
    values = vars(trial.instance) | vars(trial.settings) | vars(trial)
    values |= {"problem": trial.instance.fingerprint, "version": version}
    return dialect.line(values[name] for name in COLUMNS[version])
