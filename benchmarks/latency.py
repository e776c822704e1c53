"""How long a visitor waits: from launch to the first picture, and from a click to the new flow.

The yardstick is a Streamlit page with one button, timed in the same run. `--quick` times only the
clicks on the opening example, and says where their time goes. `--one-way` measures only
the frame rate on directed graphs of 200,000 edges.
"""

import argparse
import math
import re
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Browser

from benchmarks.one_way_graphs import one_way_scenarios
from psipm_core.files.exports.registry import export_bytes
from psipm_core.files.samples import DEFAULT_SAMPLE, load_sample
from psipm_core.graphs.generators import GraphSpec
from psipm_core.graphs.graph import Graph
from tests.browser.driver import PSIPM, Visit, chromium, serving

CLICKS = 15
CLICK_TARGET = 150  # milliseconds
FRAME_RATE_TARGET = 30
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
# Notes when the click's request leaves, and when the largest message (the payload) arrives.
NETWORK_CLOCK = """() => {
    const send = WebSocket.prototype.send;
    let largest = 0, released = 0;
    addEventListener("pointerup", () => {
        [largest, released, window.marks] = [0, performance.now(), {}];
    }, { capture: true });
    function receive({ data, timeStamp }) {
        if (!window.marks || data.byteLength <= largest) return;
        [largest, window.marks.received] = [data.byteLength, timeStamp - released];
    }
    WebSocket.prototype.send = function (message) {
        this.addEventListener("message", receive);
        if (window.marks) window.marks.sent ??= performance.now() - released;
        send.call(this, message);
    };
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


def clicks(visit: Visit, graph: Graph) -> Iterator[float]:
    for click in range(CLICKS):
        visit.page.wait_for_timeout(700)
        visit.page.evaluate(STOPWATCH, "[data-testid=player]")
        visit.click_node(graph, (2 * click + 1) * graph.nodes // (2 * CLICKS + 1))
        yield float(visit.page.evaluate("window.lap"))


def click_phases(visit: Visit, bare_click: float) -> None:
    """Print the medians of a click on the opening example, and of its parts."""
    graph, rows = load_sample(DEFAULT_SAMPLE).graph, []
    visit.page.evaluate(NETWORK_CLOCK)
    for lap in clicks(visit, graph):
        marks = visit.page.evaluate("window.marks")
        solving = re.search(r"([\d.]+) (m?s) ·", visit.player.locator("header").inner_text())
        solve = float(solving[1]) * (1000 if solving[2] == "s" else 1) if solving else math.nan
        server = marks["received"] - marks["sent"] - solve
        rows.append((lap, marks["sent"], solve, server, lap - marks["received"]))
    report("Click, opening example", [row[0] for row in rows], CLICK_TARGET, bare_click)
    parts = ("sending", "the solve", "the rest of the page run", "decoding and drawing")
    for index, part in enumerate(parts, 1):
        print(f"| … {part} | {statistics.median(row[index] for row in rows):.0f} | | | |")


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


def small_mesh_frame_rate(browser: Browser, address: str) -> float:
    visit = Visit(browser, address + "?v=1&family=delaunay&size=1000", reduced_motion="reduce")
    rate = frame_rate(visit)
    visit.close()
    return rate


def one_way(browser: Browser) -> None:
    with serving() as address:
        idle = small_mesh_frame_rate(browser, address)
    print("| Graph | Edges | Frames a second | Target | × a mesh of 3,000 edges |\n|-|-|-|-|-|")
    for scenario in one_way_scenarios():
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "scenario.json")
            path.write_bytes(export_bytes("scenario", scenario, None))
            with serving([PSIPM, "app", str(path)]) as address:
                # With reduced motion, the run does not start to play by itself.
                visit = Visit(browser, address, reduced_motion="reduce")
                visit.page.wait_for_selector("[data-status=optimal]", timeout=600_000)
                rate = frame_rate(visit)
                visit.close()
        print(
            f"| {scenario.graph.name} | {scenario.graph.edges:,} | {rate:.0f} | "
            f"{FRAME_RATE_TARGET} | {rate / idle:.2f} |",
            flush=True,
        )


def at_scale(browser: Browser, address: str) -> None:
    idle = small_mesh_frame_rate(browser, address)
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
    parser = argparse.ArgumentParser(description=__doc__)
    parts = parser.add_mutually_exclusive_group()
    parts.add_argument("--quick", action="store_true")
    parts.add_argument("--one-way", action="store_true")
    arguments = parser.parse_args()
    quick = arguments.quick
    with chromium() as browser:
        if arguments.one_way:
            one_way(browser)
            return
        bare_launch, bare_click = bare_streamlit(browser)
        print(f"A bare page: launch {bare_launch:,.0f} ms, click {bare_click:.0f} ms\n")
        print("| Wait | Median, ms | Worst, ms | Target, ms | × a bare page |\n|-|-|-|-|-|")
        launches = []
        for _ in range(0 if quick else 3):
            began = time.perf_counter()
            with serving() as address:
                visit = Visit(browser, address)
                visit.page.wait_for_selector("[data-status=optimal]")
                launches.append(1000 * (time.perf_counter() - began))
                visit.close()
        if launches:
            report("Launch to solved picture", launches, 6000, bare_launch)

        with serving() as address:
            visit = Visit(browser, address)
            visit.page.wait_for_selector(".js-plotly-plot")
            click_phases(visit, bare_click)
            if quick:
                return
            for family, title in (("grid", "Grid"), ("degree-1-10", "Random, degrees 1 to 10")):
                with visit.new_run():
                    visit.choose("Graph", f"Generate: {title}")
                if family == "grid":
                    with visit.new_run():
                        visit.choose("Nodes", "5,000")
                graph = GraphSpec(family, 5000).build()
                report(
                    f"Click, {family}, {graph.edges:,} edges",
                    list(clicks(visit, graph)),
                    1000,
                    bare_click,
                )
            visit.close()
            print()
            at_scale(browser, address)
        print()
        one_way(browser)


if __name__ == "__main__":
    main()
