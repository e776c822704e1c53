"""Start the app and work its page in Chromium. The benchmarks use this too."""

import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from playwright.sync_api import (
    Browser,
    BrowserContext,
    ConsoleMessage,
    Page,
    ViewportSize,
    WebSocket,
    sync_playwright,
)
from playwright.sync_api import TimeoutError as PlaywrightTimeoutError
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from psipm_core.graphs.graph import Graph

PSIPM = str(Path(sys.executable).with_name("psipm"))
WINDOW = ViewportSize(width=1366, height=768)
READY = "[data-testid=player][data-status], [data-testid=sweep]"
# A page first shows "solving" if its solve takes over 0.8 s, as any may on a busy machine.
SOLVED = "[data-testid=player][data-status]:not([data-status=solving]), [data-testid=sweep]"
TIMEOUT_SECONDS = 45


@contextmanager
def serving(
    command: Sequence[str] = (PSIPM, "app"), environment: Mapping[str, str] | None = None
) -> Iterator[str]:
    """Run the app from an empty directory on a free loopback port, and yield its address."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder:
        server = subprocess.Popen(
            [*command, "--no-browser", "--port", str(port)],
            cwd=folder,
            env={**os.environ, "PSIPM_DATA": folder, **(environment or {})},
            stdout=subprocess.DEVNULL,
        )
        try:
            _await_port(port, server)
            yield f"http://127.0.0.1:{port}/"
        finally:
            server.kill()
            server.wait()


def _await_port(port: int, server: "subprocess.Popen[bytes]") -> None:
    deadline = time.monotonic() + 60
    while server.poll() is None and time.monotonic() < deadline:
        with socket.socket() as knock:
            if knock.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.05)
    raise RuntimeError("The app did not start.")


@contextmanager
def chromium() -> Iterator[Browser]:
    names = ("chromium", "chromium-browser", "google-chrome")
    path = os.environ.get("PSIPM_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        yield browser
        browser.close()


class Visit:
    """One tab. `faults` collects script errors and requests to anywhere but the app."""

    def __init__(
        self, browser: Browser | BrowserContext, address: str, ready: str = READY, **options: Any
    ) -> None:
        self.faults: list[str] = []
        self._home = "/".join(address.split("/")[:3])
        self._own = None
        self._page_runs = 0
        if isinstance(browser, Browser):
            browser = self._own = browser.new_context(**{"viewport": WINDOW, **options})
        self.page: Page = browser.new_page()
        if not self._own:
            self.page.emulate_media(**options)
        self.page.set_default_timeout(1000 * TIMEOUT_SECONDS)
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("console", self._hear)
        self.page.on("request", lambda request: self._check(request.url))
        self.page.on("websocket", self._count_page_runs)
        self.player = self.page.get_by_test_id("player")
        self.stage = self.page.get_by_test_id("stage")
        self.page.goto(address)
        self.page.wait_for_selector(ready)

    def _hear(self, message: ConsoleMessage) -> None:
        # On a deep link, Streamlit first tries the page's own path as the server's root.
        probe = re.search(
            r"/(plan|tune|learn)/_stcore/(health|host-config)$", message.location["url"]
        )
        if message.type == "error" and not probe:
            self.faults.append(message.text)

    def _check(self, url: str) -> None:
        if not url.startswith((self._home, "blob:", "data:")):
            self.faults.append(f"outside request: {url}")

    def _count_page_runs(self, connection: WebSocket) -> None:
        def receive(frame: bytes | str) -> None:
            if isinstance(frame, bytes) and len(frame) < 1000:
                message = ForwardMsg.FromString(frame)
                self._page_runs += (
                    message.HasField("script_finished")
                    and message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY
                )

        connection.on("framereceived", receive)

    def close(self) -> None:
        if not self.page.is_closed():
            self.faults += self.page.get_by_test_id("stException").all_inner_texts()
            (self._own or self.page).close()

    def await_paint(self) -> None:
        """Wait until the player has painted all that it was given, and the layout has followed."""
        self.page.evaluate(
            "async () => { for (const _ of [0, 1]) await new Promise(requestAnimationFrame); }"
        )

    def eventually(self, condition: Callable[[], object]) -> bool:
        """Whether `condition` becomes true in time. It is for what `expect` cannot ask."""
        deadline = time.monotonic() + TIMEOUT_SECONDS
        while not condition():
            if time.monotonic() > deadline:
                return False
            self.page.wait_for_timeout(50)
        return True

    def fact(self, name: str) -> str:
        """One of the player's `data-` attributes. The player sets them when it paints."""
        self.await_paint()
        return self.player.get_attribute(f"data-{name}") or ""

    @contextmanager
    def new_run(self) -> Iterator[None]:
        """Wait, after the block, for the player to show another result."""
        before = self.fact("run")
        yield
        self.page.wait_for_function(
            "run => (document.querySelector('[data-testid=player]')?.dataset.run ?? run) !== run",
            arg=before,
        )
        self.settle()

    @contextmanager
    def page_run(self) -> Iterator[None]:
        """Wait, after the block, until the server has run the whole page again."""
        self.settle()
        before = self._page_runs
        yield
        assert self.eventually(lambda: self._page_runs > before), "The page did not run again."
        self.settle()

    def settle(self) -> None:
        """Wait for a running script to finish. Just after a click, it may not have started yet."""
        self.page.wait_for_selector("[data-test-script-state=notRunning]")

    def press(self, name: str) -> None:
        self.page.get_by_role("button", name=name, exact=True).click()

    def choose(self, label: str, option: str) -> None:
        box = self.page.get_by_role("combobox", name=label)
        wanted = self.page.get_by_role("option", name=option, exact=True)
        options = self.page.get_by_role("listbox")
        # The list draws only the options in sight, and closes if the sidebar is still moving.
        for scroll in (0, 0, -2000, 300, 300) * 10:
            if not options.count():
                box.click()
            elif scroll:
                options.evaluate("(list, by) => list.scrollBy(0, by)", scroll)
            self.page.wait_for_timeout(150)
            if wanted.count():
                with suppress(PlaywrightTimeoutError):
                    return wanted.click(timeout=10_000)
        return wanted.click()

    def go(self, page: str) -> None:
        self.page.get_by_role("link", name=page, exact=True).click()
        self.page.wait_for_function("page => document.title.startsWith(page)", arg=page)
        self.settle()

    def tab(self, name: str) -> None:
        self.page.get_by_role("tab", name=name).click()

    def use_method(self, name: str) -> None:
        self.page.get_by_role("radio", name=name, exact=True).click()

    def switch(self, label: str) -> None:
        self.page.get_by_test_id("stCheckbox").get_by_text(label, exact=True).click()

    def where(self, graph: Graph, node: int) -> tuple[float, float]:
        """A node's place on the page, while the whole graph is in view."""
        self.await_paint()
        box = self.stage.bounding_box()
        assert box
        margin = 56 if graph.nodes <= 30 else 30 if graph.nodes <= 150 else 20
        low, high = graph.positions.min(axis=0), graph.positions.max(axis=0)
        room = (box["width"] - 2 * margin, box["height"] - 2 * margin)
        scale = min(space / side for space, side in zip(room, high - low, strict=True) if side)
        x, y = (graph.positions[node] - (low + high) / 2) * scale
        return box["x"] + box["width"] / 2 + x, box["y"] + box["height"] / 2 - y

    def click_node(self, graph: Graph, node: int) -> None:
        self.page.mouse.click(*self.where(graph, node))

    def picture(self) -> str:
        """What the stage shows, once any change has been painted."""
        self.await_paint()
        return str(self.stage.evaluate("(canvas) => canvas.toDataURL()"))
