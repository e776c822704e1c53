"""How long a visitor waits: from launch to the first picture, and from a click to the new flow.

The yardstick is a Streamlit page with one button, timed in the same run.
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Browser

from psipm_core.files.samples import DEFAULT_SAMPLE, load_sample
from psipm_core.graphs.generators import GraphSpec
from psipm_core.graphs.graph import Graph
from tests.browser.driver import Visit, chromium, serving

CLICKS = 15
# Resolves with the milliseconds from the next release of the mouse to the change that it causes.
STOPWATCH = """(selector) => {
    const find = () => document.querySelector(selector);
    const read = () => find().dataset.run ?? find().textContent;
    const before = read();
    window.lap = new Promise((resolve) => addEventListener("pointerup", async () => {
        const start = performance.now();
        while (read() === before && performance.now() - start < 20000)
            await new Promise(requestAnimationFrame);
        resolve(performance.now() - start);
    }, { once: true, capture: true }));
}"""
FRAME_RATE = """async () => {
    let [start, now, frames] = [performance.now(), 0, 0];
    do [now, frames] = [await new Promise(requestAnimationFrame), frames + 1];
    while (now - start < 8000 && document.querySelector("[aria-label=Pause]"));
    return (1000 * frames) / (now - start);
}"""
BARE_PAGE = """
import streamlit as st
st.session_state.count = st.session_state.get("count", 0) + 1
st.button("Again")
st.text(st.session_state.count)
"""
BARE_LAUNCHER = """
import sys
from pathlib import Path
from psipm_ui import cli
from psipm_ui.cli import server
server.APP = Path(sys.argv.pop(1))
cli.main()
"""


def clicks(visit: Visit, graph: Graph) -> list[float]:
    laps = []
    for click in range(CLICKS):
        visit.page.wait_for_timeout(700)
        visit.page.evaluate(STOPWATCH, "[data-testid=player]")
        visit.click_node(graph, (2 * click + 1) * graph.nodes // (2 * CLICKS + 1))
        laps.append(float(visit.page.evaluate("window.lap")))
    return laps


def bare_streamlit(browser: Browser) -> tuple[float, float]:
    """The milliseconds to launch, and the median for a click."""
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "bare.py")
        script.write_text(BARE_PAGE)
        config = Path(folder, ".streamlit", "config.toml")
        config.parent.mkdir()
        config.write_text((Path(__file__).parents[1] / ".streamlit/config.toml").read_text())
        began = time.perf_counter()
        with serving([sys.executable, "-c", BARE_LAUNCHER, str(script), "app"]) as address:
            page = browser.new_page()
            page.goto(address)
            page.wait_for_selector("[data-testid=stText]")
            launch, laps = 1000 * (time.perf_counter() - began), []
            for _ in range(CLICKS):
                page.evaluate(STOPWATCH, "[data-testid=stText]")
                page.get_by_role("button", name="Again").click()
                laps.append(float(page.evaluate("window.lap")))
            page.close()
    return launch, statistics.median(laps)


def frame_rate(visit: Visit) -> float:
    """Frames a second while the run plays, from its start until it ends or for eight seconds."""
    visit.page.wait_for_timeout(1500)
    visit.press("Play")
    return float(visit.page.evaluate(FRAME_RATE))


def at_scale(browser: Browser, address: str) -> None:
    visit = Visit(browser, address + "?v=1&family=delaunay&size=1000")
    idle = frame_rate(visit)
    visit.close()
    for family, size in (("grid", 51_000), ("delaunay", 350_000)):
        began = time.perf_counter()
        visit = Visit(browser, f"{address}?v=1&family={family}&size={size}")
        visit.page.wait_for_selector("[data-status=optimal]", timeout=600_000)
        waited, rate = time.perf_counter() - began, frame_rate(visit)
        print(
            f"{family}, {GraphSpec(family, size).build().edges:,} edges: solved and shown in "
            f"{waited:.0f} s, and plays at {rate:.0f} frames a second, "
            f"{rate / idle:.2f} × a mesh of 3,000 edges"
        )
        visit.close()


def report(what: str, laps: list[float], target: float, bare: float) -> None:
    middle = statistics.median(laps)
    print(f"| {what} | {middle:,.0f} | {max(laps):,.0f} | {target:,.0f} | {middle / bare:.1f} |")


def main() -> None:
    with chromium() as browser:
        bare_launch, bare_click = bare_streamlit(browser)
        print(f"A bare page: launch {bare_launch:,.0f} ms, click {bare_click:.0f} ms\n")
        print("| Wait | Median, ms | Worst, ms | Target, ms | × a bare page |\n|-|-|-|-|-|")
        launches = []
        for _ in range(3):
            began = time.perf_counter()
            with serving() as address:
                visit = Visit(browser, address)
                visit.page.wait_for_selector("[data-status=optimal]")
                launches.append(1000 * (time.perf_counter() - began))
                visit.close()
        report("Launch to solved picture", launches, 6000, bare_launch)

        with serving() as address:
            visit = Visit(browser, address)
            visit.page.wait_for_selector(".js-plotly-plot")
            report(
                "Click, opening example",
                clicks(visit, load_sample(DEFAULT_SAMPLE).graph),
                250,
                bare_click,
            )
            for family, title in (("grid", "Grid"), ("degree-1-10", "Random, degrees 1 to 10")):
                with visit.new_run():
                    visit.choose("Graph", f"Generate: {title}")
                if family == "grid":
                    with visit.new_run():
                        visit.choose("Nodes", "5,000")
                graph = GraphSpec(family, 5000).build()
                report(
                    f"Click, {family}, {graph.edges:,} edges",
                    clicks(visit, graph),
                    1000,
                    bare_click,
                )
            visit.close()
            print()
            at_scale(browser, address)


if __name__ == "__main__":
    main()
