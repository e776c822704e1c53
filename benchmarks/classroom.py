"""A class on one server: thirty visitors, each clicking on the opening example every few seconds.

Each visitor speaks Streamlit's own protocol over loopback, as a tab does. Thirty real browsers
would measure the browsers. The yardstick is one visitor alone, in the same run.
"""

import argparse
import asyncio
import json
import math
import random
import statistics
import time
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

from psipm_core import Scenario, load_sample
from psipm_core.files.samples import DEFAULT_SAMPLE
from psipm_core.tuning.strategies import highs_check
from tests.browser.driver import PSIPM, serving

PAUSE = (3.0, 7.0)  # seconds between one visitor's clicks
FINISHED = ForwardMsg.FINISHED_SUCCESSFULLY
HUGE = "v=1&family=delaunay&size=10000&costs=random&step_rule=path-following&sigma=0.9"


@dataclass
class Log:
    waits: list[float] = field(default_factory=list)
    costs: list[tuple[Scenario, float]] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


class Tab:
    def __init__(self, socket: ClientConnection, log: Log, query: str = "") -> None:
        self._socket, self._log, self._query = socket, log, query
        self._player = ""
        self.header: dict[str, Any] = {}
        self.received_at = 0.0  # when the latest payload came

    async def run(self, strokes: object = None) -> None:
        """Run the page's script, and read all that it sends."""
        request = BackMsg()
        request.rerun_script.query_string = self._query
        if strokes:
            widget = request.rerun_script.widget_states.widgets.add(id=self._player)
            widget.json_value = json.dumps({"strokes": strokes})
        await self._socket.send(request.SerializeToString())
        while True:
            data = await asyncio.wait_for(self._socket.recv(decode=False), 60)
            message = ForwardMsg.FromString(data)
            element = message.delta.new_element
            if element.HasField("exception"):
                self._log.errors.append(element.exception.message)
            if element.bidi_component.bytes:  # the player; the response curves come as JSON
                self._player, packed = element.bidi_component.id, element.bidi_component.bytes
                self.header = json.loads(packed[4 : 4 + int.from_bytes(packed[:4], "little")])
                self.received_at = time.perf_counter()
            # A script that starts itself again reports an early finish first.
            if message.HasField("script_finished") and message.script_finished == FINISHED:
                return

    async def solved(self, strokes: object = None) -> float:
        await self.run(strokes)
        while self.header["status"] == "solving":
            await asyncio.sleep(0.3)
            await self.run(strokes)
        if self.header["status"] != "optimal":
            self._log.errors.append(self.header["status"])
        return float(self.header["run"]["cost"] or math.nan)


async def visitor(url: str, log: Log, seed: int, until: float, pause: tuple[float, float]) -> None:
    dice, scenario = random.Random(seed), load_sample(DEFAULT_SAMPLE)
    await asyncio.sleep(dice.uniform(0, pause[1]))
    async with connect(url, max_size=None, proxy=None) as socket:
        tab, number = Tab(socket, log), 0
        await tab.solved()
        while time.monotonic() < until:
            await asyncio.sleep(dice.uniform(*pause))
            number += 1
            tool: Any = dice.choice(["source", "sink"])
            nodes = [dice.randrange(scenario.graph.nodes)]
            stroke = {
                "number": number,
                "graphKey": tab.header["graphKey"],
                "tool": tool,
                "nodes": nodes,
            }
            began = time.perf_counter()
            cost = await tab.solved({"sender": str(seed), "strokes": [stroke]})
            log.waits.append(tab.received_at - began)
            scenario = replace(scenario, mass=scenario.mass.painted(tool, nodes))
            log.costs.append((scenario, cost))


async def hog(url: str, until: float) -> None:
    """One more visitor, who keeps asking for the slowest solve that the room allows."""
    while time.monotonic() < until:
        async with connect(url, max_size=None, proxy=None) as socket:
            tab = Tab(socket, Log(), HUGE)
            await tab.run()
            while tab.header["status"] == "solving" and time.monotonic() < until:
                await asyncio.sleep(2)
                await tab.run()


async def lesson(url: str, visitors: int, seconds: float, *, hogged: bool) -> tuple[Log, list[int]]:
    """Also the server's memory in MB, at the end of each sixth of the time."""
    log, until, memory = Log(), time.monotonic() + seconds, []
    pause = PAUSE if visitors > 1 else (0.2, 0.3)
    tasks = [visitor(url, log, seed, until, pause) for seed in range(visitors)]
    everyone = asyncio.gather(*tasks, *([hog(url, until)] if hogged else []))
    (server,) = psutil.Process().children()
    for _ in range(6):
        await asyncio.sleep(seconds / 6)
        memory.append(server.memory_info().rss >> 20)
    await everyone
    return log, memory


def wrong_costs(log: Log) -> int:
    optima = (highs_check(scenario.problem(), 60).cost or math.nan for scenario, _ in log.costs)
    pairs = zip(log.costs, optima, strict=True)
    return sum(not math.isclose(cost, optimum, rel_tol=1e-7) for (_, cost), optimum in pairs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60)
    seconds = parser.parse_args().seconds
    print(
        "| Visitors | Edits | Errors | Wrong costs | Median, ms | 95%, ms | × alone | Memory, MB |"
    )
    print("|-|-|-|-|-|-|-|-|")
    alone, failed = 0.0, False
    with serving([PSIPM, "app", "--room"]) as address:
        url = address.replace("http", "ws") + "_stcore/stream"
        for visitors, time_, hogged in (
            (1, 6, False),
            (30, seconds, False),
            (30, seconds / 2, True),
        ):
            log, memory = asyncio.run(lesson(url, visitors, time_, hogged=hogged))
            middle, wrong = statistics.median(log.waits), wrong_costs(log)
            alone, failed = alone or middle, failed or bool(wrong or log.errors)
            print(
                f"| {visitors}{', and one with huge solves' * hogged} | {len(log.waits)} "
                f"| {len(log.errors)} | {wrong} | {1000 * middle:.0f} "
                f"| {1000 * np.quantile(log.waits, 0.95):.0f} | {middle / alone:.1f} "
                f"| {' → '.join(map(str, memory))} |"
            )
    raise SystemExit(failed)


if __name__ == "__main__":
    main()
