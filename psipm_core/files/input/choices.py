"""The options with which a user overrides the guesses about a file."""

from dataclasses import dataclass

from psipm_core.errors import InputError

UNIT_COST = "unit"  # as the cost: every edge costs 1
NO_BOUND = "none"  # as a bound: there is none, whatever the format says
ALLOWED_VALUES = {"decimal": (".", ","), "ink": ("dark", "light")}


@dataclass(frozen=True, kw_only=True)
class Choices:
    """One field for each reading option of the command line. A field that is None is guessed."""

    format: str | None = None  # a name from `formats.registry`, which validates it
    sheet: str | None = None  # the sheet of a workbook that holds the graph
    encoding: str | None = None
    header: bool | None = None  # whether an edge list's first row names its columns
    decimal: str | None = None
    ink: str | None = None  # which pixels of an image are mass
    ends: tuple[str, str] | None = None
    cost: str | None = None
    directed: bool | None = None
    lower: str | None = None
    capacity: str | None = None
    node_id: str | None = None  # the node column that gives the ids
    xy: tuple[str, str] | None = None
    geographic: bool | None = None
    source_column: str | None = None
    sink_column: str | None = None

    def __post_init__(self) -> None:
        for name, allowed in ALLOWED_VALUES.items():
            if getattr(self, name) not in (None, *allowed):
                options = ", ".join(map(repr, allowed))
                raise InputError(f"{name} must be one of {options}; got {getattr(self, name)!r}.")
        for name in ("ends", "xy"):
            pair = getattr(self, name)
            if pair is not None and (isinstance(pair, str) or len(pair) != 2):
                raise InputError(f"{name} must be the names of two columns; got {pair!r}.")

    @property
    def columns(self) -> tuple[str, ...]:
        """Every column that is asked for by name."""
        single = (
            self.cost,
            self.lower,
            self.capacity,
            self.node_id,
            self.source_column,
            self.sink_column,
        )
        named = (*single, *(self.ends or ()), *(self.xy or ()))
        return tuple(name for name in named if name and name not in (UNIT_COST, NO_BOUND))
