"""Where the player's files are."""

import importlib.util
from functools import cache
from pathlib import Path

WEB = Path(__file__).with_name("web")


@cache
def styles(*names: str) -> str:
    """The named style sheets, or else the players'."""
    names = names or ("player", "stage", "legend", "layouts")
    return "\n".join((WEB / "styles" / f"{name}.css").read_text("utf-8") for name in names)


def plotly_script() -> Path:
    """plotly.js, from the installed package, so that nothing comes from a CDN."""
    spec = importlib.util.find_spec("plotly")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("The charts need the plotly package.", name="plotly")
    return Path(spec.origin).parent / "package_data" / "plotly.min.js"
