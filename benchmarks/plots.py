"""Draw the stored figures into docs/, with the code that draws them in the last lesson."""

import json
import re
from pathlib import Path

from psipm_ui.learn.figures import measured
from psipm_ui.player.assets import WEB, plotly_script
from tests.browser.driver import chromium

FOLDER = Path(__file__).parents[1] / "docs" / "images"
DRAW = """({layout, backdrop}) => Plotly.newPlot("plot", backdrop,
    {...layout, width: 760, height: 520, font: {size: 14}}, {staticPlot: true}).then(() => null)"""


def main() -> None:
    # The light theme comes first in the file, and so wins here.
    themes = (WEB / "dom" / "theme.js").read_text("utf-8")
    colours = dict(reversed(re.findall(r'(\w+): "(#\w+)"', themes)))
    figures = {
        "density-time": measured.density(),
        "density-iterations": measured.density("iterations"),
        "growth": measured.growth(),
    }
    with chromium() as browser:
        for name, figure in figures.items():
            page = browser.new_page()
            page.set_content('<div id="plot" style="width: 760px; height: 520px"></div>')
            page.add_script_tag(path=plotly_script())
            text = re.sub(r'"@(\w+)"', lambda found: f'"{colours[found[1]]}"', json.dumps(figure))
            page.evaluate(DRAW, json.loads(text))
            page.locator("#plot").screenshot(path=FOLDER / f"{name}.png")


if __name__ == "__main__":
    main()
