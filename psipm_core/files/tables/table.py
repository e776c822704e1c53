"""A table of named columns that knows where in its file each row came from."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from psipm_core.arrays import Bools, Ints
from psipm_core.errors import InputError
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables import column_names
from psipm_core.messages import Remedy

MAX_COLUMNS = 1000
MAX_DEFAULT_LENGTH = 200  # a longer default is cut, because it is copied to every row
MAX_DEFAULTED_CELLS = 1_000_000  # or else one for each byte of the file
TEXT = pa.large_string()
Column = Any  # a pyarrow array of text or of numbers, null where a value is missing


@dataclass(frozen=True, eq=False)
class Table:
    """Named columns of a file. Each is a function, so that only the columns in use are built."""

    file: InputFile
    columns: Mapping[str, Callable[[], Column]]
    locations: Ints  # where each row is in the file
    location_kind: str = "line"
    named: bool = True  # whether the file gave the columns their names
    decimal_comma: bool | None = None  # guessed from all the cells; None if they give no hint
    # For a column of text, the cells that the file stored as numbers. Their decimal mark is a
    # point, whatever that of the other cells is.
    stored_numbers: Mapping[str, Callable[[], Bools]] = field(default_factory=dict)
    # The columns that have cells in a hidden column of a workbook, each with that column's letter.
    hidden: Mapping[str, str] = field(default_factory=dict)
    name_column: str | None = None  # the column of street names, which messages about a row quote

    @classmethod
    def of_arrays(cls, file: InputFile, location_kind: str, arrays: Mapping[str, Any]) -> "Table":
        locations = np.arange(1, len(next(iter(arrays.values()))) + 1)
        return cls(file, {}, locations, location_kind).with_arrays(arrays)

    def with_arrays(self, arrays: Mapping[str, Any]) -> "Table":
        """A copy with these columns added. They replace any columns of the same name."""
        built = {name: partial(pa.array, array) for name, array in arrays.items()}
        stored = {name: cells for name, cells in self.stored_numbers.items() if name not in built}
        return replace(self, columns={**self.columns, **built}, stored_numbers=stored)

    def only(self, rows: Ints) -> "Table":
        """The table of these rows, in this order. A row may be repeated."""

        def of_rows(columns: Mapping[str, Callable[[], Any]]) -> dict[str, Callable[[], Any]]:
            return {
                n: partial(lambda all_rows: all_rows().take(rows), c) for n, c in columns.items()
            }

        return replace(
            self,
            columns=of_rows(self.columns),
            locations=self.locations[rows],
            stored_numbers=of_rows(self.stored_numbers),
        )

    def sample(self, count: int = 1000) -> "Table":
        """At most `count` rows, spread evenly. A guess that looks only at them is quick."""
        return self.only(np.arange(0, len(self), max(1, -(-len(self) // count))))

    def renamed(self, names: Mapping[str, str]) -> "Table":
        return replace(
            self,
            columns={names.get(n, n): cells for n, cells in self.columns.items()},
            stored_numbers={names.get(n, n): cells for n, cells in self.stored_numbers.items()},
            hidden={names.get(n, n): letter for n, letter in self.hidden.items()},
        )

    def __len__(self) -> int:
        return len(self.locations)

    def text(self, name: str) -> Column:
        return pc.cast(self.columns[name](), TEXT)

    def find(self, wanted: tuple[str, ...]) -> str | None:
        return column_names.find(self.columns, wanted)

    def lookup(self, name: str) -> str:
        """Find the column that a user named: exactly, approximately, or by its number from 1."""
        found = name if name in self.columns else self.find((column_names.normalize(name),))
        if found is None and name.isdecimal() and 1 <= int(name[:9]) <= len(self.columns):
            found = list(self.columns)[int(name[:9]) - 1]
        if found is None:
            there = ", ".join(map(repr, list(self.columns)[:20]))
            raise self.file.error(f"there is no column {name!r}; the columns are {there}")
        return found

    def warn_if_hidden(self, *names: str | None) -> None:
        """Warn if one of the columns `names`, which are in use, is hidden in its workbook."""
        if letter := next(filter(None, map(self.hidden.get, filter(None, names))), None):
            self.file.warn(
                f"column {letter} is hidden, but its values were used. If they should not count, "
                "delete the column. If they should, unhide it."
            )

    def place(self, row: int | np.intp) -> str:
        """Where a row is, in words, such as "line 3" or "feature 7 ('Mill Lane')"."""
        name = self.name_column and self.text(self.name_column)[row].as_py()
        return f"{self.location_kind} {self.locations[row]}" + (f" ({name[:60]!r})" if name else "")

    def error(self, row: int | np.intp, cause: str, *remedies: Remedy) -> InputError:
        return self.file.error(cause, self.place(row), *remedies)


class TableBuilder:
    """Builds a `Table` row by row, for formats whose rows need not have the same keys."""

    def __init__(self, file: InputFile, location_kind: str = "line") -> None:
        self._file, self._location_kind = file, location_kind
        self._locations: list[int] = []
        self._cells: dict[str, tuple[list[int], list[str]]] = {}
        self._floats: dict[str, list[int]] = {}  # the rows whose value was a float, and not text
        self.defaults: dict[str, str] = {}

    def __len__(self) -> int:
        return len(self._locations)

    def add(self, location: int, values: Mapping[str, object]) -> int:
        """Append a row, and return its number."""
        row = len(self._locations)
        self._locations.append(location)
        if row >= self._file.limits.edges:
            self._file.require_size(row + 1)
        for name, value in values.items():
            self.put(row, name, value)
        return row

    def put(self, row: int, name: str, value: object) -> None:
        text = "" if value is None else str(value).strip()
        if not text:
            return
        if name not in self._cells:
            if len(self._cells) >= MAX_COLUMNS:
                raise self._file.error(f"it has more than {MAX_COLUMNS:,} attributes")
            self._cells[name] = [], []
        rows, values = self._cells[name]
        rows.append(row)
        if isinstance(value, float):
            self._floats.setdefault(name, []).append(row)
        # JSON can hold half of a surrogate pair, which is not valid Unicode.
        values.append(text if text.isascii() else text.encode(errors="replace").decode())

    def table(self, *always: str) -> Table:
        """`always` names columns that exist even if no row has them."""
        if len(self.defaults) * len(self) > max(MAX_DEFAULTED_CELLS, len(self._file.data)):
            raise self._file.error("it declares far more default values than so small a file needs")

        def builder(name: str) -> Callable[[], Column]:
            def build() -> Column:
                rows, values = self._cells.get(name, ([], []))
                index = np.full(len(self), len(values))
                index[rows] = np.arange(len(values))
                default = self.defaults.get(name, "")[:MAX_DEFAULT_LENGTH] or None
                return pa.array([*values, default], TEXT).take(index)

            return build

        columns = {name: builder(name) for name in (*always, *self._cells, *self.defaults)}
        locations = np.array(self._locations, np.intp)
        floats = {n: partial(np.isin, np.arange(len(self)), r) for n, r in self._floats.items()}
        return Table(self._file, columns, locations, self._location_kind, stored_numbers=floats)
