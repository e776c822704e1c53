import json
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from tests.browser import held_solves
from tests.browser.driver import SOLVED, WINDOW, Visit, chromium, serving

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def profile(browser):
    """Tabs that share a profile share its cache of scripts, and so open sooner."""
    return browser.new_context(viewport=WINDOW)


@pytest.fixture(scope="session")
def hold_file(tmp_path_factory):
    return tmp_path_factory.mktemp("solves") / "hold.json"


@pytest.fixture(scope="session")
def address(hold_file):
    with serving(held_solves.COMMAND, {held_solves.HOLD_VARIABLE: str(hold_file)}) as started:
        yield started


@pytest.fixture
def holding_solves(hold_file):
    """Inside this block, the solves at `address` that have these `nodes` or settings do not end."""

    @contextmanager
    def hold(**values):
        (draft := hold_file.with_suffix(".draft")).write_text(json.dumps(values))
        draft.replace(hold_file)  # so that the server never reads half of it
        try:
            yield
        finally:
            hold_file.unlink()

    return hold


@pytest.fixture
def visit(browser, profile):
    """Open tabs. The test fails if any has a script error, an outside request or a traceback."""
    visits = []

    def open_tab(address, **options):
        # Without a graphics card, a page that is always moving takes the server's processor.
        shared = options.keys() <= {"color_scheme", "reduced_motion"}
        options = {"ready": SOLVED, "reduced_motion": "reduce", **options}
        visits.append(Visit(profile if shared else browser, address, **options))
        return visits[-1]

    yield open_tab
    for each in visits:
        each.close()
    assert [fault for each in visits for fault in each.faults] == []


@pytest.fixture
def app(visit, address):
    opened = visit(address)
    opened.settle()
    return opened
