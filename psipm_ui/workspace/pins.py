"""The runs that a visitor has pinned, to compare them on the Tune page."""

from dataclasses import dataclass, field

import streamlit as st

from psipm_ui.workspace.outcome import Outcome
from psipm_ui.workspace.session import session_value

MAX_PINS = 8


@dataclass
class Pins:
    runs: dict[str, Outcome] = field(default_factory=dict)  # by name, the oldest first
    count: int = 0

    def add(self, outcome: Outcome, name: str = "") -> str:
        """Pin a run, and return a message for the visitor."""
        for known, other in self.runs.items():
            if other.scenario == outcome.scenario and not name:
                if outcome.task:
                    outcome.task.cancel()
                return f"That run is already pinned, as {known}."
        self.count += not name
        name = name or f"Run {self.count}"
        self.runs.pop(name, None)
        self.runs[name] = outcome
        if len(self.runs) <= MAX_PINS:
            return f"Pinned as {name}. Compare it on the Tune page."
        oldest = next(iter(self.runs))
        self.keep([each for each in self.runs if each != oldest])
        return f"Pinned as {name}. There is room for {MAX_PINS}, so {oldest} has gone."

    def keep(self, names: list[str]) -> None:
        """Unpin every run that is not in `names`."""
        for name, outcome in self.runs.items():
            if outcome.task and name not in names:
                outcome.task.cancel()
        self.runs = {name: outcome for name, outcome in self.runs.items() if name in names}


def current_pins() -> Pins:
    return session_value("pins", Pins)


def pin(outcome: Outcome) -> None:
    st.toast(current_pins().add(outcome))
