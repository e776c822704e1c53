"""Errors and warnings that name a helpful option in the words of the place where they are shown.

The same option is an argument in Python, a flag on the command line and a control in the app.
Code that finds a fault therefore never spells an option out. It attaches a `Remedy`, and the code
that shows the message calls `worded`. A new option needs one row in `OPTIONS`.

>>> message = Message("It may be a matrix.", Remedy("read it as one", "format", "matrix"))
>>> print(message)
It may be a matrix. To read it as one, pass format='matrix'.
>>> print(worded(message, Interface.COMMAND))
It may be a matrix. To read it as one, use --format matrix.
>>> print(worded(message, Interface.APP))
It may be a matrix. To read it as one, set “Format” to “matrix”.
"""

import shlex
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Self

Value = str | bool | tuple[str, str]


class Interface(Enum):
    """A place where messages are shown."""

    PYTHON = auto()
    COMMAND = auto()
    APP = auto()


@dataclass(frozen=True)
class Option:
    """The names of one option. Its key in `OPTIONS` is the Python argument, and gives the flag.

    Attributes:
        label: The label of its control in the app.
        value_labels: What the app calls a value, if not the value itself.
        flag_if_false: The flag for False, if it is not `--no-` and the name.
        instructions: A whole instruction, for each place where the usual form does not fit.
    """

    label: str
    value_labels: Mapping[Value, str] = field(default_factory=dict)
    flag_if_false: str | None = None
    instructions: Mapping[Interface, str] = field(default_factory=dict)


OPTIONS = {
    "format": Option("Format"),
    "sheet": Option("Sheet"),
    "encoding": Option("Encoding"),
    "header": Option("First row", {True: "header", False: "data"}),
    "decimal": Option("Decimal mark", {".": "point", ",": "comma"}),
    "ink": Option("Mass is"),
    "ends": Option("From and To", instructions={Interface.APP: "set “From” and “To”"}),
    "cost": Option("Cost", {"unit": "1 for every edge"}),
    "directed": Option("Direction", {True: "one way", False: "both ways"}, "--undirected"),
    "capacity": Option("Capacity", {"none": "no bound"}),
    "lower": Option("Lower bound", {"none": "no bound"}),
    "node_id": Option("Node ids"),
    "xy": Option("x and y", instructions={Interface.APP: "set “x” and “y”"}),
    "geographic": Option("Positions are", {True: "degrees", False: "plain x and y"}),
    "source_column": Option("Source mass"),
    "sink_column": Option("Sink mass"),
    "nodes": Option("Node table", instructions={Interface.APP: "upload it as the node table"}),
    "mass": Option("Mass table", instructions={Interface.APP: "upload it as the mass table"}),
    "onto": Option("Onto this", instructions={Interface.APP: "choose “Two images or grids”"}),
    "normalize": Option(
        "Scale each side to 1",
        instructions={
            Interface.PYTHON: "use dataclasses.replace(scenario, normalize=True)",
            Interface.APP: "turn on “Scale each side to 1”",
        },
    ),
    "partial": Option(
        "Totals may differ",
        instructions={
            Interface.PYTHON: "use dataclasses.replace(scenario, partial=True)",
            Interface.APP: "turn on “Totals may differ”",
        },
    ),
}


@dataclass(frozen=True)
class Remedy:
    """Advice of the form "To <purpose>, <set an option>."

    Attributes:
        purpose: What the user gains, as a verb phrase such as "read it as a matrix".
        option: A key of `OPTIONS`.
        value: The value to give it, or None if the user must choose one. The app shows a button
            for a remedy that has a value.
    """

    purpose: str
    option: str
    value: Value | None = None

    def sentence(self, interface: Interface) -> str:
        return f"To {self.purpose}, {self._instruction(interface)}."

    def _instruction(self, interface: Interface) -> str:
        option, value = OPTIONS[self.option], self.value
        if interface in option.instructions:
            return option.instructions[interface]
        if interface is Interface.PYTHON:
            return f"pass {self.option}={'…' if value is None else repr(value)}"
        if interface is Interface.APP:
            to_value = "" if value is None else f" to “{option.value_labels.get(value, value)}”"
            return f"set “{option.label}”{to_value}"
        flag = self.option.replace("_", "-")
        if value is False:
            return f"use {option.flag_if_false or f'--no-{flag}'}"
        values = () if value in (None, True) else (value,) if isinstance(value, str) else value
        return f"use {shlex.join([f'--{flag}', *values])}"


class Message(str):
    """A statement and its remedies. As a string, it is worded for Python."""

    statement: str
    remedies: tuple[Remedy, ...]

    def __new__(cls, statement: str, *remedies: Remedy) -> Self:
        sentences = (remedy.sentence(Interface.PYTHON) for remedy in remedies)
        message = super().__new__(cls, " ".join([statement, *sentences]))
        message.statement, message.remedies = statement, remedies
        return message


def as_message(source: str | Exception) -> Message:
    """The message of an error, a warning or a note. Plain text has no remedies."""
    text = source.args[0] if isinstance(source, Exception) and source.args else source
    return text if isinstance(text, Message) else Message(str(source))


def worded(source: str | Exception, interface: Interface) -> str:
    """The text of an error, a warning or a note, as `interface` should show it."""
    message = as_message(source)
    return " ".join([message.statement, *(r.sentence(interface) for r in message.remedies)])
