"""The options with which a page configures its player."""

from dataclasses import dataclass, field
from typing import Any

from psipm_ui.player.geometry import Arrays
from psipm_ui.player.plan_change import PlanChange

BRUSHES = ("source", "sink", "erase")


@dataclass(frozen=True, eq=False)
class PlayerOptions:
    """The tools, views and extra data of a player. The first tool and view start selected."""

    kind: str = "player"  # or "planner" or "duet"
    tools: tuple[str, ...] = (*BRUSHES, "edit", "draw", "pan")
    views: tuple[str, ...] = ("flow", "matrix", "potentials")
    charts: bool = True
    sliders: bool = False
    autoplay: bool = True
    change: PlanChange | None = None
    header: dict[str, Any] = field(default_factory=dict)  # extends or overrides the payload's
    arrays: Arrays = field(default_factory=dict)
