"""The upload dialog's widgets that override the guesses about a file."""

from dataclasses import replace
from typing import Any

from psipm_core.files.formats.registry import FORMAT_NAMES
from psipm_core.files.input.choices import ALLOWED_VALUES, NO_BOUND, UNIT_COST, Choices
from psipm_core.files.tables.contents import Contents

ENCODINGS = (
    "utf-8",
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp932",
    "gbk",
    "cp949",
    "big5",
)


def _optional_select(container: Any, label: str, meaning: str, options: Any) -> Any:
    """Show a select box. Return the chosen value, or None to leave it to the guess."""
    named = options if isinstance(options, dict) else {option: option for option in options}
    return named.get(
        container.selectbox(label, list(named), None, placeholder="Automatic", help=meaning)
    )


def text_choices(container: Any, *, images: bool) -> Choices:
    """The choices that are needed before the file is parsed."""
    left, right = container.columns(2)
    decimal = _optional_select(
        left, "Decimal mark", "As in 1.5 or 1,5.", {"point": ".", "comma": ","}
    )
    if images:
        return Choices(
            decimal=decimal,
            ink=_optional_select(right, "Mass is", "Which pixels are mass.", ALLOWED_VALUES["ink"]),
        )
    return Choices(
        decimal=decimal,
        header=_optional_select(
            right, "First row", "Whether it names the columns.", {"header": True, "data": False}
        ),
        format=_optional_select(left, "Format", "The graph file's format.", FORMAT_NAMES),
        encoding=_optional_select(right, "Encoding", "Set this if names look garbled.", ENCODINGS),
    )


def column_choices(main: Any, more: Any, contents: Contents, choices: Choices) -> Choices:
    """Add the choices of columns. `main` and `more` are the containers to draw them in."""
    edge = list(contents.edges.columns)
    tables = [table for table in (contents.nodes, contents.extra_nodes) if table is not None]
    node = list(dict.fromkeys(name for table in tables for name in table.columns if name != "id"))
    values = {name: name for name in edge if name not in (contents.ends or ())}
    picks: dict[str, Any] = {}

    def pair(name: str, left: Any, right: Any, labels: tuple[str, str], options: list[str]) -> None:
        both = [
            _optional_select(p, label, "Choose both columns.", options)
            for p, label in zip((left, right), labels, strict=True)
        ]
        picks[name] = tuple(both) if all(both) else None

    left, right = main.columns(2)
    if contents.ends is None:
        pair("ends", left, right, ("From", "To"), edge)
    picks["cost"] = _optional_select(
        left,
        "Cost",
        "The cost of a unit of mass on each edge.",
        values | {"1 for every edge": UNIT_COST},
    )
    picks["directed"] = _optional_select(
        right, "Direction", "Which ways mass can go.", {"one way": True, "both ways": False}
    )
    bounds = values | {"no bound": NO_BOUND}
    picks["capacity"] = _optional_select(
        left, "Capacity", "The most that each edge may carry.", bounds
    )
    picks["lower"] = _optional_select(
        right, "Lower bound", "The least that each edge must carry.", bounds
    )
    if node:
        picks["source_column"] = _optional_select(
            left, "Source mass", "Any numeric node column.", node
        )
        picks["sink_column"] = _optional_select(
            right, "Sink mass", "Any numeric node column.", node
        )
        left, right = more.columns(2)
        pair("xy", left, right, ("x", "y"), node)
        picks["geographic"] = _optional_select(
            left,
            "Positions are",
            "Degrees keep a map's true shape.",
            {"degrees": True, "plain x and y": False},
        )
    if contents.extra_nodes is not None:
        picks["node_id"] = _optional_select(
            right, "Node ids", "The node table's column of ids.", contents.extra_nodes.columns
        )
    return replace(choices, **picks)
