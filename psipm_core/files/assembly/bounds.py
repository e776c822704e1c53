"""Read the edges' lower bounds and capacities."""

from dataclasses import replace

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.errors import InputError
from psipm_core.files.assembly.direction_marks import ONE_WAY
from psipm_core.files.input.choices import NO_BOUND, Choices
from psipm_core.files.tables import cells
from psipm_core.files.tables.contents import Contents
from psipm_core.files.tables.table import Table
from psipm_core.formatting import counted
from psipm_core.graphs.graph import Graph
from psipm_core.messages import Message, Remedy
from psipm_core.scenario import UnusedCapacity

_CAPACITIES = (
    *("capacity", "cap", "capacities", "maxflow", "upper", "upperbound", "upperlimit", "limit"),
    *("kapazität", "capacité", "capacidad", "maxcapacity", "maxload"),
    *(
        word + unit
        for word in ("capacity", "max")
        for unit in ("tons", "tonnes", "kg", "units", "volume", "quantity", "mw")
    ),
)
_LOWER_BOUNDS = ("lower", "lowerbound", "minflow")


def with_bounds(graph: Graph, contents: Contents, choices: Choices, notes: list[str]) -> Graph:
    """A bound applies only if the format or the user says so."""
    edges = contents.edges

    def column(chosen: str | None, stated: str | None) -> str | None:
        return None if chosen == NO_BOUND else edges.lookup(chosen) if chosen else stated

    lower = capacity = None
    if name := column(choices.lower, contents.lower):
        lower = cells.finite(edges, name, choices.decimal, blank=0)
    elif not choices.lower and (name := edges.find(_LOWER_BOUNDS)):
        notes.append(
            Message(
                f"The column {name!r} is not used.",
                Remedy("use it as the lower bound", "lower", name),
            )
        )
    if name := column(choices.capacity, contents.capacity):
        capacity = _read_capacity(edges, name, choices)
    elif not choices.capacity and (name := edges.find(_CAPACITIES)):
        remedy = Remedy("use it as the capacity", "capacity", name)
        if contents.lines is not None and cells.is_numeric(edges, name):
            text = f"the streets have a column {name!r}, but it limits nothing."
            edges.file.warn(
                text, remedy, Remedy("keep the streets unlimited", "capacity", NO_BOUND)
            )
        else:
            notes.append(Message(f"The column {name!r} limits nothing.", remedy))
    lower_or_zero = np.zeros(graph.edges) if lower is None else lower
    if capacity is not None and (below_lower := capacity < lower_or_zero).any():
        raise edges.error(below_lower.argmax(), "the capacity is below the lower bound")
    if (two_way := (lower_or_zero != 0) & ~graph.directed).any():
        raise edges.error(two_way.argmax(), "an edge with a lower bound must be directed", ONE_WAY)
    return replace(graph, lower=lower, capacity=capacity)


def _read_capacity(edges: Table, name: str, choices: Choices) -> Floats:
    capacity = cells.finite(edges, name, choices.decimal, blank=np.inf)
    if len(unlimited := np.flatnonzero(capacity == np.inf)):
        edges.file.note(
            f"{name} is blank or infinite, so no limit, on {counted(len(unlimited), 'edge')}."
        )
        text = edges.text(name).take(unlimited)
        if (unclear := cells.matches(text, r"(?i)^([-–—]|n/a)$")).any():
            edges.file.warn(
                f"{name} is {text[unclear.argmax()].as_py()!r} on "
                f"{edges.place(unlimited[unclear.argmax()])}, which was read as no limit. "
                "If the edge can carry nothing, write 0."
            )
    return capacity


def unused_capacity(graph: Graph, contents: Contents, choices: Choices) -> UnusedCapacity | None:
    """The column that looks like a capacity but does not bind, to compare a plan with later."""
    name = contents.edges.find(_CAPACITIES)
    if name is None or graph.capacity is not None or choices.capacity:
        return None
    try:
        limits = cells.numbers(contents.edges, name, choices.decimal)
    except InputError:  # it is not used, so its faults are no reason to refuse the file
        limits = np.full(graph.edges, np.nan)
        plain = np.flatnonzero(
            cells.matches(contents.edges.text(name), r"^[0-9]{1,30}(\.[0-9]+)?$")
        )
        limits[plain] = cells.numbers(contents.edges.only(plain), name, ".")
    return UnusedCapacity(name, limits, graph.tails)
