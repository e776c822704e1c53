"""The upload dialog's widgets that overrule the guesses about a file.

Each widget keeps its value in the session. So the choices are known before the file is read, and
the widgets can be drawn afterwards, with the file's own columns.
"""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from typing import Any

import streamlit as st

from psipm_core.files.formats.registry import FORMAT_NAMES
from psipm_core.files.input.choices import ALLOWED_VALUES, NO_BOUND, UNIT_COST, Choices
from psipm_core.files.isolated_reading import Columns
from psipm_core.messages import OPTIONS, Remedy

ENCODINGS = (
    *("utf-8", "cp1252", "cp1250", "cp1251", "cp1253", "cp1254"),
    *("cp932", "gbk", "cp949", "big5"),
)
# These decide which columns there are, so a change to one of them clears the other choices.
_LAYOUT = ("format", "sheet", "header")
_INDEPENDENT = (*_LAYOUT, "encoding", "decimal", "ink")
_PAIRS = {"ends": ("From", "To"), "xy": ("x", "y")}
_NAMES = tuple(field.name for field in fields(Choices))
_HELP = {
    "format": "The format of the graph's file.",
    "sheet": "The sheet that holds the graph.",
    "encoding": "Set this if names look wrong.",
    "header": "Whether the first row names the columns.",
    "decimal": "As in 1.5 or 1,5.",
    "ink": "Which pixels are the mass, in both images.",
    "ends": "Choose both columns.",
    "cost": "The cost of moving one unit of mass along each edge.",
    "directed": "Which ways mass can move along an edge.",
    "capacity": "The most that each edge may carry.",
    "lower": "The least that each edge must carry.",
    "node_id": "The node column that gives each node its id.",
    "xy": "Choose both columns.",
    "geographic": "Longitude and latitude in degrees keep a map's true shape.",
    "source_column": "Any node column of numbers.",
    "sink_column": "Any node column of numbers.",
}


@dataclass(frozen=True)
class ChoiceWidgets:
    """The widgets for one graph file. A new `file_id` gives a new set of blank widgets."""

    file_id: int

    def choices(self) -> Choices:
        values = {name: self._value(name) for name in _NAMES if name not in _PAIRS}
        choices = Choices(**values)
        for name in _PAIRS:
            pair: Any = tuple(st.session_state.get(f"{self._key(name)}-{i}") for i in (0, 1))
            choices = replace(choices, **{name: pair}) if all(pair) else choices
        return choices

    def can_apply(self, remedy: Remedy) -> bool:
        return remedy.option in _NAMES and remedy.value is not None

    def apply(self, remedy: Remedy) -> None:
        """Set a widget as `remedy` says. Call this only in a callback."""
        key = self._key(remedy.option)
        if isinstance(remedy.value, tuple):
            st.session_state[f"{key}-0"], st.session_state[f"{key}-1"] = remedy.value
        else:
            st.session_state[key] = remedy.value

    def draw_for_grids(self, more: Any) -> None:
        self._draw(
            more,
            {"decimal": ALLOWED_VALUES["decimal"], "ink": ALLOWED_VALUES["ink"]}
            | {"header": (True, False), "format": ("matrix",)},
        )

    def draw_for_graph(self, main: Any, more: Any, columns: Columns | None) -> None:
        """Draw the usual choices in the container `main`, and the rare ones in `more`."""
        usual: dict[str, Iterable[Any]] = {}
        rare: dict[str, Iterable[Any]] = {
            "decimal": ALLOWED_VALUES["decimal"],
            "header": (True, False),
            "format": FORMAT_NAMES,
            "encoding": ENCODINGS,
        }
        if columns:
            values = [name for name in columns.edge if name not in columns.fixed_ends]
            usual = {} if columns.fixed_ends else {"ends": columns.edge}
            usual |= {"cost": [*values, UNIT_COST], "directed": (True, False)}
            usual |= dict.fromkeys(("capacity", "lower"), (*values, NO_BOUND))
            if columns.node:
                usual |= dict.fromkeys(("source_column", "sink_column"), columns.node)
                rare |= {
                    "xy": columns.node,
                    "geographic": (True, False),
                    "node_id": columns.node_id,
                }
        if self._value("sheet") or (columns and len(columns.sheets) > 1):
            usual["sheet"] = columns.sheets if columns else ()
        self._draw(main, usual)
        self._draw(more, rare)

    def _draw(self, container: Any, options: dict[str, Iterable[Any]]) -> None:
        """Draw a select box for each option, two to a row. A blank box leaves it to the guess."""
        boxes = [
            (name, label, f"{self._key(name)}{f'-{i}' * (name in _PAIRS)}")
            for name in options
            for i, label in enumerate(_PAIRS.get(name, (OPTIONS[name].label,)))
        ]
        sides = container.columns(2)
        for index, (name, label, key) in enumerate(boxes):
            chosen, labels = st.session_state.get(key), OPTIONS[name].value_labels
            sides[index % 2].selectbox(
                label,
                list(dict.fromkeys([*options[name], *[chosen] * (chosen is not None)])),
                None,
                lambda value, labels=labels: labels.get(value, value),
                key=key,
                placeholder="Automatic",
                help=_HELP[name],
            )

    def _value(self, name: str) -> Any:
        return st.session_state.get(self._key(name))

    def _key(self, name: str) -> str:
        layout = () if name in _INDEPENDENT else tuple(map(self._value, _LAYOUT))
        return f"reading-{name}-{hash((self.file_id, layout))}"
