"""How a page wants an outcome to be shown."""

from dataclasses import dataclass, field
from typing import Any

from psipm_ui.player.geometry import Arrays
from psipm_ui.player.plan_change import PlanChange

BRUSHES = ("source", "sink", "erase")


@dataclass(frozen=True, eq=False)
class PlayerOptions:
    """The first tool and the first view are the ones that start selected."""

    kind: str = "player"  # or "planner" or "duet"
    tools: tuple[str, ...] = (*BRUSHES, "edit", "draw", "pan")
    views: tuple[str, ...] = ("flow", "matrix", "potentials")
    charts: bool = True
    autoplay: bool = True
    change: PlanChange | None = None
    header: dict[str, Any] = field(default_factory=dict)  # added to the payload's, or overruling it
    arrays: Arrays = field(default_factory=dict)
