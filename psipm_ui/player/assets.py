"""What the player needs besides a run: its scripts, its style sheets and its colour scale."""

import importlib.util
from functools import cache
from pathlib import Path

from plotly.colors import sequential

WEB = Path(__file__).with_name("web")
# What a lesson needs besides its player's style sheets. Later ones override earlier ones.
LESSON_STYLES = ("lesson", "lesson-words", "course-bar", "lesson-dialogs", "lesson-narrow")


@cache
def styles(*names: str) -> str:
    """The named style sheets of `web/styles`, joined. By default, those that a player needs."""
    names = names or ("player", "stage", "legend", "sliders", "layouts")
    return "\n".join((WEB / "styles" / f"{name}.css").read_text("utf-8") for name in names)


def potential_colours() -> list[str]:
    """The Viridis colour scale, as evenly spaced #rrggbb colours from low to high."""
    return list(sequential.Viridis)


def plotly_script() -> Path:
    """The path of plotly.js in the installed package, so that nothing comes from a CDN."""
    spec = importlib.util.find_spec("plotly")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("The charts need the plotly package.", name="plotly")
    return Path(spec.origin).parent / "package_data" / "plotly.min.js"
